#include "support/program.hpp"
#include "support/test.hpp"

#include <canal/io/files.hpp>

using namespace canal;
using namespace canal::test;

namespace {

Outcome on_parabola(const std::string& command, std::vector<std::string> words) {
  words.insert(words.begin(), {command, "--spine", "t, t^2", "--interval", "-1,1"});
  return run_canal(words);
}

bool encloses(const detail::Json& enclosure, const Algebraic& x) {
  return enclosure.at("lower").real() <= x && x <= enclosure.at("upper").real();
}

}  // namespace

TEST_CASE("canal clearance") {
  const Outcome outcome = on_parabola("clearance", {"--json", "--all", "--exact", "--digits", "50", "--sphere",
                                                    "0,-3,0,1", "--plane", "0,2,0,8"});
  CHECK(outcome.status == 0);
  const detail::Json json = outcome.json();
  CHECK(encloses(json.at("max_radius"), q("1/2")));
  CHECK(json.at("max_radius").at("upper").rational() - json.at("max_radius").at("lower").rational() <
        q("5e-51"));
  CHECK(json.at("limited_by").text() == "curvature");
  CHECK(json.at("witness").at("point").elements()[1].rational() == q("1/2"));
  CHECK(json.at("exact").text() == "1/2");
  CHECK(encloses(json.at("max_offset"), q("1/2")));
  CHECK(encloses(json.at("limits").at("end-end").at("max_radius"), sqrt(Algebraic(5)) / 2));
  CHECK(!json.at("limits").at("body-body").find("max_radius"));
  CHECK(encloses(json.at("sphere").at("distance"), 2));
  CHECK(encloses(json.at("plane").at("distance"), 3));
  CHECK(!run_canal({"clearance", "--spine", "t, t", "--json"}).json().find("max_radius"));
}

TEST_CASE("canal clearance answers with its exit status") {
  CHECK(on_parabola("clearance", {"--radius", "0.49"}).status == 0);
  const Outcome refuted = on_parabola("clearance", {"--radius", "1/2"});
  CHECK(refuted.status == 1);
  CHECK_CONTAINS(refuted.out, "a radius of 0.49999 would work");
  const Outcome varying = on_parabola("clearance", {"--radius", "0.6 + t/10", "--json"});
  CHECK(varying.status == 1);
  CHECK(varying.json().at("check").at("embedded").text() == "refuted");
  CHECK(varying.json().at("check").at("working_scale").rational() < 1);
  CHECK(on_parabola("clearance", {"--sphere", "1,2"}).status == 2);
  CHECK(on_parabola("clearance", {"--time-limit", "1e-9"}).status == 3);
}

TEST_CASE("canal clearance on several curves") {
  const Scratch scratch;
  const std::string rings =
      scratch.write("rings.svg", R"(<svg><circle r="4"/><circle cx="9" r="3"/><circle cy="30" r="5"/></svg>)");
  const detail::Json json = run_canal({"clearance", rings, "--json"}).json();
  CHECK(encloses(json.at("max_radius"), 1));
  CHECK(encloses(json.at("between_spines").at("distance"), 2));
  const detail::Json& last = json.at("curves").element(2);
  CHECK(encloses(last.at("thickness"), 5));
  CHECK(encloses(last.at("ropelength"), q("6.28318530717958647692")));
  CHECK(run_canal({"clearance", rings, "--radius", "0.9"}).status == 0);
  CHECK(run_canal({"clearance", rings, "--radius", "1.1"}).status == 1);
}

TEST_CASE("canal polyline") {
  const Scratch scratch;
  const Outcome outcome = on_parabola(
      "polyline", {"--tolerance", "0.01", "--json", "-o", scratch.path("a.obj"), "-o", scratch.path("a.csv")});
  CHECK(outcome.status == 0);
  const detail::Json json = outcome.json();
  const auto& points = json.at("polylines").element(0).at("points").elements();
  for (std::size_t i = 1; i < points.size(); ++i) {
    // The parabola is (b - a)^2 / 4 below the middle of a chord, whose slope is a + b.
    const double a = to_double(points[i - 1].elements()[0].rational()),
                 b = to_double(points[i].elements()[0].rational());
    CHECK((b - a) * (b - a) / 4 / std::hypot(1, a + b) <= 0.01);
  }
  CHECK(std::ranges::count(read_text(scratch.path("a.csv")), '\n') == std::ssize(points));
  CHECK_CONTAINS(read_text(scratch.path("a.obj")), "v 1 1 0\nl 1 2 3 ");
  CHECK(on_parabola("polyline", {"-o", scratch.path("b.obj"), "-o", scratch.path("b.stl")}).status == 2);
  CHECK(scratch.names() == std::vector<std::string>{"a.csv", "a.obj"});
}
