#include "inspect.hpp"

#include <canal/io/problem.hpp>

namespace canal::test {
namespace {

const Polynomial t = Polynomial::variable();

/// Both methods give the envelope; returns the surface of `even`.
CanalSurface check_both(const Tube& tube) {
  check_envelope(parametrize(tube, {.method = Method::minimal}));
  CanalSurface surface = parametrize(tube);
  check_envelope(surface);
  const auto& patches = surface.patches();
  for (std::size_t i = surface.is_closed() ? 0 : 1; i < patches.size(); ++i) {
    const NurbsSurface &before = patches[(i + patches.size() - 1) % patches.size()].net, &net = patches[i].net;
    REQUIRE(net.columns() == 9);
    CHECK(std::equal(net.points.begin(), net.points.begin() + 9, before.points.end() - 9));
  }
  return surface;
}

void check_even(const CanalSurface& surface, double max_twist = 10) {
  const Lines lines = measure_lines(surface);
  CHECK(lines.spacing <= 1.4);
  CHECK(lines.twist <= max_twist);
}

Tube problem(const char* json) { return parse_problem(json).tube.value(); }

/// A tube of degree k with a real envelope on all of R: its radius is a fraction of a coordinate, plus 1.
Tube random_tube(Random& random, long k, const Polynomial& denominator = 1) {
  const Curve m{{random.polynomial(k), denominator},
                {random.polynomial(k), denominator},
                {random.polynomial(k), denominator}};
  return {m, 1 + (m.x + 2 * m.y) / 10};
}

TEST_CASE("degrees on generic input") {
  Random random(11);
  for (const long k : {1, 2, 3, 4, 5, 6, 7, 9, 20}) {
    CAPTURE(k);
    const CanalSurface surface = parametrize(random_tube(random, k), {.method = Method::minimal});
    CHECK(surface.degree() == std::array<int, 2>{static_cast<int>(k % 2 == 1 ? 2 * k - 1 : 2 * k), 2});
    check_envelope(surface);
  }
  for (const long k : {2, 3, 4, 5}) {
    const CanalSurface surface =
        parametrize(random_tube(random, k, pow(t, k) + t + 3), {.method = Method::minimal});
    CHECK(surface.degree()[0] == 3 * k - 2);
    check_envelope(surface);
  }
  CHECK(parametrize(random_tube(random, 3)).degree()[0] == 7);
  check_even(check_both(random_tube(random, 20)));
}

TEST_CASE("special spines") {
  struct Case {
    const char *name, *spine, *radius;
    Interval interval{};
  };
  const std::vector<Case> cases{
      {"twisted cubic", "t, t^2, t^3", "1/4 + t/8"},
      {"line", "0, 0, -t", "1"},
      {"cone", "t, 2t, 2t", "1 + t"},
      {"line at uneven speed", "t^3 + t, 0, 0", "1/2"},
      {"arc", "(1-t^2)/(1+t^2), 2t/(1+t^2)", "1/4", {-3, 3}},
      {"cyclide", "(1-t^2)/(1+t^2), 2t/(1+t^2)", "1/3 + (1-t^2)/(1+t^2)/10", {-1, 1}},
      {"parabola", "t, t^2", "1/4", {-1, 1}},
      {"inflection", "t, t^3", "1/10", {-1, 1}},
      {"planar quintic in a tilted plane", "t, t^5 - t^2, t + t^5 - t^2", "1/10", {-1, 1}},
      {"all but planar", "t, t^3, 1e-17 t^2", "1/10", {-1, 1}},
      {"planar PH cubic", "t - t^3/3, t^2", "1/5", {-1, 1}},
      {"spatial PH cubic", "t - t^3/3, t^2, t + t^3/3", "1/5", {-1, 1}},
      {"fourfold roots", "t - 2t^3 + t^5/5, 2t^2 - t^4", "1/5"},
      {"clustered roots", "t - t^3/3, t^2, 1e-30 t^2 + 1e-30 t", "1/5"},
      {"tighter cluster", "t - t^3/3, t^2, 1e-90 t^2 + 1e-90 t", "1/5"},
      {"double root at infinity", "t, t^2, t^3", "1 + t^3"},
      {"simple root at infinity", "t + t^2, t/2, 0", "1 + t^2"},
      {"degree-raised line with noise", "t + 1e-16 t^3, 2t - 2e-16 t^2, 3t + 1e-16 t^2 - 3e-16 t^3", "1/2"},
      {"real only on the span", "t, t^2/4, t^3/20", "1 + t^3/4"},
      {"real only just", "t, 0, 0", "1 + t^2/2", {q("-0.999999"), q("0.999999")}},
      {"negative radius", "t, t^2, t^3", "-1/4"},
      {"irrational coefficients", "t, sqrt(2) t^2, sqrt(3) t^3", "sqrt(5)/10"},
      {"irrational PH cubic", "t - t^3, sqrt(3) t^2", "1/10"},
      {"small", "1e-6 t, 1e-6 t^2, 1e-6 t^3", "2.5e-7 + 1e-7 t"},
      {"large", "1e6 t, 1e6 t^2, 1e6 t^3", "2.5e5 + 1e5 t"},
      {"tiny", "1e-100 t, 1e-100 t^2, 1e-100 t^3", "1e-101"},
      {"huge", "1e100 t, 1e100 t^2, 1e100 t^3", "1e99"},
      {"far away", "1e6 + t, 1e6 + t^2, t^3 - 1e6", "1/4 + t/8"},
      {"far away and rational", "1e6 + t/(2+t), 1e6 + t^2/(2+t), t^3/(2+t)", "1/10"},
      {"nearly a pole", "t, 1/(1e-2 + t^2), 0", "1/100", {-1, 1}},
      {"nearly a cusp", "t^2, t^3, 1e-4 t", "1/10", {-1, q("1.1")}},
      {"long interval", "t, t^2, t^3", "1/4", {-10, 30}},
  };
  for (const Case& c : cases) {
    CAPTURE(std::string(c.name));
    check_even(check_both(Tube::parse(c.spine, c.radius, c.interval)));
  }
}

TEST_CASE("lines and circles keep a low degree") {
  CHECK(parametrize(Tube::parse("t, 2t, 3t", "1 + t")).degree() == std::array{1, 2});
  CHECK(parametrize(Tube::parse("(1-t^2)/(1+t^2), 2t/(1+t^2)", "1/4")).degree() == std::array{4, 2});
}

TEST_CASE("circles that shrink to a point") {
  const auto end_row_is = [](const CanalSurface& surface, const Vec3<double>& tip) {
    const auto& points = surface.patches().back().net.points;
    return std::all_of(points.end() - 9, points.end(), [&](const auto& p) { return length(p - tip) < 1e-15; });
  };
  // Where r' = |m'| the circle is the point m - r T.
  CHECK(end_row_is(check_both(Tube::parse("t, 0, 0", "1 + t^2/2")), {-0.5, 0, 0}));
  CHECK(end_row_is(check_both(Tube::parse("t, 0, 0", "1 - t^2/2", {-1, 1})), {1.5, 0, 0}));
  CHECK(end_row_is(check_both(Tube::parse("t, t^2, t^3", "(1 - t)/4")), {1, 1, 1}));
  CHECK(end_row_is(check_both(Tube::parse("t, t^2, t^3", "1 + t", {-1, 0})), {-1, 0, 0}));
  check_both(Tube::parse("t, t^2, t^3", "t/4 - 1/8"));
  check_both(Tube::parse("t, t^2, t^3", "2 + t", {-1, 1}));
  check_both(Tube::parse("t, t^3/3 - t/2", "2 + t", {-1, 1}));  // at the two irrational t = +-sqrt(1/2)
  check_both(Tube::parse("t, 0, 0", "1 + t^2/2", {0, q("0.9999999999999999")}));
}

TEST_CASE("repeated roots that force unequal column degrees") {
  // The spheres touch the plane z = 0, and f = (x')^2 + (y')^2 has only repeated roots.
  check_both(Tube::parse("t^3/3 - t/4, 0, 1 + t^3 + t", "1 + t^3 + t", {1, 2}));
  check_both(Tube::parse("t^3/3 + t, 0, 1 + t^3 + t^2", "1 + t^3 + t^2"));
  check_both(
      Tube::parse("1 - 2t - 2t^4 - t^5, 0, 1 + 2t + t^2 + 2t^3 - 2t^4", "1 + 2t + t^2 + 2t^3 - 2t^4", {-1, 1}));
  check_both(Tube::parse("t^5/5 + 2t^3/3 + t, 0, 2 + t^5", "2 + t^5"));
}

TEST_CASE("a spine may stop without turning back") {
  check_both(Tube::parse("t^3, t^5, t^7", "1/10", {-1, 2}));
  check_both(Tube(Spine::bezier({{0, 0, 0}, {0, 0, 0}, {1, 1, 0}, {2, 1, 1}}), q("1/10")));
}

TEST_CASE("splines join and close") {
  const CanalSurface torus = check_both(problem(R"x({"radius": 0.25, "spine": {"degree": 2,
      "knots": [0,0,0,1,1,2,2,3,3,4,4,4], "weights": [1,"sqrt(1/2)",1,"sqrt(1/2)",1,"sqrt(1/2)",1,"sqrt(1/2)",1],
      "points": [[1,0],[1,1],[0,1],[-1,1],[-1,0],[-1,-1],[0,-1],[1,-1],[1,0]]}})x"));
  CHECK(torus.is_closed());
  check_even(torus);
  for (const Patch& patch : torus.patches()) {
    const Vec3<double> p = patch.net(0.3, 0.8);
    CHECK(std::abs(std::hypot(std::hypot(p.x, p.y) - 1, p.z) - 0.25) < 1e-15);
  }
  check_even(check_both(problem(R"({"radius": 0.25, "spine": {"degree": 2,
      "knots": [0,0,0,1,1,2,2,2], "weights": [1,0.7071067811865476,1,0.7071067811865476,1],
      "points": [[1,0],[1,1],[0,1],[-1,1],[-1,0]]}})")));

