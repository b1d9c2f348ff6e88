#pragma once
// What subdivision needs of balls and of polynomials over them.

#include <canal/algebra/polynomial_over.hpp>
#include <canal/core/ball.hpp>

namespace canal::detail {

inline Ball midpoint(const Ball& x) { return x.midpoint(); }
/// These three are balls of radius zero, rounded outward.
Ball uncertainty(const Ball& x);
Ball lower_end(const Ball& x);
Ball upper_end(const Ball& x);
/// [-|x|, |x|]
Ball plus_minus(const Ball& x);
/// x * 2^exponent
Ball scaled(const Ball& x, long exponent);
/// The same ball, with another working precision.
Ball with_precision(const Ball& x, long precision);

/// These add x * y and [-|x|, |x|] to `sum` in place, which saves most of the time of an inner loop.
void add_product(Ball& sum, const Ball& x, const Ball& y);
void widen(Ball& sum, const Ball& x);

/// p(centre + half * x), over Ball or a type with its own add_product.
template <class T>
PolynomialOver<T> recentred(PolynomialOver<T> p, const T& centre, const T& half) {
  auto& c = p.coefficients;
  for (long level = 0; level < p.degree(); ++level) {
    for (long i = p.degree() - 1; i >= level; --i) add_product(c[i], centre, c[i + 1]);
  }
  T power = half;
  for (long i = 1; i <= p.degree(); ++i) {
    c[i] = power * c[i];
    power = power * half;
  }
  return p;
}

}  // namespace canal::detail
