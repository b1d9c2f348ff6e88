#pragma once

#include <canal/algebra/polynomial.hpp>
#include <canal/core/detail/flint.hpp>

namespace canal::detail {

/// The FLINT struct inside a polynomial. It is the polynomial only if is_rational().
inline fmpq_poly_struct* raw(Polynomial& p) { return Access::open<fmpq_poly_struct>(p); }
inline const fmpq_poly_struct* raw(const Polynomial& p) { return Access::open<const fmpq_poly_struct>(p); }

inline Polynomial to_polynomial(const fmpz_poly_struct* p) {
  Polynomial result;
  fmpq_poly_set_fmpz_poly(raw(result), p);
  return result;
}

/// The positive multiple of a rational polynomial that has coprime integer coefficients.
inline FmpzPoly integer_multiple(const Polynomial& p) {
  FmpzPoly result;
  fmpq_poly_get_numerator(result, raw(p));
  Integer content;
  fmpz_poly_content(raw(content), result);
  if (content > 1) fmpz_poly_scalar_divexact_fmpz(result, result, raw(content));
  return result;
}

/// The product of p and its conjugates: a rational polynomial that p divides.
Polynomial field_norm(const Polynomial& p);

}  // namespace canal::detail
