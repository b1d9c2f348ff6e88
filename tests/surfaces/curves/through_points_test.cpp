#include <canal/surfaces/curves/helix.hpp>
#include <canal/surfaces/curves/through_points.hpp>

#include "support/spine_checks.hpp"

using namespace canal;
using namespace canal::test;

namespace {

Point exactly(const Vec3<double>& v) {
  return v.map([](double x) { return Algebraic(Rational::from_decimal(x)); });
}

PointList ring(int count, double noise = 0) {
  Random random(3);
  PointList list;
  for (int i = 0; i <= count; ++i) {
    const double a = 2 * pi * i / count, r = 1 + (i % count == 0 ? 0 : random.real(-noise, noise));
    list.points.push_back(exactly({r * std::cos(a), r * std::sin(a), 0}));
  }
  return list;
}

}  // namespace

TEST_CASE("the spline passes through the points and is C2") {
  const PointList list{{{0, 0, 0}, {18, -22, 0}, {47, -19, 0}, {52, -33, 0}}};
  const Spine spine = spine_through(list);
  REQUIRE(spine.spans().size() == 3);
  CHECK(spine.interval() == Interval{0, 1});
  CHECK(start_of(spine) == list.points.front());
  CHECK(end_of(spine) == list.points.back());
  for (const int i : {0, 1}) {
    const Span &a = spine.spans()[i], &b = spine.spans()[i + 1];
    const auto bend = [](const Span& span, long s) {
      return value_at(derivative(derivative(span.curve())), s) / Algebraic(pow(span.interval.width(), 2));
    };
    CHECK(miss(a(1), in_doubles(list.points[i + 1])) < 1e-12);
    CHECK(bend(a, 1) == bend(b, 0));
    CHECK(a.numerator.z == 0);
  }
}

TEST_CASE("a list that returns to its start is closed and smooth") {
  const Spine spine = spine_through(ring(1000));
  CHECK(spine.is_closed());
  CHECK(spine.spans().size() == 1000);
  CHECK(rough_joints(spine) == 0);
  CHECK(quadrature_length(spine) == near(2 * pi, 1e-10));
  for (const Span& span : spine.spans()) REQUIRE(span.numerator.x.bits() < 64);

  PointList triangle{{{0, 0, 0}, {4, 0, 0}, {0, 3, 0}}, {}, true};
  CHECK(rough_joints(spine_through(triangle)) == 0);
  CHECK(quadrature_length(spine_through(triangle, {.polyline = true})) == near(12));
  CHECK(spine_through(triangle, {.polyline = true}).is_closed());
}

TEST_CASE("repeated points count once, unless the radius jumps there") {
  PointList list{{{0, 0, 0}, {0, 0, 0}, {1, 2, 2}, {1, 2, 2}, {3, 6, 6}, {3, 6, 6}}};
  CHECK(span_kinds(spine_through(list)) == "l");
  list.radii = {1, 1, 1, 2, 2, 2};
  const Tube stepped = tube_through(list);
  REQUIRE(span_kinds(stepped.spine()) == "ll");
  CHECK(stepped.span_radius(0) == 1);
  CHECK(stepped.span_radius(1) == 2);
  CHECK(stepped.spine()(q("1/3")) == Point{1, 2, 2});

  CHECK_REFUSED(spine_through({{{1, 1, 1}, {1, 1, 1}}}), "2 different points");
  CHECK_REFUSED(spine_through({}), "2 different points");
  CHECK_REFUSED(tube_through({list.points, {1, 2}}), "6 points need 6 radii");
}

TEST_CASE("radii are met, and do not overshoot after a steep fall") {
  PointList list{{{0, 0, 0}, {10, 1, 0}, {20, 0, 1}, {30, 2, 0}, {40, 0, 0}}};
  for (const auto& radii : std::vector<std::vector<Algebraic>>{{2, q("2.2"), q("2.5"), q("2.4"), 2},
                                                               {5, q("0.2"), q("0.2"), q("0.3"), q("0.2")}}) {
    list.radii = radii;
    const Tube tube = tube_through(list);
    CHECK(rough_joints(tube) == 0);
    for (std::size_t i = 0; i < 4; ++i)
      CHECK(to_double(tube.span_radius(i)(1)) == near(to_double(radii[i + 1]), 1e-12));
    for (long i = 0; i <= 100; ++i) CHECK(tube.radius({i, 100}) >= q("0.2"));
  }
}

TEST_CASE("smoothing stays within its tolerance and removes the noise") {
  const PointList noisy = ring(500, 0.005);
  const Spine smooth = spine_through(noisy, {.smoothing = 0.01});
  CHECK(smooth.is_closed());
  CHECK(smooth.spans().size() < 50);
  CHECK(quadrature_length(spine_through(noisy)) > 1.04 * 2 * pi);
  CHECK(quadrature_length(smooth) == near(2 * pi, 0.01));
  std::vector<Vec3<double>> samples;
  for (long i = 0; i < 2000; ++i) samples.push_back(in_doubles(smooth({i, 2000})));
  for (const Point& point : noisy.points) {
    const Vec3<double> p = in_doubles(point);
    REQUIRE(std::ranges::any_of(samples, [&](const auto& sample) { return length(sample - p) <= 0.01; }));
  }
  const PointList open{{noisy.points.begin(), noisy.points.begin() + 200}};
  CHECK(start_of(spine_through(open, {.smoothing = 0.01})) == open.points.front());
  CHECK(end_of(spine_through(open, {.smoothing = 0.01})) == open.points.back());
  CHECK(spine_through({{{0, 0, 0}, {1, 1, 0}, {2, 0, 0}}}, {.smoothing = 5}).spans().size() <= 2);
}

TEST_CASE("a helix is within its bound, which is nearly attained") {
  for (const Helix& helix : {Helix{1.4, 0.8, 4}, Helix{3, 1, 2.3, 0.5, true}, Helix{0, 1, 1, 2}}) {
    const auto [spine, bound] = fit_helix(helix, 1e-5);
    double worst = 0;
    for (long i = 0; i <= 997; ++i) {
      const double t = i / 997.0, a = 2 * pi * helix.turns * t,
                   r = std::lerp(helix.radius, helix.end_radius.value_or(helix.radius), t);
      worst =
          std::max(worst, miss(spine({i, 997}), {r * std::cos(a), (helix.left_handed ? -r : r) * std::sin(a),
                                                 helix.pitch * helix.turns * t}));
    }
    CHECK(bound <= 1e-5);
    CHECK(worst <= bound);
    CHECK(worst > bound / 10);
  }
  CHECK(quadrature_length(fit_helix({1.4, 0.8, 4}).spine) == near(4 * std::hypot(2 * pi * 1.4, 0.8)));
  CHECK_REFUSED(fit_helix({-1, 1, 1}), "radius");
  CHECK_REFUSED(fit_helix({1, 1, 0}), "turns");
  CHECK_REFUSED(fit_helix({1, 0, 1e9}), "limit");
  CHECK_REFUSED(fit_helix({1, 1, 1}, 0), "tolerance");
}
