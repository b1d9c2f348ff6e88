#pragma once

#include <canal/core/ball.hpp>

#include <cfloat>
#include <cmath>

#if defined(__FAST_MATH__) || FLT_EVAL_METHOD != 0
#error "FastBall needs IEEE double arithmetic in which each operation is rounded by itself"
#endif

namespace canal::detail {

/// A rigorous ball in hardware arithmetic: the midpoint hi + lo has about 100 bits. It is a filter in front of
/// Ball, with the same operations. Overflow gives a ball of which nothing can be proved.
///
/// With u = 2^-53, the double-word sum below errs by less than 4u^2 (|x| + |y|) and the product by less than
/// 9u^2 |xy| [Dekker 1971]. Each radius adds 64u^2 of those, and is then widened for its own rounding.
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
  friend FastBall operator-(const FastBall& x, const FastBall& y) { return x + -y; }

  [[gnu::always_inline]] friend FastBall operator+(const FastBall& x, const FastBall& y) {
    const FastBall high = exact_sum(x.hi, y.hi);
    FastBall sum = exact_sum(high.hi, high.lo + (x.lo + y.lo));
    sum.rad = up(x.rad + y.rad + slack * (std::abs(x.hi) + std::abs(y.hi)));
    return sum;
  }

  [[gnu::always_inline]] friend FastBall operator*(const FastBall& x, const FastBall& y) {
    const double high = x.hi * y.hi, low = product_error(x.hi, y.hi, high) + (x.hi * y.lo + x.lo * y.hi);
    const double sum = high + low;
    return {sum, low - (sum - high),
            up((std::abs(x.hi) + x.rad) * y.rad + std::abs(y.hi) * x.rad + slack * std::abs(high))};
  }

  /// 1/y = q (1 + e + e^2/(1 - e)), where e = 1 - qy.
  friend FastBall reciprocal(const FastBall& y) {
    const double q = 1 / y.hi, near_one = q * y.hi;
    const double e = ((1 - near_one) - product_error(q, y.hi, near_one)) - q * y.lo;
    const double doubt = std::abs(q) * y.rad + slack, size = std::abs(e) + doubt;  // |e - its true value|, |e|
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
  static constexpr double slack = 0x1p-100;
  static const bool has_fma;

  /// Covers the rounding of a few operations on a bound, and any underflow.
  static double up(double bound) { return bound * (1 + 0x1p-48) + 0x1p-400; }

  static FastBall exact_sum(double a, double b) {
    const double sum = a + b, part = sum - a;
    return {sum, (a - (sum - part)) + (b - part), 0};
  }

  static double split_product_error(double a, double b, double product) __attribute__((const));

  /// a*b - product, exactly.
  static double product_error(double a, double b, double product) {
#ifdef FP_FAST_FMA
    return std::fma(a, b, -product);
#else
#if defined(__x86_64__) && defined(__GNUC__)
    // The same number, on the many processors that have the instruction although the build may not assume it.
    if (__builtin_expect(has_fma, true)) {
      asm volatile("vfmsub231sd {%2, %1, %0|%0, %1, %2}" : "+x"(product) : "x"(a), "x"(b));
      return product;
    }
#endif
    return split_product_error(a, b, product);
#endif
  }
};

/// The same ball, or a slightly wider one.
Ball to_ball(const FastBall& x);
inline const Ball& to_ball(const Ball& x) { return x; }

/// Encloses an integer of any size.
FastBall to_fast_ball(const long* flint_integer);

}  // namespace canal::detail
