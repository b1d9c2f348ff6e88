#pragma once

#include <canal/checker/verify.hpp>

namespace canal::checker::detail {

namespace limits {

// A file past one of these is refused.
inline constexpr long nesting = 200;             ///< of brackets, in the file or in an expression
inline constexpr long degree = 256;              ///< of a net in s, or of an expression
inline constexpr long arc_degree = 16;           ///< of a net round a tube
inline constexpr long spline_degree = 64;        ///< of a spine
inline constexpr long composed_degree = 512;     ///< of a span after its substitution
inline constexpr long field_degree = 1024;       ///< of a minimal polynomial
inline constexpr long digits = 100'000;          ///< of a number
inline constexpr long total_digits = 1'000'000;  ///< of all coefficients of an expression together
inline constexpr long roots = 8;                 ///< different square roots in one number

// A proof that needs more than one of these is undecided.
inline constexpr long precision = 8192;  ///< bits
inline constexpr long depth = 400;       ///< halvings that lead to one cell
inline constexpr long cells = 50'000;    ///< for one inequality

}  // namespace limits

inline void require_at_most(long value, long limit, const char* what) {
  if (value > limit) throw MalformedError(what + (" is above the limit of " + std::to_string(limit)));
}

}  // namespace canal::checker::detail
