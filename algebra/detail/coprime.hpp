#pragma once

#include <canal/algebra/multi_polynomial.hpp>

namespace canal::detail {

/// A quick proof that two non-zero polynomials, not both rational, have no common factor. False means "not
/// proved".
bool are_coprime_modulo_a_prime(const MultiPolynomial& p, const MultiPolynomial& q);
bool are_coprime_modulo_a_prime(const Polynomial& p, const Polynomial& q);

}  // namespace canal::detail
