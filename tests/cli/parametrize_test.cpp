#include "support/program.hpp"
#include "support/test.hpp"

#include <canal/io/files.hpp>

namespace canal::test {
namespace {

TEST_CASE("a result holds the keys that scripts rely on, and verifies") {
  const Scratch scratch;
  const std::string spline = scratch.write("spline.json", R"({"radii": [0.2, "1/3", 0.3, 0.2, 0.1],
      "spine": {"degree": 3, "knots": [0,0,0,0,0.4,1,1,1,1], "points": [[0,0,0], [2,0,0], [4,2,0], [5,4,2], [5,6,5]]}})");
  for (std::vector<std::string> words :
       {std::vector<std::string>{spline}, {"--spine", "-t, t^2, t^3", "--radius", "1/4 + t/8"}}) {
    words.insert(words.begin(),
                 {"parametrize", "--json", "-o", scratch.path("tube.json"), "-o", scratch.path("tube.step")});
    const Outcome outcome = run_canal(words);
    REQUIRE(outcome.status == 0);
    CHECK(outcome.err.empty());
    const detail::Json result = outcome.json();
    CHECK(result.at("format").text() == "canal-result/1");
    CHECK(result.at("evidence").text() == "certified");
    CHECK(result.at("degree").element(0).integer() == 7);
    CHECK(result.at("error_bound").rational() < q("1e-13"));
    const detail::Json& net = result.at("nurbs").element(0);
    CHECK(net.at("points").elements().size() == 8);
    CHECK(net.at("weights").element(0).elements().size() == 9);
    CHECK(net.at("knots").element(1).elements().size() == 12);
    CHECK(run_canal({"verify", scratch.path("tube.json")}).status == 0);
  }
}

TEST_CASE("the output is the same for any number of threads") {
  const auto with_jobs = [](const char* jobs) {
    return run_canal({"parametrize", "--helix", "3,1,4", "--fit", "0.01", "--radii", "0.2,0.6", "--json",
                      "--jobs", jobs})
        .out;
  };
  const std::string one = with_jobs("1");
  CHECK_CONTAINS(one, R"("embedded": "refuted")");
  CHECK(one == with_jobs("3"));
}

TEST_CASE("bad input names its cause and touches no file") {
  const Scratch scratch;
  const std::string old = scratch.write("tube.json", "old");
  const auto refusal = [&](std::vector<std::string> words) {
    words.insert(words.begin(), {"parametrize", "-o", old, "-o", scratch.path("tube.stl")});
    const Outcome outcome = run_canal(words);
    CHECK(outcome.status == 2);
    return outcome.err;
  };
  CHECK_CONTAINS(refusal({"--spine", "t, t^^2", "--radius", "1"}), "--spine: column 6");
  CHECK_CONTAINS(refusal({"--spine", "t, t^999999999", "--radius", "1"}), "limit");
  CHECK_CONTAINS(refusal({"--spine", "t, 0", "--radius", "t^2"}), "not real from t = 0.5");
  CHECK_CONTAINS(refusal({"--spine", "t, 1/(2t-1)", "--radius", "1"}), "pole at t = 0.5");
  CHECK_CONTAINS(refusal({"--spine", "t, 0"}), "--radius");
  CHECK_CONTAINS(refusal({"--spine", "t, 0", "--radius", "1", "--method", "best"}), "one of even");
  CHECK_CONTAINS(refusal({"--spine", "t, 0", "--radius", "1", "--frobnicate"}), "--frobnicate");
  CHECK_CONTAINS(refusal({scratch.path("absent.json")}), "No such file");
  CHECK(read_bytes(old) == "old");
  CHECK(scratch.names().size() == 1);
}

TEST_CASE("a method that stands in for another is named") {
  const Outcome outcome = run_canal(
      {"parametrize", "--spine", "t, t^3", "--radius", "0.1", "--method", "peternell-pottmann", "--json"});
  CHECK_CONTAINS(outcome.err, "minimal stands in");
  CHECK(outcome.json().at("method").text() == "minimal");
}

TEST_CASE("a mistyped command is named") {
  const Outcome outcome = run_canal({"parametrise", "--spine", "t, t^2"});
  CHECK(outcome.status == 2);
  CHECK_CONTAINS(outcome.err, "no command 'parametrise'");
}

TEST_CASE("a time limit gives status 3") {
  CHECK(run_canal({"parametrize", "--spine", "t, t^2", "--radius", "0.1", "--time-limit", "0"}).status == 3);
}

}  // namespace
}  // namespace canal::test
