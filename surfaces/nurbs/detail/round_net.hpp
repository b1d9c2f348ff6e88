#pragma once
// From balls to the doubles of a net, with a bound on what that changes.

#include <canal/core/ball.hpp>
#include <canal/surfaces/nurbs/nurbs_surface.hpp>

#include <optional>

namespace canal::detail {

inline constexpr double unit_roundoff = 0x1p-53;
/// Covers the rounding of a bound's own arithmetic.
inline constexpr double bound_safety = 1 + 0x1p-30;

/// A double, and a bound on the distance from a ball of both it and its shortest decimal.
struct RoundedBall {
  double value, error;
};

/// Throws InputError if x is too large.
RoundedBall round_ball(const Ball& x);

/// If the points move by at most d and the weights by a factor within 1 +- e, then each point of the surface
/// moves by at most d + e/(1 - e) times the diameter of the net. Nothing if either error is more than a few
/// roundings. Throws InputError if the net is out of the range of doubles.
std::optional<double> rounding_error(const NurbsSurface& net, double coordinate_error, double weight_error);

}  // namespace canal::detail
