#pragma once

#include <canal/algebra/multi_polynomial.hpp>
#include <canal/core/detail/number_field.hpp>

namespace canal::detail {

/// The variable after the user's, which stands for the generator of the number field.
inline constexpr int generator_variable = MultiPolynomial::max_variables;
using Exponents = std::array<ulong, generator_variable + 1>;

/// The one ring that all polynomials in several variables live in.
const fmpq_mpoly_ctx_struct* ring();

inline void init_mpoly(fmpq_mpoly_struct* p) { fmpq_mpoly_init(p, ring()); }
inline void clear_mpoly(fmpq_mpoly_struct* p) { fmpq_mpoly_clear(p, ring()); }
using FmpqMpoly = Scoped<fmpq_mpoly_struct, init_mpoly, clear_mpoly>;

/// What a MultiPolynomial holds: a polynomial over Q in its variables and its field's generator.
struct SparseTerms {
  FmpqMpoly value;  ///< reduced by the field's modulus
  Field field;      ///< null exactly if the generator does not occur

  static const SparseTerms& of(const MultiPolynomial& p);
  /// Reduces the value.
  static MultiPolynomial make(FmpqMpoly value, Field field = nullptr);
};

inline const fmpq_mpoly_struct* raw(const MultiPolynomial& p) { return SparseTerms::of(p).value; }

/// A polynomial in the generator alone.
FmpqMpoly in_generator(const fmpq_poly_struct* element);

/// Two polynomials, written with the generator of one field.
struct InCommonField {
  InCommonField(const MultiPolynomial& p, const MultiPolynomial& q);

  Field field;
  MultiPolynomial first, second;
};

/// Returns the variable. Throws InputError if there is none of that number.
int checked_variable(int variable);

}  // namespace canal::detail
