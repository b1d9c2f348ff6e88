#include "checker/results.hpp"
#include "support/program.hpp"
#include "tubes.hpp"

#include <canal/io/approximation_output.hpp>

namespace canal::test {
namespace {

using Way = ApproximationMethod;
using Vector = Vec3<double>;

constexpr const char* torus = "(x^2 + y^2 + z^2 + 3)^2 - 16 (x^2 + y^2)";

Tree tree_of(const Approximation& result) {
  std::ostringstream out;
  write_result(out, result);
  return Tree::parse(out.str());
}

/// The largest value of a function at some points of all the patches.
double largest_on(const Approximation& result, const std::function<double(const Vector&)>& measure) {
  double largest = -HUGE_VAL;
  const auto visit = [&](const auto& surface) {
    for (const auto& patch : surface.patches()) {
      for (int i = 0; i <= 10; ++i) {
        for (int j = 0; j <= 22; ++j) largest = std::max(largest, measure(patch.net(i / 10.0, j / 22.0)));
      }
    }
  };
  if (const auto* surfaces = std::get_if<0>(&result.surfaces)) std::ranges::for_each(*surfaces, visit);
  if (const auto* surfaces = std::get_if<1>(&result.surfaces)) std::ranges::for_each(*surfaces, visit);
  if (const auto* surface = std::get_if<2>(&result.surfaces)) visit(*surface);
  return largest;
}

double from_torus(const Vector& p) { return std::abs(std::hypot(std::hypot(p.x, p.y) - 2, p.z) - 1); }

/// With F = |x - d|^2 - R and G = (x - d) . n, the normal is G' grad F - F' grad G. Nothing if x is not on the
/// circle.
std::optional<Point> normal_at(const Rings& rings, const Rational& t, const Point& x) {
  const auto at = [&](const RationalFunction& f) { return f(t); };
  const Point arm = x - rings.directrix.map(at), n = rings.orientation.map(at),
              drift = derivative(rings.directrix).map(at);
  if (dot(arm, n) != 0 || dot(arm, arm) != at(rings.radius_squared)) return std::nullopt;
  return 2 * (dot(arm, derivative(rings.orientation).map(at)) - dot(drift, n)) * arm +
         (2 * dot(arm, drift) + at(derivative(rings.radius_squared))) * n;
}

/// The cross product of two such normals has degree 4 on a circle, so that nine zeros make it vanish.
void check_exactly_g1(const Approximation& result) {
  const RingedSurface& surface = std::get<1>(result.surfaces).at(0);
  REQUIRE(surface.spans().size() > 1);
  const RationalSurface formula = surface.formula(1).value();
  for (std::size_t i = 0; i < 2 && i + 1 < surface.spans().size(); ++i) {
    const Rational t = surface.spans()[i].interval.upper;
    for (long u = -4; u <= 4; ++u) {
      const Point x = formula.map([&](const MultiRationalFunction& f) { return f({t, u}); });
      const Point before = normal_at(surface.spans()[i], t, x).value(),
                  after = normal_at(surface.spans()[i + 1], t, x).value();
      CHECK((cross(before, after) == Point{} && dot(before, after) > 0));
    }
  }
}

TEST_CASE("a blend has the stated contact with both surfaces, for even and odd orders") {
  const ImplicitTube first = ImplicitTube::parse("y^2 + z^2 - 4", "x", "3 - x");
  const MultiPolynomial second = MultiPolynomial::parse("y^2 + z^2 - 1");
  for (const int n : {0, 1, 2}) {
    const MultiPolynomial f = implicit_blend(first.f, second, first.between, {1, 3}, n);
    // On the first cylinder only a power of its plane is left, and likewise on the second.
    CHECK(compose(f, {MultiPolynomial::variable(0), 2, 0}) == pow(first.between[0], n + 1));
    CHECK(compose(f, {MultiPolynomial::variable(0), 0, 1}) == -2 * pow(first.between[1], n + 1));
  }
  CHECK_REFUSED(implicit_blend(first.f, second, first.between, 1), "between 0 and 1");
}

TEST_CASE("each method of the thesis meets a tolerance on a torus, and joins exactly G1") {
  for (const Way way : {Way::one_contour, Way::three_contours, Way::ringed}) {
    CAPTURE(static_cast<int>(way));
    const Approximation result =
        ImplicitTube::parse(torus, "x", "y")({.method = way, .tolerance = 1e-4, .pieces = 2});
    CHECK(result.distance_is_bound);
    CHECK(result.distance <= 1e-4);
    const double measured = largest_on(result, from_torus);
    CHECK(measured <= result.distance);
    CHECK(measured > result.distance / 2);
    CHECK(std::abs(largest_on(result, [](const Vector& p) { return -std::min(p.x, p.y); })) < 1e-9);
    CHECK(result.canal_defect.value() < 1e-8);
    check_exactly_g1(result);
  }
}

TEST_CASE("joins are exactly G1 on a surface that is no canal surface") {
  check_exactly_g1(thesis_tube("5.18")({.method = Way::ringed, .pieces = 2}));
  const ImplicitTube bent = ImplicitTube::parse("(y - x^2/8)^2 + z^2 - 1", "x + 2", "1 - x");
  check_exactly_g1(bent({.method = Way::one_contour, .pieces = 2}));
}

TEST_CASE("canal surfaces are recovered exactly") {
  const Approximation quarter = ImplicitTube::parse(torus, "x", "y")();
  CHECK(quarter.method == Way::exact);
  CHECK(quarter.end_gap == 0);
  CHECK(largest_on(quarter, from_torus) < 1e-14);
  CHECK(verdict(tree_of(quarter)) == "proved");
  CHECK(std::get<0>(ImplicitTube::parse(torus, "z + 2", "2 - z")().surfaces).at(0).is_closed());
  CHECK(ImplicitTube::parse(torus, "x + 1/2", "1/2 - x")().sources.size() == 2);

  const auto spheres_of = [](const ImplicitTube& tube) {
    return tube({.method = Way::exact}).sources.at(0).spheres.value();
  };
  const SphereFamily cone = spheres_of(ImplicitTube::parse("x^2 + y^2 - z^2", "z + 1", "2 - z"));
  CHECK((cone.spine == parse_curve("0, 0, t") && cone.radius_squared == RationalFunction::parse("t^2/2")));
  CHECK(spheres_of(ImplicitTube::parse("x^2 + y^2 - z^2 - 1", "z + 1", "1 - z")).radius_squared ==
        RationalFunction::parse("1 + t^2/2"));
  CHECK(spheres_of(envelope_of("t, t^2, t^3", "1/4", "x + 1/2", "1/2 - x")).spine ==
        parse_curve("t, t^2, t^3"));
  // The circle x^2 + y^2 = 3 has no rational point.
  const SphereFamily ring =
      spheres_of(ImplicitTube::parse("(x^2 + y^2 + z^2 + 2)^2 - 12 (x^2 + y^2)", "x", "y"));
  CHECK((dot(ring.spine, ring.spine) == 3 && ring.radius_squared == 1));
}

TEST_CASE("ellipsoids of revolution face outward, whether flat or long") {
  for (const char* f : {"x^2 + y^2 + 4z^2 - 4", "4x^2 + 4y^2 + z^2 - 4"}) {
    const Approximation result = ImplicitTube::parse(f, "z + 3", "3 - z")();
    const NurbsSurface& net = std::get<1>(result.surfaces).at(0).patches()[0].net;
    const Vector p = net(0.5, 0.1);
    CHECK(dot(cross(net(0.51, 0.1) - p, net(0.5, 0.11) - p), p) > 0);
  }
}

TEST_CASE("a surface that is only nearly a canal surface is not taken for one") {
  const ImplicitTube tube = ImplicitTube::parse("x^2 + (1 + 1e-30) y^2 - 1", "z", "1 - z");
  CHECK_REFUSED(tube({.method = Way::exact}), "not recognized");
}

TEST_CASE("an elliptic tube gets sections that end in the planes and join C1") {
  const Approximation result =
      ImplicitTube::parse("x^2 + 4y^2 - 4", "z", "4 - z - x")({.tolerance = 1e-5, .pieces = 2});
  CHECK(result.method == Way::sections);
  CHECK((result.distance_is_bound && result.meets_tolerance()));
  CHECK(result.canal_defect.value() > 0.5);
  CHECK(largest_on(result, [](const Vector& p) {
          return std::abs(p.x * p.x + 4 * p.y * p.y - 4) / std::hypot(2 * p.x, 8 * p.y);
        }) <= result.distance);
  CHECK(std::abs(largest_on(result, [](const Vector& p) { return p.x + p.z - 4; })) < 1e-10);

  const Patchwork& surface = std::get<2>(result.surfaces);
  const std::size_t arcs = surface.sheet_count() / 2;
  const auto joins = [&](std::size_t a, std::size_t b, int variable) {
    const auto edge = [&](std::size_t sheet, long at) {
      return surface.formula(sheet)->point.point.map([&](const MultiPolynomial& p) {
        return substitute(p, variable, at) +
               MultiPolynomial::variable(2) * substitute(derivative(p, variable), variable, at);
      });
    };
    return edge(a, 1) == edge(b, 0);
  };
  for (std::size_t j = 0; j < arcs; ++j) CHECK((joins(j, arcs + j, 0) && joins(j, (j + 1) % arcs, 1)));
}

TEST_CASE("a slanted tube of circles is ringed") {
  const Approximation result = ImplicitTube::parse("(x - z)^2 + y^2 - 1", "z", "3 - z")({.tolerance = 1e-9});
  CHECK((result.method == Way::ringed && result.pieces == 1 && result.meets_tolerance()));
}

TEST_CASE("every tube is found, however small or far away") {
  CHECK(ImplicitTube::parse("((x^2 - 4 - z)^2 + y^2) - 1", "z", "1 - z")().sources.size() == 2);
  const Approximation far =
      ImplicitTube::parse("(x - 5000)^2 + y^2 - 1e-6 - 1e6 z^4", "z", "1/1000 - z")({.tolerance = 1e-8});
  CHECK((far.distance_is_bound && far.meets_tolerance()));
}

TEST_CASE("what is no tube is refused with its cause") {
  const auto between_planes = [](const char* f) { return ImplicitTube::parse(f, "z", "1 - z")(); };
  CHECK_REFUSED(between_planes("z - x y"), "an unbounded curve");
  CHECK_REFUSED(between_planes("x^2 + y^2 + 1"), "meets neither");
  CHECK_REFUSED(between_planes("x^2 + y^2 + (z - 5)^2 - 1"), "no point between");
  CHECK_REFUSED(between_planes("x^2 + z^2 - 1/4"), "unbounded");
  CHECK_REFUSED(between_planes("x^4 + y^4 + 2z - 1"), "closes");
  CHECK_REFUSED(between_planes("7"), "constant");
  CHECK_REFUSED(ImplicitTube::parse(torus, "x - 1", "-x")(), "region is empty");
  CHECK_REFUSED(ImplicitTube::parse(torus, "x^2", "y")(), "degree 1");
  const ImplicitTube tube = ImplicitTube::parse("x^2 + y^2 - 1", "z", "1 - z");
  CHECK_REFUSED(tube({.method = Way::one_contour, .viewpoints = {{0, 0, 1}}}), "does not run along");
  CHECK_REFUSED(tube({.method = Way::three_contours, .viewpoints = {{1, 0, 0}, {0, 1, 0}, {1, 1, 0}}}),
                "independent");
  CHECK_THROWS_AS(thesis_tube("3.4")({.budget = Budget::seconds(1e-9)}), BudgetError);
}

TEST_CASE("the checker proves the bound, and refutes a lower one or another equation") {
  const Approximation result = ImplicitTube::parse(torus, "x", "y")({.method = Way::three_contours});
  const Tree tree = tree_of(result);
  CHECK(verdict(tree) == "proved");
  const std::string lower = Tree(0.9 * largest_on(result, from_torus)).dump();
  CHECK_CONTAINS(verdict(with(tree, "/implicit/distance", lower)), "refuted: a point is farther");
  CHECK_CONTAINS(verdict(with(tree, "/implicit/equation/0/0", "\"1.1\"")), "refuted: a point is farther");
  CHECK(verdict(with(tree, "/implicit/equation", R"([["0", 1, 0, 0]])")) != "proved");
  CHECK_CONTAINS(verdict(with(tree, "/implicit/equation/0/1", "1000")), "malformed");
  CHECK_CONTAINS(verdict(with(tree, "/implicit/distance_is", "\"proved\"")), "malformed");

  const Tree sheets = tree_of(ImplicitTube::parse("x^2 + 2y^2 - sqrt(2)", "z", "1 - z")());
  CHECK(verdict(sheets) == "proved");
  CHECK_CONTAINS(verdict(with(sheets, "/implicit/distance", "1e-12")), "refuted");
}

TEST_CASE("a bound is proved on a patch whose normal swings far") {
  const Approximation result = ImplicitTube::parse("(y - x^3 + 3x)^2 + z^2 - 1/4", "x + 2", "2 - x")();
  CHECK((result.pieces == 1 && result.distance_is_bound));
  CHECK(verdict(tree_of(result)) == "proved");
}

TEST_CASE("at a singular point the distance is only an estimate") {
  CHECK(!ImplicitTube::parse("x^2 + y^2 - z^2", "z + 1", "1 - z")().distance_is_bound);
}

TEST_CASE("the command writes its result, and ends with status 3 short of the tolerance") {
  const Scratch scratch;
  const std::vector<std::string> blend{
      "approximate", "y^2 + z^2 = 4",        "--blend", "(y - 1)^2 + z^2 = 1", "--between", "x > 0", "-x + 4",
      "-o",          scratch.path("a.json"), "-o",      scratch.path("a.step")};
  const Outcome done = run_canal(blend);
  CHECK(done.status == 0);
  CHECK_CONTAINS(done.out, "(bound)");
  CHECK_CONTAINS(run_canal({"verify", scratch.path("a.json")}).out, "distance from the implicit surface");

  const Outcome missed = run_canal({"approximate", "x^4 + y^4 = 1", "--between", "z", "z < 1", "--tolerance",
                                    "1e-6", "--method", "thesis", "--json"});
  CHECK(missed.status == 3);
  CHECK_CONTAINS(missed.err, "was not met");
  // The radii of this section run from 1 to 2^(1/4).
  CHECK(missed.json().at("implicit").at("distance").real() > q("0.05"));
  CHECK(run_canal({"approximate", "x^2 + y^2 = 1"}).status == 2);
}

}  // namespace
}  // namespace canal::test
