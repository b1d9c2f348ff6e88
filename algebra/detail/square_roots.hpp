#pragma once

#include <canal/core/algebraic.hpp>

namespace canal::detail {

/// sqrt(x), for an x that is not negative. It also rewrites `numbers` in the root's field, so that arithmetic
/// between them needs no join of fields. Linear algebra does that here, where a join needs a lattice search
/// that is slow above degree 8.
Algebraic sqrt_beside(const Algebraic& x, const std::vector<Algebraic*>& numbers);

}  // namespace canal::detail
