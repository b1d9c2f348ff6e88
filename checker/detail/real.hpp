#pragma once

#include <memory>
#include <string>
#include <string_view>

namespace canal::checker::detail {

/// An exact number made from rationals by + - * / and square roots. Its sign is always decided.
class Real {
 public:
  struct Term;  // see real_term.hpp

  Real(long n = 0);
  explicit Real(Term term);
  /// The rational that digits with an optional point and exponent spell.
  static Real decimal(std::string_view text);

  const Term& term() const { return *term_; }
  bool is_rational() const;
  int sign() const;
  /// Roughly how many digits it takes to write down.
  long digits() const;

 private:
  std::shared_ptr<const Term> term_;
};

/// These throw MalformedError on a division by zero, the root of a negative number, or too many roots.
Real operator+(const Real& x, const Real& y);
Real operator-(const Real& x);
Real operator*(const Real& x, const Real& y);
Real inverse(const Real& x);
Real sqrt(const Real& x);
inline Real operator-(const Real& x, const Real& y) { return x + -y; }

bool operator<(const Real& x, const Real& y);
bool operator==(const Real& x, const Real& y);

/// A whole number as a long, cut off at a billion either way. Throws MalformedError for any other number.
long to_exponent(const Real& x);
/// A rational, as "1/3".
std::string to_string(const Real& x);

}  // namespace canal::checker::detail
