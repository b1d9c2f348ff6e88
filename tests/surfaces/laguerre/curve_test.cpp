#include "support/test.hpp"

#include <canal/surfaces/certify/pythagorean.hpp>
#include <canal/surfaces/laguerre/ph_fit.hpp>

namespace canal::test::laguerre_curves {
namespace {

using Line = OrientedPlane<Algebraic>;

RationalFunction in_t(std::string_view text) { return RationalFunction::parse(text); }
Point at(const Curve& c, const Algebraic& t) { return {c.x(t), c.y(t), c.z(t)}; }
Line line_at(const PhCurve& curve, const Algebraic& t) {
  return curve.lines().map([&](const Polynomial& p) { return p(t); });
}
LaguerreMap plane_map() { return LaguerreMap::inversion(1, {1, 2, 0}, 3) * LaguerreMap::offset(2); }

/// The centre of curvature, by the formula of any textbook.
Curve evolute_of(const Curve& x) {
  const Curve v = derivative(x), a = derivative(v);
  return x + dot(v, v) / (v.x * a.y - v.y * a.x) * Curve{-v.y, v.x, 0};
}

void check_ph(const PhCurve& curve) {
  const Curve x = curve.points(), n = curve.normal();
  CHECK(is_ph(x).proved());
  CHECK(dot(n, n) == 1);
  CHECK(dot(n, derivative(x)) == 0);
  const Cycle<RationalFunction> c = curve.osculating_cycles();
  CHECK(c.centre == evolute_of(x));
  CHECK(x == c.centre + c.radius * n);
  CHECK(curve.offset(3).points() == x + RationalFunction(3) * n);
}

TEST_CASE("every construction gives a PH curve, and transformations and inversions keep it one") {
  Random random(8);
  const Curve y = parse_curve("t + t^2, 1/(t + 2)"), mirror = parse_curve("t, t^3 + 1"),
              cubic = parse_curve("t^2, t^3/3 - t");
  for (const PhCurve& curve :
       {PhCurve::from_isotropic(y), PhCurve::from_mirror(mirror), PhCurve::from_points(cubic),
        PhCurve::from_dual(random.polynomial(2), random.polynomial(1), random.polynomial(1),
                           random.polynomial(4))}) {
    check_ph(curve);
    check_ph(curve.transformed(plane_map()));
    const Curve centre{1, 2, 0}, ray = curve.points() - centre;
    const PhCurve image = curve.inverted({1, 2, 0}, 9);
    CHECK(image.points() == centre + 9 / dot(ray, ray) * ray);
    CHECK(is_ph(image.points()).proved());
  }
  CHECK(PhCurve::from_isotropic(y).isotropic() == y);
  const Polynomial t = Polynomial::variable();
  CHECK(PhCurve::from_dual(t, t + 1, t - 2, 1).isotropic() ==
        parse_curve("t/(t + 1), 1/(2 (t + 1)^2 (t - 2))"));
  CHECK(PhCurve::from_mirror(mirror).points() == mirror + mirror.y * PhCurve::from_mirror(mirror).normal());
  CHECK(PhCurve::from_points(cubic).points() == cubic);
  CHECK(at(PhCurve::from_points(cubic).normal(), 0) == Point{1, 0, 0});

  CHECK_REFUSED(PhCurve::from_points(parse_curve("t, t^2")), "not PH");
  CHECK_REFUSED(PhCurve::from_isotropic(parse_curve("1, t")), "all parallel");
  CHECK_REFUSED(PhCurve::from_mirror(parse_curve("t, 2t")), "straight");
  CHECK_REFUSED(PhCurve::from_isotropic(y).transformed(LaguerreMap::inversion(0, {1, 0, 1}, 0)),
                "out of the plane");
}

void check_strip(const ArcLengthCurve& curve) {
  const Curve tangent = derivative(curve.points());
  CHECK(is_ph(curve.points()).proved());
  CHECK(dot(tangent, tangent) == pow(derivative(curve.arc_length()), 2));
  const PrincipalStrip strip = curve.principal_strip(2);
  CHECK(dot(strip.normal, strip.normal) == 1);
  CHECK(dot(strip.normal, derivative(strip.points)) == 0);
  CHECK(cross(derivative(strip.normal), derivative(strip.points)) == Curve{});  // Rodrigues
}

TEST_CASE("space curves with rational arc length, and their principal strips") {
  const Polynomial t = Polynomial::variable();
  const ArcLengthCurve general = ArcLengthCurve::from_tangents({1, t, t * t, 0}, in_t("1/(t + 1)"));
  check_strip(general);
  CHECK(general.principal_strip().normal == parse_curve("2t, 2t^2, t^2 + t^4 - 1") / in_t("t^2 + t^4 + 1"));
  CHECK(derivative(ArcLengthCurve::from_points(general.points()).arc_length()) ==
        sign(derivative(general.arc_length())(q("1e-9"))) * derivative(general.arc_length()));
  CHECK_REFUSED(ArcLengthCurve::from_tangents({1, t, t + 2, 0}, t), "constant slope");

  const PhCurve plane = PhCurve::from_isotropic(parse_curve("t, t^4"));
  CHECK(ArcLengthCurve::of_constant_slope(plane, 0).principal_strip().points == plane.points());
  const ArcLengthCurve helix = ArcLengthCurve::of_constant_slope(plane, q("3/4"));
  check_strip(helix);
  CHECK(pow(helix.principal_strip().normal.z, 2) == q("9/25"));

  CHECK(ArcLengthCurve::from_points(parse_curve("t^2, t^3/3 - t")).arc_length() == in_t("t^3/3 + t"));
  CHECK_REFUSED(ArcLengthCurve::from_points(parse_curve("2t/(1 + t^2), (1 - t^2)/(1 + t^2)")), "not rational");
  CHECK_REFUSED(ArcLengthCurve(parse_curve("t, t"), t), "not the arc length");
}

ControlLines five_lines() {
  const auto line = [](long x, long y, long dx, long dy) { return LineElement{{x, y, 0}, {dx, dy, 0}}.line(); };
  return {{line(0, 0, 1, 0), line(5, 2, 3, 4), line(5, 6, -4, 3)}, {line(3, 0, 12, 5), line(6, 4, 0, 1)}};
}

TEST_CASE("Theorem 2.2: control lines give a PH curve, in a way that Laguerre transformations keep") {
  const ControlLines lines = five_lines();
  const PhCurve curve = lines.curve();
  check_ph(curve);
  CHECK(curve.dual_degree() == 4);
  CHECK(to_blaschke(line_at(curve, 0)) == to_blaschke(lines.control[0]));
  CHECK(to_blaschke(line_at(curve, 1)) == to_blaschke(lines.control[2]));
  for (const long end : {0, 1}) {  // the control cycles touch the curve at its ends
    const Cycle<Algebraic> c = lines.cycle(end).value();
    CHECK(contact(lines.frame[end], c) == 0);
    CHECK(at(curve.points(), end) == c.centre + c.radius * at(curve.normal(), end));
  }
  CHECK(lines.transformed(plane_map()).curve().isotropic() == curve.transformed(plane_map()).isotropic());

  const ControlLines found = ControlLines::of(curve);
  REQUIRE(found.frame.size() == 2);
  for (const int i : {0, 1}) CHECK(to_blaschke(found.frame[i]) == to_blaschke(lines.frame[i]));
  CHECK(to_blaschke(found.control[1]) == to_blaschke(lines.control[1]));
}

TEST_CASE("Theorem 2.2: any PH curve has control lines") {
  for (const char* y : {"t, t^3", "t + t^2, 1/(t + 2)", "1/(t^2 + 1), t", "t, t^2"}) {
    const PhCurve curve = PhCurve::from_isotropic(parse_curve(y));
    const Interval part{q("1/2"), 2};
    CHECK(ControlLines::of(curve, part).curve().points() ==
          curve.points().map([&](const RationalFunction& f) { return restricted(f, part); }));
  }
}

TEST_CASE("three control lines may be parallel, but not two") {
  ControlLines lines = five_lines();
  lines.frame[0] = {-1, {0, 1, 0}, 1};
  CHECK_REFUSED(lines.curve(), "must be parallel too");
  lines.control[1] = {-3, {0, 1, 0}, 1};
  CHECK_FALSE(lines.cycle(0));
  CHECK(to_blaschke(line_at(lines.curve(), 1)) == to_blaschke(lines.control[2]));
  CHECK(lines.transformed(LaguerreMap::offset(1)).curve().points() == lines.curve().offset(1).points());
  lines.frame.pop_back();
  CHECK_REFUSED(lines.curve(), "between each two");
}

TEST_CASE("Proposition 2.1: the middle Bezier line holds the centre of similarity of the end cycles") {
  const PhCurve curve = five_lines().curve();
  const std::vector<BezierPlane> b = dual_bezier(curve);
  const Cycle<RationalFunction> k = curve.osculating_cycles();
  const Point s = (k.radius(1) * at(k.centre, 0) - k.radius(0) * at(k.centre, 1)) / (k.radius(1) - k.radius(0));
  CHECK(b.at(2)[0] + b[2][1] * s.x + b[2][2] * s.y == 0);
  CHECK(from_dual_bezier(b).points() == curve.points());

  std::vector<BezierPlane> moved = b;  // Theorem 1.3
  moved[1][0] += 7;
  check_ph(from_dual_bezier(moved));
  CHECK(from_dual_bezier(moved).normal() == curve.normal());
}

TEST_CASE("a fit has its contacts with the given curve") {
  const Curve x = parse_curve("t, t^2 + t^3"), evolute = evolute_of(x);
  const PhCurve two_ends = fit_ph(x, {{0, 3}, {q("1/2"), 1}, {1, 3}});
  CHECK(two_ends.dual_degree() == 4);
  for (const long end : {0, 1}) {
    CHECK(at(two_ends.points(), end) == at(x, end));
    CHECK(at(two_ends.osculating_cycles().centre, end) == at(evolute, end));
  }
  // Five tangents in common give the evolutes an osculating circle in common.
  const PhCurve pade = fit_ph(x, {{1, 5}});
  CHECK(at(evolute_of(pade.osculating_cycles().centre), 0) == at(evolute_of(evolute), 1));

  // A curve of the family is found again, even with contacts to spare, and through the normal (0, 1).
  const Curve circle = parse_curve("1 + 4t/(1 + t^2), 2(1 - t^2)/(1 + t^2)");
  const PhCurve again = fit_ph(circle, {{-2, 2}, {0, 3}, {3, 2}});
  CHECK(again.osculating_cycles() == Cycle<RationalFunction>{{1, 0, 0}, 2});
  CHECK(at(again.points(), q("1/2")).y > 0);

  CHECK_REFUSED(fit_ph(x, {{-1, 2}, {1, 3}}), "inflection");
  CHECK_REFUSED(fit_ph(parse_curve("t, 1/t"), {{-1, 2}, {1, 3}}), "pole");
  CHECK_REFUSED(fit_ph(x, {{0, 2}, {1, 2}}), "odd number");
  CHECK_REFUSED(fit_ph(x, {{1, 2}, {0, 3}}), "must increase");
  CHECK_REFUSED(fit_ph(parse_curve("t, t^2"), {{0, 5}}), "no curve of class 3");
}

TEST_CASE("a curve of class 3 is among the solutions for its own ends and a cycle that touches it") {
  const PhCurve curve = PhCurve::from_isotropic(parse_curve("t, (t^3 + 2t)/(t + 2)"));
  const auto element = [&](long t) {
    const Point n = at(curve.normal(), t);
    return LineElement{at(curve.points(), t), {n.y, -n.x, 0}};
  };
  const Cycle<Algebraic> cycle{at(curve.offset(-2).points(), q("1/3")), 2};
  const std::vector<PhCurve> found = fit_ph(element(0), element(1), cycle);
  CHECK(std::ranges::count_if(found, [&](const PhCurve& c) {
          const Curve y = c.isotropic();
          return y.y == compose(curve.isotropic().y, y.x);
        }) == 1);
  CHECK_REFUSED(fit_ph({{0, 0, 0}, {1, 0, 0}}, {{1, 1, 0}, {0, 1, 0}}, cycle), "one circle");
  CHECK_REFUSED(fit_ph({{0, 0, 0}, {1, 0, 0}}, {{1, 1, 0}, {2, 0, 0}}, cycle), "same direction");
  CHECK_REFUSED(fit_ph({{0, 0, 0}, {1, 0, 0}}, {{3, 1, 0}, {0, 1, 0}}, {{0, 1, 0}, -1}),
                "touches a line element");
}

}  // namespace
}  // namespace canal::test::laguerre_curves
