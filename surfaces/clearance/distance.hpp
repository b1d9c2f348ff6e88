#pragma once
// Distances from the solid that a tube's spheres sweep, whose ends are round. Away from the ends, its boundary
// is the canal surface. A spine alone is a tube of radius zero.
//
// Each function throws InputError at a cusp, or if a radius changes sign within a span.

#include <canal/core/budget.hpp>
#include <canal/surfaces/curves/tube.hpp>

#include <array>

namespace canal {

struct Distance {
  /// Holds the distance; if it is negative, the depth of the overlap. Between tubes its width is at most
  /// 10^-digits of the largest of: the distance of the nearest centres, the sum of the radii there, and a
  /// millionth of the largest radii.
  Interval gap;
  /// Rounded: where the nearest spheres are on the two spines (twice the same t, if there is only one), and
  /// the nearest points.
  std::array<Rational, 2> parameters;
  std::array<Vec3<Rational>, 2> points;
};

Distance distance(const Tube& a, const Tube& b, long digits = 12, const Budget& budget = {});

/// The tube may lie on either side of the sphere or the plane.
Distance distance_to_sphere(const Tube& tube, const Point& centre, const Algebraic& radius, long digits = 12,
                            const Budget& budget = {});
Distance distance_to_plane(const Tube& tube, const Point& point, const Point& normal, long digits = 12,
                           const Budget& budget = {});

struct NearestTubes {
  std::array<std::size_t, 2> indices;
  Distance distance;  ///< its gap holds the least distance of any two
};

/// Leaves out the pairs i < j for which `ignore` is true. One thread at a time asks it. Empty if no pair is
/// left.
std::optional<NearestTubes> nearest_tubes(const std::vector<Tube>& tubes, long digits = 12,
                                          const Budget& budget = {},
                                          const std::function<bool(std::size_t i, std::size_t j)>& ignore = {});

}  // namespace canal
