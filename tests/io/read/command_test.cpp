#include "reading.hpp"

using namespace canal;
using namespace canal::test;

namespace {

Outcome parametrize(std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), {"parametrize", "--json"});
  return run_canal(arguments);
}

std::string radius_of(const Outcome& outcome) {
  return outcome.json().at("tubes").element(0).at("radius").text();
}

}  // namespace

TEST_CASE("the options that give a radius") {
  CHECK(radius_of(parametrize({"--spine", "t, 0", "--diameter", "1/2"})) == "1/4");
  CHECK(RationalFunction::parse(radius_of(parametrize({"--spine", "t, 0", "--interval", "2,6", "--radii",
                                                       "1,2"}))) == RationalFunction::parse("1/2 + t/4"));
  CHECK_CONTAINS(parametrize({"--spine", "t, 0", "--radii", "1,2,3"}).err, "takes 2 radii");
  CHECK_CONTAINS(parametrize({"--spine", "t, 0", "--radius", "1", "--diameter", "2"}).err, "only one of");
  CHECK_CONTAINS(parametrize({"--spine", "t, 0", "--radius", "1", "--polyline"}).err,
                 "--polyline goes with FILE");
  CHECK(parametrize({"--helix", "1,2", "--radius", "1"}).status == 2);
}

TEST_CASE("fitted and mended spines give tubes that the checker proves") {
  const Scratch scratch;
  const std::string hook =
      scratch.write("hook.svg", "<svg><path d='M9 9l-7.07 7.08a3 3 0 0 1-4.24-4.24l5-5.01'/></svg>");
  const std::string vessel = scratch.write("vessel.csv", "x,y,r\n0,0,3\n18,-22,0.3\n47,-19,0.3\n52,-33,0.5\n");
  for (auto [arguments, warning] : std::vector<std::pair<std::vector<std::string>, std::string>>{
           {{"--helix", "1.4,0.8,1.5,0.7", "--fit", "1e-3", "--radius", "0.2"}, "not a rational curve"},
           {{hook, "--radii", "0.5,1"}, "the largest change"},
           {{vessel}, ""}}) {
    arguments.insert(arguments.end(), {"-o", scratch.path("tube.json")});
    const Outcome made = parametrize(arguments);
    REQUIRE(made.status == 0);
    CHECK_CONTAINS(made.err, warning.c_str());
    CHECK(run_canal({"verify", scratch.path("tube.json")}).status == 0);
  }
}
