#include <canal/surfaces/ringed/rings.hpp>

namespace canal {

Rings Rings::of(const SphereFamily& spheres, const Interval& interval) {
  Circles circles = characteristic_circles(spheres);
  return {std::move(circles.centre), derivative(spheres.spine), std::move(circles.radius_squared), interval,
          spheres};
}

}  // namespace canal
