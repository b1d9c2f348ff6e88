#include "support/test.hpp"

#include <canal/surfaces/certify/envelope.hpp>
#include <canal/surfaces/certify/pythagorean.hpp>
#include <canal/surfaces/pythagorean/curves.hpp>

namespace canal::test {
namespace {

/// Both envelopes touch the circles, and they are returned.
std::array<Curve, 2> checked_envelopes(const SphereFamily& circles) {
  CHECK(is_re(circles).proved());
  std::array<Curve, 2> envelopes = planar_envelope(circles).branches();
  for (const Curve& x : envelopes) CHECK(corresponds_in_parameter(x, circles).proved());
  CHECK((envelopes[0] != envelopes[1]));
  return envelopes;
}

void check_ph(const PhPointForm& x) {
  CHECK(is_ph(x.curve).proved());
  CHECK(dot(x.tangent, x.tangent) == 1);
  CHECK((derivative(x.curve) == x.speed * x.tangent));
}

void check_mph(const MphCurve& y) {
  CHECK(is_mph(y.axis, y.radius).proved());
  CHECK(dot(derivative(y.axis), derivative(y.axis)) - pow(derivative(y.radius), 2) == y.speed * y.speed);
  for (const Curve& x : checked_envelopes(y.circles())) CHECK(is_ph(x).proved());
}

TEST_CASE("PH curves and their offsets") {
  const Polynomial t = Polynomial::variable();
  CHECK((ph_curve(1, t).curve == parse_curve("t - t^3/3, t^2")));  // Tschirnhausen's cubic
  const PhPointForm circle = rational_ph_curve(1, t, 3 * (1 + t * t));
  CHECK(dot(circle.curve, circle.curve) == 9);
  CHECK(dot(circle.offset(2).curve, circle.offset(2).curve) == 25);

  Random random(1);
  for (long degree = 1; degree <= 3; ++degree) {
    const Polynomial k = random.polynomial(degree), l = random.polynomial(degree);
    const RationalFunction g(random.polynomial(3), random.polynomial(1));
    const PhPointForm rational = rational_ph_curve(k, l, g);
    CHECK(2 * k * l * rational.curve.x + (k * k - l * l) * rational.curve.y == g);
    for (const PhPointForm& x : {ph_curve(k, l, random.polynomial(1)), rational}) {
      check_ph(x);
      const PhPointForm offset = x.offset(q("1/3"));
      check_ph(offset);
      CHECK(corresponds_in_parameter(offset.curve, SphereFamily{x.curve, q("1/9")}).proved());
    }
  }
}

TEST_CASE("MPH curves have PH envelopes") {
  Random random(2);
  for (long degree = 1; degree <= 2; ++degree) {
    const auto any = [&] { return random.polynomial(degree); };
    const std::array p{any(), any(), any(), any()};
    check_mph(mph_curve(p[0], p[1], p[2], p[3]));
    const PhPointForm boundary = ph_curve(p[0], p[1]);
    const MphCurve y = mph_curve(boundary, p[2]);
    check_mph(y);
    CHECK(std::ranges::count(checked_envelopes(y.circles()), boundary.curve) == 1);
    CHECK(mph_curve(boundary, p[2] * boundary.speed).axis.x.is_polynomial());  // (2.25)
  }
}

TEST_CASE("RE curves have rational envelopes, although their radius is not rational") {
  Random random(3);
  for (long degree = 1; degree <= 2; ++degree) {
    const auto any = [&] { return random.polynomial(degree); };
    const std::array p{any(), any(), any(), any()};
    const Curve x{antiderivative(p[0] * p[3]), antiderivative(p[1] * p[3]), 0};
    const SphereFamily y = re_curve(p[0], p[1], p[2], p[3]), same = re_curve(x, {p[2], p[3]});
    CHECK((y.spine == same.spine && y.radius_squared == same.radius_squared));
    CHECK(std::ranges::count(checked_envelopes(y), x) == 1);
    CHECK(is_square(MultiRationalFunction::in_variable(y.radius_squared, 0)).refuted());
  }
  checked_envelopes(re_curve(parse_curve("t, 1/t"), RationalFunction::parse("1/(2 + t)")));
}

TEST_CASE("the envelopes of a parabola's circles need a square root") {
  const Contour offsets = planar_envelope(SphereFamily::parse("t, t^2", "1"));
  CHECK(monic(offsets.radicand) == Polynomial::parse("t^2 + 1/4"));
  CHECK((offsets.middle == parse_curve("t, t^2")));
  CHECK(dot(offsets.spread, offsets.spread) * offsets.radicand == 1);
  CHECK(offsets.is_real({-9, 9}).proved());
  CHECK_REFUSED(offsets.branches(), "not rational");
  CHECK(planar_envelope(SphereFamily::parse("t, 0", "t^2")).is_real({0, 1}).witness() > q("1/2"));
  CHECK(!planar_envelope(SphereFamily::parse("t, 0", "2t")).is_rational());
}

TEST_CASE("a P-curve brings an orthogonal frame") {
  Random random(4);
  const PCurve x =
      p_curve({random.polynomial(2), random.polynomial(3), random.polynomial(1), random.polynomial(3)});
  const auto& [first, second] = x.perpendiculars;
  CHECK(dot(x.curve, x.curve) == x.norm * x.norm);
  CHECK((cross(x.curve, first) == x.norm * second && cross(first, second) == x.norm * x.curve));
  CHECK(is_ph(x.curve.map([](const Polynomial& p) { return RationalFunction(antiderivative(p)); })).proved());
}

TEST_CASE("generators that give no curve are refused") {
  const Polynomial t = Polynomial::variable();
  CHECK_REFUSED(ph_curve(0, 0), "both be zero");
  CHECK_REFUSED(ph_curve(1, t, 0), "single point");
  CHECK_REFUSED(rational_ph_curve(t, 2 * t, 1), "parallel");
  CHECK_REFUSED(mph_curve(0, 0, t, 1), "single point");
  CHECK_REFUSED(re_curve(parse_curve("t, t, t"), 1), "plane z = 0");
  CHECK_REFUSED(planar_envelope(SphereFamily::parse("1, 2", "t")), "do not move");
  CHECK_REFUSED(p_curve({}), "all be zero");
}

}  // namespace
}  // namespace canal::test
