#include <canal/surfaces/constructions/known_curve.hpp>

#include <canal/surfaces/certify/detail/symbolic.hpp>
#include <canal/surfaces/certify/envelope.hpp>

namespace canal {
namespace {

using Function = MultiRationalFunction;

Curve constant_curve(const Point& p) { return {p.x, p.y, p.z}; }

long degree_of(const Vec3<Polynomial>& v) { return std::max({v.x.degree(), v.y.degree(), v.z.degree()}); }

Point leading_of(const Vec3<Polynomial>& v) {
  return v.map([degree = degree_of(v)](const Polynomial& p) { return p[degree]; });
}

/// Two polynomial vectors that span the normal plane of the tangent at every t, and whose degrees add up to the
/// tangent's. They come from its cross products with the axes, by cancelling leading terms while that is
/// possible.
std::vector<Vec3<Polynomial>> normal_basis(const Curve& tangent) {
  const Vec3<Polynomial> p = detail::Cleared<Polynomial>(tangent).numerator, v = p / gcd(gcd(p.x, p.y), p.z);
  std::vector<Vec3<Polynomial>> basis{{v.y, -v.x, 0}, {v.z, 0, -v.x}, {0, v.z, -v.y}};
  const auto area = [&](std::size_t i, std::size_t j) {
    return dot(leading_of(v), cross(leading_of(basis[i]), leading_of(basis[j])));
  };
  const auto subtract = [&](std::size_t i, const Algebraic& multiple, std::size_t j) {
    basis[i] =
        basis[i] - multiple * pow(Polynomial::variable(), degree_of(basis[i]) - degree_of(basis[j])) * basis[j];
  };
  while (true) {
    std::erase(basis, Vec3<Polynomial>{});
    std::ranges::stable_sort(basis, {}, degree_of);
    if (const Algebraic whole = area(0, 1); whole == 0) {
      const Point low = leading_of(basis[0]);
      subtract(1, dot(leading_of(basis[1]), low) / dot(low, low), 0);
    } else if (basis.size() == 3) {
      const Algebraic first = area(2, 1) / whole, second = area(0, 2) / whole;
      const long degree = degree_of(basis[2]);
      if (first != 0) subtract(2, first, 0);
      if (degree_of(basis[2]) == degree) subtract(2, second, 1);
    } else {
      return basis;
    }
  }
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
  const Curve tangent = detail::moving_tangent(m);
  require_circles(v, tangent);
  const auto basis = normal_basis(tangent);
  const auto lifted = [](const Vec3<Polynomial>& n) {
    const auto largest = [](const Algebraic& x, const Algebraic& y) { return std::max(abs(x), abs(y)); };
    const Point leading = leading_of(n);
    return in_variable(Curve{n.x, n.y, n.z} / largest(largest(leading.x, leading.y), leading.z), 0);
  };
  return reflect(in_variable(v, 0), lifted(basis[0]) + Function::variable(1) * lifted(basis[1]));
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
