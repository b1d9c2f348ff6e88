#pragma once

#include <canal/surfaces/certify/spheres.hpp>

namespace canal {

/// A rational family of circles: for each t of the interval, the circle about the directrix in the plane that
/// is normal to the orientation. Their radius need not be rational. [Bizzarri 2014, section 2.4]
struct Rings {
  Curve directrix, orientation;
  RationalFunction radius_squared;
  Interval interval{0, 1};
  /// Set by of(): the spheres that have these characteristic circles.
  std::optional<SphereFamily> spheres{};

  /// The circles of a canal surface. [ibid., (2.35)] Throws InputError if the spine does not move.
  static Rings of(const SphereFamily& spheres, const Interval& interval = {0, 1});
};

}  // namespace canal
