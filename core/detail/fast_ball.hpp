#pragma once

#include <canal/core/ball.hpp>
#include <canal/core/detail/double_word.hpp>
#include <canal/core/detail/small_vector.hpp>

namespace canal::detail {

/// A rigorous ball in hardware arithmetic: the midpoint hi + lo has about 100 bits. It is a filter in front of
/// Ball, with the same operations. Overflow gives a ball of which nothing can be proved.
struct FastBall {
  double hi = 0, lo = 0, rad = 0;

  FastBall(int n = 0) : hi(n) {}
  FastBall(std::floating_point auto) = delete;
  FastBall(double high, double low, double radius) : hi(high), lo(low), rad(radius) {}
  explicit FastBall(const Ball& x);

  /// Exactly x.
  static FastBall from_double(double x, long /*precision*/ = 0) { return {x, 0, 0}; }
  /// The same ball with its radius grown by `error`.
  FastBall widened(double error) const { return {hi, lo, up(rad + error)}; }
  /// Holds all of R.
  static FastBall unknown() { return {0, 0, HUGE_VAL}; }
  FastBall midpoint() const { return {hi, lo, 0}; }
  double radius() const { return rad; }
  bool is_finite() const { return std::isfinite(hi + lo + rad); }

  friend FastBall operator-(const FastBall& x) { return {-x.hi, -x.lo, x.rad}; }
  [[gnu::always_inline]] friend FastBall operator-(const FastBall& x, const FastBall& y) { return x + -y; }
  [[gnu::always_inline]] friend FastBall operator+(const FastBall& x, const FastBall& y) {
    return double_word::sum(x, y);
  }
  [[gnu::always_inline]] friend FastBall operator*(const FastBall& x, const FastBall& y) {
    return double_word::product(x, y);
  }

  /// 1/y = q (1 + e + e^2/(1 - e)), where e = 1 - qy.
  friend FastBall reciprocal(const FastBall& y) {
    const double q = 1 / y.hi, near_one = q * y.hi;
    const double e = ((1 - near_one) - double_word::product_error(q, y.hi, near_one)) - q * y.lo;
    const double doubt = std::abs(q) * y.rad + double_word::slack;  // |e - its true value|
    const double size = std::abs(e) + doubt;
    if (!(size < 0.25)) return unknown();
    const double low = q * e, sum = q + low;
    return {sum, low - (sum - q), up(std::abs(q) * (doubt + 2 * size * size))};
  }
  friend FastBall operator/(const FastBall& x, const FastBall& y) { return x * reciprocal(y); }

  /// sqrt(x) = s sqrt(1 + z), which is within s z^2 of s (1 + z/2).
  friend FastBall sqrt(const FastBall& x) {
    const FastBall s = from_double(std::sqrt(x.hi)), inverse = reciprocal(s), step = (x - s * s) * inverse;
    const double z = magnitude(step * inverse);
    return z < 0.25 ? (s + from_double(0.5) * step).widened(s.hi * z * z) : unknown();
  }

  friend bool is_positive(const FastBall& x) { return x.hi > up(x.rad); }
  friend bool is_nonzero(const FastBall& x) { return std::abs(x.hi) > up(x.rad); }
  friend double to_double(const FastBall& x) { return x.hi; }
  /// An upper bound on |x|.
  friend double magnitude(const FastBall& x) { return x.is_finite() ? up(std::abs(x.hi) + x.rad) : HUGE_VAL; }

 private:
  static double up(double bound) { return double_word::up(bound); }
};

/// Enough for a cubic span.
template <>
struct Coefficients<FastBall> {
  using Type = SmallVector<FastBall, 5>;
};

/// The same ball, or a slightly wider one.
Ball to_ball(const FastBall& x);
inline const Ball& to_ball(const Ball& x) { return x; }

/// Encloses an integer of any size.
FastBall to_fast_ball(const long* flint_integer);

}  // namespace canal::detail

/// Defined in pair.hpp.
template <>
struct canal::Complex<canal::detail::FastBall>;
