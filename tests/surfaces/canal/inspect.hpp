#pragma once
// Measurements of a rounded surface that use its nets and the tube's definition, and nothing of the
// construction.

#include "support/test.hpp"

#include <canal/surfaces/canal/parametrize.hpp>

namespace canal::test {

double largest_coordinate(const CanalSurface& surface);

/// The spine's parameter at the parameter s of a patch.
Rational parameter_at(const Patch& patch, const Rational& s);

/// The net's point, without rounding.
Vec3<Rational> net_point(const NurbsSurface& net, const Rational& s, const Rational& u);

/// Checks the weights, the cover, the size of the bound, and both envelope equations at samples.
void check_envelope(const CanalSurface& surface);

/// Against a frame integrated by double reflection [Wang, Juettler, Zheng & Liu 2008].
struct Lines {
  double spacing = 1;  ///< the worst ratio of spacings on one circle, relative to the standard circle
  double twist = 0;    ///< in degrees; on a closed spine, after spreading the holonomy by length
};
Lines measure_lines(const CanalSurface& surface);

/// A uniform cubic spline near a helix.
Spine noisy_helix(Random& random, long spans, double noise);

}  // namespace canal::test
