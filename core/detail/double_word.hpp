#pragma once
// The sum and product of balls whose midpoint is hi + lo, on one ball or on two at once.
//
// With u = 2^-53, the sum errs by less than 4u^2 (|x| + |y|) and the product by less than 9u^2 |xy|
// [Dekker 1971]. Each radius adds 64u^2 of those, and is then widened for its own rounding.

#include <bit>
#include <cfloat>
#include <climits>
#include <cmath>

#if defined(__FAST_MATH__) || FLT_EVAL_METHOD != 0
#error "FastBall needs IEEE double arithmetic in which each operation is rounded by itself"
#endif

namespace canal::detail::double_word {

/// One instruction works on both, and rounds each as it would a single double.
using TwoDoubles = double __attribute__((vector_size(16)));

inline constexpr double slack = 0x1p-100;
extern const bool has_fma;

inline double absolute(double x) { return std::abs(x); }
inline TwoDoubles absolute(TwoDoubles x) {
  using Bits = long long __attribute__((vector_size(16)));
  return std::bit_cast<TwoDoubles>(std::bit_cast<Bits>(x) & LLONG_MAX);
}

/// Covers the rounding of a few operations on a bound, and any underflow.
template <class D>
D up(D bound) {
  return bound * (1 + 0x1p-48) + 0x1p-400;
}

/// a*b - product, exactly, on any processor.
template <class D>
[[gnu::always_inline]] inline D split_product_error(D a, D b, D product) {
  const D wide_a = a * 134217729.0, a1 = wide_a - (wide_a - a), a2 = a - a1;
  const D wide_b = b * 134217729.0, b1 = wide_b - (wide_b - b), b2 = b - b1;
  return ((a1 * b1 - product) + a1 * b2 + a2 * b1) + a2 * b2;
}

/// The same number, from one instruction where there is one, even if the build may not assume it.
template <class D>
[[gnu::always_inline]] inline D product_error(D a, D b, D product) {
  constexpr bool is_single = sizeof(D) == sizeof(double);
#ifdef FP_FAST_FMA
  if constexpr (is_single) {
    return std::fma(a, b, -product);
  } else {
    return D{std::fma(a[0], b[0], -product[0]), std::fma(a[1], b[1], -product[1])};
  }
#else
#ifdef __x86_64__
  if (__builtin_expect(has_fma, true)) {
    if constexpr (is_single) {
      asm volatile("vfmsub231sd {%2, %1, %0|%0, %1, %2}" : "+x"(product) : "x"(a), "x"(b));
    } else {
      asm volatile("vfmsub231pd {%2, %1, %0|%0, %1, %2}" : "+x"(product) : "x"(a), "x"(b));
    }
    return product;
  }
#endif
  return split_product_error(a, b, product);
#endif
}

/// a + b - sum, exactly.
template <class D>
[[gnu::always_inline]] inline D sum_error(D a, D b, D sum) {
  const D part = sum - a;
  return (a - (sum - part)) + (b - part);
}

template <class Balls>
[[gnu::always_inline]] inline Balls sum(const Balls& x, const Balls& y) {
  const auto high = x.hi + y.hi, low = sum_error(x.hi, y.hi, high) + (x.lo + y.lo), hi = high + low;
  return {hi, sum_error(high, low, hi), up(x.rad + y.rad + slack * (absolute(x.hi) + absolute(y.hi)))};
}

template <class Balls>
[[gnu::always_inline]] inline Balls product(const Balls& x, const Balls& y) {
  const auto high = x.hi * y.hi, low = product_error(x.hi, y.hi, high) + (x.hi * y.lo + x.lo * y.hi);
  const auto hi = high + low;
  return {hi, low - (hi - high),
          up((absolute(x.hi) + x.rad) * y.rad + absolute(y.hi) * x.rad + slack * absolute(high))};
}

}  // namespace canal::detail::double_word
