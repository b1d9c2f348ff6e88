#pragma once

#include <canal/core/budget.hpp>
#include <canal/surfaces/curves/tube.hpp>

namespace canal {

/// Points along a centre line. A point may repeat; if the last one repeats the first, the line is closed.
struct PointList {
  std::vector<Point> points{};
  /// One for each point, or none. Where a point repeats with another radius, the radius jumps.
  std::vector<Algebraic> radii{};
  bool closed = false;  ///< return to the first point, even if the last one does not repeat it
};

struct PointOptions {
  /// Join the points by straight lines.
  bool polyline = false;
  /// If positive, the spline may miss each point and each radius by this much, but for the two ends.
  double smoothing = 0;
  Budget budget{};
};

/// A C2 cubic spline through the points, to 14 digits of its size. Its parameter runs from 0 to 1, in
/// proportion to the chords. Throws InputError unless two of the points differ.
Spine spine_through(const PointList& list, const PointOptions& options = {});

/// The same with the list's radii. They too follow a C2 spline, unless that would overshoot by a tenth of the
/// radius; then they follow a C1 spline that stays between each two neighbouring values.
Tube tube_through(const PointList& list, const PointOptions& options = {});

}  // namespace canal
