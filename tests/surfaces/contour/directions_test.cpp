#include "support/test.hpp"
#include "surfaces/canal/inspect.hpp"

#include <canal/surfaces/contour/rational_contour.hpp>
#include <canal/surfaces/pythagorean/curves.hpp>

namespace canal::test {
namespace {

ContourDirections directions_of(const char* spine, const char* radius) {
  return contour_directions(Tube::parse(spine, radius));
}

/// The definition, by the multiplicities of the factors.
bool is_rational_by_definition(const Tube& tube, const Point& v, std::size_t span = 0) {
  const Curve velocity = derivative(tube.spine().spans()[span].curve());
  const RationalFunction slope = derivative(tube.span_radius(span));
  const RationalFunction along = v.x * velocity.x + v.y * velocity.y + v.z * velocity.z;
  const RationalFunction square = dot(v, v) * (dot(velocity, velocity) - slope * slope) - along * along;
  const Polynomial p = square.numerator() * square.denominator();
  return p.leading() >= 0 &&
         std::ranges::all_of(squarefree_factors(p), [](const Factor& f) { return f.multiplicity % 2 == 0; });
}

bool is_listed(const ContourDirections& found, const Point& v) {
  const auto is_axis = [&](const Direction& axis) { return cross(axis.vector(), v) == Point{}; };
  const auto on_circle = [&](const Point& normal) { return dot(normal, v) == 0; };
  const auto on_cone = [&](const MultiPolynomial& cone) { return cone({v.x, v.y, v.z}) == 0; };
  return found.all || std::ranges::any_of(found.axes, is_axis) ||
         std::ranges::any_of(found.circles, on_circle) || std::ranges::any_of(found.cones, on_cone);
}

/// The surface is on the envelope, evenly spaced, and its line u = 0 is the contour.
void check_contour(const RationalContour& contour) {
  const CanalSurface surface = contour.surface();
  check_envelope(surface);
  CHECK(measure_lines(surface).spacing < 1.25);
  for (const Patch& patch : surface.patches()) {
    const Rational t = patch.interval.at(q("1/3"));
    const Vec3<double> centre = contour.tube().spine()(t).map([](const Algebraic& x) { return to_double(x); });
    const Vec3<double> v = contour.direction(patch.span).unit().map([](const Ball& x) { return to_double(x); });
    CHECK(std::abs(dot(patch.net(1.0 / 3, 0) - centre, v)) < 1e-13 * largest_coordinate(surface));
  }
}

/// A tube whose contour for the last row of an orthogonal matrix is rational, by [Bizzarri 2014, (4.35)].
Tube planted_tube(Random& random, long half_degree, const std::array<Point, 3>& rows) {
  std::array<Polynomial, 4> p;
  for (Polynomial& one : p) one = random.polynomial(half_degree, 4);
  const std::array w{p[0] * p[3] - p[1] * p[2], p[0] * p[2] + p[1] * p[3],
                     random.polynomial(2 * half_degree, 4)};
  Curve m;
  for (std::size_t k = 0; k < 9; ++k) m[k % 3] += rows[k / 3][k % 3] * antiderivative(w[k / 3]);
  return {Spine(m), 20 + antiderivative(p[0] * p[2] - p[1] * p[3])};
}

TEST_CASE("a random cubic pipe has two axes, and a cubic with a radius an even number up to four") {
  Random random(6);
  for (int round = 0; round < 8; ++round) {
    const Curve m{random.polynomial(3), random.polynomial(3), random.polynomial(3)};
    const Tube tube(Spine(m), round % 2 == 0 ? 1 : 1 + Rational(1, 50) * random.polynomial(3, 3));
    const ContourDirections found = contour_directions(tube);
    CHECK((found.circles.empty() && found.cones.empty() && !found.all));
    CHECK((round % 2 == 0 ? found.axes.size() == 2 : found.axes.size() % 2 == 0 && found.axes.size() <= 4));
    if (found.empty()) continue;
    if (round < 2) CHECK(is_rational_by_definition(tube, found.axes[0].vector()));
    for (const Direction& axis : found.axes) check_contour(RationalContour(tube, axis));
    CHECK(RationalContour(tube).surface().degree()[0] == 9);
  }
}

TEST_CASE("a planted direction is found at higher degree, and is lost when the tube is nudged") {
  Random random(7);
  const Algebraic half = sqrt(Algebraic(2)) / 2, third = Rational(1, 3);
  const std::array<Point, 3> rational{third * Point{1, 2, 2}, third * Point{2, -2, 1}, third * Point{2, 1, -2}};
  const std::array<Point, 3> irrational{Point{0, 0, 1}, Point{half, -half, 0}, Point{half, half, 0}};
  for (const long half_degree : {2, 3, 4}) {
    const auto& rows = half_degree == 2 ? irrational : rational;
    const Tube tube = planted_tube(random, half_degree, rows);
    const ContourDirections found = contour_directions(tube);
    CHECK(found.axes.size() == 1);
    CHECK(is_listed(found, rows[2]));
    if (half_degree < 4) check_contour(RationalContour(tube));
    if (half_degree == 4) continue;
    const Tube nudged(tube.spine(), *tube.radius_formula() + q("1e-60") * RationalFunction::variable());
    CHECK_CONTAINS(contour_directions(nudged).obstacle, "in no decomposition");
  }
}

TEST_CASE("every small integer direction is listed if and only if its contour is rational") {
  for (const auto& [spine, radius] : std::vector<std::pair<const char*, const char*>>{
           {"t^2, t, 0", "1"},                                     // a planar pipe
           {"t^2, 5t, 0", "1 + 3t"},                               // a quadratic
           {"t - t^3/3, t^2, 0", "1"},                             // a planar PH cubic
           {"t - t^3/3, t^2, t + t^3/3", "1"},                     // a spatial one
           {"t, t^2, t^3", "1"},                                   //
           {"t, t^5 + t^2, 0", "1"},                               //
           {"t - t^5/5, 2t^3/3, 0", "1"},                          // a planar PH quintic
           {"-3t^2, t^3 - 3t, t", "t^3 + 3t + 1"},                 // its branches coincide
           {"(1 - t^2)/(1 + t^2), 2t/(1 + t^2), 0", "1/4"},        // a torus
           {"t, 0, t^2", "1 + t^2/2"},                             //
           {"t + t^3/3, 0, 0", "2 + (t - t^3/3) * sqrt(2)/2"}}) {  // a surface of revolution
    const std::string name = spine;
    CAPTURE(name);
    const Tube tube = Tube::parse(spine, radius);
    const ContourDirections found = contour_directions(tube);
    for (long k = 38; k < 75; ++k) {
      const Point v{k % 5 - 2, k / 5 % 5 - 2, k / 25 - 1};
      CAPTURE(k);
      CHECK(is_listed(found, v) == is_rational_by_definition(tube, v));
    }
    const RationalContour contour(tube);
    check_contour(contour);
    check_contour(contour.other_branch());
  }
}

TEST_CASE("lines, circles and surfaces of revolution") {
  CHECK(directions_of("t, 2t, 2t", "1").all);
  CHECK(directions_of("t^3 + t, 0, 0", "1 + (t^3 + t)/2").all);
  for (const char* radius : {"1", "1 + 29t/10"}) {
    const RationalContour contour(Tube::parse("t, 2t, 2t", radius));
    check_contour(contour);
    CHECK(contour.surface().degree()[0] == 1);
  }
  CHECK_REFUSED(RationalContour(Tube::parse("t, 0, 0", "1"), Point{2, 0, 0}), "runs along the direction");
  CHECK_REFUSED(RationalContour(Tube::parse("t, 0, 0", "1 + t/2"), Point{2, 1, 0}), "not real at t = ");

  const ContourDirections torus = directions_of("(1 - t^2)/(1 + t^2), 2t/(1 + t^2), 0", "1/4");
  CHECK(torus.circles == std::vector<Point>{{0, 0, 1}});
  REQUIRE(torus.axes.size() == 1);
  CHECK(torus.axes[0].vector() == Point{0, 0, 1});

  // (1 - x^2)(1 + t^2)^2 - (1 - t^2)^2 / 2 is a square for x^2 = 1/2 alone.
  const Tube turned = Tube::parse("t + t^3/3, 0, 0", "2 + (t - t^3/3) * sqrt(2)/2");
  CHECK(contour_directions(turned).cones == std::vector{MultiPolynomial::parse("x^2 - y^2 - z^2")});
}

TEST_CASE("a planar spine of higher degree may have two mirror axes, and a straight one a cone") {
  // m'^2 - r'^2 - (4/5 x')^2 is a square, as (3/5 x', y', r') is a Minkowski Pythagorean hodograph.
  const Polynomial a = Polynomial::parse("t^2 + 1"), b = Polynomial::parse("t - 2"),
                   c = Polynomial::parse("t^2 + t + 3"), d = Polynomial::parse("2t^2 - 1");
  const Polynomial x = antiderivative(a * d - b * c), y = antiderivative(a * c + b * d);
  const Tube planar(Spine({Rational(5, 3) * x, y, 0}), 1 + antiderivative(a * c - b * d));
  CHECK(is_listed(contour_directions(planar), {4, 0, 3}));
  CHECK(is_listed(contour_directions(planar), {4, 0, -3}));
  check_contour(RationalContour(planar));

  const Tube straight(Spine({Rational(5, 3) * antiderivative(a * a + b * b), 0, 0}),
                      4 + antiderivative(a * a - b * b));
  CHECK(contour_directions(straight).cones == std::vector{MultiPolynomial::parse("9x^2 - 16y^2 - 16z^2")});
  check_contour(RationalContour(straight));
}

TEST_CASE("two quadratic arcs share four axes, and their patches share a row") {
  const NurbsCurve spine{2, {0, 0, 0, 1, 2, 2, 2}, {{0, 0, 0}, {2, 0, 0}, {4, 2, 1}, {4, 4, 3}}};
  const Tube tube = Tube::with_control_radii(spine, {q("1/2"), q("0.6"), q("0.9"), q("0.7")});
  const ContourDirections found = contour_directions(tube);
  REQUIRE(found.axes.size() == 4);
  for (const std::size_t span : {0, 1}) CHECK(is_rational_by_definition(tube, found.axes[1].vector(), span));
  for (const Direction& axis : found.axes) {
    const RationalContour contour(tube, axis);
    check_contour(contour);
    const CanalSurface surface = contour.surface();
    for (std::size_t i = 1; i < surface.patches().size(); ++i) {
      const NurbsSurface &before = surface.patches()[i - 1].net, &after = surface.patches()[i].net;
      CHECK((before.point(before.rows() - 1, 3) == after.point(0, 3)));
    }
  }
  CHECK(RationalContour(tube).has_one_direction());
  CHECK_REFUSED(RationalContour(tube, Point{1, 2, 3}), "not rational from t = 0 to t = 1");
}

TEST_CASE("the cones of two spans meet in a cone, in axes or not at all") {
  const RationalFunction radius = RationalFunction::parse("2 + (t - t^3/3) * sqrt(2)/2");
  const Polynomial height = Polynomial::parse("t + t^3/3");
  const auto with_second = [&](const Vec3<Polynomial>& second) {
    const Spine spine({Span{{0, 1}, {height, 0, 0}}, Span{{1, 2}, second}});
    return contour_directions(Tube::with_span_radii(spine, {radius, radius}));
  };
  CHECK(with_second({height + 5, 0, 0}).cones == std::vector{MultiPolynomial::parse("x^2 - y^2 - z^2")});
  CHECK(with_second({2 * height, 0, 0}).empty());
  const ContourDirections across = with_second({0, height, 0});  // x^2 = y^2 + z^2 and y^2 = x^2 + z^2
  CHECK((across.axes.size() == 2 && is_listed(across, {1, 1, 0}) && is_listed(across, {1, -1, 0})));
}

TEST_CASE("a closed planar spline keeps its plane of directions, and its normal") {
  Random random(5);
  NurbsCurve loop{3, {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10}, {{3, 0, 0}, {0, 0, 3}, {-3, 0, 0}, {0, 0, -3}}};
  for (Point& p : loop.points) p.x += Rational::from_double(random.real(0, 1));
  loop.points.insert(loop.points.end(), {loop.points[0], loop.points[1], loop.points[2]});
  const Tube tube(Spine(loop), q("1/4"));
  const ContourDirections found = contour_directions(tube);
  CHECK((found.axes.empty() && found.circles == std::vector<Point>{{0, 1, 0}}));
  const RationalContour contour(tube);
  CHECK(contour.surface().is_closed());
  CHECK(pow(contour.normal(2).y, 2) == 1);
  check_contour(contour);
}

TEST_CASE("a cubic spline gets a direction for each span") {
  Random random(3);
  const Tube tube(noisy_helix(random, 4, 0.05), q("0.1"));
  CHECK_CONTAINS(contour_directions(tube).obstacle, "no one direction serves all the spans");
  const RationalContour contour(tube);
  CHECK(!contour.has_one_direction());
  check_contour(contour);
  CHECK_REFUSED(contour.shifted({0, 0, 0, 0}), "one direction");
}

TEST_CASE("the refusals say why there is no direction") {
  const auto by_contour = [](const char* spine, const char* radius) {
    return parametrize(Tube::parse(spine, radius), {.method = Method::contour});
  };
  CHECK_REFUSED(by_contour("t, t^2, t^4 + t^3", "1"), "in no decomposition");
  CHECK_REFUSED(by_contour("3t, t^2, 0", "1 + t^3/3"), "is negative at t = ");
  CHECK_REFUSED(by_contour("t, 0, 0", "1 + 2t"), "not real");
  CHECK_REFUSED(Direction::parse("0, 0, 0"), "zero vector");
  CHECK_REFUSED(Direction::parse("1, 0"), "three numbers");
  CHECK_REFUSED(parametrize(Tube::parse("t, 0, 0", "1"), {.direction = Point{0, 0, 1}}), "only the method");
  CHECK_THROWS_AS(contour_directions(Tube::parse("t, t^2 + t^7, t^30 + t^3", "1"), Budget::seconds(0.02)),
                  BudgetError);
}

TEST_CASE("the members of a family share their silhouette") {
  const Tube tube = Tube::parse("t^2, 5t, 0", "1 + 3t", {1, 3});
  const RationalContour contour(tube);
  const Point& axis = contour.direction().vector();
  const RationalFunction f = RationalFunction::parse("(t - 1)^2 (t - 3)^2");
  const RationalContour member = contour.shifted({f});
  check_contour(member);
  CHECK((member.curve() - contour.curve() == Curve{axis.x * f, axis.y * f, axis.z * f}));
  CHECK(is_rational_by_definition(member.tube(), axis));
}

}  // namespace
}  // namespace canal::test
