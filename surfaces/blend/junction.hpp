#pragma once
// Three or more ends, each blended into an auxiliary sphere. [Bizzarri 2014, section 5.5]

#include <canal/surfaces/blend/blend.hpp>
#include <canal/surfaces/solid/solid.hpp>

namespace canal {

struct JunctionOptions {
  /// Chosen if empty.
  std::optional<SolidSphere> sphere{};
  /// For each way, the centre of the circle in which it joins the given sphere. Chosen if empty.
  std::vector<Point> joins{};
  /// Instead: each circle faces its end, and lies this fraction of the diameter deep, to 15 digits.
  /// [ibid., (5.80)]
  std::optional<Rational> join_depth{};
  /// For each blend. The margin holds between the blends too. The method is `ringed`, and no shape is given.
  BlendOptions blends{};
};

/// The join circles are proved disjoint, and each blend clear of itself, of the others and of the rest of the
/// sphere.
struct Junction {
  SolidSphere sphere;
  /// From each way to the sphere. Each `to` is a SphereEnd with the sphere's centre and radius.
  std::vector<Blend> blends;
  /// The centres of the join circles.
  std::vector<Point> joins;
  /// Holds the least distance of a blend from another or from an obstacle.
  Interval clearance;
};

/// The derivatives of the `ways` point into the junction. Throws an InputError that says why if there are fewer
/// than three, if the given sphere or circles cannot serve, or if none are found that can.
Junction junction(const std::vector<BlendEnd>& ways, const JunctionOptions& options = {});

/// The blends and the rest of the sphere as one body, with caps at the given ends.
Solid to_solid(const Junction& junction, Cap caps = Cap::flat);

}  // namespace canal
