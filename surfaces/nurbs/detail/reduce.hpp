#pragma once
// Cutting a net that is one Bezier segment in s, and lowering its degree there.

#include <canal/core/budget.hpp>
#include <canal/surfaces/nurbs/nurbs_surface.hpp>

namespace canal::detail {

struct BoundedNet {
  NurbsSurface net;
  /// Bounds its distance from the original at corresponding parameters, as doubles or as 17 digits.
  double error = 0;
};

double largest_coordinate(const NurbsSurface& net);

/// The part over from <= s <= to, on its own [0, 1].
BoundedNet part(const NurbsSurface& net, double from, double to);

/// Consecutive parts of at most `degree` in s, each within `tolerance`, or within 4e-15 times the largest
/// coordinate if that is more. Neighbours share a row, and the first and last rows are those of `net`.
std::vector<BoundedNet> reduced(const NurbsSurface& net, int degree, double tolerance, const Budget& budget);

}  // namespace canal::detail
