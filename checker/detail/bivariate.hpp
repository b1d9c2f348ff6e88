#pragma once

#include <canal/checker/detail/field.hpp>

namespace canal::checker::detail {

/// An exact polynomial in u and v over the field of a result file.
class Bivariate {
 public:
  struct Data;

  Bivariate(long constant = 0) : Bivariate(Real(constant)) {}
  /// Throws MalformedError unless the constant is rational.
  Bivariate(const Real& constant);
  /// rows[i][j] is the coefficient of u^i v^j, a polynomial in theta.
  Bivariate(const Field& field, const std::vector<Table>& rows);
  explicit Bivariate(Data data);
  /// u for `along`, and v for `around`.
  static Bivariate variable(Axis axis);

  const Data& data() const { return *data_; }
  /// Modulo the minimal polynomial, and so at theta.
  bool is_zero() const { return degree(along) < 0; }
  /// -1 for zero.
  int degree(Axis axis) const;
  /// Of u^i v^j, as a polynomial in theta.
  Polynomial coefficient(int i, int j) const;

 private:
  std::shared_ptr<const Data> data_;
};

Bivariate operator+(const Bivariate& p, const Bivariate& q);
Bivariate operator-(const Bivariate& p);
Bivariate operator*(const Bivariate& p, const Bivariate& q);
inline Bivariate operator-(const Bivariate& p, const Bivariate& q) { return p + -q; }
Bivariate derivative(const Bivariate& p, Axis axis);

/// A list with a list for each power of u, which holds the element for each power of v.
Bivariate read_bivariate(const Field& field, const Node& node);
/// Proves that p is not zero at theta. is_zero() alone would trust the minimal polynomial to be irreducible.
bool is_nonzero(const Field& field, const Bivariate& p);

using BivariateVector = std::array<Bivariate, 3>;

inline BivariateVector operator+(const BivariateVector& x, const BivariateVector& y) {
  return {x[0] + y[0], x[1] + y[1], x[2] + y[2]};
}
inline BivariateVector operator-(const BivariateVector& x, const BivariateVector& y) {
  return {x[0] - y[0], x[1] - y[1], x[2] - y[2]};
}
inline BivariateVector operator*(const Bivariate& p, const BivariateVector& x) {
  return {p * x[0], p * x[1], p * x[2]};
}
inline Bivariate dot(const BivariateVector& x, const BivariateVector& y) {
  return x[0] * y[0] + x[1] * y[1] + x[2] * y[2];
}
inline BivariateVector cross(const BivariateVector& x, const BivariateVector& y) {
  return {x[1] * y[2] - x[2] * y[1], x[2] * y[0] - x[0] * y[2], x[0] * y[1] - x[1] * y[0]};
}
inline BivariateVector derivative(const BivariateVector& x, Axis axis) {
  return {derivative(x[0], axis), derivative(x[1], axis), derivative(x[2], axis)};
}

}  // namespace canal::checker::detail