  const CanalSurface knot =
      check_both(problem(R"({"radii": [0.2,0.3,0.2,0.1,0.2,0.3,0.2,0.3,0.2], "spine": {"degree": 3,
      "knots": [0,1,2,3,4,5,6,7,8,9,10,11,12],
      "points": [[4,0,2],[-2,4,-2],[-3,-3,3],[4,-2,-1],[1,5,1],[-5,0,-3],[4,0,2],[-2,4,-2],[-3,-3,3]]}})"));
  CHECK(knot.is_closed());
  check_even(knot);
}

TEST_CASE("a kink of rounding size is closed within the error bound") {
  check_both(problem(R"({"radius": 0.25, "spine": {"degree": 2, "knots": [0,0,0,1,1,2,2,2],
      "points": [[0,0,0],[1,0.1,0],[2,0.4333333333333333,0.3333333333333333],[4,1.1,1],[5,3,1]]}})"));
}

TEST_CASE("even lines on long splines, to the twist asked, with any number of threads") {
  Random random(12);
  const Tube tube(noisy_helix(random, 40, 0.5), RationalFunction::parse("1/2 + t/100"));
  const CanalSurface surface = check_both(tube);
  check_even(surface);
  check_even(parametrize(tube, {.max_twist = 1}), 1);
  CHECK(measure_lines(parametrize(tube, {.method = Method::minimal})).spacing > 1.4);  // the measure can fail

  const CanalSurface threaded = parametrize(tube, {.budget = {.jobs = 3}});
  CHECK(std::ranges::equal(surface.patches(), threaded.patches(), [](const Patch& a, const Patch& b) {
    return a.net.points == b.net.points && a.net.weights == b.net.weights;
  }));
  CHECK_THROWS_AS(parametrize(tube, {.budget = Budget::seconds(0)}), BudgetError);
}

