#include <canal/surfaces/ringed/rings.hpp>

#include <canal/surfaces/certify/detail/symbolic.hpp>

namespace canal {

Rings Rings::of(const SphereFamily& spheres, const Interval& interval) {
  const Curve tangent = detail::moving_tangent(spheres.spine);
  const RationalFunction speed_squared = dot(tangent, tangent);
  return {spheres.spine - derivative(spheres.radius_squared) / (2 * speed_squared) * tangent, tangent,
          spheres.discriminant() / (4 * speed_squared), interval, spheres};
}

}  // namespace canal
