#include "checker/results.hpp"
#include "support/sympy.hpp"

namespace canal::test {
namespace {

Tree result_of(std::vector<std::string> words) {
  words.emplace_back("--json");
  const Outcome outcome = run_canal(words);
  REQUIRE(outcome.status == 0);
  return Tree::parse(outcome.out);
}

/// The result is proved, but not with a distance that is a little off, on the other side, or with a point
/// moved.
void check_claim(const Tree& result) {
  CHECK(verdict(result) == "proved");
  const std::string distance = result["offset"]["distance"];
  for (const std::string& wrong : {distance + " + 1e-12", "-" + distance}) {
    CHECK(verdict(with(result, "/offset/distance", '"' + wrong + '"')) ==
          "refuted: a point is more than error_bound from the offset");
  }
  CHECK_CONTAINS(verdict(moved(result, 0, 1, 1, 2, 1e-9)), "refuted");
}

void check_wrong_input(const Tree& result, const std::string& pointer, const char* reason) {
  const std::string right = result[Tree::json_pointer("/offset/" + pointer)];
  CAPTURE(pointer);
  const std::string answer = verdict(with(result, "/offset/" + pointer, '"' + right + " + 1e-12\""));
  CHECK(answer.starts_with("refuted"));
  CHECK_CONTAINS(answer, reason);
}

/// The same nets, claimed as the offset by the opposite distance along the opposite normals.
Tree turned_over(Tree result) {
  result["offset"]["distance"] = "-" + result["offset"]["distance"].get<std::string>();
  for (Tree& witnesses : result["offset"]["witnesses"]) {
    for (Tree& term : witnesses["normal"]["coordinates"][3]) {
      for (Tree& x : term) x = -x.get<double>();
    }
  }
  return result;
}

TEST_CASE("verify ties the nets to their quadric") {
  for (const char* quadric : {"3x^2 + 2y^2 + 4z^2 + x y - y z + x - 7", "z = x y", "x^2 + y^2 = 4(z - 1)^2",
                              "-x^2 - y^2 + z^2 - 1"}) {
    CAPTURE(quadric);
    const Tree result = result_of({"offset", "--quadric", quadric, "--distance", "1/4"});
    check_claim(result);
    check_wrong_input(result, "coefficients/9", "quadric");
    check_wrong_input(result, "coefficients/3", "quadric");
    CHECK_CONTAINS(verdict(turned_over(result)), "not the outward normal");
  }
}

TEST_CASE("nets without formulas are proved only by their witnesses") {
  Tree result = result_of({"offset", "--quadric", "x^2/2 + y^2/3 + z^2/7 - 1", "--distance", "1"});
  CHECK(result["evidence"] == "certified");
  CHECK_CONTAINS(verdict(with(result, "/offset/witnesses/0", result["offset"]["witnesses"][1].dump())),
                 "refuted");
  CHECK_CONTAINS(verdict(with(result, "/offset/witnesses/0/foot/degree", "[1, 1]")), "malformed");
  CHECK_CONTAINS(verdict(with(result, "/offset/of", "\"torus\"")), "malformed");
  CHECK_CONTAINS(verdict(with(result, "/offset/witnesses", "[]")), "refuted");
  result.erase("offset");
  CHECK_CONTAINS(verdict(result), "undecided");
}

TEST_CASE("verify ties the nets to their ruled surface, cones, cutter, cyclide or transformation") {
  const Tree ruled =
      result_of({"offset", "--ruled", "v, t v, t^3/3 - t/2", "--extent", "1,2", "--distance", "1/4"});
  check_claim(ruled);
  check_wrong_input(ruled, "ruling/2", "ruled surface");
  check_wrong_input(ruled, "directrix/2", "offset");
  CHECK_CONTAINS(verdict(turned_over(ruled)), "not that of the ruled surface");
  CHECK_CONTAINS(verdict(with(ruled, "/offset/interval", "[0, 0.9]")), "outside the interval");

  const Tree cones = result_of({"envelope", "--first", "4t, 0, 0, 1/2", "--second", "4t, 2t - 1, 3, 1 - t/4",
                                "--max-field-degree", "1", "--distance", "1/8"});
  check_claim(cones);
  check_wrong_input(cones, "second/3", "not one of its cone");
  // Both spheres drift alike, so each cone keeps its normals, but touches its neighbours elsewhere.
  CHECK_CONTAINS(
      verdict(with(with(cones, "/offset/first/1", "\"t/1e12\""), "/offset/second/1", "\"2t - 1 + t/1e12\"")),
      "does not touch the envelope");

  const Tree swept = result_of({"cutter", "--path", "10t, 0, 0", "--rotation", "4, 2t - 1, 0, 0", "--radius",
                                "1", "--top-radius", "3/2", "--length", "6", "--distance", "1/8"});
  check_claim(swept);
  for (const char* key : {"path/1", "quaternion/2", "cutter/0", "cutter/2"}) check_wrong_input(swept, key, "");

  const Tree ring = result_of({"cyclide", "--ellipse", "5,1", "--distance", "2"});
  check_claim(ring);
  check_wrong_input(ring, "ellipse/1", "envelope");
  check_claim(result_of({"cyclide", "--parabola", "2", "--distance", "1/2"}));

  const Tree image = result_of({"hypercyclide", "--quadric", "x^2/2 + y^2/3 + z^2/7 - 1", "--inversion",
                                "1,4,0,0,1", "--inversion", "0,0,0,1,3", "--distance", "1/2"});
  check_claim(image);
  check_wrong_input(image, "linear/0", "Laguerre");
  check_wrong_input(image, "shift/3", "offset");
}

TEST_CASE("--print gives formulas in a symbolic distance") {
  const Outcome printed =
      run_canal({"offset", "--quadric", "x^2/25 + y^2/16 + z^2/9 - 1", "--distance", "d", "--print", "sympy"});
  REQUIRE(printed.status == 0);
  CHECK(run_sympy(printed.out + R"(
at = lambda f: f.subs({u: 0.3, v: 2, d: 0.7}).evalf()
X, Q = at(x), at(q)
y = X - 0.7*Q
g = [y[0]/25, y[1]/16, y[2]/9]
size = sum(c*c for c in g)**0.5
misses = [sum(a*b for a, b in zip(g, y)) - 1, (at(e0) + at(e).dot(X))/at(e).norm()] + [a/size - b for a, b in zip(g, Q)]
print(max(abs(m) for m in misses) < 1e-12)
)") == "True\n");
  CHECK(run_canal({"offset", "--quadric", "x^2/2 + y^2/3 + z^2/7 - 1", "--distance", "d", "--print", "sympy"})
            .status == 3);
}

TEST_CASE("the commands warn, write files and refuse bad options") {
  const Scratch scratch;
  const Outcome singular = run_canal({"offset", "--quadric", "x^2/25 + y^2/16 + z^2/9 = 1", "--distance", "-2",
                                      "-o", scratch.path("a.step"), "-o", scratch.path("a.obj")});
  CHECK(singular.status == 0);
  CHECK_CONTAINS(singular.err,
                 "singular: the distance reaches the least radius of curvature on that side, 1.8");
  CHECK(scratch.names() == std::vector<std::string>{"a.obj", "a.step"});

  const auto refused = [](const std::vector<std::string>& words, const char* part) {
    const Outcome outcome = run_canal(words);
    CHECK(outcome.status == 2);
    CHECK_CONTAINS(outcome.err, part);
  };
  refused({"offset", "--distance", "1"}, "either --quadric or --ruled");
  refused({"offset", "--quadric", "x y - z"}, "--distance");
  refused({"offset", "--quadric", "x y - z", "--distance", "d"}, "needs --print");
  refused({"offset", "--quadric", "x y - z", "--distance", "1", "--extent", "0,1"}, "does not apply");
  refused({"offset", "--quadric", "x y - 1", "--distance", "1"}, "hyperbolic cylinder");
  refused({"envelope", "--first", "t, 0, 0", "--second", "t, t, 1, 1"}, "--first: expected 4 values");
  refused({"hypercyclide", "--quadric", "x y - z", "--inversion", "0,1,0,0,1"}, "--inversion");
}

}  // namespace
}  // namespace canal::test