TEST_CASE("random control polygons satisfy both envelope equations") {
  Random random(13);
  int real = 0;
  for (int round = 0; round < 60; ++round) {
    CAPTURE(round);
    NurbsCurve curve{random.integer(2, 5)};
    std::vector<Algebraic> radii;
    for (long i = 0; i < curve.degree + 3; ++i) {
      curve.points.push_back(
          {random.integer(-50, 50), random.integer(-50, 50), round % 3 == 0 ? 0 : random.integer(-50, 50)});
      if (round % 2 == 0) curve.weights.emplace_back(Rational(random.integer(2, 8), 4));
      radii.emplace_back(random.integer(1, 4));
    }
    for (long i = -curve.degree; i <= curve.degree + 3; ++i) curve.knots.emplace_back(std::clamp(i, 0L, 3L));
    const std::string message =
        refusal([&] { check_even(check_both(Tube::with_control_radii(curve, radii))); });
    if (message.empty()) ++real;
    if (!message.empty()) CHECK_CONTAINS(message, "not real");
  }
  CHECK(real > 45);
}

TEST_CASE("rigid motions commute with the construction") {
  const auto moved = [](const auto& p) {  // a rotation with rational entries
    using V = std::decay_t<decltype(p)>;
    return V{(2 * p.x - p.y + 2 * p.z) / 3 + 5, (2 * p.x + 2 * p.y - p.z) / 3 - 1,
             (2 * p.y - p.x + 2 * p.z) / 3 + 2};
  };
  Random random(14);
  for (int round = 0; round < 12; ++round) {
    CAPTURE(round);
    const Tube tube = random_tube(random, 2 + round % 4);
    const ParametrizeOptions options{.method = round < 8 ? Method::even : Method::minimal};
    const CanalSurface a = parametrize(tube, options);
    const CanalSurface b =
        parametrize({moved(tube.spine().spans()[0].curve()), *tube.radius_formula()}, options);
    REQUIRE(a.patches().size() == b.patches().size());
    for (std::size_t i = 0; i < a.patches().size(); ++i) {
      CHECK(length(moved(a.patches()[i].net(0.3, 0.6)) - b.patches()[i].net(0.3, 0.6)) < 1e-9);
    }
  }
}

