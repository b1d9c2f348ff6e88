#include "support/test.hpp"

#include <canal/surfaces/certify/envelope.hpp>
#include <canal/surfaces/constructions/known_curve.hpp>
#include <canal/surfaces/constructions/squares_pipe.hpp>
#include <canal/surfaces/constructions/stereographic.hpp>

#include <numbers>

namespace canal::test::constructions_test {
namespace {

using Function = MultiRationalFunction;

RationalFunction in_t(std::string_view text) { return RationalFunction::parse(text); }

void check_canal(const RationalCanal& canal) {
  CHECK(dot(canal.normal, canal.normal) == 1);
  CHECK(is_envelope(canal.surface(), SphereFamily::with_radius(canal.spine, canal.radius)).proved());
  CHECK(is_envelope(canal.surface(2), SphereFamily::with_radius(canal.spine, canal.radius + 2)).proved());
}

bool touches_along(const RationalCanal& canal, const Curve& f) {
  return corresponds_in_parameter(f, SphereFamily::with_radius(canal.spine, canal.radius)).proved();
}

TEST_CASE("one curve gives the whole surface by reflection or rotation") {
  const SphereFamily spheres = SphereFamily::parse("2t, t, t^2", "1 - t");
  const Curve c = parse_curve("2t, 1, t^2");
  CHECK(is_envelope(reflect_about_tangent(c, spheres.spine), spheres).proved());
  const RationalSurface even = rotate_about_tangent(c, spheres.spine, in_t("2t/(1 - t^2)"));
  CHECK(is_envelope(even, spheres).proved());
  CHECK(even.map([](const Function& f) { return substitute(f, 1, 1); }) == in_variable(c, 0));
  check_canal(canal_from_normal(parse_curve("0, 0, 5t"), in_t("3t"), {q("4/5"), 0, q("-3/5")}));
  CHECK_REFUSED(canal_from_normal(spheres.spine, 1, {0, 2, 0}), "not a unit vector");
  CHECK_REFUSED(canal_from_normal(spheres.spine, 1, {0, 1, 0}), "not a normal");
  CHECK_REFUSED(reflect_about_tangent({}, parse_curve("t, 0")), "each circle is a point");
}

TEST_CASE("canal surfaces touch a plane, a sphere and a PN surface") {
  const RationalCanal on_floor = canal_tangent_to_plane(parse_curve("t, t^2, t^3 + 2"));
  check_canal(on_floor);
  Random random(5);
  for (const long k : {3, 5, 7}) {  // the pencil of planes has degree (k - 1)/2
    const RationalCanal canal =
        canal_tangent_to_plane({random.polynomial(k), random.polynomial(k), random.polynomial(k)});
    CHECK(canal.surface().x.degree(0) == 2 * k - 1);
    CHECK(is_pn(canal.surface()).proved());
  }
  CHECK(touches_along(on_floor, parse_curve("t, t^2, 0")));
  const RationalCanal on_slope = canal_tangent_to_plane(parse_curve("t, t^2, 0"), {1, 1, 1}, -3);
  check_canal(on_slope);
  CHECK(on_slope.radius == in_t("(t + t^2 + 3)/sqrt(3)"));

  const Curve f = parse_curve("2t, 2t^2, t^2 + t^4 - 1") / in_t("1 + t^2 + t^4");
  const RationalCanal on_sphere = canal_tangent_to_sphere(f, in_t("t + 1"));
  check_canal(on_sphere);
  CHECK(on_sphere.spine == in_t("t + 2") * f);
  CHECK(touches_along(on_sphere, f));
  CHECK_REFUSED(canal_tangent_to_sphere(f, 1, {1, 0, 0}), "does not lie on a sphere");

  const ParameterCurve diagonal{Function::variable(0), Function::variable(0)};
  const RationalCanal on_enneper = canal_tangent_to_surface(
      parse_surface("u - u^3/3 + u v^2, v - v^3/3 + v u^2, u^2 - v^2"), diagonal, in_t("t"));
  check_canal(on_enneper);
  const Curve contact = parse_curve("t + 2t^3/3, t + 2t^3/3, 0");
  CHECK(touches_along(on_enneper, contact));
  CHECK(on_enneper.spine - contact == in_t("t/(1 + 2t^2)") * parse_curve("-2t, 2t, 1 - 2t^2"));
  CHECK_REFUSED(canal_tangent_to_surface(parse_surface("u, v, u v"), diagonal, 1), "2*t^2 + 1 is not a square");
}

TEST_CASE("a cubic has a quadratic unit normal") {
  for (const char* spine :
       {"t, t^2, t^3", "t, t^2, 2t^3/3", "2t^3 - t^2 + 3t, -t^3 + 4t^2 + t, t^3 + 2t^2 - 5t",
        "t + t^3, t^2, t - t^2 + t^3", "t, t^2 + t^3", "t^3, 2t^3, 0"}) {
    CAPTURE(spine);
    const Curve m = parse_curve(spine);
    const auto [n, weight] = cubic_pipe_normal(m);
    CHECK(dot(n, n) == weight * weight);
    CHECK(dot(n, derivative(m).map([](const RationalFunction& f) { return f.numerator(); })) == 0);
    CHECK(weight != 0);
    CHECK(weight.degree() <= 2);
  }
  // Over Q(sqrt(2)) the field has degree 48.
  const Curve over_field = parse_curve("t + t^2, sqrt(2) t^2, t^3");
  const Weighted<Polynomial> large = cubic_pipe_normal(over_field);
  for (const long t : {-1, 0, 1, 2, 3}) {
    const Vec3<Ball> unit = large.vector.map([&](const Polynomial& p) { return to_ball(p(t), 128); }) /
                            to_ball(large.weight(t), 128);
    CHECK(magnitude(dot(unit, unit) - 1) < 1e-30);
    CHECK(magnitude(dot(unit, derivative(over_field).map([&](const RationalFunction& f) {
            return to_ball(f(t), 128);
          }))) < 1e-30);
  }
  const Curve twisted = parse_curve("t, t^2, t^3");
  const auto [n, weight] = cubic_pipe_normal(twisted);
  check_canal(canal_from_normal(twisted, 1, Curve{n.x, n.y, n.z} / weight));
  CHECK_REFUSED(cubic_pipe_normal(parse_curve("t, t^4")), "not a polynomial cubic");
}

TEST_CASE("the stereographic formulas are identities in the quotient ring, at any degree") {
  Random random(3);
  const auto holds = [](const Curve& m, const RationalFunction& r) {
    return is_unit_normal(stereographic_form(m, r), m, r).proved();
  };
  for (const long degree : {3, 4, 25}) {
    const Curve m{random.polynomial(degree), random.polynomial(degree), random.polynomial(degree)};
    CHECK(holds(m, random.polynomial(degree)));
    CHECK(holds(m / random.polynomial(degree), in_t("sqrt(2) t/(t^2 + 1)")));
  }
  CHECK(holds(parse_curve("t, t^2"), 1));
  CHECK(holds(parse_curve("t, 0"), 1));
  CHECK(holds(parse_curve("t, t, t"), in_t("-t")));

  const Curve m = parse_curve("t, t^2, t^3");
  StereographicForm form = stereographic_form(m, 1);
  CHECK(is_unit_normal(form, m, in_t("t/2")).refuted());
  form.f += 1;
  CHECK(is_unit_normal(form, m, 1).refuted());

  // (6.5) is (5.5) after (5.4): 3^2 + 4^2 + 4^2 - 2^2 = 6^2 + 1^2.
  const Vec3<Rational> dm{3, 4, 4};
  const auto [vector, weight] = homogeneous_normal<Rational>(dm, 2, 6, 1, {2, 7});
  CHECK(vector / weight == stereographic_normal<Rational>(dm, 2, 6, 1, q("2/7")));
}

/// Maekawa's spines of section 5.6, of degree 3 and 4.
Curve maekawa(std::size_t degree) {
  std::vector<Point> points{{2, -3, 0}, {4, q("1.5"), 2}, {7, 4, 4}, {10, 2, 6}, {15, 3, 10}};
  points.resize(degree + 1);
  return Spine::bezier(points).spans().front().curve();
}

TEST_CASE("each pair of squares gives a pipe, in two half circles") {
  const Curve m = maekawa(3);
  const auto pipes = squares_pipes(m, q("1/2"));
  REQUIRE(pipes.size() == 4);
  CHECK(pipes[0].squares.sum() == Polynomial::parse("65.25t^4 + 144t^3 - 58.5t^2 - 252t + 254.25"));
  CHECK(squares_pipes(maekawa(4), 1).size() == 8);

  const Rational t = q("1/3");
  for (const Curve& spine : {m, parse_curve("t, t^2"), parse_curve("t, t^2, t^3") / in_t("1 + t^2")}) {
    const auto at_t = [&](const RationalFunction& f) { return to_ball(f(t), 128); };
    for (const SquaresPipe& pipe : squares_pipes(spine, q("1/2"))) {
      const auto spoke = [&](const Rational& v, long c) { return pipe.point(t, v, c) - spine.map(at_t); };
      const auto is = [](const Ball& x, const Rational& value) {
        return x.contains(value) && x.radius() < 1e-25;
      };
      const Vec3<Ball> tangent = derivative(spine).map(at_t), one = spoke(q("0.9"), 24),
                       other = spoke(q("0.9"), -24);
      CHECK(is(dot(one, one), q("1/4")));
      CHECK(is(dot(one, tangent), 0));
      // The halves share their ends, and lie on either side of the chord between those.
      CHECK(is(length(spoke(1, 24) - spoke(1, -24)) * length(spoke(1, 24) - spoke(1, -24)), 0));
      const auto side = [&](const Vec3<Ball>& x) {
        return dot(tangent, cross(spoke(1, 24) - spoke(0, 24), x - spoke(0, 24)));
      };
      CHECK(is_negative(side(one) * side(other)));
    }
  }
}

/// The same integral for the line u = tan(angle / 2), from finite differences of enclosed points.
double torsion_by_differences(const SquaresPipe& pipe, double angle) {
  const Rational c = Rational::from_double(1 / std::tan(angle / 2)), h = q("1e-9");
  constexpr long steps = 200;
  double sum = 0;
  for (long i = 0; i < steps; ++i) {
    std::array<Vec3<Ball>, 4> x;
    for (long j = 0; j < 4; ++j) x[j] = pipe.point(Rational(2 * i + 1, 2 * steps) + j * h, q("1/2"), c, 256);
    const Vec3<Ball> binormal = cross(x[1] - x[0], x[2] - x[1]);
    sum += std::pow(to_double(dot(binormal, x[3] - x[2]) / dot(binormal, binormal)), 2) / steps;
  }
  return sum;
}

TEST_CASE("pipes are ranked by the torsion of their lines") {
  const auto ranked = rank_by_torsion(maekawa(4), q("1/2"));
  REQUIRE(ranked.size() == 8);
  // As in the paper, the lines of its pair (4) twist less than those of its pair (1), in either order.
  const auto rank_of = [&](double constant_of_alpha, bool swapped) {
    return std::ranges::find_if(
               ranked,
               [&](const RankedPipe& entry) {
                 return entry.pipe.swapped == swapped &&
                        std::abs(to_double(entry.pipe.squares.enclose(64).a[0]) - constant_of_alpha) < 1e-12;
               }) -
           ranked.begin();
  };
  const auto [better, worse] = std::minmax({rank_of(4.11870025887582, false), rank_of(4.11870025887582, true)});
  CHECK(std::max(rank_of(21.0798627258381, false), rank_of(21.0798627258381, true)) < better);
  CHECK(worse < 8);
  CHECK(std::ranges::is_sorted(ranked, {}, [](const RankedPipe& entry) { return entry.torsion.mean; }));
  const SquaresPipe& best = ranked.front().pipe;
  const double expected = (torsion_by_differences(best, std::numbers::pi / 2) +
                           torsion_by_differences(best, -std::numbers::pi / 2)) /
                          2;
  CHECK(line_torsion(best, {0, 1}, 2).mean / expected == doctest::Approx(1).epsilon(1e-3));
  CHECK(rank_by_torsion(parse_curve("t, 2t, 3t"), 1).back().torsion.mean == 0);
}

}  // namespace
}  // namespace canal::test::constructions_test
