#pragma once

#include <canal/core/ball.hpp>

#include <memory>
#include <vector>

namespace canal {

namespace detail {
struct FieldElement;
}

/// An exact real algebraic number: a rational, or an element of a real number field.
///
/// Rationals cost little more than a Rational. Arithmetic on numbers of different fields moves to a field
/// that holds both, and throws InputError if its degree would pass limits::field_degree. Comparison is exact
/// and needs no common field.
class Algebraic : detail::Operators<Algebraic> {
 public:
  Algebraic(long n = 0) : rational_(n) {}
  Algebraic(Rational x) : rational_(std::move(x)) {}
  Algebraic(std::floating_point auto) = delete;

  /// The root in `interval` of the polynomial with these coefficients, constant term first.
  /// Throws InputError unless there is exactly one.
  static Algebraic root(const std::vector<Rational>& coefficients, const Interval& interval);

  bool is_rational() const { return !element_; }
  /// Throws InputError if the number is irrational.
  const Rational& rational() const;
  /// Coprime coefficients, constant term first, the last one positive.
  std::vector<Integer> minimal_polynomial() const;
  /// An interval that holds this number and no other root of its minimal polynomial.
  Interval isolating_interval() const;
  /// The bits of the longest integer in the representation.
  long bits() const;

  friend Algebraic operator-(const Algebraic& x);
  friend Algebraic operator+(const Algebraic& x, const Algebraic& y);
  friend Algebraic operator-(const Algebraic& x, const Algebraic& y);
  friend Algebraic operator*(const Algebraic& x, const Algebraic& y);
  /// Throws InputError if y is zero.
  friend Algebraic operator/(const Algebraic& x, const Algebraic& y);
  friend bool operator==(const Algebraic& x, const Algebraic& y);
  friend std::strong_ordering operator<=>(const Algebraic& x, const Algebraic& y);

 private:
  friend struct detail::FieldElement;
  Rational rational_;
  std::shared_ptr<const detail::FieldElement> element_;
};

int sign(const Algebraic& x);
Algebraic abs(const Algebraic& x);
Algebraic pow(const Algebraic& x, long n);
/// Throws InputError if x is negative.
Algebraic sqrt(const Algebraic& x);

/// An enclosure with about `precision` correct bits.
Ball to_ball(const Algebraic& x, long precision);
double to_double(const Algebraic& x);
std::string to_decimal(const Algebraic& x, long digits);
/// Exact: in square roots, as "1/2 + 3*sqrt(2)", if the number was built from them, and otherwise as
/// "root(x^3 - 2, 1, 3/2)", with an isolating interval.
std::string to_string(const Algebraic& x);

}  // namespace canal
