// `canal ring`, and `canal parametrize` with a square root for a radius.

#include "checker/results.hpp"

#include "support/sympy.hpp"

namespace canal::test {
namespace {

using Words = std::vector<std::string>;

Words operator+(Words first, const Words& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Tree result_of(const Words& words) {
  const Outcome outcome = run_canal(words + Words{"--json"});
  REQUIRE_MESSAGE(outcome.status == 0, outcome.err);
  return Tree::parse(outcome.out);
}

const Words bent{"ring",     "--directrix", "t, t^2/2, t/3", "--orientation", "1 - t^2/4, t, 0",
                 "--radius", "1/4 + t/8"};
const Words paraboloid{"ring", "--directrix", "0, 0, t", "--radius", "sqrt(t)"};

TEST_CASE("what a result says of its circles is checked") {
  const Tree no = result_of(bent + Words{"--contour", "0,0,1"});
  CHECK(no["canal_test"]["verdict"] == "refuted");
  CHECK(verdict(no) == "proved");
  CHECK_CONTAINS(verdict(with(no, "/canal_test/witness/residual/0", "5")), "not the value of the residual");
  CHECK_CONTAINS(verdict(with(no, "/ring_contours/0/direction/0", "1")), "refuted: the direction");
  CHECK_CONTAINS(verdict(with(no, "/ring_contours/0/factor_squared", "1")), "refuted: the offset");
  CHECK_CONTAINS(verdict(with(no, "/ring_contours/0/branches/1", no["ring_contours"][0]["branches"][0].dump())),
                 "not the two branches");

  const Tree yes = result_of(paraboloid);
  CHECK(yes["canal_test"] ==
        Tree::parse(R"({"verdict": "proved", "spine": ["0", "0", "t + 1/2"], "radius_squared": "t + 1/4"})"));
  CHECK(verdict(yes) == "proved");
  CHECK_CONTAINS(verdict(with(yes, "/canal_test/radius_squared", R"("t + 1")")), "do not lie on the spheres");
  CHECK_CONTAINS(verdict(with(yes, "/canal_test/spine/2", R"("t")")), "characteristic planes");
  CHECK_CONTAINS(verdict(with(yes, "/canal_test", R"({"verdict": "refuted", "witness": {}})")),
                 "are those of a canal surface");
  CHECK(verdict(result_of({"ring", "--directrix", "0, 0, t", "--radius", "sqrt(1 - t^2)"})) == "proved");
  CHECK(verdict(result_of({"ring", "--directrix", "t, 0, 0", "--orientation", "0, t, 1", "--radius", "1"})) ==
        "proved");

  const Tree canal =
      result_of({"ring", "--spine", "t, t^2, 0", "--radius", "sqrt(1 + t^2)/4", "--contour", "0,0,1"});
  CHECK(verdict(canal) == "proved");
  CHECK_CONTAINS(verdict(with(canal, "/circles/radius_squared", "0.0625")), "do not lie on the spheres");
}

TEST_CASE("--is-canal answers with its status") {
  const Outcome yes = run_canal(paraboloid + Words{"--is-canal"}),
                no = run_canal(bent + Words{"--is-canal", "--json"});
  CHECK(yes.status == 0);
  CHECK_CONTAINS(yes.out, "sqrt(t + 1/4)");
  CHECK(no.status == 1);
  CHECK(no.json().at("witness").at("residual").elements().size() == 3);
}

TEST_CASE("SymPy confirms a printed surface") {
  const Outcome outcome = run_canal({"ring", "--directrix", "0, t, t", "--orientation", "0, 0, 1", "--radius",
                                     "sqrt(2 - t)", "--print", "sympy"});
  REQUIRE(outcome.status == 0);
  CHECK(run_sympy(outcome.out + "from sympy import Matrix, simplify\nv = Matrix(x) - "
                                "Matrix(d)\nprint(simplify(v.dot(v) - 2 + t), simplify(v[2]))\n") == "0 0\n");
}

TEST_CASE("a field that is too large leaves a certified surface") {
  const Words large{"ring",      "--directrix", "0, 0, t",      "--orientation",
                    "t, t^4, 9", "--radius",    "sqrt(2 + t^2)"};
  const Tree result = result_of(large + Words{"--exact"});
  CHECK(result["evidence"] == "certified");
  CHECK_CONTAINS(result["notes"][0].get<std::string>(), "field of degree");
  CHECK(run_canal(large + Words{"--print", "latex"}).status == 3);
}

TEST_CASE("parametrize takes a square root for a radius") {
  const Scratch scratch;
  const Tree result = result_of({"parametrize", "--spine", "t, t^2, t^3", "--radius", "sqrt(1 + t^2)/4"});
  CHECK(result["rings"][0]["radius_squared"] == "1/16*t^2 + 1/16");
  CHECK(verdict(result) == "proved");
  CHECK(result_of({"parametrize", "--spine", "t, t^2, t^3", "--diameter", "sqrt(1 + t^2)/2"}) == result);
  CHECK(result_of(
            {"parametrize",
             scratch.write("a.json", R"-({"spine": ["t", "t^2", "t^3"], "radius": "sqrt(1 + t^2)/4"})-")}) ==
        result);
  CHECK(verdict(result_of({"parametrize", scratch.write("b.csv", "0,0,0\n2,0,0\n4,1,0\n5,3,1\n5,5,3\n"),
                           "--radius", "sqrt(1 + t)/4"})) == "proved");
  CHECK(result_of({"parametrize", "--spine", "t, 0, 0", "--radius", "sqrt(2)/4"})["kind"] == "canal");
}

TEST_CASE("problem files give circles, spheres, splines and chains") {
  const Scratch scratch;
  const auto from = [&](const std::string& text) {
    return result_of({"ring", scratch.write("problem.json", text)});
  };
  CHECK(from(R"({"directrix": [0, 0, "t"], "radius_squared": "t"})") == result_of(paraboloid));
  CHECK(verdict(result_of({"ring", source_path("examples/vase.json")})) == "proved");
  const Tree spline = from(
      R"({"directrix": {"degree": 2, "points": [[0,0,0], [0,0,1], [1,0,2], [1,1,3]]}, "orientation": "0, 0, 1", "radius": 0.5})");
  CHECK(spline["rings"].size() == 2);
  CHECK(verdict(spline) == "proved");
  CHECK(verdict(from(R"-({"spans": [{"directrix": "0, 0, t", "radius": "sqrt(1 - t^2)", "interval": [-1, 0]},
                                    {"spine": "0, 0, t", "radius": 1}]})-")) == "proved");
}

TEST_CASE("circles that cross are reported") {
  CHECK_CONTAINS(run_canal({"ring", "--directrix", "t, t^2, 0", "--radius", "1"}).err,
                 "cross or turn back at t = ");
  CHECK(run_canal(bent).err.empty());
}

TEST_CASE("bad input to canal ring names its cause") {
  const Scratch scratch;
  const std::vector<std::pair<Words, const char*>> cases{
      {{"ring", "--radius", "1"}, "give either"},
      {{"ring", "--directrix", "t, 0, 0"}, "--radius is required"},
      {{"ring", "--spine", "t, 0, 0", "--orientation", "1, 0, 0", "--radius", "1"}, "goes with --directrix"},
      {{"ring", "--directrix", "t, 0, 0", "--radius", "1 + sqrt(t)"}, "--radius"},
      {bent + Words{"--contour", "t, 0, 0"}, "--contour: expected three numbers"},
      {bent + Words{"--is-canal", "-o", scratch.path("x.step")}, "makes no surface"},
      {{"ring", scratch.write("a.json", R"({"directrix": "t, 0, 0", "radius": 1, "radius_squared": 1})")},
       "give either"},
      {{"ring", scratch.write("b.json", R"({"directrix": "t, 0, 0", "radius": 1, "normal": 1})")}, "normal"},
      {{"ring", scratch.write("c.json", R"({"spans": []})")}, "at least one span"},
      {{"parametrize", "--spine", "t, 0, 0", "--radius", "sqrt(1 + t)", "--wall", "0.1"},
       "--wall needs a rational radius"},
  };
  for (const auto& refused : cases) {
    const Outcome outcome = run_canal(refused.first);
    CHECK(outcome.status == 2);
    CHECK_CONTAINS(outcome.err, refused.second);
  }
}

}  // namespace
}  // namespace canal::test
