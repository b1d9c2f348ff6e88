#include "support/test.hpp"

#include <canal/algebra/roots.hpp>
#include <canal/surfaces/blend/blend.hpp>
#include <canal/surfaces/blend/hermite.hpp>
#include <canal/surfaces/certify/envelope.hpp>
#include <canal/surfaces/certify/pythagorean.hpp>
#include <canal/surfaces/clearance/distance.hpp>

namespace canal::test::blends {
namespace {

constexpr std::array canal_methods{BlendMethod::automatic, BlendMethod::re, BlendMethod::mph,
                                   BlendMethod::biarc, BlendMethod::cubic};

const SphereEnd start{{0, 0, 0}, 1, {6, 0, 1}, 0}, finish{{9, 4, 3}, 2, {5, 3, 7}, 2};

Point value_at(const Curve& c, const Rational& t) {
  return c.map([&](const RationalFunction& f) { return f(t); });
}

const Tube& tube_of(const Blend& made) { return std::get<CanalSurface>(made.surface).tube(); }

/// The spheres of each span, in the blend's t.
std::vector<std::pair<Interval, SphereFamily>> spheres_of(const Blend& made) {
  std::vector<std::pair<Interval, SphereFamily>> list;
  if (const auto* ringed = std::get_if<RingedSurface>(&made.surface)) {
    for (const Rings& rings : ringed->spans())
      list.emplace_back(rings.interval, rings.spheres.value_or(SphereFamily{}));
    return list;
  }
  for (const Span& span : tube_of(made).spine().spans()) {
    const Interval& t = span.interval;
    const auto global = [&](const RationalFunction& f) {
      return restricted(f, {-t.lower / t.width(), (1 - t.lower) / t.width()});
    };
    list.emplace_back(
        t, SphereFamily::with_radius(span.curve().map(global), global(tube_of(made).span_radius(list.size()))));
  }
  return list;
}

bool meets(const SphereFamily& spheres, const Rational& t, const SphereEnd& end) {
  const Point tangent = value_at(derivative(spheres.spine), t);
  const Algebraic speed = dot(tangent, end.tangent) / dot(end.tangent, end.tangent);
  return value_at(spheres.spine, t) == end.centre && spheres.radius_squared(t) == end.radius * end.radius &&
         speed > 0 && tangent == speed * end.tangent &&
         derivative(spheres.radius_squared)(t) == 2 * speed * end.radius * end.slope;
}

void check_ends(const Blend& made, const SphereEnd& from, const SphereEnd& to) {
  const auto spans = spheres_of(made);
  CHECK(meets(spans.front().second, 0, from));
  CHECK(meets(spans.back().second, 1, to));
}

/// The sphere at t, in doubles.
std::pair<Vec3<double>, double> sphere_at(const std::vector<std::pair<Interval, SphereFamily>>& spans,
                                          const Rational& t) {
  const auto& spheres = std::ranges::find_if(spans, [&](const auto& s) { return s.first.contains(t); })->second;
  const auto value = [&](const RationalFunction& f) {
    return to_double(to_balls(f.numerator(), 128)(Ball(t, 128)));
  };
  return {spheres.spine.map(value), std::sqrt(value(spheres.radius_squared))};
}

SphereEnd random_end(Random& random) {
  const auto point = [&](long size) {
    return Point{random.integer(-size, size), random.integer(-size, size), random.integer(-size, size)};
  };
  for (;;) {
    SphereEnd end{point(4), Rational(random.integer(1, 24), 4), point(3), Rational(random.integer(-16, 16), 4)};
    if (dot(end.tangent, end.tangent) > end.slope * end.slope) return end;
  }
}

TEST_CASE("the cubic and the biarc have the given values and derivatives") {
  const Rational join(1, 3);
  const Tube biarc = quadratic_biarc(start, finish, join);
  for (const Tube& tube : {ferguson_cubic(start, finish), biarc}) {
    CHECK(SphereEnd::of(tube, 0) == start);
    CHECK(SphereEnd::of(tube, 1) == finish);
  }
  const Span& first = biarc.spine().spans()[0];
  CHECK(first.degree() == 2);
  CHECK(SphereEnd::of(Tube::with_span_radii(Spine({first}), {biarc.span_radius(0)}), join) ==
        SphereEnd::of(biarc, join));
  CHECK_REFUSED(quadratic_biarc(start, finish, 1), "between t = 0 and t = 1");
}

TEST_CASE("a PH quintic interpolates, has a polynomial speed, and keeps to a plane") {
  const std::vector<std::array<Point, 3>> cases{{{{3, 0, 0}, {4, 2, 1}, {1, 2, 2}}},
                                                {{{3, 4, 0}, {5, 1, 0}, {4, -3, 0}}},
                                                {{{2, 0, 0}, {0, 3, 0}, {-2, 0, 0}}}};
  for (const auto& [first, end, last] : cases) {
    const Curve c = ph_quintic({}, first, end, last);
    CHECK(value_at(c, 0) == Point{});
    CHECK(value_at(c, 1) == end);
    CHECK(value_at(derivative(c), 0) == first);
    CHECK(value_at(derivative(c), 1) == last);
    CHECK(is_ph(c).proved());
    CHECK((c.z == 0) == (end.z == 0));
  }
  CHECK(ph_quintic({}, {2, 2, 0}, {2, 2, 0}, {2, 2, 0}) == parse_curve("2t, 2t, 0"));
  CHECK_REFUSED(ph_quintic({}, {}, {1, 0, 0}, {1, 0, 0}), "not zero");
}

TEST_CASE("the contours of MPH and RE quintics lie on their envelopes, in any direction") {
  const SphereEnd from{{0, 0, 0}, 1, {6, 0, 0}, 0}, to{{6, 1, 3}, 2, {6, 3, 9}, 2};
  for (const Point& view : {Point{0, 0, 1}, Point{0, -3, 4}}) {
    const MphInterpolant mph = mph_quintic(from, to, view);
    const ReInterpolant re = re_quintic(from, to, 4, 8, view);
    const SphereFamily rational =
        SphereFamily::with_radius(mph.tube.spine().spans()[0].curve(), mph.tube.span_radius(0));
    for (const auto& [spheres, contour] :
         {std::pair(rational, mph.contour), std::pair(re.spheres, re.contour)}) {
      CHECK(meets(spheres, 0, from));
      CHECK(meets(spheres, 1, to));
      for (const Rational& t : {Rational(1, 3), Rational(2)}) {
        const Point spoke = value_at(contour, t) - value_at(spheres.spine, t);
        CHECK(dot(spoke, view) == 0);
        CHECK(dot(spoke, spoke) == spheres.radius_squared(t));
        CHECK(2 * dot(spoke, value_at(derivative(spheres.spine), t)) == -derivative(spheres.radius_squared)(t));
      }
    }
    const Curve v{view.x, view.y, view.z};
    CHECK(is_mph(cross(rational.spine, v) / RationalFunction(length(view)), mph.tube.span_radius(0)).proved());
  }
  CHECK_REFUSED(mph_quintic(from, to, {1, 0, 0}), "too near the tangent at the start");
}

TEST_CASE("every method meets its ends, and its nets lie on its spheres") {
  for (const BlendMethod method : canal_methods) {
    const Blend made = blend(start, finish, {.method = method});
    check_ends(made, start, finish);
    CHECK(is_embedded(made).proved());
    const auto spans = spheres_of(made);
    for (const Patch& patch : std::visit([](const auto& surface) { return surface.patches(); }, made.surface)) {
      const auto [centre, radius] = sphere_at(spans, patch.interval.upper);
      CHECK(length(patch.net.point(patch.net.rows() - 1, 2) - centre) ==
            doctest::Approx(radius).epsilon(1e-13));
    }
    const std::optional<Point> view =
        method == BlendMethod::re || method == BlendMethod::mph ? made.direction : std::nullopt;
    const Blend again = blend(start, finish, {.method = method, .shape = made.shape, .direction = view});
    CHECK(spheres_of(again)[0].second.spine == spans[0].second.spine);
  }
}

TEST_CASE("every method serves straight, nearly straight and upright data") {
  const Algebraic tiny = q("1e-16");
  const std::vector<std::pair<SphereEnd, SphereEnd>> cases{
      {{{0, 0, 0}, 1, {1, 1, 0}, 0}, {{5, 5, 0}, 1, {2, 2, 0}, 0}},
      {{{0, 0, 0}, 1, {3, 0, 1}, 1}, {{6, 0, 2}, 3, {3, 0, 1}, 1}},
      {{{0, 0, 0}, 1, {1, 2, 0}, 0}, {{3, 6 + tiny, 0}, 1, {1, 2 - 3 * tiny, 0}, 0}},
      {{{0, 0, 0}, 1, {0, 0, 1}, 0}, {{3, 1, 9}, 2, {0, 0, 1}, 0}},
      {{{0, 0, 0}, 1, {1, 0, 0}, 0}, {{0, 6, 0}, 1, {-1, 0, 0}, 0}}};
  for (std::size_t i = 0; i < cases.size(); ++i) {
    for (const BlendMethod method : canal_methods) {
      INFO("case ", i, ", method ", static_cast<int>(method));
      const Blend made = blend(cases[i].first, cases[i].second, {.method = method});
      check_ends(made, cases[i].first, cases[i].second);
      CHECK(is_embedded(made).proved());
    }
  }
}

TEST_CASE("the default serves all data with real circles") {
  const Algebraic almost = 1 - q("1e-30");
  std::vector<std::pair<SphereEnd, SphereEnd>> cases{
      {{{0, 0, 0}, 1, {1, 0, 0}, 0}, {{1, 0, 0}, 5, {1, 0, 0}, 0}},    // one sphere holds the other
      {{{0, 0, 0}, 1, {1, 0, 0}, 0}, {{0, 0, 0}, 1, {1, 0, 0}, 0}},    // a closed loop
      {{{0, 0, 0}, 1, {1, 0, 0}, 0}, {{0, 0, 0}, 1, {-1, 0, 0}, 0}},   // there and back
      {{{0, 0, 0}, 1, {-1, 0, 0}, 0}, {{9, 0, 0}, 1, {-1, 0, 0}, 0}},  // both face away
      {{{0, 0, 0}, q("0.001"), {10, 0, 0}, -9}, {{100, 0, 0}, q("0.001"), {10, 0, 0}, 9}},
      {{{0, 0, 0}, 1, {1, 0, 0}, almost}, {{3, 1, 0}, 4, {0, 1, 0}, -almost}},
      {{{q("1e12"), 0, 0}, q("1e-3"), {q("1e-9"), 0, 0}, 0},
       {{q("1e12"), 1, 0}, q("1e3"), {0, 0, q("1e9")}, 0}}};
  Random random(6);
  while (cases.size() < 70) {
    SphereEnd first = random_end(random);
    cases.emplace_back(std::move(first), random_end(random));
  }
  for (std::size_t i = 0; i < cases.size(); ++i) {
    INFO("case ", i);
    const Blend made = blend(cases[i].first, cases[i].second);
    check_ends(made, cases[i].first, cases[i].second);
    CHECK(is_psn(spheres_of(made)[0].second, {0, 1}).proved());
    CHECK(real_roots(tube_of(made).span(0).radius, {0, 1}).empty());
  }
}

TEST_CASE("the default keeps the radius of equal pipes") {
  const SphereEnd from{{0, 1, 0}, 1, {4, -3, 0}, 0};
  for (const Point& tangent : {Point{4, -3, 0}, Point{-6, 1, 0}}) {
    const Blend made =
        blend(from, SphereEnd{{6, 0, 0}, 1, tangent, 0}, {.obstacles = {SolidSphere{{3, 0, 0}, q("0.3")}}});
    CHECK(tube_of(made).radius_formula() == RationalFunction(1));
  }
}

TEST_CASE("a flawed shape is refused with its flaw") {
  const auto with = [](BlendMethod method, const std::vector<Rational>& shape) {
    return BlendOptions{.method = method, .shape = shape};
  };
  const SphereEnd pipe{{0, 1, 0}, 1, {4, -3, 0}, 0}, next{{6, 0, 0}, 1, {4, -3, 0}, 0};
  CHECK_REFUSED(blend(pipe, next, with(BlendMethod::re, {1, 1})), "radius crosses zero");
  // r = (1 - 2t)^2 only touches zero.
  CHECK_REFUSED(blend(SphereEnd{{0, 0, 0}, 1, {9, 0, 0}, -4}, SphereEnd{{9, 0, 0}, 1, {9, 0, 0}, 4},
                      with(BlendMethod::automatic, {1, 1})),
                "not positive at t = 0.5");
  CHECK_REFUSED(blend(SphereEnd{{0, 0, 0}, 1, {1, 0, 0}, 0}, SphereEnd{{3, 0, 0}, 4, {1, 0, 0}, 0},
                      with(BlendMethod::cubic, {3, 3})),
                "no real circle");
  // The contour leaves with the curvature 2 on the side of a sphere of radius 1.
  CHECK_REFUSED(blend(SphereEnd{{0, 0, 0}, 1, {1, 0, 0}, 0}, SphereEnd{{3, -3, 2}, 1, {1, 0, 1}, 0},
                      with(BlendMethod::re, {3, 3})),
                "reversed at the start");
  CHECK_REFUSED(blend(pipe, next, with(BlendMethod::mph, {1, -1})), "must be positive");
  CHECK_REFUSED(blend(pipe, next, with(BlendMethod::biarc, {1, 1})), "3 numbers");
  CHECK_REFUSED(blend(SphereEnd{{0, 0, 0}, 1, {1, -2, 2}, 2}, SphereEnd{{0, -1, 2}, 2, {2, 1, 2}, 1},
                      with(BlendMethod::cubic, {1, 1})),
                "no direction has a rational contour");
}

TEST_CASE("bad ends and options are refused") {
  CHECK_REFUSED(blend(SphereEnd{{}, 1, {1, 0, 0}, 2}, finish), "not real at the start");
  CHECK_REFUSED(blend(start, SphereEnd{{}, 1, {1, 0, 0}, -1}), "at the end of the blend is a point");
  CHECK_REFUSED(blend(start, SphereEnd{{}, 0, {1, 0, 0}, 0}), "must be positive");
  CHECK_REFUSED(blend(start, SphereEnd{{}, 1, {}, 0}), "is zero");
  CHECK_REFUSED(blend(start, CircleEnd{{}, {1, 0, 0}, 1, {1, 0, 0}}, {.method = BlendMethod::re}),
                "only the method ringed");
  CHECK_REFUSED(blend(start, finish, {.objective = BlendObjective::normal}), "goes with the method ringed");
  CHECK_REFUSED(blend(SphereEnd{{}, 1, {1, 0, 0}, 0}, SphereEnd{{1, 0, 0}, 5, {1, 0, 0}, 0},
                      {.method = BlendMethod::cubic}),
                "method cubic cannot serve");
  CHECK_THROWS_AS(blend(start, finish, {.budget = Budget::seconds(0)}), BudgetError);
}

TEST_CASE("an objective falls, as a polygon measures it, and makes no fold") {
  for (const BlendMethod method : canal_methods) {
    const auto polygon = [](const Blend& made, BlendObjective objective) {
      constexpr int steps = 400;
      const auto spans = spheres_of(made);
      double sum = 0;
      auto last = sphere_at(spans, 0);
      for (int i = 1; i <= steps; ++i) {
        const auto next = sphere_at(spans, Rational(i, steps));
        const double dr = next.second - last.second;
        sum += objective == BlendObjective::length ? std::hypot(length(next.first - last.first), dr)
                                                   : dr * dr * steps;
        last = next;
      }
      return sum;
    };
    const Blend plain = blend(start, finish, {.method = method});
    for (const BlendObjective objective : {BlendObjective::length, BlendObjective::radius}) {
      INFO("method ", static_cast<int>(method), ", objective ", static_cast<int>(objective));
      const Blend best = blend(start, finish, {.method = method, .objective = objective});
      check_ends(best, start, finish);
      CHECK(best.objective.value_or(0) == doctest::Approx(polygon(best, objective)).epsilon(1e-4));
      CHECK(polygon(best, objective) < polygon(plain, objective));
      CHECK_FALSE(is_embedded(best).refuted());
    }
  }
}

TEST_CASE("a blend goes round obstacles, and keeps its silhouette") {
  const SolidSphere ball{{5, 1, 0}, q("0.5")};
  const Tube bar = Tube::parse("5 + t, 1 - 2t, 0", "1/4");
  const Rational margin(1, 5);
  for (const BlendMethod method : canal_methods) {
    INFO("method ", static_cast<int>(method));
    const Blend made = blend(start, finish, {.method = method, .obstacles = {ball, bar}, .margin = margin});
    check_ends(made, start, finish);
    REQUIRE(!made.displacements.empty());
    const Interval clearance = made.clearance.value_or(Interval{});
    CHECK(clearance.lower > margin);
    const auto moved = spheres_of(made);
    if (method != BlendMethod::re && method != BlendMethod::mph) {
      const Rational gap = std::min(distance(tube_of(made), bar).gap.lower,
                                    distance_to_sphere(tube_of(made), ball.centre, ball.radius).gap.lower);
      CHECK(to_double(gap) == doctest::Approx(to_double(clearance.lower)).epsilon(1e-3));
    }
    for (int i = 0; i <= 50; ++i) {
      const auto [centre, radius] = sphere_at(moved, Rational(i, 50));
      CHECK(length(centre - Vec3<double>{5, 1, 0}) - radius - 0.5 >= to_double(clearance.lower));
    }
    const Point view = made.direction.value_or(Point{});
    const bool has_view = method == BlendMethod::re || method == BlendMethod::mph;
    const auto plain = spheres_of(
        blend(start, finish,
              {.method = method, .shape = made.shape, .direction = has_view ? made.direction : std::nullopt}));
    const Point shift =
        value_at(moved[0].second.spine, Rational(1, 50)) - value_at(plain[0].second.spine, Rational(1, 50));
    CHECK((view != Point{} && shift != Point{} && cross(shift, view) == Point{}));
    CHECK(moved[0].second.radius_squared == plain[0].second.radius_squared);
  }
}

TEST_CASE("obstacles that are clear, that need two humps, or that cannot be avoided") {
  const SphereEnd from{{0, 0, 0}, q("0.5"), {1, 0, 0}, 0}, to{{20, 0, 0}, q("0.5"), {1, 0, 0}, 0};
  const Blend clear = blend(from, to, {.obstacles = {SolidSphere{{7, 3, 0}, 1}}});
  CHECK(clear.displacements.empty());
  CHECK(clear.clearance.value_or(Interval{}).contains(q("1.5")));
  const BlendOptions slalom{
      .direction = Point{0, 1, 0},
      .obstacles = {Tube::parse("5, -t, 0", "1/2", {0, 200}), Tube::parse("15, t, 0", "1/2", {0, 200})}};
  const Blend weaving = blend(from, to, slalom);
  REQUIRE(weaving.displacements.size() == 2);
  CHECK(weaving.displacements[0].by.y > 0);
  CHECK(weaving.displacements[1].by.y < 0);
  CHECK_REFUSED(blend(from, to, {.obstacles = {SolidSphere{{10, 0, 0}, 50}}}), "meets the sphere at the start");
  CHECK_REFUSED(
      blend(from, to, {.direction = Point{0, 1, 0}, .obstacles = {Tube::parse("9, t, 0", "1", {-500, 500})}}),
      "no way round");
}

TEST_CASE("folds and overlaps are found for the methods with long coefficients") {
  // A circle of radius 1 is too tight for a pipe of radius 2; a wide turn crosses itself.
  const Blend tight = blend(SphereEnd{{0, 0, 0}, 2, {1, 0, 0}, 0}, SphereEnd{{1, 1, 0}, 2, {0, 1, 0}, 0},
                            {.method = BlendMethod::mph, .shape = {q("1.6"), q("1.6")}});
  CHECK(is_embedded(tight).witness().contact.kind == ContactKind::curvature);
  CHECK(is_embedded(tube_of(tight)).refuted());
  const Blend loop =
      blend(SphereEnd{{0, 0, 0}, q("0.1"), {3, 4, 0}, 0}, SphereEnd{{1, 0, 0}, q("0.1"), {3, -4, 0}, 0},
            {.method = BlendMethod::mph, .shape = {4, 4}});
  CHECK(is_embedded(loop).refuted() == is_embedded(tube_of(loop)).refuted());
}

TEST_CASE("polynomials over a number field keep a common factor, and lose none") {
  const Polynomial a = Polynomial::parse("t - sqrt(2)"), b = Polynomial::parse("3t^2 + sqrt(3) t + 1"),
                   c = Polynomial::parse("t + sqrt(2)");
  CHECK(gcd(a * b, a * c) == a);
  CHECK(gcd(a * b, c) == 1);
  CHECK(gcd(a * c, c * b) == c);
  CHECK(RationalFunction(a * c, a * b) == RationalFunction(c / 3, b / 3));
}

}  // namespace
}  // namespace canal::test::blends
