#include "support/program.hpp"
#include "support/test.hpp"

#include <canal/io/files.hpp>

using namespace canal;
using namespace canal::test;

namespace {

long occurrences(const std::string& text, const std::string& part) {
  long count = 0;
  for (std::size_t at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) ++count;
  return count;
}

}  // namespace

TEST_CASE("canal graph prints a plane curve") {
  const Outcome outcome =
      run_canal({"graph", "x^2 + y^2 = 2", "--box", "0,9,0,9", "--point", "1,1", "--digits", "5"});
  CHECK(outcome.status == 0);
  CHECK(outcome.out ==
        "1 component (certified)\n3 vertices\n  0  (0, 1.4142)  y-critical boundary\n  1  (1, 1)  prescribed\n"
        "  2  (1.4142, 0)  x-critical boundary\n2 edges\n  0 - 1\n  1 - 2\n");
}

TEST_CASE("canal graph writes JSON and SVG") {
  const Scratch scratch;
  const Outcome outcome =
      run_canal({"graph", "@" + scratch.write("f.txt", "y^2 - x^3 - x^2\n"), "--json", "--digits", "40", "-o",
                 scratch.path("g.json"), "-o", scratch.path("g.svg")});
  REQUIRE(outcome.status == 0);
  CHECK(read_text(scratch.path("g.json")) == outcome.out);
  const detail::Json json = outcome.json();
  CHECK(json.at("components").integer() == 1);
  CHECK(json.at("edges").elements().size() == 6);
  CHECK(json.at("unbounded_edges").elements().size() == 2);
  const detail::Json& top = json.at("vertices").elements()[2];  // (-2/3, sqrt(4/27))
  CHECK(top.at("point").elements().size() == 2);
  CHECK(top.at("kinds").elements()[0].text() == "y-critical");
  const Interval y{top.at("lower").elements()[1].rational(), top.at("upper").elements()[1].rational()};
  CHECK(Interval{y.lower * y.lower, y.upper * y.upper}.contains(q("4/27")));
  CHECK(y.width() < q("1e-39"));

  const std::string svg = read_text(scratch.path("g.svg"));
  CHECK(occurrences(svg, "<polyline") == 6);
  CHECK(occurrences(svg, "stroke-dasharray") == 2);
  CHECK_CONTAINS(svg, "3: (0, 0) singular");
}

TEST_CASE("canal graph draws a space curve") {
  const Scratch scratch;
  const Outcome outcome =
      run_canal({"graph", "x^2+y^2+z^2-4", "(x-1)^2+y^2-1", "--between", "z", "1-z", "--cut", "x=7/4", "--json",
                 "-o", scratch.path("g.png"), "-o", scratch.path("g.html")});
  REQUIRE(outcome.status == 0);
  CHECK(outcome.json().at("vertices").elements().size() == 5);
  CHECK(read_bytes(scratch.path("g.png")).starts_with("\x89PNG"));
  CHECK_CONTAINS(read_text(scratch.path("g.html")), "(2, 0, 0) singular boundary");
}

TEST_CASE("canal graph names what is wrong") {
  const Scratch scratch;
  const auto refused = [](std::vector<std::string> words) {
    words.insert(words.begin(), "graph");
    const Outcome outcome = run_canal(words);
    return outcome.status == 2 ? outcome.err : "";
  };
  CHECK_CONTAINS(refused({"x + z"}), "two equations");
  CHECK_CONTAINS(refused({"x = y +"}), "POLY");
  CHECK_CONTAINS(refused({"x", "--box", "0,1"}), "4 numbers");
  CHECK_CONTAINS(refused({"x", "--box", "0,1,1,0"}), "range of y is empty");
  CHECK_CONTAINS(refused({"x", "y", "-o", scratch.path("g.json"), "-o", scratch.path("g.svg")}),
                 ".png or .html");
  CHECK(scratch.names().empty());
  CHECK_CONTAINS(run_canal({"graph", "x z", "y z"}).err, "vanish where z = 0");
  CHECK(run_canal({"graph", "(x+y+1)^60 + x^60 + 3y^59 - 2", "--time-limit", "0.1"}).status == 3);
}
