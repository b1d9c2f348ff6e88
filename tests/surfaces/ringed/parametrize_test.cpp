// Surfaces from families of circles, against the independent checker and against their own nets.

#include "checker/results.hpp"

#include <canal/io/result.hpp>
#include <canal/io/ring_problem.hpp>
#include <canal/surfaces/ringed/parametrize.hpp>
#include <canal/surfaces/ringed/ring_geometry.hpp>

#include <numbers>

namespace canal::test {
namespace {

using Vector = Vec3<double>;

Rings circles(const char* directrix, const char* orientation, const char* radius,
              const Interval& interval = {0, 1}) {
  return {parse_curve(directrix), parse_curve(orientation), parse_radius_squared(radius), interval};
}

Rings spheres(const char* spine, const char* radius, const Interval& interval = {0, 1}) {
  return Rings::of(SphereFamily::parse(spine, radius), interval);
}

std::string verdict_on(const RingedSurface& surface) {
  std::ostringstream out;
  write_result(out, std::span(&surface, 1));
  return verdict_on_text(out.str());
}

/// Measures the nets alone: the spacing round each circle, its direction, the joints, and the angle by which
/// the line u = 0 has turned about the axis since the start.
void check_lines(const RingedSurface& surface, double max_twist = 10) {
  double turned = 0, least = 0, most = 0, spacing = 1;
  std::optional<Vector> last;
  const NurbsSurface* before = nullptr;
  for (const Patch& patch : surface.patches()) {
    const NurbsSurface& net = patch.net;
    const Rings& rings = surface.spans()[patch.span];
    if (before) CHECK(length((*before)(1, 0.3) - net(0, 0.3)) < 1e-12);
    before = &net;
    for (int i = 0; i <= 24; ++i) {
      const Rational s(i, 24),
          t = patch.substitution ? (*patch.substitution)(s).rational() : patch.interval.at(s);
      const auto value = [&](const RationalFunction& f) { return to_double(f(t)); };
      if (value(rings.radius_squared) < 1e-12) continue;
      const Vector centre = rings.directrix.map(value), axis = normalized(rings.orientation.map(value));
      const auto spoke = [&](int j) { return normalized(net(i / 24.0, j % 8 / 8.0) - centre); };
      std::array<double, 8> steps{};
      for (int j = 0; j < 8; ++j) steps[j] = length(spoke(j + 1) - spoke(j));
      spacing = std::max(spacing, std::ranges::max(steps) / std::ranges::min(steps));
      const double advance = dot(axis, derivative(rings.directrix).map(value));
      if (!rings.spheres && advance != 0) CHECK(dot(cross(spoke(0), spoke(1)), axis) * advance < 0);
      // A half turn at a pinch does not count.
      const Vector next = spoke(0);
      if (last) turned += std::atan(dot(cross(*last, next), axis) / dot(*last, next)) * 180 / std::numbers::pi;
      last = next;
      least = std::min(least, turned);
      most = std::max(most, turned);
    }
  }
  CHECK(spacing < 1.41);
  if (!surface.is_closed()) CHECK(std::max(most, -least) < max_twist + 0.5);
}

struct Family {
  const char* method;
  Rings rings;
};

const std::vector<Family>& families() {
  static const std::vector<Family> all{
      {"p-curve", circles("t, 0, t", "1, 1, 1", "1 + t")},
      {"p-curve", circles("t, t^2, 2t", "2t, 2t^2, 4 - t^2/4 - t^4/4", "1/4")},
      {"p-curve", circles("0, 0, t", "0, 0, 1", "sqrt(1 - t^2)", {-1, 1})},
      {"p-curve", circles("0, 0, t", "0, 0, -1", "sqrt(t)")},
      {"projection", circles("t, 0, 3t", "1 + t, t - 2, 5", "(3t - 1)/(5 + t)")},
      {"projection", circles("t, t, 2t", "1 - t^2, 2t, 3 + t^3", "1/4")},
      {"projection", spheres("t, t^2, 0", "1/4")},
      {"transport", circles("t, t^2, t^3", "1, 3t, t^2 + t", "1/4 + t/8")},
      {"transport", spheres("t, t^2, t^3", "1/4 + t/8")},
      {"conic", circles("0, 0, t", "0, 0, 1", "sqrt(1 + t^2)", {-2, 2})},
      {"conic", circles("0, 0, t", "t/2, 0, 1", "sqrt(2 + t^2)/4")},
      {"conic", circles("0, 0, t", "t, 0, 1", "sqrt(1 + t^2)/4")},            // a shared root
      {"conic", circles("0, 0, t", "t, 0, 1", "(2 + t^2) sqrt(1 + t^2)/9")},  // and a repeated one
      {"conic", circles("0, 0, t", "t, 0, 1", "(3t - 1)/sqrt(4 + t^2)")},
      {"conic", circles("0, 0, t", "0, 0, 1", "sqrt(1 - t^2)")},
      {"conic", circles("0, 0, t", "0, 0, 1", "sqrt(t)", {1, 2})},
      {"conic", circles("0, 0, t", "0, 0, 1", "sqrt(sqrt(2) + t^2)")},
      {"conic", spheres("t, 0, t", "sqrt(t^2 - 2t + 2)", {-1, 3})},
  };
  return all;
}

TEST_CASE("each method gives a proved surface with even lines") {
  for (std::size_t i = 0; i < families().size(); ++i) {
    CAPTURE(i);
    const RingedSurface surface = parametrize(families()[i].rings);
    CHECK(surface.method() == families()[i].method);
    CHECK((surface.evidence() == Evidence::identity) == (surface.method()[0] == 'p'));
    CHECK(surface.error_bound() < 2e-14);
    CHECK(verdict_on(surface) == "proved");
    check_lines(surface);
  }
}

TEST_CASE("each method gives explicit formulas") {
  for (std::size_t i = 0; i < families().size(); ++i) {
    CAPTURE(i);
    const Rings& rings = families()[i].rings;
    const ExactRings exact = parametrize_exact({rings});
    CHECK(exact.surface.evidence() == Evidence::identity);
    CHECK(verdict_on(exact.surface) == "proved");
    check_lines(exact.surface);

    RingFormula x = exact.formulas.at(0);
    const Algebraic s = x.interval.at(q("2/7")), t = x.parameter(s);
    const auto at = [&](const CircleForm& p) { return p[0](s) + 3 * p[1](s) + 9 * p[2](s); };
    const auto value = [&](const RationalFunction& f) { return f(t); };
    const Point spoke = x.point.map(at) - at(x.weight) * rings.directrix.map(value);
    CHECK(dot(spoke, rings.orientation.map(value)) == 0);
    CHECK(dot(spoke, spoke) == value(rings.radius_squared) * pow(at(x.weight), 2));
    x.point.x[1] += 1;
    CHECK_FALSE(is_identity(x, rings));
  }
}

TEST_CASE("a formula that is only a curve is no identity") {
  const Rings cylinder = circles("0, 0, t", "0, 0, 1", "1");
  const Polynomial t = Polynomial::variable();
  CHECK(is_identity({.point = {{1, 0, -1}, {0, 2, 0}, {t, 0, t}}, .weight = {1, 0, 1}}, cylinder));
  CHECK_FALSE(is_identity({.point = {{1, 0, 1}, {}, {t, 0, t}}, .weight = {1, 0, 1}}, cylinder));
}

TEST_CASE("hard families are proved") {
  const std::vector<Rings> hard{
      circles("0, 0, t", "t/3, t^2/5, 1", "sqrt((t - 0.3)^2 + 1e-12)"),
      circles("0, 0, t", "t/3, t^2/5, 1", "sqrt((1 + 1e-9 - t) t)"),
      circles("0, 0, t", "t, t^2, 1", "sqrt(1 + t^2 + t^4)/(9 + 9t^2)"),
      circles("0, 0, t", "1 - t^2, 2t, 4", "(t^2 - 1/2)^2 sqrt(2 + t)"),
      circles("0, 0, t", "t^4, 0, 1", "sqrt(1 + t^2)/9"),
      spheres("0, 0, t", "sqrt(t + 1/4)"),
      spheres("t, t^2, t^3", "sqrt(1 - t^2)/4", {0, q("0.9")}),
      spheres("t, t^2, 0", "sqrt(1 + t^2)/4", {-1, 1}),
      spheres("0, 0, t", "sqrt((t^2 + 1/4)^2 + t^4)", {q("-0.1"), q("0.1")}),
      spheres("0, 0, t^3/3 + t", "sqrt((t^3/3 + t - 1)^2 + t^2)"),
      spheres("t^2, t^3, t^4", "sqrt(1 + t^4)/100"),
      spheres("(1 - t^2)/(1 + t^2), 2t/(1 + t^2), 0", "sqrt(2 + t)/5"),
  };
  for (std::size_t i = 0; i < hard.size(); ++i) {
    CAPTURE(i);
    CHECK(verdict_on(parametrize(hard[i])) == "proved");
  }
}

TEST_CASE("random families are proved") {
  Random random(6);
  const auto curve = [&](long degree) {
    return Curve{random.polynomial(degree, 5), random.polynomial(degree, 5), random.polynomial(degree, 5)};
  };
  for (long i = 0; i < 12; ++i) {
    CAPTURE(i);
    const Polynomial a = random.polynomial(i % 3, 5), b = random.polynomial(1, 5);
    const RationalFunction square = (a * a + b * b + 1) * (i % 4 == 0 ? Polynomial::parse("2 - t") : 1);
    const Curve d = curve(1 + i % 3) + parse_curve("0, 0, 60t");
    const RingedSurface surface = parametrize(
        i % 2 == 0 ? Rings{d, curve(i % 5) + parse_curve("0, 0, 1/7"), square} : Rings::of({d, square}));
    CHECK(verdict_on(surface) == "proved");
  }
}

TEST_CASE("simple shapes have low degrees") {
  const auto degree = [](const Rings& rings) { return parametrize(rings).degree()[0]; };
  CHECK(degree(circles("t, 0, t", "0, 0, 1", "1 + t")) == 1);
  CHECK(degree(circles("0, 0, t", "0, 0, 1", "sqrt(t)")) == 2);
  CHECK(degree(circles("0, 0, t", "0, 0, 1", "sqrt(1 - t^2)", {-1, 1})) == 2);
  // That of the directrix, the orientation, half the squared radius, and 2 for even lines; 1 more for parity.
  CHECK(degree(circles("t, t^2, 9t", "1, 3t, t^2 + t + 9", "sqrt(1 + t + t^2)")) <= 2 + 2 + 2 + 1);
}

TEST_CASE("the twist can be limited") {
  check_lines(parametrize(circles("0, 0, t", "t, t^2, 1", "sqrt(1 + 9t^2)/9", {-1, 1}), {.max_twist = 1}), 1);
  CHECK_REFUSED(parametrize(families()[0].rings, {.max_twist = 0}), "between 0.1 and 45");
}

TEST_CASE("lines run on along a chain, and round a loop") {
  const NurbsCurve spline{
      3, {0, 0, 0, 0, 1, 2, 3, 3, 3, 3}, {{0, 0, 0}, {1, 0, 0}, {2, 1, 0}, {2, 2, 1}, {1, 3, 2}, {0, 3, 4}}};
  const RingedSurface chain =
      parametrize(characteristic_rings(spline, parse_radius_squared("sqrt(1 + t^2)/9")));
  CHECK(verdict_on(chain) == "proved");
  check_lines(chain);

  const Curve loop = parse_curve("(1 - 6t^2 + t^4)/(1 + t^2)^2, 4t(1 - t^2)/(1 + t^2)^2, 0");
  const RingedSurface ring =
      parametrize(Rings{loop, derivative(loop), parse_radius_squared("sqrt(1 + t^2)/9"), {-1, 1}});
  CHECK(ring.is_closed());
  check_lines(ring);
  CHECK(length(ring.patches().front().net(0, 0.3) - ring.patches().back().net(1, 0.3)) < 1e-13);
}

TEST_CASE("a direction of projection is found, or taken as given") {
  // The image of (1 - t^2, 2t, 3 + t^3) under a rational rotation.
  const Rings turned =
      circles("t, 2t, 2t",
              "(1 - t^2) + 4t + 2(3 + t^3), 2(1 - t^2) + 2t - 2(3 + t^3), 2(1 - t^2) - 4t + (3 + t^3)", "1/9");
  CHECK(parametrize(turned).method() == "projection");
  CHECK(parametrize(turned, {.direction = Point{2, -2, 1}}).evidence() == Evidence::identity);
  CHECK_REFUSED(parametrize(turned, {.direction = Point{0, 0, 1}}), "does not serve");
  CHECK_REFUSED(parametrize(families().back().rings, {.direction = Point{0, 0, 1}}), "rational radius");
}

TEST_CASE("fields are small where they can be, and limited") {
  const auto field_degree = [](const Rings& rings) {
    return parametrize_exact({rings}).formulas[0].field.degree();
  };
  CHECK(field_degree(circles("0, 0, t", "0, 0, 1", "sqrt(1 + t^2)")) == 1);
  // The spheres through a rational curve that is normal to its spokes.
  const Curve c = parse_curve("t, t^2, t^3"),
              spoke = cross(derivative(c), parse_curve("1, 1, 2 + t")) / RationalFunction(20);
  CHECK(field_degree(Rings::of({c + spoke, dot(spoke, spoke)})) == 1);
  CHECK(field_degree(circles("0, 0, t", "0, 0, 1", "sqrt(t^4 + t + 1)")) <= 12);
  CHECK(field_degree(circles("0, t, 0", "-1, 2, 0", "sqrt(1 + t^4)")) <= 4);
  CHECK_THROWS_WITH_AS(parametrize_exact({circles("0, 0, t", "t, t^4, 1", "sqrt(2 + t^2)")}),
                       doctest::Contains("field of degree"), BudgetError);
}

TEST_CASE("circles that are not real, or have poles, are refused") {
  CHECK_REFUSED(parametrize(circles("0, 0, t", "0, 0, 1", "sqrt(1 - 4t^2)")), "the radius is not real at t = ");
  CHECK_REFUSED(parametrize(spheres("0, 0, t", "sqrt(1 - t^2)")), "the envelope is not real at t = ");
  CHECK_REFUSED(parametrize(spheres("0, 0, t", "t")), "only a curve");
  CHECK_REFUSED(parametrize(circles("0, 0, 1/(2t - 1)", "0, 0, 1", "1")),
                "the directrix has a pole at t = 0.5");
  CHECK_REFUSED(parametrize(circles("0, 0, t", "0, 0, 1", "1/sqrt(t)")), "the radius has a pole at t = 0");
  CHECK_REFUSED(parametrize(circles("0, 0, t", "0, 0, 0", "1")), "the orientation is zero");
  CHECK_REFUSED(parametrize(circles("0, 0, t", "0, 0, 1", "0")), "zero everywhere");
  CHECK_REFUSED(parametrize(circles("0, 0, 1", "0, 0, t", "1")), "the same for every t");
  CHECK_REFUSED(parametrize(circles("0, 0, t", "0, 0, 1", "1", {1, 1})), "the interval is empty");
  CHECK_THROWS_AS(parametrize(families().back().rings, {.budget = Budget::seconds(1e-9)}), BudgetError);
}

TEST_CASE("the circles of spheres give those spheres back") {
  Random random(7);
  for (long i = 0; i < 6; ++i) {
    const SphereFamily given{
        {random.polynomial(2, 3), random.polynomial(1 + i % 3, 3), Polynomial::parse("90t")},
        random.polynomial(i % 3, 3) + 20};
    Rings rings = Rings::of(given);
    rings.spheres.reset();
    rings.orientation = RationalFunction::parse("t - 7") * rings.orientation;
    const auto verdict = is_canal(rings);
    REQUIRE(verdict.proved());
    CHECK(verdict.proof().spine == given.spine);
    CHECK(verdict.proof().radius_squared == given.radius_squared);
  }
}

TEST_CASE("(2.36) does not suffice for a canal surface") {
  const auto cause = [](const Rings& rings) { return is_canal(rings).witness().cause; };
  const NotCanal witness = is_canal(circles("2t - 6, 2t^2 - 5, t^3", "1, t, t", "t^2/4 + 1", {1, 2})).witness();
  CHECK(witness.residual.map([](const RationalFunction& f) { return f(1); }) ==
        Point{9, q("77/8"), q("-149/8")});
  CHECK(cause(circles("t, 0, t", "0, 0, 1", "1")) == NotCanal::Cause::residual);
  CHECK(cause(circles("0, 0, t", "0, 0, 1", "sqrt(1 - t^2)")) == NotCanal::Cause::one_sphere);
  CHECK(cause(circles("0, 0, 0", "0, t, 1", "1")) == NotCanal::Cause::one_sphere);
  CHECK(cause(circles("t, 0, 0", "0, t, 1", "1")) == NotCanal::Cause::sliding);
  CHECK(cause(circles("0, 0, 0", "0, 0, 1", "t")) == NotCanal::Cause::sliding);
  // The centres run along an involute of the spine, so they move within the planes.
  const auto involute = is_canal(circles(
      "t - t^3/3 - (t + t^3/3)(1 - t^2)/(1 + t^2), t^2 - 2t (t + t^3/3)/(1 + t^2), 0", "1 - t^2, 2t, 0", "1"));
  REQUIRE(involute.proved());
  CHECK(involute.proof().spine == parse_curve("t - t^3/3, t^2, 0"));
}

TEST_CASE("along a contour the surface's normal is orthogonal to the direction") {
  const Rings rings = circles("t, t^2, t^3 + t", "1 - t^2, 2t, 0", "1/4 + t/8");
  const RingContour contour = ring_contour(rings, {0, 0, 3});
  REQUIRE(contour.branches);
  CHECK((*contour.branches)[0] - rings.directrix ==
        parse_curve("2t, t^2 - 1, 0") * RationalFunction::parse("(1/4 + t/8)/(1 + t^2)"));
  for (const Curve& c : *contour.branches) {
    CHECK(dot(cross(derivative(c), cross(c - rings.directrix, rings.orientation)), parse_curve("0, 0, 1")) ==
          0);
  }
  CHECK_FALSE(ring_contour(circles("t, 0, 0", "1, t, 0", "1"), {0, 0, 1}).branches);
  CHECK(ring_contour(circles("t, 0, 0", "1, t, 0", "sqrt(1 + t^2)"), {0, 0, 1}).branches);
  CHECK_REFUSED(ring_contour(rings, {1, 0, 0}), "only 0, 0, 1 does");
  CHECK_REFUSED(ring_contour(circles("t, 0, 0", "1, t, t^2", "1"), {1, 0, 0}), "no direction does");
}

TEST_CASE("discs cross where the radius passes that of curvature") {
  CHECK(is_advancing(circles("t, t^2, 0", "1, 2t, 0", "0.5", {-1, 1})).proved());
  CHECK(abs(is_advancing(circles("t, t^2, 0", "1, 2t, 0", "0.501", {-1, 1})).witness()) < q("0.02"));
  CHECK(is_advancing(circles("0, 0, t^2", "0, 0, 1", "2 + t", {-1, 1})).refuted());
}

}  // namespace
}  // namespace canal::test
