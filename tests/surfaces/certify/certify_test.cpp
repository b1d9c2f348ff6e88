#include "support/test.hpp"

#include <canal/surfaces/certify/envelope.hpp>
#include <canal/surfaces/constructions/known_curve.hpp>

namespace canal::test {
namespace {

using Function = MultiRationalFunction;

RationalFunction in_t(std::string_view text) { return RationalFunction::parse(text); }
Function in_t_u(std::string_view text) { return Function::parse(text, {"t", "u"}); }
Function in_u_v(std::string_view text) { return Function::parse(text, {"u", "v"}); }

void check_root(const SquareVerdict& verdict, const Function& root) {
  REQUIRE(verdict.proved());
  CHECK(verdict.proof().value == root * root);
  CHECK((verdict.proof().root == root || verdict.proof().root == -root));
}

void check_factor(const SquareVerdict& verdict, const Function& factor) {
  REQUIRE(verdict.refuted());
  const SquareForm& form = verdict.witness();
  CHECK((form.factor / factor).is_constant());
  CHECK(sign(constant_value(form.factor / factor)) == 1);
  CHECK(form.value == form.factor * form.root * form.root);
}

constexpr std::string_view enneper = "u - u^3/3 + u v^2, v - v^3/3 + v u^2, u^2 - v^2";

TEST_CASE("PH, MPH and RE curves are decided over the reals") {
  check_root(is_ph(parse_curve("3t^2, t^3 - 3t")), in_t_u("3t^2 + 3"));
  check_root(is_ph(parse_curve("t, t^2, 2t^3/3")), in_t_u("2t^2 + 1"));
  check_root(is_ph(parse_curve("t, t, t")), in_t_u("sqrt(3)"));
  check_root(is_ph(parse_curve("sqrt(3) t^2, t - t^3")), in_t_u("3t^2 + 1"));
  check_root(is_ph(parse_curve("2t/(1 + t^2), (1 - t^2)/(1 + t^2)")), in_t_u("2/(1 + t^2)"));
  check_factor(is_ph(parse_curve("t^2, t^3")), in_t_u("9t^2 + 4"));
  check_factor(is_ph(parse_curve("t, sqrt(2) t^2 + t")), in_t_u("1 + (2 sqrt(2) t + 1)^2"));
  // The same cusp is PH in another parameter: the verdict is about the parametrization.
  const RationalFunction s = in_t("(t^2 - 1)/(3t)");
  CHECK(is_ph({s * s, s * s * s, 0}).proved());

  check_root(is_mph(parse_curve("-3t^2, t^3 - 3t, t"), in_t("t^3 + 3t")), 1);
  check_root(is_mph(parse_curve("t, 0"), in_t("t")), 0);
  check_factor(is_mph(parse_curve("t, 0"), in_t("2t")), -1);
  check_factor(is_mph(parse_curve("t, t^2"), in_t("t/2")), in_t_u("16t^2 + 3"));

  // [Bizzarri, Lavicka & Kosinka 2016, (8)] for x = (t, t^2) and f = t
  const SphereFamily re = SphereFamily::parse("t + 2t^2, t^2 - t", "t sqrt(1 + 4t^2)");
  check_root(is_re(re), in_t_u("2t (1 + 4t^2 + 2t)"));
  check_factor(is_re(SphereFamily::parse("t, 0", "sqrt(t)")), in_t_u("4t - 1"));
  check_factor(is_square(in_t_u("t^2/u^3")), in_t_u("u"));
  CHECK_REFUSED(is_ph(parse_curve("1, 2")), "does not move");
}

TEST_CASE("PN, MOS and RE surfaces") {
  check_root(is_pn(parse_surface(enneper)), in_u_v("(1 + u^2 + v^2)^2"));
  check_root(is_pn(parse_surface("u, v, u + v")), in_u_v("sqrt(3)"));
  check_factor(is_pn(parse_surface("u, v, u^2 + v^2")), in_u_v("1 + 4u^2 + 4v^2"));
  CHECK_REFUSED(is_pn(parse_surface("u + v, (u + v)^2, 1")), "not a surface");
  CHECK_REFUSED(is_pn(parse_surface("u, v, u^65")), "limit");
  CHECK(is_pn(parse_surface(enneper), Budget::seconds(1e-9)).undecided());

  // [ibid., (44) and (47)]: spheres that touch a PN surface, and spheres that touch any rational one.
  const auto normal = [](const RationalSurface& x) { return cross(derivative(x, 0), derivative(x, 1)); };
  const Function f = in_u_v("u + v^2");
  const RationalSurface pn = parse_surface(enneper), medial = pn + f / in_u_v("(1 + u^2 + v^2)^2") * normal(pn);
  CHECK(is_mos(medial, f).proved());
  CHECK(is_re(medial, f * f).proved());
  CHECK(is_mos(medial, 2 * f).refuted());
  const RationalSurface saddle = parse_surface("u, v, u v"), n = normal(saddle);
  CHECK(is_re(saddle + f * n, f * f * dot(n, n)).proved());
  CHECK(is_re(saddle + f * n, f * dot(n, n)).refuted());
  check_root(is_mos(parse_surface("u, v, 0"), in_u_v("3u/5")), q("4/5"));
  check_factor(is_mos(parse_surface("u, v, 0"), in_u_v("u v")), in_u_v("1 - u^2 - v^2"));
}

TEST_CASE("a paraboloid is PSN along its parallels and no other lines") {
  const RationalSurface x = parse_surface("u, v, u^2 + v^2");
  check_root(is_psn(x, {in_t_u("2t/(1 + t^2)"), in_t_u("(1 - t^2)/(1 + t^2)")}), in_t_u("sqrt(5)"));
  const SquareVerdict parallels = is_psn(x, {in_t_u("2t u/(1 + t^2)"), in_t_u("u (1 - t^2)/(1 + t^2)")});
  REQUIRE(parallels.proved());
  CHECK(parallels.proof().factor == in_t_u("1 + 4u^2"));
  CHECK(is_psn(x, ParameterCurve::lines(0)).refuted());
  check_factor(is_psn(x, {in_t_u("t"), 0}), in_t_u("1 + 4t^2"));
  CHECK_REFUSED(is_psn(x, {1, in_t_u("u")}), "does not move");
  CHECK_REFUSED(is_psn(parse_surface("u, v, 1/v"), {in_t_u("t"), 0}), "pole");
  CHECK_REFUSED(is_psn(parse_surface("u, v^2, v^3"), {in_t_u("t"), 0}), "singular");
}

TEST_CASE("Bizzarri's example 4.1 is a canal surface that is PSN and not PN") {
  const SphereFamily spheres = SphereFamily::parse("t, 0, t", "sqrt(t^2 - 2t + 2)");
  const RationalSurface x = rotate_about_tangent(parse_curve("t, 1, 1"), spheres.spine);
  CHECK(x ==
        parse_surface("t u^2 - 2u + 2, 2(t - 1) u + u^2 - 2, 2t + u^2 + 2u", {"t", "u"}) / in_t_u("u^2 + 2"));
  check_factor(is_pn(x), in_t_u("t^2 - 2t + 2"));
  CHECK(is_pn(x).witness().value == in_t_u("4(t^2 - 2t + 2)/(u^2 + 2)^2"));
  CHECK(is_psn(x, ParameterCurve::lines(1)).proved());
  CHECK(is_psn(x, ParameterCurve::lines(0)).refuted());
  CHECK(is_envelope(x, spheres).proof().parameter == in_t_u("t"));

  const Rings circles = is_psn(spheres, {-5, 5}).proof();
  const RationalSurface spoke = x - in_variable(circles.directrix, 0);
  CHECK(dot(spoke, spoke) == Function::in_variable(circles.radius_squared, 0));
  CHECK(is_psn(SphereFamily::parse("t, 0", "sqrt(t)"), {0, 1}).witness() < q("1/4"));
  CHECK(is_psn(SphereFamily::parse("t, 0", "sqrt(t)"), {q("1/4"), 1}).proved());
  CHECK_REFUSED(is_psn(SphereFamily::parse("t, 0", "sqrt(1/t)"), {0, 1}), "pole");
}

TEST_CASE("Bizzarri's examples 3.12, 4.4 and 4.6") {
  CHECK(rotate_about_tangent(parse_curve("t^3, 0, t"), parse_curve("t^3, t, t")) ==
        parse_surface("9t^7 + t^3 (u^2 - 4) + 2t u, 2(9t^5 + t), t (u - 3t^2)^2", {"t", "u"}) /
            in_t_u("9t^4 + u^2 + 2"));

  const SphereFamily first = SphereFamily::parse("-3t^2, t^3 - 3t, t", "t^3 + 3t");
  const RationalSurface x =
      rotate_about_tangent(parse_curve("-t^2 (t^2 - 3)/(t^2 + 1), -4t^3/(t^2 + 1), t"), first.spine);
  check_root(is_pn(x),
             in_t_u("2t (t^2 + 3)(3t^4 + 12t^3 u + 18t^2 + 36t u - u^2 - 10)/(9t^4 + 18t^2 + u^2 + 10)^2"));
  CHECK(is_envelope(x, first).proved());

  const SphereFamily second =
      SphereFamily::parse("-6t^3 + 3t^2 + 9t, 2t^3 + 9t^2 - 3t - 3, 1", "-6t^3 + 3t + 3");
  const RationalSurface y = rotate_about_tangent(parse_curve("3t^2 + 3t, 2t^3 + 3t^2, 1"), second.spine);
  check_root(is_pn(y),
             in_t_u("54(t - 1)(2t^2 + 3)(2t^2 + 2t + 1)^2 (360t^4 - 720t^3 + 720t^2 - 360t + u^2 + 450)"
                    "/(360t^4 + u^2 + 90)^2"));
  CHECK(y.x.numerator().degree(0) == 7);
  CHECK(y.x.denominator().degree(0) == 4);
  CHECK(is_envelope(y, second).proved());
  CHECK(is_envelope(y, first).refuted());
}

TEST_CASE("an envelope is recognised in any parameters, and a near miss is not") {
  const SphereFamily spheres = SphereFamily::parse("t^3, t, t", "t");
  const RationalSurface x = rotate_about_tangent(parse_curve("t^3, 0, t"), spheres.spine);
  const auto sheared = x.map([](const Function& f) { return compose(f, {in_u_v("u - v"), in_u_v("u + 2v")}); });
  CHECK(is_envelope(sheared, spheres).proof().parameter == in_u_v("u - v"));
  CHECK(is_envelope(x, SphereFamily::parse("1/t^3, 1/t, 1/t", "1/t")).proof().parameter == in_u_v("1/u"));
  CHECK(is_envelope(x, SphereFamily::parse("t^3, t, t", "t + 1e-30")).refuted());

  const RationalSurface cylinder = parse_surface("u, 2v/(1 + v^2), (1 - v^2)/(1 + v^2)");
  CHECK(is_envelope(cylinder, SphereFamily::parse("t^3, 0", "1")).proof().equation ==
        MultiPolynomial::parse("x - z^3"));
  // Each of these spheres holds a circle of the cylinder, but crosses it there.
  const auto crossing = is_envelope(cylinder, SphereFamily::parse("t + 1, 0", "sqrt(2)"));
  const Point stray = crossing.witness().point;
  CHECK(stray.y * stray.y + stray.z * stray.z == 1);
  // The sphere at a cusp satisfies both equations, and is not the envelope.
  CHECK(is_envelope(parse_surface("2u, 2v, u^2 + v^2 - 1") / in_u_v("u^2 + v^2 + 1"),
                    SphereFamily::parse("t^2, t^3", "1"))
            .refuted());
}

TEST_CASE("correspondence in parameter") {
  const SphereFamily spheres = SphereFamily::parse("2t, t, t^2", "1 - t");  // example 3.13
  for (const char* contour : {"2t, 1, t^2", "(6t + 4)/5, (8t - 3)/5, t^2"}) {
    CHECK(corresponds_in_parameter(parse_curve(contour), spheres.spine).proved());
    CHECK(corresponds_in_parameter(parse_curve(contour), spheres).proved());
  }
  CHECK(corresponds_in_parameter(parse_curve("2t + 2, 1, (t + 1)^2"), spheres.spine).witness() ==
        in_t("4t^2 + 6t + 6"));
  CHECK(corresponds_in_parameter(parse_curve("2t, t, t^2 + 1 - t"), spheres).witness() ==
        in_t("(2t - 1)(1 - t)"));
  CHECK(corresponds_in_parameter(parse_curve("2t, t, t^2 + 1"), spheres).witness() == in_t("2t - t^2"));
  CHECK_REFUSED(rotate_about_tangent(parse_curve("2t + 2, 1, (t + 1)^2"), spheres.spine),
                "does not correspond");
}

}  // namespace
}  // namespace canal::test
