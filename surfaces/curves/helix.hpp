#pragma once

#include <canal/surfaces/curves/spine.hpp>

#include <optional>

namespace canal {

/// A helix about the z axis that starts at (radius, 0, 0).
struct Helix {
  double radius = 1;
  double pitch = 1;  ///< the rise in one turn
  double turns = 1;
  /// Makes it conical: the distance from the axis changes evenly to this.
  std::optional<double> end_radius{};
  bool left_handed = false;
};

/// A spine that stands for a curve that is not rational.
struct FittedSpine {
  Spine spine;
  /// Bounds the distance between the two at equal parameters, but for rounding in the 14th digit.
  double error_bound = 0;
};

/// A C2 cubic spline within `tolerance` of the helix, by default a millionth of its larger radius. Its
/// parameter runs evenly from 0 to 1. Throws InputError if that takes more than a million spans.
FittedSpine fit_helix(const Helix& helix, std::optional<double> tolerance = {});

}  // namespace canal
