#pragma once

#include <canal/checker/detail/real.hpp>

#include <vector>

namespace canal::checker::detail {

/// An exact polynomial in one variable.
class Polynomial {
 public:
  Polynomial() = default;
  /// The constant term comes first.
  explicit Polynomial(std::vector<Real> coefficients);
  Polynomial(std::initializer_list<Real> coefficients) : Polynomial(std::vector<Real>(coefficients)) {}

  /// -1 for zero.
  int degree() const { return static_cast<int>(coefficients_.size()) - 1; }
  const std::vector<Real>& coefficients() const { return coefficients_; }
  Real operator()(const Real& x) const;

 private:
  std::vector<Real> coefficients_;
};

Polynomial operator+(const Polynomial& p, const Polynomial& q);
Polynomial operator-(const Polynomial& p, const Polynomial& q);
Polynomial operator*(const Polynomial& p, const Polynomial& q);
Polynomial operator*(const Real& factor, const Polynomial& p);
/// The quotient, without the remainder, by a polynomial that is not zero.
Polynomial operator/(const Polynomial& p, const Polynomial& q);
/// Monic, unless both are zero.
Polynomial gcd(Polynomial p, Polynomial q);
Polynomial derivative(const Polynomial& p);
/// p(x + origin).
Polynomial shifted(const Polynomial& p, const Real& origin);
/// p without its monic square factors: it has simple roots, and elsewhere the sign of p.
Polynomial odd_part(const Polynomial& p);

struct Fraction {
  Polynomial numerator, denominator{1};
};

}  // namespace canal::checker::detail
