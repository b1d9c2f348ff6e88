#pragma once
// The way round obstacles: floating point finds a displacement, and exact bounds prove it.

#include <canal/surfaces/blend/blend.hpp>

namespace canal::detail::blending {

struct Bead {
  Vec3<double> centre;
  double radius = 0;
};

struct BypassSearch {
  /// Spheres that hold the circles of the blend, at evenly spaced t from 0 to 1.
  std::vector<Bead> beads;
  /// If this is set, each displacement is a rational multiple of it.
  std::optional<Point> along{};
};

/// The least displacement found that seems to clear options.obstacles by more than options.margin, with some
/// room to spare, which grows with `attempt` = 0, 1, 2. None if the blend seems clear as it is.
/// Throws InputError if an obstacle is too near an end, or if nothing is found.
std::vector<Displacement> find_bypass(const BypassSearch& search, const BlendOptions& options, int attempt);

/// The piecewise cubic in t that takes these values, is zero at 0 and 1, and is stationary at all of them.
/// [Bizzarri 2014, (4.95)]
std::vector<std::pair<Interval, Vec3<Polynomial>>> bump_spans(const std::vector<Displacement>& displacements);

}  // namespace canal::detail::blending
