#pragma once
// The way round obstacles. Floating point finds it, and obstacle_gap() then proves it.

#include <canal/surfaces/blend/detail/schemes.hpp>

namespace canal::detail::blending {

/// Throws InputError if an obstacle is no further than the margin from the sphere at an end.
void require_free_ends(const SphereEnd& from, const SphereEnd& to, const BlendOptions& options);

/// The gentlest displacement found that seems to clear the obstacles. It is a rational multiple of one of the
/// vectors `along`, if there are any. It has no entries if the blend seems clear as it is, and is absent if
/// nothing was found. The room to spare grows with `attempt`. The arcs are in coordinates from `origin`.
std::optional<std::vector<Displacement>> find_bypass(const Arcs<double>& arcs, const Point& origin,
                                                     const std::vector<Point>& along,
                                                     const BlendOptions& options, int attempt);

/// Adds to the spine the piecewise cubic that takes these values, is zero at 0 and 1, and is stationary at all
/// of those places. [Bizzarri 2014, (4.92) and (4.95)]
Arcs<Algebraic> displaced(const Arcs<Algebraic>& arcs, std::vector<Displacement> knots);

}  // namespace canal::detail::blending
