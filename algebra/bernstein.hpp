#pragma once

#include <canal/algebra/polynomial.hpp>

#include <utility>
#include <vector>

namespace canal {

/// Row n of Pascal's triangle, in any ring.
template <class T>
std::vector<T> binomials(long n) {
  std::vector<T> row(n + 1, T(1));
  for (long i = 2; i <= n; ++i) {
    for (long j = i - 1; j > 0; --j) row[j] = row[j] + row[j - 1];
  }
  return row;
}

/// A polynomial on [0, 1] in the Bernstein basis. Its values lie in the convex hull of its coefficients.
/// T may be a scalar, or a vector that the parameter's type scales.
template <class T>
struct Bernstein {
  std::vector<T> coefficients;  ///< at least one

  long degree() const { return static_cast<long>(coefficients.size()) - 1; }

  /// The parts on [0, s] and [s, 1], each on its own [0, 1], by de Casteljau's scheme.
  template <class Scalar>
  std::pair<Bernstein, Bernstein> split(const Scalar& s) const {
    std::pair<Bernstein, Bernstein> parts{*this, *this};
    auto& row = parts.second.coefficients;
    const Scalar rest = Scalar(1) - s;
    for (long level = 1; level <= degree(); ++level) {
      for (long i = 0; i + level <= degree(); ++i) row[i] = rest * row[i] + s * row[i + 1];
      parts.first.coefficients[level] = row[0];
    }
    return parts;
  }

  template <class Scalar>
  T operator()(const Scalar& s) const {
    return split(s).second.coefficients.front();
  }

  friend Bernstein derivative(const Bernstein& p) {
    if (p.degree() == 0) return {{T(0)}};
    Bernstein result;
    const T n(static_cast<int>(p.degree()));
    for (long i = 0; i < p.degree(); ++i)
      result.coefficients.push_back(n * (p.coefficients[i + 1] - p.coefficients[i]));
    return result;
  }
};

/// p in the Bernstein basis of `degree`, or of its own degree if that is higher.
template <class T>
Bernstein<T> to_bernstein(const PolynomialOver<T>& p, long degree = 0) {
  degree = std::max(degree, p.degree());
  std::vector<T> c = binomials<T>(degree);
  for (long i = 0; i <= degree; ++i) c[i] = p[i] / c[i];
  for (long level = 1; level <= degree; ++level) {
    for (long i = degree; i >= level; --i) c[i] = c[i] + c[i - 1];
  }
  return {std::move(c)};
}

template <class T>
PolynomialOver<T> to_power_basis(const Bernstein<T>& p) {
  std::vector<T> c = p.coefficients;
  for (long level = 1; level <= p.degree(); ++level) {
    for (long i = p.degree(); i >= level; --i) c[i] = c[i] - c[i - 1];
  }
  const std::vector<T> row = binomials<T>(p.degree());
  for (long i = 0; i <= p.degree(); ++i) c[i] = row[i] * c[i];
  return {std::move(c)};
}

inline Bernstein<Algebraic> to_bernstein(const Polynomial& p, long degree = 0) {
  return to_bernstein(PolynomialOver<Algebraic>{p.coefficients()}, degree);
}

inline Polynomial to_polynomial(const Bernstein<Algebraic>& p) {
  return Polynomial::from_coefficients(to_power_basis(p).coefficients);
}

}  // namespace canal
