#pragma once
// The surfaces of `re` and `mph`, whose contours are known by construction.

#include <canal/surfaces/blend/detail/schemes.hpp>

namespace canal::detail::blending {

/// Turns the contour about the tangents of the spine. Requires arcs with spokes, and without a flaw.
std::variant<CanalSurface, RingedSurface> turn_contour(const Arcs<Algebraic>& arcs, const Budget& budget);

}  // namespace canal::detail::blending
