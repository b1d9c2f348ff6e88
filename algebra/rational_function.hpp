#pragma once

#include <canal/algebra/polynomial.hpp>

namespace canal {

/// A quotient of polynomials, always in lowest terms with a monic denominator.
class RationalFunction : detail::Operators<RationalFunction> {
 public:
  RationalFunction(long constant = 0) : numerator_(constant) {}
  RationalFunction(const Rational& constant) : numerator_(constant) {}
  RationalFunction(const Algebraic& constant) : numerator_(constant) {}
  RationalFunction(Polynomial p) : numerator_(std::move(p)) {}
  /// Throws InputError if the denominator is zero.
  RationalFunction(const Polynomial& numerator, const Polynomial& denominator);
  RationalFunction(std::floating_point auto) = delete;

  /// The function t.
  static RationalFunction variable() { return Polynomial::variable(); }
  /// Reads an expression such as "1/4 + t/8" in `variable`, or in any one letter if that is empty.
  /// See Expression for the syntax.
  static RationalFunction parse(std::string_view text, const std::string& variable = "t");

  const Polynomial& numerator() const { return numerator_; }
  const Polynomial& denominator() const { return denominator_; }
  bool is_polynomial() const { return denominator_.degree() == 0; }
  bool is_constant() const { return degree() == 0; }
  /// The degree of the numerator or the denominator, whichever is higher.
  long degree() const { return std::max(numerator_.degree(), denominator_.degree()); }
  long bits() const { return std::max(numerator_.bits(), denominator_.bits()); }

  /// Throws InputError at a pole.
  Algebraic operator()(const Algebraic& t) const;

  friend RationalFunction operator-(const RationalFunction& f);
  friend RationalFunction operator+(const RationalFunction& f, const RationalFunction& g);
  friend RationalFunction operator-(const RationalFunction& f, const RationalFunction& g);
  friend RationalFunction operator*(const RationalFunction& f, const RationalFunction& g);
  /// Throws InputError if g is zero.
  friend RationalFunction operator/(const RationalFunction& f, const RationalFunction& g);
  friend bool operator==(const RationalFunction& f, const RationalFunction& g);

 private:
  Polynomial numerator_, denominator_ = 1;
};

RationalFunction derivative(const RationalFunction& f);
RationalFunction pow(const RationalFunction& f, long n);
/// f(g(t))
RationalFunction compose(const RationalFunction& f, const RationalFunction& g);
/// f on `range`, in a parameter that runs from 0 to 1.
RationalFunction restricted(const RationalFunction& f, const Interval& range);
std::string to_string(const RationalFunction& f, const std::string& variable = "t");

}  // namespace canal
