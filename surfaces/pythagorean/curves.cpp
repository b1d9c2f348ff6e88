#include <canal/surfaces/pythagorean/curves.hpp>

#include <canal/core/error.hpp>

namespace canal {
namespace {

void require_motion(const Curve& velocity) {
  if (velocity == Curve{}) throw InputError("these functions give a single point, not a curve");
}

void require_planar(const Curve& curve) {
  if (curve.z != 0) throw InputError("the curve must lie in the plane z = 0");
}

PhPointForm along_tangent(const Curve& curve, const Curve& tangent) {
  const Curve velocity = derivative(curve);
  require_motion(velocity);
  return {curve, tangent, dot(velocity, tangent)};
}

/// The unit vector at twice the angle of (k, l).
Curve doubled_angle(const Polynomial& k, const Polynomial& l) {
  if (k == 0 && l == 0) throw InputError("k and l must not both be zero");
  return Curve{k * k - l * l, 2 * k * l, 0} / RationalFunction(k * k + l * l);
}

}  // namespace

PhPointForm PhPointForm::offset(const Algebraic& distance) const {
  return along_tangent(curve + RationalFunction(distance) * normal(), tangent);
}

PhPointForm ph_curve(const Polynomial& k, const Polynomial& l, const Polynomial& m) {
  return along_tangent({antiderivative(m * (k * k - l * l)), antiderivative(2 * m * k * l), 0},
                       doubled_angle(k, l));
}

PhPointForm rational_ph_curve(const Polynomial& k, const Polynomial& l, const RationalFunction& g) {
  const Curve unit = doubled_angle(k, l), normal{unit.y, unit.x, 0}, tangent{unit.x, -unit.y, 0};
  const RationalFunction turning = dot(derivative(normal), tangent), support = g / (k * k + l * l);
  if (turning == 0) throw InputError("the tangent lines are parallel, since k / l is constant");
  return along_tangent(support * normal + derivative(support) / turning * tangent, tangent);
}

MphCurve mph_curve(const Polynomial& k, const Polynomial& l, const Polynomial& m, const Polynomial& n) {
  const Curve axis{antiderivative(k * m - l * n), antiderivative(-k * n - l * m), 0};
  require_motion(derivative(axis));
  return {axis, antiderivative(l * m - k * n), k * m + l * n};
}

MphCurve mph_curve(const PhPointForm& boundary, const RationalFunction& radius) {
  const Curve axis = boundary.curve + radius * boundary.normal(), velocity = derivative(axis);
  require_motion(velocity);
  return {axis, radius, dot(velocity, boundary.tangent)};
}

SphereFamily re_curve(const Curve& x, const RationalFunction& f) {
  require_planar(x);
  const Curve spoke = f * cross(derivative(x), {0, 0, 1}), axis = x + spoke;
  require_motion(derivative(axis));
  return {axis, dot(spoke, spoke)};
}

SphereFamily re_curve(const Polynomial& k, const Polynomial& l, const Polynomial& g, const Polynomial& h) {
  const Curve axis{antiderivative(k * h) + l * g, antiderivative(l * h) - k * g, 0};
  require_motion(derivative(axis));
  return {axis, (k * k + l * l) * g * g};
}

Contour planar_envelope(const SphereFamily& circles) {
  require_planar(circles.spine);
  if (derivative(circles.spine) == Curve{}) throw InputError("the centres of the circles do not move");
  return contour_of(circles, {0, 0, 1});
}

PCurve p_curve(const std::array<Polynomial, 4>& x) {
  const auto& [a, b, c, d] = x;
  const Polynomial norm = a * a + b * b + c * c + d * d;
  if (norm == 0) throw InputError("the four polynomials must not all be zero");
  return {{a * a + b * b - c * c - d * d, 2 * (b * c - a * d), 2 * (a * c + b * d)},
          norm,
          {{{2 * (b * c + a * d), a * a - b * b + c * c - d * d, 2 * (c * d - a * b)},
            {2 * (b * d - a * c), 2 * (a * b + c * d), a * a - b * b - c * c + d * d}}}};
}

}  // namespace canal
