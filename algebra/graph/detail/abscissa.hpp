#pragma once
// Values of the sweep coordinate u, and exact questions about polynomials at them.

#include <canal/algebra/multi_polynomial.hpp>
#include <canal/algebra/roots.hpp>

#include <map>

namespace canal::detail {
struct FieldData;
}

namespace canal::detail::graphs {

/// A real algebraic number, as a root of a squarefree rational polynomial that need not be irreducible.
class Abscissa {
 public:
  using Carrier = std::shared_ptr<const Polynomial>;

  explicit Abscissa(const Rational& u);
  Abscissa(Carrier carrier, RealRoot root)
      : carrier_(std::move(carrier)), isolating_(root.interval()), root_(std::move(root)) {}

  const Carrier& carrier() const { return carrier_; }
  const Interval& interval() const { return root_.interval(); }
  /// Requires a divisor of the carrier.
  bool is_root_of(const Polynomial& divisor) const;
  Ball enclose(long precision, const Budget& budget);

  /// Is a < b? Requires that they differ. Afterwards the gap between their intervals is wider than both.
  friend bool separate(Abscissa& a, Abscissa& b, const Budget& budget);

 private:
  Carrier carrier_;
  Interval isolating_;
  RealRoot root_;
  long precision_ = 0;
};

/// A short rational near the middle of two different numbers.
Rational between(Abscissa a, Abscissa b, const Budget& budget);

/// A polynomial in u over a real number field. It never divides there: zero tests go through its norm.
class Univariate {
 public:
  /// The roots, with their orders. Requires a polynomial that is not zero.
  std::vector<std::pair<Abscissa, long>> real_roots(const Budget& budget) const;
  /// The order of vanishing; 0 if u is no root, and the largest long for the zero polynomial.
  long order_at(Abscissa& u, const Budget& budget) const;
  long bits() const;

 private:
  friend class Family;
  struct NormFactor {
    Abscissa::Carrier polynomial;
    long multiplicity;
    std::map<Abscissa::Carrier, Polynomial> gcds{};
  };

  bool is_zero() const;
  Univariate derivative() const;
  template <class T>
  T value(const Ball& u, const T& generator) const;
  std::vector<NormFactor>& norm() const;
  long own_share(long order, Abscissa& u, const Budget& budget) const;

  std::shared_ptr<const FieldData> field_;  // null for Q
  std::vector<Polynomial> parts_;           // with integer coefficients, by powers of the field's generator
  mutable std::optional<std::vector<NormFactor>> norm_;
};

/// A polynomial in (u, s) or (u, s, t), up to a constant factor, as a family of polynomials that depends on u.
class Family {
 public:
  explicit Family(const MultiPolynomial& p);

  /// In s.
  long degree() const { return stride_ - 1; }
  /// The coefficient of s^i.
  const Univariate& operator[](long i) const { return coefficients_[i]; }
  /// By u, with the same constant factor.
  Family derivative() const;

  /// The polynomials in s that are the coefficients of the powers of t.
  std::vector<PolynomialOver<Ball>> rows_at(const Ball& u) const;
  PolynomialOver<Ball> at(const Ball& u) const { return std::move(rows_at(u).front()); }

 private:
  long stride_;
  std::vector<Univariate> coefficients_;
};

/// The gcds in s of two coprime polynomials in (u, s) with constant leading coefficients, for each value of u.
class CommonRoots {
 public:
  /// Requires that the degree of q is not above that of p.
  CommonRoots(MultiPolynomial p, MultiPolynomial q, const Budget& budget);

  const Univariate& resultant() const { return resultant_[0]; }
  /// A family that at u is the gcd, with a leading coefficient that is not zero. `order` is the resultant's
  /// order there, which must be positive.
  std::shared_ptr<const Family> gcd_at(Abscissa& u, long order, const Budget& budget);

 private:
  MultiPolynomial p_, q_;
  Family resultant_;
  std::vector<std::shared_ptr<const Family>> subresultants_;  // from the first on, as far as they were needed
};

/// Twice the precision. Throws BudgetError if the budget has no room for it.
long doubled(long precision, const Budget& budget);

}  // namespace canal::detail::graphs
