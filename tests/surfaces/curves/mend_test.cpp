#include <canal/surfaces/curves/detail/conic_arcs.hpp>
#include <canal/surfaces/curves/detail/join.hpp>
#include <canal/surfaces/curves/mend.hpp>

#include "support/spine_checks.hpp"

using namespace canal;
using namespace canal::test;
using detail::chord_arc;
using detail::line_segment;

namespace {

Spine chained(const std::vector<NurbsCurve>& curves) {
  std::vector<Span> spans;
  for (const NurbsCurve& curve : curves) {
    const Spine spine = curve;
    spans.insert(spans.end(), spine.spans().begin(), spine.spans().end());
  }
  return detail::end_to_end(spans);
}

/// Two cubics that meet at (3, 1, 0) along the x axis, but for `gap` and `kink`.
NurbsCurve two_cubics(const Rational& gap, const Rational& kink) {
  return {3,
          {0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2},
          {{0, 0, 0}, {1, 0, 1}, {2, 1, 0}, {3, 1, 0}, {3, 1, gap}, {4, 1 + kink, gap}, {5, 3, 0}, {6, 3, 2}}};
}

double largest_move(const Spine& a, const Spine& b) {
  double largest = 0;
  for (long i = 0; i <= 401; ++i)
    largest =
        std::max(largest, length(in_doubles(a(a.interval().at({i, 401})) - b(a.interval().at({i, 401})))));
  return largest;
}

}  // namespace

TEST_CASE("gaps and kinks from 1e-16 to 1e-2 become exactly smooth, and the change is reported") {
  for (long power = 2; power <= 16; power += 2) {
    const Rational small = pow(Rational(10), -power);
    for (const Spine spine : {two_cubics(small, 0), two_cubics(0, small), two_cubics(small, small)}) {
      REQUIRE(rough_joints(spine) == 1);
      const auto [mended, change] = mend(spine);
      CHECK(rough_joints(mended) == 0);
      CHECK(change == near(largest_move(spine, mended), 0.02));
      CHECK(change < 1.5 * to_double(small));
      CHECK(start_of(mended) == start_of(spine));
      CHECK(end_of(mended) == end_of(spine));
    }
  }
}

TEST_CASE("smooth spines, corners and real gaps come through as they are") {
  for (const Spine spine : {two_cubics(0, 0), two_cubics(0, q("0.1")), two_cubics(q("0.1"), 0)}) {
    const auto [mended, change] = mend(Tube(spine, q("0.1")));
    CHECK(mended.spine().nurbs() == spine.nurbs());
    CHECK(change == 0);
  }
  CHECK(mend(Spine(two_cubics(q("1e-9"), q("1e-9"))), MendTolerance{}).largest_change == 0);
  CHECK(rough_joints(mend(Spine(two_cubics(q("0.1"), 0)), MendTolerance{0.2, 0.2}).shape) == 0);
  const Spine one_degree =
      chained({line_segment({0, 0, 0}, {10, 0, 0}), line_segment({10, 0, 0}, {11, q("0.0175"), 0})});
  CHECK(rough_joints(mend(one_degree).shape) == 1);
}

TEST_CASE("a rounded loop closes, with rational, irrational or repeated control points") {
  const Algebraic w = sqrt(Algebraic(2)) / 2;
  const Spine circle = NurbsCurve{2,
                                  {0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4},
                                  {{1, 0, 0},
                                   {1, 1, 0},
                                   {0, 1, 0},
                                   {-1, q("1.001"), 0},
                                   {-1, 0, 0},
                                   {-1, -1, 0},
                                   {0, -1, 0},
                                   {1, -1, 0},
                                   {1, q("-1e-5"), q("1e-6")}},
                                  {1, w, 1, w, 1, w, 1, w, 1}};
  const Spine mended = mend(circle).shape;
  CHECK(mended.is_closed());
  CHECK(rough_joints(mended) == 0);
  CHECK(quadrature_length(mended) == near(2 * pi, 1e-3));

  NurbsCurve resting = two_cubics(0, q("0.001"));
  resting.points[5] = resting.points[4];
  resting.points[6] = {5, q("1.001"), 0};
  const Curve after = mend(Spine(resting)).shape.spans()[1].curve();
  const Point before = value_at(derivative(mend(Spine(resting)).shape.spans()[0].curve()), 1);
  CHECK(value_at(derivative(after), 0) == Point{});
  CHECK(cross(before, value_at(derivative(derivative(after)), 0)) == Point{});
}

