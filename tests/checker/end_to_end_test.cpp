// The checker on what `canal parametrize` writes.

#include "results.hpp"

#include "support/program.hpp"

namespace canal::test {
namespace {

Tree parametrized(const std::string& problem, const std::string& method = "even") {
  const Scratch scratch;
  const Outcome outcome =
      run_canal({"parametrize", scratch.write("problem.json", problem), "--method", method, "--json"});
  REQUIRE_MESSAGE(outcome.status == 0, outcome.err);
  return Tree::parse(outcome.out);
}

const char* const cubic = R"({"spine": ["t", "t^2", "t^3"], "radius": "1/4 + t/8"})";
const char* const spline = R"({"spine": {"degree": 3, "knots": [0, 1, 2, 3, 4.5, 5, 7, 8, 9, 10],
    "points": [[0,0,0], [1,0.3,0], [2,1,0.4], [2.5,2,1], [2,3,1.7], [1,3.5,2]], "weights": [1, 2, 1, 0.7, 1, 1]},
    "radii": [0.2, 0.25, 0.2, 0.15, 0.2, 0.2]})";

TEST_CASE("the results of both methods are proved") {
  for (
      const char* problem : {
          cubic,
          spline,
          R"({"spine": ["t", "t^2", "t^3"], "interval": [-1, 1], "radius": "t/5 - 1/15"})",
          R"({"spine": ["t", "0", "0"], "interval": [-0.5, 0.7], "radius": "1 + t - t^3/3"})",
          R"({"spine": ["t", "0", "0"], "radius": "1 + t^2/2"})",
          R"({"spine": ["t^2", "t^3", "t^4"], "radius": -0.01})",
          R"({"spine": ["t^3", "t^6", "0"], "interval": [-1, 0.5], "radius": 0.1})",
          R"({"spine": ["1e6 + t", "1e6 + t^2", "t^3"], "radius": 0.1})",
          R"({"spine": ["1e-6 t", "1e-6 t^2", "1e-6 t^3"], "radius": 1e-7})",
          R"({"spine": ["1e6 t", "1e6 t^2", "1e6 t^3"], "radius": 1e5})",
          R"-({"spine": ["sqrt(2) t", "sqrt(1 + sqrt(3)) t^2", "t^3"], "radius": "sqrt(2)/20"})-",
          R"-({"spine": ["(1-t^2)/(1+t^2)", "2t/(1+t^2)", "t/(t+3)"], "radius": "0.3/(2+t)"})-",
          R"({"spine": {"points": [[1,0], [1,1], [0,1]], "weights": [1, "sqrt(2)/2", 1]}, "radius": "0.2 + t/9"})",
          R"({"spine": ["t + t^9/9", "t^2 - t^7/3", "t^3 + t^8/5"], "radius": 0.05})",
      }) {
    for (const char* method : {"even", "minimal"}) {
      CAPTURE(std::string(problem));
      CAPTURE(std::string(method));
      CHECK(verdict(parametrized(problem, method)) == "proved");
    }
  }
}

TEST_CASE("any control point of a result, moved by 1e-9, is refuted") {
  const Tree good = parametrized(cubic);
  const Tree& points = good["nurbs"][0]["points"];
  for (std::size_t i = 0; i < points.size(); ++i) {
    for (std::size_t j = 0; j < points[i].size(); ++j) {
      for (int axis = 0; axis < 3; ++axis)
        CHECK_CONTAINS(verdict(moved(good, 0, i, j, axis, -1e-9)), "refuted");
    }
  }
}

TEST_CASE("an altered result is refuted by the program") {
  const Scratch scratch;
  const auto status = [&](const Tree& result) {
    return run_canal({"verify", scratch.write("result.json", result.dump())}).status;
  };
  for (const char* method : {"even", "minimal"}) {
    const Tree good = parametrized(spline, method);
    CHECK(status(good) == 0);
    CHECK(status(moved(good, 1, 3, 4, 1, 1e-9)) == 1);
    CHECK(status(with(good, "/tubes/0/radii/5", "0.200000001")) == 1);
    CHECK(status(with(good, "/tubes/0/spine/points/0/2", "1e-9")) == 1);
    CHECK(status(with(good, "/tubes/0/spine/knots/1", "1.000001")) == 1);

    Tree dropped = good, doubled = good, reweighted = good, halved = good;
    dropped["nurbs"].erase(1);
    doubled["nurbs"].push_back(good["nurbs"].back());
    Tree& weight = reweighted["nurbs"][2]["weights"][2][3];
    weight = weight.get<double>() * (1 + 1e-9);
    Tree& half = halved["nurbs"][0];
    half["knots"][1] = {0, 0, 0, 0.5, 0.5, 1, 1, 1};
    for (const char* key : {"points", "weights"}) {
      for (Tree& row : half[key]) row.erase(row.begin() + 5, row.end());
    }
    for (const Tree* result : {&dropped, &doubled, &reweighted, &halved}) CHECK(status(*result) == 1);
  }
}

}  // namespace
}  // namespace canal::test
