#pragma once

#include <canal/algebra/polynomial_over.hpp>
#include <canal/core/algebraic.hpp>

#include <string_view>
#include <vector>

namespace canal {

/// A polynomial in one variable with exact real coefficients. Rational ones take a fast path.
class Polynomial : detail::Operators<Polynomial> {
 public:
  Polynomial(long constant = 0);
  Polynomial(const Rational& constant);
  Polynomial(const Algebraic& constant);
  Polynomial(std::floating_point auto) = delete;
  Polynomial(const Polynomial& other);
  Polynomial(Polynomial&& other) noexcept;
  Polynomial& operator=(Polynomial other) noexcept;
  ~Polynomial();

  /// The polynomial t.
  static Polynomial variable();
  /// Constant term first.
  static Polynomial from_coefficients(std::vector<Algebraic> coefficients);
  /// Reads an expression in any one letter, such as "3t^2 - sqrt(2)". See Expression for the syntax.
  static Polynomial parse(std::string_view text);

  /// -1 for the zero polynomial.
  long degree() const;
  /// Are all coefficients rational?
  bool is_rational() const { return irrational_.empty(); }
  /// The coefficient of t^i; zero past the degree.
  Algebraic operator[](long i) const;
  Algebraic leading() const { return (*this)[degree()]; }
  std::vector<Algebraic> coefficients() const;
  /// The bits of the longest integer in the representation.
  long bits() const;

  Algebraic operator()(const Algebraic& t) const;

  friend Polynomial operator-(const Polynomial& p);
  friend Polynomial operator+(const Polynomial& p, const Polynomial& q);
  friend Polynomial operator-(const Polynomial& p, const Polynomial& q);
  friend Polynomial operator*(const Polynomial& p, const Polynomial& q);
  /// Exact division. Throws InputError unless q divides p; see divide() and RationalFunction.
  friend Polynomial operator/(const Polynomial& p, const Polynomial& q);
  friend bool operator==(const Polynomial& p, const Polynomial& q);

 private:
  friend struct detail::Access;
  detail::Storage<4> storage_;         // the polynomial, if it is rational
  std::vector<Algebraic> irrational_;  // its coefficients otherwise
};

struct Division {
  Polynomial quotient, remainder;
};

/// A monic factor, and how often it divides.
struct Factor {
  Polynomial polynomial;
  long multiplicity = 1;
};

/// Throws InputError if q is zero.
Division divide(const Polynomial& p, const Polynomial& q);
Polynomial derivative(const Polynomial& p);
/// The one that vanishes at 0.
Polynomial antiderivative(const Polynomial& p);
/// Throws InputError if n is negative.
Polynomial pow(const Polynomial& p, long n);
/// p(q(t))
Polynomial compose(const Polynomial& p, const Polynomial& q);
/// p(u/v) * v^degree, for a degree that is at least that of p.
Polynomial compose(const Polynomial& p, const Polynomial& u, const Polynomial& v, long degree);
/// p on `range`, in a parameter that runs from 0 to 1.
Polynomial restricted(const Polynomial& p, const Interval& range);
/// The sum of factors[i] * terms[i], for lists of equal length; faster than adding them one by one.
Polynomial combine(const std::vector<Algebraic>& factors, const std::vector<Polynomial>& terms);
/// p over its leading coefficient; zero for zero.
Polynomial monic(const Polynomial& p);
/// Monic; zero if both are zero.
Polynomial gcd(const Polynomial& p, const Polynomial& q);
/// Coprime squarefree factors, one for each multiplicity, whose product is monic(p).
std::vector<Factor> squarefree_factors(const Polynomial& p);

/// Encloses each coefficient.
PolynomialOver<Ball> to_balls(const Polynomial& p, long precision);
/// Exact, highest power first, as "3*t^2 - 1/2".
std::string to_string(const Polynomial& p, const std::string& variable = "t");

}  // namespace canal
