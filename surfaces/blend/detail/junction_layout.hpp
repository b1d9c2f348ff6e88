#pragma once
// Where to put the sphere of a junction and its join circles, by floating point. Nothing here decides a claim.

#include <canal/surfaces/blend/detail/ring_jet.hpp>
#include <canal/surfaces/blend/junction.hpp>

namespace canal::detail::ringing {

struct JunctionLayout {
  SolidSphere sphere;
  /// From the centre of the sphere to those of the join circles.
  std::vector<Point> offsets;
};

/// A few layouts that keep what the options give, the most promising first.
std::vector<JunctionLayout> junction_layouts(const std::vector<ExactJet>& ways, const JunctionOptions& options);

}  // namespace canal::detail::ringing
