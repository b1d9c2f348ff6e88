#include <canal/surfaces/ringed/rings.hpp>

#include <canal/algebra/detail/field_polynomial.hpp>
#include <canal/surfaces/certify/detail/symbolic.hpp>

namespace canal {

Rings Rings::of(const SphereFamily& spheres, const Interval& interval) {
  const Curve tangent = detail::moving_tangent(spheres.spine);
  const Curve& m = spheres.spine;
  if (m.x.is_polynomial() && m.y.is_polynomial() && m.z.is_polynomial() &&
      spheres.radius_squared.is_polynomial()) {
    // Over their one denominator from the start, since a common factor is dear to find in a number field.
    const Vec3<Polynomial> v = tangent.map([](const RationalFunction& f) { return f.numerator(); });
    const Polynomial &square = spheres.radius_squared.numerator(), growth = derivative(square) / 2;
    const Polynomial speed = detail::sum_of_products({{v.x, v.x}, {v.y, v.y}, {v.z, v.z}});
    const Polynomial scale = 1 / speed.leading(), denominator = detail::sum_of_products({{scale, speed}});
    const Polynomial back = detail::sum_of_products({{-scale, growth}});
    const auto quotient = [&](const Polynomial& base, const Polynomial& rate) {
      return RationalFunction(detail::sum_of_products({{base, denominator}, {back, rate}}), denominator);
    };
    return {{quotient(m.x.numerator(), v.x), quotient(m.y.numerator(), v.y), quotient(m.z.numerator(), v.z)},
            tangent,
            quotient(square, growth),
            interval,
            spheres};
  }
  const RationalFunction speed_squared = dot(tangent, tangent);
  return {spheres.spine - derivative(spheres.radius_squared) / (2 * speed_squared) * tangent, tangent,
          spheres.discriminant() / (4 * speed_squared), interval, spheres};
}

}  // namespace canal
