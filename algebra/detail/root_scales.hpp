#pragma once
// What the sizes of the coefficients alone tell about the sizes of the roots.

#include <canal/core/budget.hpp>
#include <canal/core/detail/flint.hpp>

#include <vector>

namespace canal::detail::isolation {

/// Closed intervals with binary ends that hold all positive roots. They share at most an end, and on each the
/// terms of p vary within the range of a double.
std::vector<Interval> positive_root_ranges(const fmpz_poly_struct* p, const Budget& budget);

/// The greatest j <= most for which it is shown that p, changed by at most `error` on the unit disc, has no
/// complex root with 2^-j <= |z| <= 1. Zero if there is none.
long root_free_ring(const fmpz_poly_struct* p, long error, long most);

}  // namespace canal::detail::isolation
