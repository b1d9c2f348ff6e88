#pragma once

#include <canal/core/budget.hpp>
#include <canal/surfaces/curves/tube.hpp>

namespace canal {

/// How much mending may change, in the units of the curve.
struct MendTolerance {
  double gap = 0;   ///< the widest gap to close, in the spine or the radius
  double move = 0;  ///< how far the curve may move to remove a kink
  /// For arcs that were given by their ends and radius: how far rounding may have shortened a half circle's
  /// chord, which turns its tangents by far more.
  double chord = 0;

  /// The default for a model whose bounding box has this diagonal: a gap of size/500, but no more than 0.02
  /// or size/10^6, whichever is larger; and a move of size/50.
  static MendTolerance for_size(double size);
};

template <class Shape>
struct Mended {
  Shape shape;
  /// The furthest that a point moved or the radius changed, measured at samples.
  double largest_change = 0;
};

/// Closes the gaps, and makes exactly tangent the joints, that miss by no more than the tolerance; that
/// includes the joint between the two ends. A kink of more than 0.015 radians is a corner and stays, unless
/// rounding by `gap` explains it (see docs/input.md). Lines stay lines and arcs stay arcs wherever they can.
/// If there is nothing to mend, the result is the same spine.
Mended<Spine> mend(const Spine& spine, std::optional<MendTolerance> tolerance = {}, const Budget& budget = {});

/// The same for a tube, whose radius and slope r'/|m'| are mended too.
Mended<Tube> mend(const Tube& tube, std::optional<MendTolerance> tolerance = {}, const Budget& budget = {});

}  // namespace canal
