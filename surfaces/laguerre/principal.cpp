#include <canal/surfaces/laguerre/principal.hpp>

#include <canal/surfaces/laguerre/detail/forms.hpp>
#include <canal/surfaces/laguerre/detail/partials.hpp>
#include <canal/surfaces/laguerre/detail/plane.hpp>

namespace canal {

using namespace detail::laguerre;

namespace {

RationalSurface isotropic_net(PrincipalFamily family, const Curve& first, const Curve& second,
                              const Budget& budget) {
  const RationalSurface p = in_variable(first, 0), q = in_variable(second, 1);
  if (family == PrincipalFamily::involute) {
    const Curve ground{first.x, first.y, 0}, tangent = derivative(ground);
    if (area(tangent, derivative(tangent)) == 0) throw InputError("the first curve is straight from above");
    const RationalFunction s = ArcLengthCurve::from_points(ground, budget).arc_length();
    return p +
           (q.x - MultiRationalFunction::in_variable(s, 0)) *
               in_variable(derivative(first) / derivative(s), 0) +
           RationalSurface{0, 0, q.y};
  }
  require_plane(first, "the first curve");
  if (first.x.is_constant()) throw InputError("the first coordinate of the first curve must not be constant");
  if (family == PrincipalFamily::translational) return {p.x, q.x, p.y + q.y};
  const auto circle = line_of<MultiRationalFunction>(p.x, 1);
  return q.x / circle.length * circle.normal + RationalSurface{0, 0, q.y + q.x * p.y};
}

}  // namespace

PnSurface principal_surface(PrincipalFamily family, const Curve& first, const Curve& second,
                            const Budget& budget) {
  require_plane(second, "the second curve");
  if (second.x.is_constant()) throw InputError("the first coordinate of the second curve must not be constant");
  PnSurface surface = PnSurface::from_isotropic(isotropic_net(family, first, second, budget));
  if (!is_principal(surface, budget).proved())
    throw Error("the surface of a principal family is not principal");
  return surface;
}

Verdict<MultiPolynomial> is_principal(const PnSurface& surface, const Budget& budget) {
  const auto decided = [](MultiPolynomial rest) -> Verdict<MultiPolynomial> {
    if (rest == 0) return Proved{};
    return Refuted<MultiPolynomial>{std::move(rest)};
  };
  const OrientedPlane<MultiPolynomial>&e = surface.planes(), e_u = partial(e, 0), e_v = partial(e, 1);
  if (is_zero(e_v)) {
    // The rulings of a developable are lines of curvature, and the others cross them at right angles.
    const HomogeneousSurface x = surface.points(budget);
    return decided(dot(direction(x, 0), direction(x, 1)));
  }
  // (26): the lines are orthogonal in the Gaussian image. (27): they are conjugate.
  const MultiPolynomial slant = dot(e_u.normal, e_v.normal) - e_u.length * e_v.length;
  if (slant != 0) return decided(slant);
  budget.check();
  const auto [point, weight] = common_point(e, e_u, e_v);
  if (weight == 0) throw InputError("the planes' normals cover only a curve of directions");
  const OrientedPlane<MultiPolynomial> e_uv = partial(e_u, 1);
  return decided(e_uv.constant * weight + dot(e_uv.normal, point));
}

}  // namespace canal
