#pragma once
// Factoring over Q, and norms from Q(i).

#include <canal/algebra/roots.hpp>
#include <canal/core/verdict.hpp>

#include <optional>

namespace canal::detail {

/// The monic irreducible factors of a rational polynomial.
std::vector<Factor> factors_over_q(const Polynomial& p);

/// True only if the squarefree rational polynomial is not a norm from Q(i), as a root modulo a prime shows.
bool is_plainly_no_norm(const Polynomial& p);

/// The monic h over Q(i) with h * conj(h) = p, if there is one. Requires that p is monic and irreducible over
/// Q.
std::optional<Complex<Polynomial>> gaussian_factor(const Polynomial& p, const Budget& budget);

/// Is x the norm of a Gaussian rational? It looks for prime factors of up to about `effort` bits.
Verdict<Rational, Complex<Rational>> gaussian_factor(const Rational& x, long effort);

}  // namespace canal::detail
