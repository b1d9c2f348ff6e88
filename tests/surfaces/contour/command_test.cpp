#include "checker/results.hpp"
#include "support/program.hpp"
#include "support/sympy.hpp"

#include <canal/surfaces/canal/exact_surface.hpp>
#include <canal/surfaces/constructions/known_curve.hpp>
#include <canal/surfaces/contour/contour.hpp>
#include <canal/surfaces/contour/rational_contour.hpp>

#include <fstream>

namespace canal::test {
namespace {

Outcome run_on_tube(const std::string& command, const std::string& spine, const std::string& radius,
                    std::vector<std::string> more) {
  more.insert(more.begin(), {command, "--spine", spine, "--radius", radius});
  return run_canal(std::move(more));
}

Tree contour_result(const std::string& spine, const std::string& radius, std::vector<std::string> more = {}) {
  more.emplace_back("--json");
  const Outcome outcome = run_on_tube("contour", spine, radius, std::move(more));
  REQUIRE(outcome.status == 0);
  return Tree::parse(outcome.out);
}

const std::string parabola = "t^2, t, 0", growing = "t^2/2 + t/2 + 1";

TEST_CASE("canal contour lists the directions") {
  const Outcome quadratic = run_on_tube("contour", parabola, growing, {});
  CHECK_CONTAINS(quadratic.out, "great circle x + y - sqrt(2)*z = 0");
  CHECK_CONTAINS(quadratic.out, "great circle x + y + sqrt(2)*z = 0");
  CHECK_CONTAINS(run_on_tube("contour", "t, t^2, t^4", "1", {}).out, "none: in no decomposition");

  const Tree cubic = contour_result("t, t^2, t^3", "1/4", {"--axis", "2", "--other-branch"});
  CHECK(cubic["method"] == "contour");
  REQUIRE(cubic["directions"]["axes"].size() == 2);
  CHECK(cubic["contour"]["net_directions"][0] == cubic["directions"]["axes"][1]["unit"]);
  CHECK(verdict(cubic) == "proved");
  CHECK_CONTAINS(
      verdict(with(cubic, "/contour/net_directions/0", cubic["directions"]["axes"][0]["unit"].dump())),
      "its line u = 0 is not the contour");
  CHECK_CONTAINS(verdict(with(cubic, "/contour/net_directions/0", "[0, 0, 0]")), "not a unit vector");
}

TEST_CASE("canal verify checks the branches, and what is said of them") {
  const Tree rational =
      contour_result(parabola, growing, {"--direction", "1, 1, sqrt(2)", "--interval", "1,3"});
  const Tree irrational = contour_result(parabola, growing, {"--direction", "0,0,1"});
  const Tree unreal = contour_result(parabola, growing, {"--direction", "1,0,0"});
  const Tree ending = contour_result(parabola, growing, {"--direction", "1,0,0", "--interval", "-3/2,1/2"});
  const std::string entry = "/contour/branches/0/";
  const auto nature = [&](const Tree& result) { return result[Tree::json_pointer(entry + "nature")]; };
  CHECK(nature(rational) == "rational");
  CHECK(nature(irrational) == "irrational");
  CHECK(nature(unreal) == "not real");
  CHECK(nature(ending) == "irrational");
  CHECK(irrational["method"] == "even");
  for (const Tree& result : {rational, irrational, unreal, ending}) CHECK(verdict(result) == "proved");

  const auto refutation = [&](const Tree& result, const std::string& key, const std::string& text) {
    return verdict(with(result, entry + key, Tree(text).dump()));
  };
  CHECK_CONTAINS(refutation(rational, "nature", "irrational"), "the contour is not irrational");
  CHECK_CONTAINS(refutation(irrational, "nature", "rational"), "the contour is not rational");
  CHECK_CONTAINS(refutation(unreal, "nature", "irrational"), "the contour is not real");
  CHECK_CONTAINS(refutation(unreal, "not_real_at", "1/4"), "not negative");
  CHECK_CONTAINS(refutation(irrational, "radicand", "1"), "not on the sphere");
  CHECK_CONTAINS(refutation(irrational, "middle/0", "t^2"), "characteristic plane");
  CHECK_CONTAINS(verdict(with(irrational, "/contour/direction/0", "1")), "not orthogonal");
  CHECK_CONTAINS(verdict(with(rational, "/contour/net_directions/0", "[0, 0, 1]")), "not that of the branches");

  // A square in the radicand would make a rational contour look irrational.
  Tree padded = contour_result("t, 0, 0", "1", {"--direction", "0,0,1"});
  padded["contour"]["branches"][0].update(
      {{"radicand", "(1 + t)^2"}, {"spread", {"0", "1/(1 + t)", "0"}}, {"nature", "irrational"}});
  CHECK_CONTAINS(verdict(padded), "not squarefree");
}

TEST_CASE("a family of tubes goes into one result") {
  const Tree family =
      contour_result("t - t^3/3, t^2, 0", "1/5", {"--direction", "0,0,2", "--shift", "0", "--shift", "t^2"});
  CHECK(family["tubes"].size() == 2);
  CHECK(verdict(family) == "proved");
  const Tree &flat = family["contour"]["branches"][0], &raised = family["contour"]["branches"][1];
  CHECK(raised["spread"] == flat["spread"]);
  CHECK(raised["middle"] == Tree{flat["middle"][0], flat["middle"][1], "2*t^2"});
}

TEST_CASE("pictures show the contour") {
  const Scratch scratch;
  const auto has_contour = [&](const std::string& command, std::vector<std::string> more) {
    more.insert(more.end(), {"-o", scratch.path("tube.html")});
    REQUIRE(run_on_tube(command, "t, t^2, t^3", "1/4", std::move(more)).status == 0);
    std::ifstream page(scratch.path("tube.html"));
    return std::string(std::istreambuf_iterator(page), {}).find("hidden contour") != std::string::npos;
  };
  CHECK(has_contour("contour", {"--direction", "0,1,0"}));
  CHECK(has_contour("parametrize", {"--method", "contour"}));
  CHECK(!has_contour("parametrize", {}));
}

TEST_CASE("the explicit surface is the certified one, and passes canal verify") {
  for (const Tube& tube : {Tube::parse("t, t^2, t^3", "1/4 + t/8", {-1, 2}), Tube::parse(parabola, growing)}) {
    const ExactSurface exact = parametrize_exact(tube, {.method = Method::contour});
    const CanalSurface certified = parametrize(tube, {.method = Method::contour});
    CHECK(exact.surface.evidence() == Evidence::identity);
    const Vec3<Ball> gap =
        exact.surface.point(q("2/3"), q("1/3"), 200) - certified.point(q("2/3"), q("1/3"), 200);
    CHECK(magnitude(dot(gap, gap)) < 1e-100);
  }
  const Outcome outcome = run_on_tube("parametrize", parabola, growing,
                                      {"--method", "contour", "--direction", "1,-1,0", "--exact", "--json"});
  CHECK(Tree::parse(outcome.out)["evidence"] == "identity");
  CHECK(verdict_on_text(outcome.out) == "proved");
}

TEST_CASE("the two ways to a contour agree, and the turned contour is PN") {
  const Tube tube = Tube::parse(parabola, growing, {-1, 2});
  const Point v{1, -1, 0};
  const RationalContour contour(tube, v);
  const std::array<Curve, 2> both = contour_of(tube, v).branches();
  for (const RationalContour& branch : {contour, contour.other_branch()}) {
    CHECK(std::ranges::count(both, branch.curve()) == 1);
    CHECK(is_pn(rotate_about_tangent(branch.curve(), parse_curve(parabola))).proved());
  }
}

TEST_CASE("the commands say why they cannot serve") {
  const auto complaint = [](const std::string& command, const std::string& spine,
                            std::vector<std::string> more) {
    const Outcome outcome = run_on_tube(command, spine, "1/4", std::move(more));
    CHECK(outcome.status == 2);
    return outcome.err;
  };
  CHECK_CONTAINS(complaint("parametrize", "t, t^2, t^4", {"--method", "contour"}), "in no decomposition");
  CHECK_CONTAINS(complaint("parametrize", parabola, {"--method", "contour", "--direction", "0,0,1"}),
                 "not rational");
  CHECK_CONTAINS(complaint("parametrize", parabola, {"--direction", "0,0,1"}), "goes with --method contour");
  CHECK_CONTAINS(complaint("contour", "t, 0, 0", {"--direction", "1,0,0"}), "runs along the direction");
  CHECK_CONTAINS(complaint("contour", parabola, {"--direction", "1,t,0"}), "--direction");
  CHECK_CONTAINS(complaint("contour", parabola, {"--axis", "1"}), "no single axes");
  CHECK_CONTAINS(complaint("contour", parabola, {"--direction", "0,0,1", "--shift", "t"}), "not rational");
  CHECK_CONTAINS(complaint("contour", "t, t^2, t^4", {"--print", "latex"}), "nothing to print");
}

TEST_CASE("SymPy confirms the printed surface") {
  const Outcome outcome = run_on_tube("contour", parabola, growing,
                                      {"--interval", "1,3", "--direction", "1,-1,0", "--print", "sympy"});
  CHECK(run_sympy(outcome.out + R"(
from sympy import cancel
assert cancel((x - m).dot(x - m) - r**2) == 0 and cancel((x - m).dot(m.diff(t)) + r * r.diff(t)) == 0
assert cancel((c - m).dot(v)) == 0 and cancel(x[2].diff(u)) != 0
print("ok")
)") == "ok\n");
}

}  // namespace
}  // namespace canal::test
