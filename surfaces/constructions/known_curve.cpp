#include <canal/surfaces/constructions/known_curve.hpp>

#include <canal/surfaces/certify/detail/symbolic.hpp>
#include <canal/surfaces/certify/envelope.hpp>

namespace canal {
namespace {

using Function = MultiRationalFunction;

Curve constant_curve(const Point& p) { return {p.x, p.y, p.z}; }

/// The polynomial vector without a common factor that is parallel to v, which is not zero.
Curve direction_of(const Curve& v) {
  const Vec3<Polynomial> p = detail::Cleared<Polynomial>(v).numerator, q = p / gcd(gcd(p.x, p.y), p.z);
  return {q.x, q.y, q.z};
}

void require_circles(const Curve& v, const Curve& tangent) {
  if (cross(v, tangent) == Curve{})
    throw InputError("the curve lies on the spine's tangents, so each circle is a point");
}

void require_correspondence(const Curve& c, const Curve& m) {
  const auto corresponds = corresponds_in_parameter(c, m);
  if (corresponds.proved()) return;
  throw InputError("the curve does not correspond in parameter with the spine: c' . (c - m) is " +
                   to_string(corresponds.witness()) + ", not 0");
}

/// The mirror images of v(t) in the planes through the tangent of m.
RationalSurface mirror_images(const Curve& v, const Curve& m) {
  const Curve tangent = direction_of(detail::moving_tangent(m));
  require_circles(v, tangent);
  // The binormal vanishes only where the curvature does.
  const Curve binormal = cross(tangent, derivative(tangent)),
              n = direction_of(binormal == Curve{} ? detail::perpendicular(tangent) : binormal);
  return reflect(in_variable(v, 0),
                 pencil_normal(in_variable(tangent, 0), in_variable(n, 0), Function::variable(1)));
}

/// The spheres of radius r that touch a surface along f, where its unit normal is n.
RationalCanal canal_along(const Curve& f, const Curve& n, const RationalFunction& r) {
  return canal_from_normal(f + r * n, r, -n);
}

}  // namespace

RationalSurface rotate_about_tangent(const Curve& c, const Curve& m, const RationalFunction& phi) {
  const Curve tangent = detail::moving_tangent(m);
  require_correspondence(c, m);
  require_circles(c - m, tangent);
  if (phi.is_constant()) throw InputError("the parameter of the rotation is constant");
  return in_variable(m, 0) +
         rotate(in_variable(c - m, 0), in_variable(tangent, 0), Function::in_variable(phi, 1));
}

RationalSurface reflect_about_tangent(const Curve& c, const Curve& m) {
  require_correspondence(c, m);
  return in_variable(m, 0) + mirror_images(c - m, m);
}

RationalSurface RationalCanal::surface(const Algebraic& distance) const {
  return in_variable(spine, 0) + Function::in_variable(radius + distance, 0) * normal;
}

RationalCanal canal_from_normal(const Curve& m, const RationalFunction& r, const Curve& q) {
  if (dot(q, q) != 1) throw InputError("the normal is not a unit vector");
  if (dot(q, derivative(m)) + derivative(r) != 0)
    throw InputError("the vector is not a normal: q . m' + r' is not 0");
  return {m, r, mirror_images(q, m)};
}

RationalCanal canal_tangent_to_plane(const Curve& m, const Point& n, const Algebraic& offset) {
  if (n == Point{}) throw InputError("the normal of the plane is zero");
  const Curve unit = constant_curve(normalized(n));
  return canal_from_normal(m, dot(unit, m) - offset / length(n), -unit);
}

RationalCanal canal_tangent_to_sphere(const Curve& f, const RationalFunction& r, const Point& centre) {
  const Curve v = f - constant_curve(centre);
  const RationalFunction square = dot(v, v);
  if (!square.is_constant() || square == 0)
    throw InputError("the curve does not lie on a sphere about that centre");
  return canal_along(f, v / sqrt(square(0)), r);
}

RationalCanal canal_tangent_to_surface(const RationalSurface& x, const ParameterCurve& along,
                                       const RationalFunction& r) {
  if (along.u.degree(1) > 0 || along.v.degree(1) > 0) throw InputError("expected one curve, not a family");
  const SquareVerdict psn = is_psn(x, along);
  if (!psn.proved()) {
    throw InputError("the unit normal is not rational along the curve: " +
                     to_string(psn.witness().factor, {"t"}) + " is not a square");
  }
  const auto on_curve = [&](const Function& f) {
    return to_rational_function(compose(f, {along.u, along.v}), 0);
  };
  const Curve n =
      cross(derivative(x, 0), derivative(x, 1)).map(on_curve) / to_rational_function(psn.proof().root, 0);
  return canal_along(x.map(on_curve), n, r);
}

}  // namespace canal
