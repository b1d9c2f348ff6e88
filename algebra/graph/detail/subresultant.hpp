#pragma once

#include <canal/algebra/multi_polynomial.hpp>
#include <canal/core/budget.hpp>

namespace canal::detail::graphs {

/// A non-zero constant times the k-th subresultant of p and q in `variable`, which is 1 or 2; no later variable
/// may occur. For k = 0 that is the resultant, and any other k must be below both degrees.
///
/// It is interpolated modulo enough primes for a proved bound on its coefficients [Collins 1971].
MultiPolynomial subresultant(const MultiPolynomial& p, const MultiPolynomial& q, int variable, long k,
                             const Budget& budget);

/// A term of a polynomial in at most three variables and the generator of its number field.
struct IntegerTerm {
  Integer coefficient;
  std::array<long, 3> exponents;
  long generator_exponent;
};

/// The terms of a multiple of p that has no fractions.
std::vector<IntegerTerm> integer_terms(const MultiPolynomial& p);

}  // namespace canal::detail::graphs
