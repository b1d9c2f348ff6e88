#pragma once

#include <canal/algebra/roots.hpp>

namespace canal {

/// Root `index` of complex_roots(p, 64) as a number to compute with: the generator of a complex number field,
/// with its embedding. Both parts lie in one real field, whose degree is up to n(n - 1) for a root of degree n.
/// Throws InputError if there is no such root, and BudgetError if that bound is above 256.
Complex<Algebraic> exact_root(const Polynomial& p, std::size_t index, const Budget& budget = {});

}  // namespace canal