TEST_CASE("a rounded point on a straight leg is put back on it, and a shallow corner stays") {
  const auto legs = [](const char* y) {
    return Spine(NurbsCurve{1, {0, 0, 1, 2, 3, 3}, {{0, 0, 0}, {100, q(y), 0}, {300, 100, 0}, {300, 0, 0}}});
  };
  const auto [straightened, change] = mend(legs("33.33"));
  CHECK(span_kinds(straightened) == "lll");
  CHECK(rough_joints(straightened) == 1);
  CHECK(change == near(0.01 / std::sqrt(10)));
  CHECK(mend(legs("33")).largest_change == 0);
}

TEST_CASE("a rounded bend between two lines stays one exact arc") {
  const Spine bend = chained({line_segment({-7, q("-4.04"), 0}, {0, 0, 0}),
                              chord_arc({0, 0, 0}, {q("-1.5"), q("5.6"), 0}, 2.62),
                              line_segment({q("-1.5"), q("5.6"), 0}, {-9, q("5.61"), 0})});
  REQUIRE(rough_joints(bend) == 2);
  const auto [mended, change] = mend(bend);
  REQUIRE(span_kinds(mended) == "laal");
  CHECK(rough_joints(mended) == 0);
  CHECK(circle_radius_squared(mended.spans()[1]) == circle_radius_squared(mended.spans()[2]));
  CHECK(to_double(circle_radius_squared(mended.spans()[1])) == near(9, 0.01));
  CHECK(change < 0.02);
}

TEST_CASE("rounded chains of lines and arcs in space stay lines and exact arcs, with bounded digits") {
  Random random(5);
  for (int trial = 0; trial < 10; ++trial) {
    const auto rounded = [](const Vec3<double>& v) {
      return v.map([](double x) { return Algebraic(Rational(std::lround(1e4 * x), 10'000)); });
    };
    Vec3<double> at{}, heading{1, 0, 0};
    std::vector<NurbsCurve> curves;
    long lines = 0;
    for (int i = 0; i < 20; ++i) {
      const bool straight = i % 2 == 0 && random.integer(0, 2) > 0;
      const Vec3<double> side = normalized(cross(heading, {random.real(-1, 1), random.real(-1, 1), 1}));
      const double turn = straight ? 0 : random.real(0.1, 2.7);
      const Vec3<double> chord = std::cos(turn) * heading + std::sin(turn) * side,
                         next = at + random.real(2, 5) * chord;
      curves.push_back(straight ? line_segment(rounded(at), rounded(next))
                                : detail::tangent_arc(rounded(at), rounded(heading), rounded(next)));
      heading = 2 * dot(heading, chord) * chord - heading;
      at = next;
      lines += straight ? 1 : 0;
    }
    const auto [mended, change] = mend(chained(curves));
    CHECK(rough_joints(mended) == 0);
    CHECK(std::ranges::count(span_kinds(mended), 'l') == lines);
    CHECK(std::ranges::count(span_kinds(mended), 's') == 0);
    CHECK(change < 0.01);
    for (const Span& span : mended.spans()) CHECK(span.numerator.x.bits() < 4000);
  }
}

TEST_CASE("the radius and its slope are mended, and a real step or kink is not") {
  const auto tube = [](const char* at_joint, const char* after) {
    return Tube::with_control_radii(two_cubics(0, q("1e-4")), {q("0.2"), q("0.2"), q("0.3"), q("0.4"),
                                                               q(at_joint), q(after), q("0.5"), q("0.5")});
  };
  for (const Tube& rounded : {tube("0.4001", "0.5001"), tube("0.4", "0.501"), tube("0.399", "0.502")}) {
    const auto [mended, change] = mend(rounded);
    CHECK(rough_joints(mended) == 0);
    CHECK(change > 0);
    CHECK(change < 0.002);
    CHECK(mended.radius(0) == q("0.2"));
  }
  CHECK(rough_joints(mend(tube("0.45", "0.55")).shape) == 1);
  CHECK(rough_joints(mend(tube("0.4", "0.3")).shape) == 1);
}

TEST_CASE("mending honours the budget") {
  CHECK_THROWS_AS(mend(Spine(two_cubics(0, q("1e-4"))), {}, Budget::seconds(0)), BudgetError);
}
