#include <canal/surfaces/certify/spheres.hpp>

#include <canal/algebra/surd.hpp>
#include <canal/core/error.hpp>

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

}  // namespace canal
