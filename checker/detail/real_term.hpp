#pragma once
// What a Real holds. Only the files that do arithmetic on digits include this, and with it Boost.

#include <canal/checker/detail/real.hpp>

#include <boost/multiprecision/cpp_int.hpp>

#include <bit>
#include <optional>

namespace canal::checker::detail {

using Whole =
    boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>, boost::multiprecision::et_off>;

/// a + b sqrt(radicand), where the radicand is positive and every root in a or b comes earlier in a fixed
/// order.
struct Surd {
  Real a, b, radicand;
  long height;  ///< the longest chain of roots
};

struct Real::Term {
  /// In lowest terms, with a positive denominator; unused if there is a surd.
  Whole numerator = 0, denominator = 1;
  std::optional<Surd> surd{};
};

/// The least k with |n| < 2^k.
template <class Number>
long bit_length(const Number& n) {
  if (n.is_zero()) return 0;
  const auto& limbs = n.backend();
  const auto top = limbs.limbs()[limbs.size() - 1];
  return (limbs.size() - 1L) * std::numeric_limits<decltype(top)>::digits + std::bit_width(top);
}

/// The square root of n >= 0, rounded down. Newton's method; Boost's own takes a step for every bit.
template <class Number>
Number integer_sqrt(const Number& n) {
  if (n.is_zero()) return n;
  for (Number x = Number(1) << (bit_length(n) + 1) / 2;;) {
    Number next = (x + n / x) >> 1;
    if (next >= x) return x;
    x = std::move(next);
  }
}

}  // namespace canal::checker::detail
