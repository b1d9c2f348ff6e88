#include <canal/surfaces/certify/detail/symbolic.hpp>

#include <canal/core/limits.hpp>

#include <canal/surfaces/ringed/rings.hpp>

namespace canal::detail {

Curve moving_tangent(const Curve& curve) {
  Curve tangent = derivative(curve);
  if (tangent == Curve{}) throw InputError("the curve does not move: it is a single point");
  return tangent;
}

void require_surface(const SphereFamily& spheres) {
  const Rings circles = Rings::of(spheres);
  if (circles.radius_squared == 0)
    throw InputError("the envelope is only a curve: each of its circles is a point");
  if (circles.radius_squared.is_constant() && derivative(circles.directrix) == Curve{}) {
    throw InputError("the envelope is only a curve: all the spheres pass through one circle");
  }
}

void require_bivariate(const MultiRationalFunction& f) {
  if (std::max(f.numerator().variable_count(), f.denominator().variable_count()) > 2) {
    throw InputError("a surface has only two parameters");
  }
  if (std::max(f.degree(0), f.degree(1)) > limits::spine_degree) {
    throw InputError("the degree of a surface in each parameter is above the limit of " +
                     std::to_string(limits::spine_degree));
  }
}

SurfaceNormal::SurfaceNormal(const RationalSurface& x, const Budget& budget) {
  for (int i = 0; i < 3; ++i) require_bivariate(x[i]);
  const Cleared<MultiPolynomial> cleared(x);
  const Vec3<MultiPolynomial>&p = cleared.numerator, p_u = derivative(p, 0), p_v = derivative(p, 1);
  const MultiPolynomial& w = cleared.denominator;
  require_bivariate(w);
  const Vec3<MultiPolynomial> n =
      w * cross(p_u, p_v) + cross(derivative(w, 0) * p_v - derivative(w, 1) * p_u, p);  // w^3 (x_u x x_v)
  if (n == Vec3<MultiPolynomial>{}) {
    throw InputError("the parametrization is not a surface: its partial derivatives are parallel everywhere");
  }
  budget.check();
  const MultiPolynomial common = gcd(gcd(n.x, n.y), n.z);
  budget.check();
  direction = n / common;
  scale = {common, pow(w, 3)};
  budget.check();
}

}  // namespace canal::detail
