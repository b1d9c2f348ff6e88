#include "support/sympy.hpp"
#include "support/test.hpp"
#include "tubes.hpp"

#include <canal/io/exact_surface.hpp>

#include <numbers>

namespace canal::test {
namespace {

/// The explicit point at (s, u).
Vec3<double> point_at(const ExactPiece& piece, const Rational& s, const Rational& u) {
  const auto value = [&](const CircleForm& p) { return to_ball(p[0](s) + u * (p[1](s) + u * p[2](s)), 80); };
  const Ball weight = value(piece.weight) * to_ball(piece.denominator(s), 80);
  return piece.point.map([&](const CircleForm& p) { return to_double(value(p) / weight); });
}

TEST_CASE("explicit surfaces stay in small fields, and are the surfaces of their nets") {
  for (const ExactCase& one : exact_cases) {
    for (const Method method : {Method::even, Method::minimal}) {
      CAPTURE(std::string(one.problem));
      const Tube tube = *parse_problem(one.problem).tube;
      const auto [surface, pieces] = parametrize_exact(tube, {.method = method});
      CHECK(surface.evidence() == Evidence::identity);
      std::size_t patch = 0;
      for (const ExactPiece& piece : pieces) {
        CHECK(piece.field.degree() <= one.field_degree);
        CHECK(piece.first_patch == patch);
        for (std::size_t k = 0; k + 1 < piece.breaks.size(); ++k, ++patch) {
          const Rational s = Interval{piece.breaks[k], piece.breaks[k + 1]}.at({3, 8});
          const Vec3<double> x = point_at(piece, s, -1);
          CHECK(length(x - surface.patches()[patch].net(0.375, 0.75)) < 1e-13);
          const Rational t = piece.parameter(s).rational();
          const auto centre = tube.spine()(t).map([](const Algebraic& c) { return to_double(c); });
          CHECK(length(x - centre) == doctest::Approx(to_double(tube.radius(t))).epsilon(1e-12));
        }
      }
      CHECK(patch == surface.patches().size());
    }
  }
}

TEST_CASE("explicit surfaces have the degrees and the lines of certified ones") {
  const Tube cubic = Tube::parse("2t + t^2 - t^3, 3t^2 + t^3 - t, t + 2t^3", "1/4 + t^2/8");
  CHECK(parametrize_exact(cubic, {.method = Method::minimal}).surface.degree()[0] == 5);
  const CanalSurface even = parametrize_exact(cubic, {.max_twist = 4}).surface,
                     reference = parametrize(cubic, {.max_twist = 0.1});
  CHECK(even.degree()[0] == 7);
  for (long i = 0; i <= 21; ++i) {
    const Ball cosine = dot(even.normal({i, 21}, {i % 7, 7}), reference.normal({i, 21}, {i % 7, 7}));
    CHECK(to_double(cosine) > std::cos(4.1 * std::numbers::pi / 180));
  }

  const CanalSurface torus = parametrize_exact(*parse_problem(nurbs_torus).tube).surface;
  CHECK(torus.is_closed());
  CHECK(torus.degree()[0] == 4);
  const auto &first = torus.patches().front().net.points, &last = torus.patches().back().net.points;
  CHECK(std::equal(last.end() - 9, last.end(), first.begin()));
}

TEST_CASE("the identities refute a wrong piece") {
  const Tube tube = Tube::parse("t, t^2 + t, t^3", "1/4 + t/8");
  const ExactPiece right = parametrize_exact(tube, {.method = Method::minimal}).pieces[0];
  CHECK(is_identity(right, tube));
  CHECK_FALSE(is_identity(right, tube.offset(q("1e-30"))));
  ExactPiece wrong = right;
  wrong.point.y[1] += 1;
  CHECK_FALSE(is_identity(wrong, tube));

  // On a cylinder about z: a circle that is tilted, and one that is too wide.
  const Tube cylinder = Tube::parse("0, 0, t", "1");
  const auto circle = [](const Vec3<CircleForm>& normal) {
    const Polynomial t = Polynomial::variable();
    const CircleForm z{normal.z[0] + t, normal.z[1], normal.z[2] + t};
    return ExactPiece{.normal = normal, .weight = {1, 0, 1}, .point = {normal.x, normal.y, z}};
  };
  CHECK(is_identity(circle({{1, 0, -1}, {0, 2, 0}, {}}), cylinder));
  CHECK_FALSE(is_identity(circle({{1, 0, -1}, {}, {0, 2, 0}}), cylinder));
  CHECK_FALSE(is_identity(circle({{1, 0, -1}, {0, 3, 0}, {}}), cylinder));
}

TEST_CASE("past the budget, the degree of the field is named") {
  const Tube septic = Tube::parse("t + t^7, t^2 - t^5, t^3 + 2t^4 - t", "1/10");
  CHECK_THROWS_WITH_AS(parametrize_exact(septic), doctest::Contains("degree up to 924"), BudgetError);
  CHECK_THROWS_AS(parametrize_exact(septic, {.budget = Budget::seconds(0)}), BudgetError);
  CHECK_REFUSED(parametrize_exact(Tube::parse("t, 0, 0", "2t")), "not real");
}

TEST_CASE("SymPy confirms the envelope equations of printed surfaces") {
  // theta is printed as a root of a polynomial; SymPy reduces by that polynomial.
  const std::string confirm = R"(
import sympy
roots = sympy.Matrix(x).atoms(sympy.CRootOf)
y = sympy.Symbol("y")
K, _, V, _ = sympy.field([y, v, u], sympy.QQ)
def read(e):
    return K(sympy.S(e).xreplace({root: y for root in roots}))
def vanishes(e):
    return e.numer.rem([K.ring(root.poly(y)) for root in roots]) == 0
def dot(a, b):
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
R, M, Q = read(r), [read(c) for c in m], [read(c) for c in q]
D = [read(c) - centre for c, centre in zip(x, M)]
print([vanishes(e) for e in (dot(D, D) - R**2, dot(D, [c.diff(V) for c in M]) + R * R.diff(V), dot(Q, Q) - 1,
                             D[0] - R * Q[0], D[0])])
)";
  const auto script = [&](const char* spine, const char* radius, const std::string& variable) {
    const ExactSurface exact = parametrize_exact(Tube::parse(spine, radius), {.method = Method::minimal});
    return to_formulas(exact).text(Syntax::sympy) + "v = " + variable + confirm;
  };
  const std::string yes = "[True, True, True, True, False]\n";
  CHECK(run_sympy(script("t, t^2 + t, t^3", "1/4 + t/8", "t") + script("t, 0, 0", "1 + t^2/2", "s") +
                  script("(1 - t^2)/(1 + t^2), 2t/(1 + t^2)", "1/4", "t")) == yes + yes + yes);
}

}  // namespace
}  // namespace canal::test
