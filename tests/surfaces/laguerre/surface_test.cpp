#include "support/test.hpp"

#include <canal/surfaces/certify/envelope.hpp>
#include <canal/surfaces/certify/pythagorean.hpp>
#include <canal/surfaces/laguerre/control.hpp>
#include <canal/surfaces/laguerre/principal.hpp>

namespace canal::test::laguerre_surfaces {
namespace {

using Function = MultiRationalFunction;
using Plane = OrientedPlane<Algebraic>;

/// A Lorentz boost after a rotation, scaled by 2 and moved.
LaguerreMap some_map() {
  const LaguerreMap boost(
      {{{2, 0, 0, 0}, {0, 2, 0, 0}, {0, 0, q("5/2"), q("3/2")}, {0, 0, q("3/2"), q("5/2")}}}, {{1, -2, 3}, 4});
  return boost *
         LaguerreMap::motion({{{q("3/5"), 0, q("4/5")}, {0, 1, 0}, {q("-4/5"), 0, q("3/5")}}}, {1, 0, 1});
}

RationalSurface points_of(const PnSurface& surface) { return surface.points().reduced(); }

/// The point form is PN by surfaces/certify, and its normal and planes are the stated ones.
void check_pn(const PnSurface& surface) {
  const RationalSurface x = points_of(surface), n = surface.normal().reduced();
  CHECK(is_pn(x).proved());
  CHECK(dot(n, n) == 1);
  CHECK(dot(n, derivative(x, 0)) == 0);
  CHECK(dot(n, derivative(x, 1)) == 0);
  CHECK(dot(n, x) == Function(-surface.planes().constant, surface.planes().length));
}

/// F = M = 0, from the point form alone.
bool has_curvature_lines(const PnSurface& surface) {
  const RationalSurface x = points_of(surface), x_u = derivative(x, 0), x_v = derivative(x, 1);
  return dot(x_u, x_v) == 0 && dot(cross(x_u, x_v), derivative(x_u, 1)) == 0;
}

TEST_CASE("the maps between the three models undo each other, and keep contact") {
  const Plane e{-10, {2, -4, 4}, 6};
  CHECK(to_blaschke(e) == std::array<Algebraic, 4>{q("1/3"), q("-2/3"), q("2/3"), q("-5/3")});
  CHECK(to_blaschke(from_blaschke(to_blaschke(e))) == to_blaschke(e));
  const Point y = to_isotropic(e);
  CHECK(y == Point{1, -2, -5});
  CHECK(to_blaschke(from_isotropic(y)) == to_blaschke(e));
  CHECK_REFUSED(to_isotropic(Plane{1, {0, 0, 2}, 2}), "zero");

  // (19) is the contact of a cycle in the isotropic model.
  const Cycle<Algebraic> c{{3, 1, -2}, 7};
  CHECK(contact(from_isotropic(y), c) == 2 * y.z + 5 * (7 - 2) + 2 * y.x * 3 + 2 * y.y * 1 + 7 + 2);
  // A mirror at 45 degrees turns falling light to the side.
  CHECK(to_blaschke(anticaustic<Algebraic>(-2, {1, 0, 1})) == std::array<Algebraic, 4>{1, 0, 0, -2});
}

TEST_CASE("Laguerre transformations form a group that keeps contact") {
  const LaguerreMap f = some_map(), g = LaguerreMap::inversion(1, {1, 2, 0}, 3);
  CHECK(f * inverse(f) == LaguerreMap());
  CHECK(g * g == LaguerreMap());
  const Cycle<Algebraic> c{{3, 1, -2}, 7}, fixed{{2, 0, 5}, -1};
  CHECK(g(fixed) == fixed);
  CHECK((f * g)(c) == f(g(c)));
  CHECK(LaguerreMap::offset(2)(c) == Cycle<Algebraic>{c.centre, 9});
  const Plane touching{-18, {1, -2, 2}, 3};
  REQUIRE(contact(touching, c) == 0);
  for (const LaguerreMap& map : {f, g, LaguerreMap::offset(sqrt(Algebraic(2)))}) {
    const Plane image = map(touching);
    CHECK(contact(image, map(c)) == 0);
    CHECK(contact(image, map(fixed)) != 0);
    CHECK(dot(image.normal, image.normal) == image.length * image.length);
  }
  CHECK_REFUSED(LaguerreMap({{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 2}}}), "no Laguerre");
  CHECK_REFUSED(LaguerreMap::motion({{{2, 0, 0}, {0, 2, 0}, {0, 0, 2}}}), "orthogonal");
  CHECK_REFUSED(LaguerreMap::inversion(0, {3, 4, 0}, 5), "differs from the slope");
}

TEST_CASE("every construction gives a PN surface") {
  const auto [u, v] = MultiPolynomial::variables<2>();
  check_pn(PnSurface::from_isotropic(parse_surface("u, v, u^3 + u v")));
  check_pn(PnSurface::from_isotropic(parse_surface("u + v, u v, 1/(1 + u)")));
  check_pn(PnSurface::from_isotropic(parse_surface("u, v, sqrt(2) u v")));
  check_pn(PnSurface::from_dual(u, v, 1 + u, 2 + v, u * v * v));
  check_pn(PnSurface::from_mirror(parse_surface("u, v, u v + u^3")));
  check_pn(PnSurface::from_mirror(parse_surface("u, u^2, u^3")));

  const RationalSurface y = parse_surface("u + v, u v, 1/(1 + u)"),
                        enneper = parse_surface("u - u^3/3 + u v^2, v - v^3/3 + v u^2, u^2 - v^2");
  CHECK(PnSurface::from_isotropic(y).isotropic() == y);
  CHECK(PnSurface::from_dual(u, v, 1 + u, 2 + v, u).isotropic() ==
        parse_surface("u/(1 + u), v/(1 + u), u/(2 (1 + u)^2 (2 + v))"));  // (17)
  CHECK(points_of(PnSurface::from_points(enneper)) == enneper);
}

TEST_CASE("an anticaustic is as far from the mirror as the mirror is from z = 0") {
  const RationalSurface mirror = parse_surface("u, v/(1 + u), u v + 1");
  const PnSurface front = PnSurface::from_mirror(mirror);
  CHECK(points_of(front) == mirror + mirror.z * front.normal().reduced());
  CHECK(is_envelope(points_of(PnSurface::from_mirror(parse_surface("u, u^2, u^3/(1 + u)"))),
                    SphereFamily::parse("t, t^2, t^3/(1 + t)", "t^3/(1 + t)"))
            .proved());
}

TEST_CASE("a curve of the isotropic model gives a developable") {
  const PnSurface surface = PnSurface::from_isotropic(parse_surface("u, u^2, u^3"));
  check_pn(surface);
  const RationalSurface x = points_of(surface);
  CHECK(derivative(derivative(x, 1), 1) == RationalSurface{});
  CHECK(points_of(surface.offset(2)) == x + Function(2) * surface.normal().reduced());
  // A circle about the isotropic axis is a cone of revolution, whose v-lines here are circles.
  const PnSurface cone = PnSurface::from_isotropic(parse_surface("4u/(1 + u^2), 2(1 - u^2)/(1 + u^2), 1"));
  CHECK(is_principal(cone).proved());
  CHECK(is_principal(surface).proved() == has_curvature_lines(surface));
}

TEST_CASE("an offset is x + d n, for a symbolic distance too") {
  const PnSurface surface = PnSurface::from_isotropic(parse_surface("u, v, u^3 - u v"));
  const RationalSurface x = points_of(surface), n = surface.normal().reduced();
  CHECK(points_of(surface.offset(MultiPolynomial::variable(2))) == x + Function::variable(2) * n);
  CHECK(points_of(surface.transformed(LaguerreMap::offset(q("-1/3")))) == x - Function(q("1/3")) * n);
  CHECK_REFUSED(surface.offset(MultiPolynomial::variable(1)), "must not depend");
}

TEST_CASE("transformations and inversions keep a surface PN, and principal") {
  const PnSurface cyclide = PnSurface::from_isotropic(parse_surface("u, v, u^2 - 2v^2")),
                  other = PnSurface::from_isotropic(parse_surface("u, v, u v + u^2"));
  const Point centre{1, 2, 0};
  for (const PnSurface* surface : {&cyclide, &other}) {
    for (const PnSurface& image :
         {surface->transformed(some_map()), surface->transformed(LaguerreMap::inversion(1, {1, 2, 0}, 3)),
          surface->inverted(centre, 4)}) {
      check_pn(image);
      CHECK(is_principal(image).proved() == (surface == &cyclide));
    }
  }
  const RationalSurface c{1, 2, 0}, ray = points_of(cyclide) - c;
  CHECK(points_of(cyclide.inverted(centre, 4)) == c + 4 / dot(ray, ray) * ray);

  // A sphere goes to the sphere that its cycle goes to.
  const Cycle<Algebraic> cycle = some_map()(Cycle<Algebraic>{{-1, 0, -1}, -1});
  const PnSurface sphere =
      PnSurface::from_isotropic(parse_surface("u, v, u^2 + v^2 + u")).transformed(some_map());
  CHECK(points_of(sphere) == RationalSurface{cycle.centre.x, cycle.centre.y, cycle.centre.z} +
                                 Function(cycle.radius) * sphere.normal().reduced());
}

TEST_CASE("the three principal families have their lines of curvature as parameter lines") {
  struct Case {
    PrincipalFamily family;
    const char *first, *second;
  };
  for (const Case& c : {Case{PrincipalFamily::profile, "t, t/(1 + t^2)", "t, t^3"},
                        Case{PrincipalFamily::translational, "t + t^2, t^3", "t, 1/t"},
                        Case{PrincipalFamily::involute, "t^2, t^3/3 - t, t", "t, t^2"}}) {
    const PnSurface surface = principal_surface(c.family, parse_curve(c.first), parse_curve(c.second));
    CHECK(is_pn(points_of(surface)).proved());
    CHECK(has_curvature_lines(surface));
    CHECK(is_principal(surface.offset(MultiPolynomial::variable(2))).proved());
  }
  for (const char* y : {"u, v, u v", "u + v, v, u^2 + v^2"}) {  // not conjugate, and not orthogonal
    const PnSurface surface = PnSurface::from_isotropic(parse_surface(y));
    CHECK(is_principal(surface).refuted());
    CHECK_FALSE(has_curvature_lines(surface));
  }
}

TEST_CASE("the torus and the parabolic cyclide are principal surfaces of types 1 and 2") {
  const RationalSurface x = points_of(
      principal_surface(PrincipalFamily::profile, parse_curve("t, -3"), parse_curve("t, -(1 + t^2)/2")));
  CHECK(pow(dot(x, x) + 9 - 1, 2) == 4 * 9 * (x.x * x.x + x.y * x.y));

  // The envelope of the spheres about (-4t, 0, 1 - 2t^2) with radius 1 + 2t^2, by the discriminant in t.
  const RationalSurface y = points_of(
      principal_surface(PrincipalFamily::translational, parse_curve("t, t^2"), parse_curve("t, -t^2")));
  CHECK(4 * y.x * y.x == (y.z + 2) * (dot(y, y) - 2 * y.z));
}

TEST_CASE("Bezier planes give the surface back, and may be translated") {
  const PnSurface surface = PnSurface::from_isotropic(parse_surface("u, v, u^3 - u v"));
  auto planes = dual_bezier(surface, {1, 3}, {-1, 0});
  REQUIRE(planes.size() == 4);
  REQUIRE(planes[0].size() == 3);
  CHECK(planes[0][0] == BezierPlane{4, 2, -2, 1, 3});
  const RationalSurface y = parse_surface("1 + 2u, v - 1, (1 + 2u)^3 - (1 + 2u)(v - 1)");
  CHECK(from_dual_bezier(planes).isotropic() == y);
  planes[1][1][0] += 5;
  check_pn(from_dual_bezier(planes));
  CHECK(from_dual_bezier(planes).isotropic() == y + parse_surface("0, 0, 15 u (1 - u)^2 v (1 - v)"));
}

TEST_CASE("what is no surface is refused") {
  const MultiPolynomial u = MultiPolynomial::variable(0), v = MultiPolynomial::variable(1);
  CHECK_REFUSED(PnSurface(OrientedPlane<MultiPolynomial>{0, {u, v, 1}, 1}), "given length");
  CHECK_REFUSED(PnSurface::from_dual(u, v, 1, 0, u), "no normal");
  CHECK_REFUSED(PnSurface::from_isotropic(parse_surface("1, 2, u")).points(), "all parallel");
  CHECK_REFUSED(PnSurface::from_isotropic(parse_surface("u, u^2, v")).points(), "only a curve of directions");
  CHECK_REFUSED(PnSurface::from_points(parse_surface("u, v, u v")), "not PN");
  CHECK_REFUSED(PnSurface::from_mirror(parse_surface("u, u^2, v")), "parallel to the light");
  CHECK_REFUSED(PnSurface::from_mirror(parse_surface("v, v^2, v^3")), "first parameter");
  CHECK_REFUSED(principal_surface(PrincipalFamily::involute, parse_curve("t, t^2"), parse_curve("t, 0")),
                "not PH");
  CHECK_REFUSED(principal_surface(PrincipalFamily::profile, parse_curve("t, t"), parse_curve("1, t")),
                "constant");
}

}  // namespace
}  // namespace canal::test::laguerre_surfaces
