#include "inspect.hpp"
#include "support/program.hpp"

#include <canal/algebra/roots.hpp>
#include <canal/surfaces/constructions/detail/reduced.hpp>

namespace canal::test {
namespace {

CanalSurface reduced(const Tube& tube) { return parametrize(tube, {.method = Method::peternell_pottmann}); }

/// The envelope's equations, and that u runs clockwise about the tangent, as in every method.
void check_surface(const CanalSurface& surface) {
  check_envelope(surface);
  for (const Patch& patch : surface.patches()) {
    const Rational t = patch.interval.at(q("3/7"));
    const auto normal = [&](long third) { return surface.normal(t, Rational(third, 3)); };
    const Spine& spine = surface.tube().spine();
    const auto step = (spine(t + q("1e-30")) - spine(t)).map([](const Algebraic& x) { return to_ball(x, 64); });
    CHECK(is_negative(dot(step, cross(normal(1) - normal(0), normal(2) - normal(0)))));
  }
}

struct Example {
  const char *spine, *radius, *discriminant;
  Complex<double> tau;
  std::array<Vec3<double>, 2> zeta;
  int degree;
};

const std::array<Example, 2> corollary{{
    {"2t^3 - t^2 + 3t, -t^3 + 4t^2 + t, t^3 + 2t^2 - 5t",
     "t^3/2 - t^2/3 + t + 2",
     "207/4 t^4 - 46t^3 + 725/9 t^2 - 104/3 t + 34",
     {0.479691324002001, 0.795313283590051},
     {{{0.878830167963784, -0.247647186613048, -0.407833798059196},
       {-0.943992870115705, 0.140690772932042, 0.298468704527791}}},
     5},
    {"t^4 + 2t^3 - t^2 + 3t, -2t^4 + t^3 + 4t^2 + t, 3t^4 + t^3 - 2t^2 - 5t",
     "t^4/2 + t^3/4 - t^2/3 + t + 2",
     "220t^6 + 69t^5 - 8827/48 t^4 - 115t^3 + 1693/18 t^2 + 136/3 t + 34",
     {0.833021841881915, 0.327786049788153},
     {{{0.383412336640109, -0.765294951504946, -0.517028642642953},
       {-0.736386241403545, 0.575523821733656, 0.355679116745201}}},
     8},
}};

TEST_CASE("Peternell and Pottmann's Corollary 6.1: a cubic, a quartic and a rational cubic") {
  for (const Example& example : corollary) {
    const Tube tube = Tube::parse(example.spine, example.radius);
    const Hodograph v = hodograph(tube.span(0));
    CHECK(v.discriminant() == Polynomial::parse(example.discriminant));
    int matches = 0;
    for (const ComplexRoot& root : complex_roots(v.discriminant(), 128)) {
      if (norm(Complex(to_double(root.value.re), to_double(root.value.im)) - example.tau) > 1e-28) continue;
      for (const int side : {-1, 1}) {
        const auto zeta = detail::adapted_pole(detail::enclose<Ball>(v, 128), root.value, side).value();
        for (const Vec3<double>& expected : example.zeta) {
          matches += length(zeta.map([](const Ball& x) { return to_double(x); }) - expected) < 1e-14;
        }
      }
    }
    CHECK(matches == 2);
    const CanalSurface surface = reduced(tube);
    CHECK(surface.degree() == std::array{example.degree, 2});
    CHECK(surface.evidence() == Evidence::certified);
    check_surface(surface);
  }
  const RationalFunction w = RationalFunction::parse("t^3 + t^2 + t + 7");
  const CanalSurface rational =
      reduced({parse_curve(corollary[0].spine) / w, RationalFunction::parse(corollary[0].radius) / (10 * w)});
  CHECK(rational.degree() == std::array{9, 2});
  check_surface(rational);
}

TEST_CASE("the reduction reaches 3k - 4 and 5k - 6, in every patch") {
  Random random(61);
  for (const long k : {3, 4, 5, 7, 9}) {
    for (const bool is_rational : {false, true}) {
      if (is_rational && k > 5) continue;
      CAPTURE(k);
      const RationalFunction w = is_rational ? 50 + random.polynomial(k, 3) : 1;
      const Curve m = Curve{random.polynomial(k), random.polynomial(k), random.polynomial(k)} / w;
      const CanalSurface surface = reduced({m, Rational(1, 100)});
      for (const Patch& patch : surface.patches())
        CHECK(patch.net.degree[0] == (is_rational ? 5 * k - 6 : 3 * k - 4));
      check_surface(surface);
    }
  }
}

TEST_CASE("the method takes special spines too") {
  struct Case {
    const char *spine, *radius;
    int degree;
  };
  for (const Case& c : std::vector<Case>{
           {"t, 2t, 3t", "1", 1},                            // a line
           {"(1 - t^2)/(1 + t^2), 2t/(1 + t^2)", "1/4", 4},  // a circle
           {"t, t^2 + t^3", "1/4", 5},                       // a planar pipe
           {"t, t^2 + t^3, 1e-14 t^3", "1/4", 5},            // nearly so
           {"t, t^2, 2t^3/3", "-1/4", 5},                    // repeated roots
           {"t, sqrt(2) t^2, t^5", "1/4", 11},               // a number field
           {"t, t^2, t^5", "2 + t", 11},                     // a circle that is a point
           {"t, t^2, t^5", "2 + t^5", 11},                   // a root at infinity
           {"t, t^2, t^3", "1/4 + t^3/2 + t^4/20", 18},      // real only near the interval
       }) {
    CAPTURE(std::string(c.spine) + "; " + c.radius);
    const CanalSurface surface = reduced(Tube::parse(c.spine, c.radius, {-1, 1}));
    CHECK(surface.degree()[0] == c.degree);
    check_surface(surface);
  }
  Random random(7);
  check_surface(reduced({noisy_helix(random, 12, 0.1), Rational(1, 20)}));
  CHECK_REFUSED(reduced(Tube::parse("t, t^2, t^3", "5t")), "not real");
  CHECK_REFUSED(reduced(Tube::parse("t^2, t^3, t^4", "1", {-1, 1})), "cusp");
}

TEST_CASE("canal verify accepts the method on a spline with straight, planar and twisted spans") {
  const Scratch scratch;
  const std::string problem = scratch.write("spline.json", R"({"radius": 0.1, "spine": {"degree": 3, "points":
      [[0,0,0], [1,0,0], [2,0,0], [3,0,0], [4,1,0], [4,2,1], [3,3,3], [1,3,2]]}})");
  const Outcome made = run_canal({"parametrize", problem, "--method", "peternell-pottmann", "--json"});
  CHECK(made.json().at("method").text() == "peternell-pottmann and minimal");
  CHECK(run_canal({"verify", scratch.write("result.json", made.out)}).status == 0);
}

}  // namespace
}  // namespace canal::test
