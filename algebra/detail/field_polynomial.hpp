#pragma once
// Polynomials over a large number field.

#include <canal/algebra/polynomial.hpp>
#include <canal/core/detail/number_field.hpp>

namespace canal::detail {

/// p with its coefficients written in `field`, which must hold theirs.
Polynomial embed(const Polynomial& p, const Field& field);
Complex<Polynomial> embed(const Complex<Polynomial>& p, const Field& field);

/// The field of the coefficients; null if they are rational.
Field field_of(const std::vector<Polynomial>& polynomials);

/// The sum of p * q over the pairs, with a single reduction by the modulus for each coefficient.
Polynomial sum_of_products(const std::vector<std::pair<Polynomial, Polynomial>>& pairs);

}  // namespace canal::detail