TEST_CASE("points and normals to any precision, and the nets within their bound of them") {
  for (const auto& [spine, radius] : {std::pair("t, t^2, t^3", "1/4 + t/8"),
                                      {"t, t^2/4, t^3/20", "1 + t^3/4"},
                                      {"t, t^4, t^2", "1/4"},
                                      {"t - t^3/3, t^2", "1/5"},
                                      {"t, t^2, t^3", "1 + t^3"},
                                      {"t^3/3 + t, 0, 1 + t^3 + t^2", "1 + t^3 + t^2"},
                                      {"t^3/3 + t^2/2 + t/8, 0, 1 + t^3 + t", "1 + t^3 + t"}}) {
    const std::string name = spine;
    CAPTURE(name);
    const Tube tube = Tube::parse(spine, radius);
    const CanalSurface surface = parametrize(tube, {.max_twist = 3});
    for (const Patch& patch : {surface.patches().front(), surface.patches().back()}) {
      const Rational s(2, 7), u(5, 9), at = parameter_at(patch, s);
      const auto ball = [](const Algebraic& x) { return to_ball(x, 1100); };
      const Vec3<Ball> normal = surface.normal(at, u, 1000), point = surface.point(at, u, 1000);
      const auto velocity =
          derivative(parse_curve(spine)).map([&](const RationalFunction& f) { return ball(f(at)); });
      CHECK(magnitude(dot(normal, normal) - 1) < 1e-299);
      CHECK(magnitude(dot(normal, velocity) + ball(derivative(RationalFunction::parse(radius))(at))) < 1e-299);
      CHECK(magnitude(length(point - net_point(patch.net, s, u).map(ball))) <= patch.error_bound);
    }
  }
}

TEST_CASE("offsets share the normals, and the nets face outward") {
  for (const char* radius : {"1/4 + t/8", "-1/4"}) {
    const CanalSurface surface = parametrize(Tube::parse("t, t^2, t^3", radius)),
                       offset = surface.offset(q("1/10"));
    check_envelope(offset);
    const Patch& patch = surface.patches().front();
    const NurbsSurface& net = patch.net;
    const auto normal =
        surface.normal(patch.interval.midpoint(), q("1/8")).map([](const Ball& x) { return to_double(x); });
    CHECK(length(offset.patches().front().net(0.5, 0.125) - net(0.5, 0.125) - 0.1 * normal) < 1e-14);
    const Vec3<double> facing =
        cross(net(0.50001, 0.125) - net(0.49999, 0.125), net(0.5, 0.12501) - net(0.5, 0.12499));
    CHECK(dot(normalized(facing), normal) == doctest::Approx(radius[0] == '-' ? -1 : 1));
  }
}

TEST_CASE("what has no smooth envelope is refused with the place") {
  CHECK_REFUSED(parametrize(Tube::parse("t, 0, 0", "t^2")), "not real from t = 0.5 to t = 1");
  CHECK_REFUSED(parametrize(Tube::parse("t, 0, 0", "2t")), "not real from t = 0 to t = 1");
  CHECK_REFUSED(parametrize(Tube::parse("3t, 4t", "5t")), "only a curve");
  CHECK_REFUSED(parametrize(Tube::parse("t^2, t^3", "1", {-1, 2})), "cusp at t = 0,");
  CHECK_REFUSED(parametrize(Tube::parse("1, 2, 3", "1")), "does not move");
  CHECK_REFUSED(parametrize(Tube::parse("t, t^2", "0")), "zero everywhere");
  CHECK_REFUSED(parametrize(Tube::parse("1e400 t, 0", "1")), "double precision");
  CHECK_REFUSED(parametrize(Tube::parse("t, t^2", "1"), {.max_twist = 0}), "twist");
  const auto polyline = [](const std::string& last, const std::string& radii) {
    return parametrize(
        problem((R"({"spine": {"degree": 1, "points": [[0,0],[1,0],)" + last + R"(]}, "radii": )" + radii + "}")
                    .c_str()));
  };
  CHECK_REFUSED(polyline("[1,1]", "[1,1,1]"), "corner of 90 degrees at t = 0.5, the point (1, 0, 0)");
  CHECK_REFUSED(polyline("[0.5,0]", "[1,1,1]"), "cusp at t = 0.5");
  CHECK_REFUSED(polyline("[2,0]", "[1,1,1.5]"), "slope of the radius jumps at t = 0.5");
  CHECK_REFUSED(
      parametrize(problem(
          R"({"radius": 1, "spine": {"knots": [0,0,1,1,2,2], "points": [[0,0],[1,0],[1.5,0],[2,0]]}})")),
      "gap of 0.5 at t = 1");
}

}  // namespace
}  // namespace canal::test
