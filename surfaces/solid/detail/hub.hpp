#pragma once
// One solid from a sphere and the tubes that leave it.

#include <canal/surfaces/ringed/ringed_surface.hpp>
#include <canal/surfaces/solid/solid.hpp>

namespace canal::detail {

struct HubArm {
  /// Each begins in the circle in which the one before it ends. The first circle of all, or else the last, lies
  /// on the sphere, and the arm leaves it outward.
  std::vector<RingedSurface> chain;
  /// For the other end.
  Cap cap = Cap::flat;
};

/// The arms, and the sphere with a hole for each. Throws InputError if an arm does not end on the sphere, or
/// if two holes meet; both are tested in doubles.
Solid hub_solid(const Vec3<double>& centre, double radius, const std::vector<HubArm>& arms,
                std::string name = "");

}  // namespace canal::detail
