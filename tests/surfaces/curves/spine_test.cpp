#include "support/test.hpp"

#include <canal/surfaces/curves/tube.hpp>

namespace canal::test {
namespace {

/// A B-spline by its recursive definition.
Rational basis(const std::vector<Rational>& knots, long i, long degree, const Rational& t) {
  if (degree == 0) return knots[i] <= t && t < knots[i + 1] ? 1 : 0;
  const auto ramp = [&](long j) {
    return knots[j + degree] == knots[j] ? 0 : (t - knots[j]) / (knots[j + degree] - knots[j]);
  };
  return ramp(i) * basis(knots, i, degree - 1, t) + (1 - ramp(i + 1)) * basis(knots, i + 1, degree - 1, t);
}

TEST_CASE("spans and radii agree with the definition of a NURBS curve") {
  Random random(31);
  for (int round = 0; round < 40; ++round) {
    NurbsCurve curve{random.integer(1, 4), {random.rational()}};
    std::vector<Algebraic> radii;
    const long count = curve.degree + 5;
    for (long i = 0; i < count + curve.degree; ++i) {
      curve.knots.push_back(curve.knots.back() +
                            (i % 3 == 0 && round % 4 < 2 ? 0 : Rational(random.integer(1, 3), 2)));
    }
    for (long i = 0; i < count; ++i) {
      curve.points.push_back(
          {random.rational(), random.rational(), round % 5 == 0 ? sqrt(Algebraic(2)) * i : 1});
      radii.emplace_back(random.rational());
      if (round % 2 == 0) curve.weights.emplace_back(abs(random.rational()) + 1);
    }
    const Tube tube = Tube::with_control_radii(curve, radii);
    for (const char* s : {"0", "2/7", "9/10"}) {
      const Rational t = tube.spine().interval().at(q(s));
      Point point;
      Algebraic radius, total;
      for (long i = 0; i < count; ++i) {
        const Algebraic w =
            basis(curve.knots, i, curve.degree, t) * (curve.weights.empty() ? 1 : curve.weights[i]);
        point = point + w * curve.points[i];
        radius += w * radii[i];
        total += w;
      }
      CHECK(tube.spine()(t) == point / total);
      CHECK(tube.radius(t) == radius / total);
      CHECK(tube.offset(2).radius(t) == radius / total + 2);
    }
  }
}

TEST_CASE("a spine and its radius share a denominator") {
  const TubeSpan span = Tube::parse("1/(t-3), t", "1/(t-2)", {0, 1}).span(0);
  CHECK(span.denominator.degree() == 2);
  CHECK(span.denominator(0) > 0);
  CHECK(RationalFunction(span.radius, span.denominator) == RationalFunction::parse("1/(t-2)"));
  CHECK(Spine::parse("t(1-t), t^2(1-t)").is_closed());
}

TEST_CASE("malformed spines are refused with the cause") {
  CHECK_REFUSED(Spine::parse("t, 1/(2t^2-1)"), "spine has a pole at t = 0.7071067812");
  CHECK_REFUSED(Tube::parse("t, 0", "1/(t-3)", {0, 3}), "radius has a pole at t = 3");
  CHECK_REFUSED(Spine::parse("t"), "2 or 3 coordinates");
  CHECK_REFUSED(Spine::parse("t, t", {1, 0}), "lower to a higher");
  CHECK_REFUSED(Spine::parse("t, t^65"), "above the limit");
  const std::vector<Point> points{{0, 0, 0}, {1, 0, 0}, {1, 1, 0}};
  CHECK_REFUSED(Spine(NurbsCurve{2, {0, 0, 1, 1}, points}), "needs 6 knots, not 4");
  CHECK_REFUSED(Spine(NurbsCurve{2, {0, 0, 1, 0, 1, 1}, points}), "knots[3]");
  CHECK_REFUSED(Spine(NurbsCurve{2, {0, 0, 0, 0, 0, 0}, points}), "no interval");
  CHECK_REFUSED(Spine(NurbsCurve{3, {0, 0, 0, 0, 1, 1, 1}, points}), "at least 4 points");
  CHECK_REFUSED(Spine::bezier(points, {1, 0, 1}), "weights[1]");
  CHECK_REFUSED(Tube::with_control_radii(*Spine::bezier(points).nurbs(), {1}), "3 radii, not 1");
  CHECK_REFUSED(Spine::bezier(points)(2), "outside");
}

}  // namespace
}  // namespace canal::test
