#pragma once

/// Input past one of these limits is refused at once, with an InputError.
namespace canal::limits {

inline constexpr long degree = 5'000;             ///< of a polynomial in an expression
inline constexpr long spine_degree = 64;          ///< of a spine or a radius
inline constexpr long digits = 100'000;           ///< of a number, and of a requested precision
inline constexpr long total_digits = 30'000'000;  ///< of all coefficients of a polynomial together
inline constexpr long nesting = 200;              ///< of brackets in an expression or a file
inline constexpr long field_degree = 64;          ///< of a number field that joins two irrational numbers
inline constexpr long file_bytes = 1L << 30;

}  // namespace canal::limits
