#pragma once
// Exact values as balls of either kind, for formulas that are generic over the two.

#include <canal/algebra/polynomial.hpp>
#include <canal/core/detail/pair.hpp>

#include <optional>

namespace canal::detail {

PolynomialOver<FastBall> to_fast_balls(const Polynomial& p);

/// T is Ball or FastBall; the latter ignores `precision`.
template <class T>
PolynomialOver<T> enclose(const Polynomial& p, long precision) {
  if constexpr (std::is_same_v<T, Ball>) {
    return to_balls(p, precision);
  } else {
    return to_fast_balls(p);
  }
}

/// p(from + width*s)
template <class T, class Real>
PolynomialOver<T> restricted(PolynomialOver<T> p, const Real& from, const Real& width) {
  auto& c = p.coefficients;
  for (long i = 0; i < p.degree(); ++i) {
    for (long j = p.degree() - 1; j >= i; --j) c[j] = c[j] + from * c[j + 1];
  }
  Real power = width;
  for (long i = 1; i <= p.degree(); ++i, power = power * width) c[i] = power * c[i];
  return p;
}

/// If a quick search can prove that f has 2n simple roots and no real one, where 2n is its formal degree:
/// disjoint boxes round the upper ones, in order of their real parts.
std::optional<std::vector<Complex<FastBall>>> simple_upper_roots(const PolynomialOver<FastBall>& f);

inline bool are_apart(const Complex<FastBall>& z, const Complex<FastBall>& w) {
  return is_nonzero(z.re - w.re) || is_nonzero(z.im - w.im);
}

}  // namespace canal::detail
