#include <canal/surfaces/nurbs/detail/round_net.hpp>

#include <canal/core/error.hpp>

#include <algorithm>

namespace canal::detail {

RoundedBall round_ball(const Ball& x) {
  const double value = is_nonzero(x) ? to_double(x) : 0;
  if (!std::isfinite(value)) throw InputError("the model is too large for double precision");
  return {value, magnitude(x - Ball::from_double(value, 64)) + unit_roundoff * std::abs(value)};
}

std::optional<double> rounding_error(const NurbsSurface& net, double coordinate_error, double weight_error) {
  Vec3<double> low = net.points.front(), high = low;
  for (const auto& p : net.points) {
    low = {std::min(low.x, p.x), std::min(low.y, p.y), std::min(low.z, p.z)};
    high = {std::max(high.x, p.x), std::max(high.y, p.y), std::max(high.z, p.z)};
  }
  const double size = std::max({-low.x, -low.y, -low.z, high.x, high.y, high.z});
  if (size < 1e-280 || size > 1e300)
    throw InputError("the model is too small or too large for double precision");
  if (!(coordinate_error <= 4 * unit_roundoff * size && weight_error <= 4 * unit_roundoff)) return std::nullopt;
  const double d = 1.7321 * coordinate_error;
  const double diameter = std::hypot(high.x - low.x, high.y - low.y, high.z - low.z) + 2 * d;
  return bound_safety * (d + weight_error * diameter);
}

}  // namespace canal::detail
