#include "support/test.hpp"

#include <canal/surfaces/certify/implicitize.hpp>
#include <canal/surfaces/constructions/known_curve.hpp>

namespace canal::test {
namespace {

MultiPolynomial poly(std::string_view text) { return MultiPolynomial::parse(text, {"x", "y", "z", "d"}); }

ImplicitEquation equation(std::string_view spine, std::string_view radius, const Algebraic& distance = 0) {
  return implicitize(parse_curve(spine), Surd::parse(radius, {"t"}), distance);
}

bool vanishes_on(const MultiPolynomial& f, const RationalSurface& x) {
  return compose(MultiRationalFunction(f), {x.x, x.y, x.z}) == 0;
}

constexpr std::string_view circle = "2(1 - t^2)/(1 + t^2), 4t/(1 + t^2)";

TEST_CASE("Bizzarri's examples 3.7 and 3.13 come back from their spines") {
  CHECK(
      equation("0, t, t^2", "t^2/2 + 1/4").polynomial ==
      poly("2304 x^6 + 6912 x^4 y^2 + 768 x^4 z^2 + 4608 x^4 z - 1296 x^4 + 6912 x^2 y^4 + 1536 x^2 y^2 z^2 - "
           "4608 x^2 y^2 z + 2592 x^2 y^2 - 1280 x^2 z^4 + 3072 x^2 z^3 + 1632 x^2 z^2 - 1440 x^2 z + 216 x^2 "
           "+ 2304 y^6 + 768 y^4 z^2 - 9216 y^4 z - 1296 y^4 - 1280 y^2 z^4 - 8704 y^2 z^3 + 4512 y^2 z^2 + "
           "288 y^2 z - 216 y^2 + 256 z^6 - 1536 z^5 + 2672 z^4 - 1056 z^3 - 24 z^2 + 72 z - 9 "));
  CHECK(
      equation("2t, t, t^2", "1 - t").polynomial ==
      poly("16 x^6 + 48 x^4 y^2 + 16 x^4 z^2 - 160 x^4 z - 32 x^4 - 288 x^3 y z - 288 x^3 y + 288 x^3 z + 288 "
           "x^3 + 48 x^2 y^4 + 32 x^2 y^2 z^2 - 104 x^2 y^2 z - 280 x^2 y^2 + 144 x^2 y z + 1008 x^2 y - 128 "
           "x^2 z^3 + 480 x^2 z^2 - 168 x^2 z - 776 x^2 - 288 x y^3 z + 360 x y^3 + 288 x y^2 z + 72 x y^2 - "
           "256 x y z^3 + 384 x y z^2 + 672 x y z - 1480 x y + 256 x z^3 - 384 x z^2 - 672 x z + 1048 x + 16 "
           "y^6 + 16 y^4 z^2 + 56 y^4 z - 59 y^4 + 144 y^3 z - 180 y^3 + 64 y^2 z^3 + 192 y^2 z^2 - 672 y^2 z "
           "+ 334 y^2 + 128 y z^3 - 192 y z^2 - 336 y z + 524 y + 256 z^4 - 704 z^3 + 240 z^2 + 808 z - 635 "));
}

TEST_CASE("cones, cylinders, tori and their offsets have their closed forms") {
  CHECK(equation("t, 0, 0", "sqrt(2)", 1).polynomial == poly("y^2 + z^2 - (1 + sqrt(2))^2"));
  CHECK(equation("0, 0, 5t", "3t").polynomial == poly("16x^2 + 16y^2 - 9z^2"));
  CHECK(equation("0, 0, t", "sqrt(t + 1/4)").polynomial == primitive(poly("x^2 + y^2 - z - 1/2")));
  const MultiPolynomial torus = poly("(x^2 + y^2 + z^2 + 4 - (1 + d)^2)^2 - 16 (x^2 + y^2)");
  CHECK(implicitize_offsets(parse_curve(circle), {1}).polynomial == torus);
  CHECK(equation(circle, "1", q("-1/2")).polynomial == primitive(substitute(torus, 3, q("-1/2"))));
  // The spheres through that circle have no envelope, but its tori are their offsets.
  CHECK(equation("0, 0, t", "sqrt(t^2 + 4)", 1).polynomial == substitute(torus, 3, 0));
}

TEST_CASE("extraneous factors are removed") {
  // The sphere at a cusp of the spine is a factor of the discriminant.
  const ImplicitEquation cusp = equation("t^2, t^3", "1");
  REQUIRE(cusp.extraneous.size() == 1);
  CHECK(cusp.extraneous[0].polynomial == poly("x^2 + y^2 + z^2 - 1"));
  CHECK(vanishes_on(cusp.polynomial, canal_from_normal(parse_curve("t^2, t^3"), 1, {0, 0, 1}).surface()));
  // A spine that is traced several times gives a power of the equation, and spheres where it turns back.
  CHECK(equation("t^3 - t, 0, 0", "1").polynomial == poly("y^2 + z^2 - 1"));
  CHECK(equation("t^2 + sqrt(2) t, 0, 0", "1").polynomial == poly("y^2 + z^2 - 1"));
  CHECK(equation("0, t^2 + t, (t^2 + t)^2", "(t^2 + t)^2/2 + 1/4").polynomial ==
        equation("0, t, t^2", "t^2/2 + 1/4").polynomial);
}

TEST_CASE("the equation vanishes on a parametrization that was found another way") {
  const RationalCanal canal = canal_tangent_to_plane(parse_curve("t, sqrt(2) t^2, 1 + t^2"));
  const Surd radius{MultiRationalFunction::in_variable(canal.radius, 0)};
  const MultiPolynomial offsets = implicitize_offsets(canal.spine, radius).polynomial;
  CHECK(vanishes_on(implicitize(canal.spine, radius).polynomial, canal.surface()));
  CHECK(vanishes_on(substitute(offsets, 3, 2), canal.surface(2)));
  CHECK(!vanishes_on(substitute(offsets, 3, 2), canal.surface(-2)));
  CHECK(vanishes_on(equation("t, 0, t", "sqrt(t^2 - 2t + 2)").polynomial,
                    rotate_about_tangent(parse_curve("t, 1, 1"), parse_curve("t, 0, t"))));
}

TEST_CASE("spheres without a real envelope are refused") {
  CHECK_REFUSED(equation("t, 0, 0", "2t"), "not real for any t");
  CHECK_REFUSED(equation("t, 0, 0", "sqrt(-1 - t^2)"), "not real for any t");
  CHECK_REFUSED(equation("t, 0, 0", "t"), "only a curve");
  CHECK_REFUSED(equation("t, t^2", "1", -1), "only a curve");
  CHECK_REFUSED(equation("t^2, 0, 0", "sqrt(t^4 + 1)"), "pass through one circle");
  CHECK_REFUSED(equation("1, 2, 3", "t"), "does not move");
  CHECK_REFUSED(equation("t, t^2, t^200", "1"), "limit");
  CHECK_THROWS_AS(implicitize(parse_curve("t, t^2, t^20"), {1}, 0, Budget::seconds(1e-3)), BudgetError);
}

}  // namespace
}  // namespace canal::test
