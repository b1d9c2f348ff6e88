#pragma once

#include <canal/surfaces/blend/blend.hpp>

namespace canal {

/// Encloses the distance between two solids, each swept by balls or by discs.
///
/// Where they overlap it is not positive: the distance between the discs and the centres of the balls, less the
/// radii of the balls. The width is at most 10^-digits of the gap, or of a thousandth of the radii if that is
/// more. It may be wider below 1e-12 of the size of the solids, and if they are equally near along a curve.
/// Throws InputError unless 1 <= digits <= 12, at a pole, and where it finds a negative squared radius.
Interval gap(const BlendObstacle& a, const BlendObstacle& b, long digits = 6, const Budget& budget = {});

}  // namespace canal
