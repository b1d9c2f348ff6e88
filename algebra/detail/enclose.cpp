#include <canal/algebra/detail/enclose.hpp>

#include <canal/algebra/detail/flint_polynomial.hpp>

#include <numbers>

namespace canal::detail {
namespace {

using Approximation = Complex<double>;

/// p(z) and p'(z) for real coefficients.
template <class T>
std::pair<Complex<T>, Complex<T>> value_and_slope(const PolynomialOver<T>& p, const Complex<T>& z) {
  Complex<T> value(p.coefficients.back()), slope;
  for (long i = p.degree() - 1; i >= 0; --i) {
    slope = slope * z + value;
    value = value * z;
    value.re = value.re + p.coefficients[i];
  }
  return {value, slope};
}

/// Aberth's iteration on one root of each conjugate pair. It does not settle if there are real roots.
std::optional<std::vector<Approximation>> approximate_pairs(const PolynomialOver<double>& f) {
  const long n = f.degree() / 2;
  const double centre = -f[2 * n - 1] / (2.0 * n * f[2 * n]);
  const double radius = std::pow(std::abs(f(centre) / f[2 * n]), 0.5 / n);
  std::vector<Approximation> roots(n);
  for (long i = 0; i < n; ++i) {
    const double angle = std::numbers::pi * (i + 0.45) / n;
    roots[i] = {centre + radius * std::cos(angle), radius * std::sin(angle)};
  }
  for (long round = 0; round < 40 + 2 * n; ++round) {
    bool settled = true;
    for (Approximation& z : roots) {
      Approximation repulsion;
      for (const Approximation& w : roots) {
        repulsion = repulsion + (&w == &z ? 1 / (z - conj(w)) : 1 / (z - w) + 1 / (z - conj(w)));
      }
      const auto [value, slope] = value_and_slope(f, z);
      const Approximation step = value / (slope - value * repulsion);
      z = z - step;
      z.im = std::abs(z.im);
      settled = settled && norm(step) < 1e-12 * z.im * z.im;
    }
    if (settled) return roots;
  }
  return std::nullopt;
}

/// Newton's steps, and then a box round the disc of radius degree * |f/f'|, which holds a root.
Complex<FastBall> polish(const PolynomialOver<FastBall>& f, const Approximation& start) {
  Complex<FastBall> z(FastBall::from_double(start.re), FastBall::from_double(start.im));
  for (int round = 0;; ++round) {
    const auto [value, slope] = value_and_slope(f, z);
    const Complex<FastBall> step = value / slope;
    const double radius = (magnitude(step.re) + magnitude(step.im)) * (f.degree() + 1.0);
    if (round == 3 || radius < 1e-24 * start.im) return {z.re.widened(radius), z.im.widened(radius)};
    z = {(z.re - step.re).midpoint(), (z.im - step.im).midpoint()};
  }
}

}  // namespace

PolynomialOver<FastBall> to_fast_balls(const Polynomial& p) {
  if (!p.is_rational()) return to_balls(p, 128).map([](const Ball& c) { return FastBall(c); });
  PolynomialOver<FastBall> result;
  result.coefficients.reserve(p.degree() + 1);
  const bool is_integer = fmpz_is_one(raw(p)->den);
  const FastBall scale = is_integer ? 1 : reciprocal(to_fast_ball(raw(p)->den));
  for (long i = 0; i < raw(p)->length; ++i) {
    const FastBall c = to_fast_ball(raw(p)->coeffs + i);
    result.coefficients.push_back(is_integer ? c : scale * c);
    if (result.coefficients.back().radius() <= 0x1p-90 * std::abs(result.coefficients.back().hi) + 0x1p-390)
      continue;
    // The numerator and the denominator are out of range, though their quotient may not be.
    return to_balls(p, 128).map([](const Ball& x) { return FastBall(x); });
  }
  return result;
}

std::optional<std::vector<Complex<FastBall>>> simple_upper_roots(const PolynomialOver<FastBall>& f) {
  std::vector<Complex<FastBall>> roots;
  if (f.degree() % 2 != 0 || !is_nonzero(f.coefficients.back())) return std::nullopt;
  if (f.degree() == 0) return roots;
  auto approximations = approximate_pairs(f.map([](const FastBall& c) { return c.hi; }));
  if (!approximations) return std::nullopt;
  std::ranges::sort(*approximations, {}, &Approximation::re);
  for (const Approximation& start : *approximations) {
    const Complex<FastBall> z = polish(f, start);
    if (!is_positive(z.im) || !std::ranges::all_of(roots, [&](const auto& w) { return are_apart(z, w); }))
      return std::nullopt;
    roots.push_back(z);
  }
  return roots;
}

}  // namespace canal::detail
