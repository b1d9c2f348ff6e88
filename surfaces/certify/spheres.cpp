#include <canal/surfaces/certify/spheres.hpp>

#include <canal/algebra/detail/field_polynomial.hpp>
#include <canal/algebra/surd.hpp>
#include <canal/surfaces/certify/detail/symbolic.hpp>

namespace canal {

RationalSurface parse_surface(std::string_view text, const VariableNames& names) {
  const auto x = MultiRationalFunction::parse_tuple(text, names);
  if (x.size() != 3) throw InputError("a surface needs 3 coordinates, not " + std::to_string(x.size()));
  return {x[0], x[1], x[2]};
}

Vec3<MultiRationalFunction> in_variable(const Curve& curve, int variable) {
  return curve.map([&](const RationalFunction& f) { return MultiRationalFunction::in_variable(f, variable); });
}

SphereFamily SphereFamily::parse(std::string_view spine, std::string_view radius) {
  return {parse_curve(spine), to_rational_function(Surd::parse(radius, {"t"}).square(), 0)};
}

RationalFunction SphereFamily::discriminant() const {
  const Curve tangent = derivative(spine);
  return 4 * radius_squared * dot(tangent, tangent) - pow(derivative(radius_squared), 2);
}

Circles characteristic_circles(const SphereFamily& spheres) {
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
            quotient(square, growth)};
  }
  const RationalFunction speed_squared = dot(tangent, tangent);
  return {spheres.spine - derivative(spheres.radius_squared) / (2 * speed_squared) * tangent,
          spheres.discriminant() / (4 * speed_squared)};
}

}  // namespace canal
