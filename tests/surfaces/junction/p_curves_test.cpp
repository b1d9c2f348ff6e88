#include "support/test.hpp"

#include <canal/surfaces/blend/p_curves.hpp>

using namespace canal;
using namespace canal::test;

namespace {

using Number = Complex<Algebraic>;

Number value_at(const PCurveArc& arc, const Rational& t) {
  const auto x = arc.curve();
  return {x.re(t), x.im(t)};
}

Number slope_at(const PCurveArc& arc, const Rational& t) {
  const auto x = arc.curve();
  return {derivative(x.re)(t), derivative(x.im)(t)};
}

}  // namespace

TEST_CASE("P-curves and P-biarcs interpolate, and have a polynomial norm") {
  Random random(5);
  const auto number = [&] {
    return Number(random.integer(1, 4) * (2 * random.integer(0, 1) - 1), random.integer(-3, 3));
  };
  for (int i = 0; i < 6; ++i) {
    PCurveEnds ends{number(), number(), number(), number()};
    if (i == 0) ends.end = -ends.start;
    const Winding winding = i % 2 ? Winding::longer : Winding::shorter;
    const PCurveArc whole = interpolate_p_curve(ends, winding);
    const auto arcs = interpolate_p_biarc(ends, q("1/3"), winding);
    for (const PCurveArc* first : {&whole, &arcs[0]}) {
      CHECK(value_at(*first, 0) == ends.start);
      CHECK(slope_at(*first, 0) == ends.start_tangent);
    }
    for (const PCurveArc* last : {&whole, &arcs[1]}) {
      CHECK(value_at(*last, 1) == ends.end);
      CHECK(slope_at(*last, 1) == ends.end_tangent);
    }
    CHECK(value_at(arcs[0], q("1/3")) == value_at(arcs[1], q("1/3")));
    CHECK(slope_at(arcs[0], q("1/3")) == slope_at(arcs[1], q("1/3")));
    CHECK(norm(arcs[0].curve()) == pow(arcs[0].norm(), 2));
    CHECK(arcs[0].curve().re.degree() <= 4);
  }
}

TEST_CASE("the shorter P-curve keeps away from the origin, on either side of the negative axis") {
  const Number tangent(0, q("-0.2"));
  const PCurveEnds ends{{-1, q("0.1")}, tangent, {-1, q("-0.1")}, tangent};
  const auto middle = [&](Winding winding) {
    return to_double(value_at(interpolate_p_curve(ends, winding), q("1/2")).re);
  };
  CHECK(middle(Winding::shorter) == doctest::Approx(-1).epsilon(1e-3));
  CHECK(std::abs(middle(Winding::longer)) < 0.01);
}

TEST_CASE("P-curves refuse the origin, and biarcs a join at an end") {
  CHECK_REFUSED(interpolate_p_curve({1, 1, 0, 1}), "origin");
  CHECK_REFUSED(interpolate_p_biarc({1, 1, 2, 1}, 1), "between 0 and 1");
}
