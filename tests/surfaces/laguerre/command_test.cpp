#include "support/program.hpp"
#include "support/test.hpp"

#include <canal/io/files.hpp>
#include <canal/surfaces/certify/pythagorean.hpp>

namespace canal::test::laguerre_command {
namespace {

using Words = std::vector<std::string>;

Outcome design(Words words) {
  words.insert(words.begin(), "design");
  return run_canal(words);
}

std::vector<MultiRationalFunction> functions(const detail::Json& list, const VariableNames& names) {
  std::vector<MultiRationalFunction> result;
  for (const detail::Json& item : list.elements())
    result.push_back(MultiRationalFunction::parse(item.text(), names));
  return result;
}

TEST_CASE("canal verify proves a surface from each source") {
  const Scratch scratch;
  for (Words words : std::vector<Words>{
           {"--isotropic", "u, v, u^3 + v^2", "--distance", "sqrt(2)"},
           {"--isotropic", "t, t^2, t^3", "--distance", "1"},
           {"--dual", "u, v, 1, 1 + u, u v", "--moebius", "0,0,5,2"},
           {"--mirror", "u, v, u^2 + 2v^2", "--inversion", "1,0,0,1,3"},
           {"--points", "u - u^3/3 + u v^2, v - v^3/3 + v u^2, u^2 - v^2"},
           {"--principal", "involute", "--first", "u^2, u^3/3 - u, u", "--second", "v, v^2", "--v", "2,3"}}) {
    CAPTURE(words[1]);
    words.insert(words.end(), {"-o", scratch.path("out.json")});
    REQUIRE(design(words).status == 0);
    CHECK(run_canal({"verify", scratch.path("out.json")}).status == 0);
  }
}

TEST_CASE("a torus is a solid with principal lines, and a wrong dual form is refuted") {
  const Scratch scratch;
  const Outcome made = design({"--principal", "profile", "--first", "u, -3", "--second", "v, -(1 + v^2)/2",
                               "--u", "all", "--v", "all", "--json", "-o", scratch.path("torus.step")});
  REQUIRE(made.status == 0);
  CHECK(made.err.empty());
  CHECK(made.json().at("sheets").elements()[0].at("parameter_lines").text() == "principal");
  CHECK_CONTAINS(read_text(scratch.path("torus.step")), "MANIFOLD_SOLID_BREP");
  CHECK(run_canal({"verify", scratch.write("torus.json", made.out)}).status == 0);

  // Another constant, and another normal.
  for (const bool last : {false, true}) {
    std::string wrong = made.out;
    const std::size_t from = wrong.find("\"dual\""), to = wrong.find("\"sheets\"");
    wrong.insert(last ? wrong.find_last_of("123456789", to) : wrong.find_first_of("123456789", from), "7");
    const Outcome checked = run_canal({"verify", scratch.write("wrong.json", wrong)});
    CHECK(checked.status == 1);
    CHECK_CONTAINS(checked.out, "dual form");
  }
}

TEST_CASE("a symbolic distance gives the formulas of all offsets") {
  const VariableNames names{"u", "v", "d"};
  const detail::Json all =
      design({"--isotropic", "u, v, -(1 + u^2 + v^2)", "--distance", "d", "--json"}).json();
  const auto x = functions(all.at("point"), names), e = functions(all.at("dual"), names);
  CHECK(x[0] * x[0] + x[1] * x[1] + x[2] * x[2] == MultiRationalFunction::parse("(2 + d)^2", names));
  CHECK(e[0] + e[1] * x[0] + e[2] * x[1] + e[3] * x[2] == 0);
  CHECK_CONTAINS(design({"--isotropic", "t, t^3", "--distance", "d", "--print", "sympy"}).out,
                 "t, d = symbols");
}

TEST_CASE("each source of curves gives a PH curve and a picture") {
  const Scratch scratch;
  for (Words words : std::vector<Words>{{"--isotropic", "t, t^3", "--distance", "1/2"},
                                        {"--dual", "t, 1, t + 2, t^3", "--inversion", "0,1,0,2"},
                                        {"--mirror", "t^2, t", "--interval", "1,2"},
                                        {"--points", "t^2, t^3/3 - t", "--moebius", "-1,0,1"},
                                        {"--control", "0,0,1,0; 3,0,12,5; 5,2,3,4; 6,4,0,1; 5,6,-4,3"},
                                        {"--approximate", "t, t^2", "--class", "3"},
                                        {"--tangents", "1, t, t^2, 0, t^7", "--interval", "1,2"},
                                        {"--isotropic", "t, t^4", "--slope", "3/4"}}) {
    CAPTURE(words[1]);
    words.insert(words.end(), {"--json", "-o", scratch.path("out.html")});
    const Outcome made = design(words);
    REQUIRE(made.status == 0);
    const detail::Json json = made.json();
    auto x = functions(json.at(json.find("curve") ? "curve" : "point"), {"t"});
    x.resize(3);
    CHECK(is_ph({to_rational_function(x[0], 0), to_rational_function(x[1], 0), to_rational_function(x[2], 0)})
              .proved());
  }
  CHECK_CONTAINS(design({"--ends", "0,0,1,0; 6,2,0,1", "--touch", "3,1,-1/2", "--solution", "2"}).out,
                 "2 of 4");
}

TEST_CASE("singular surfaces get a warning, and bad input its cause") {
  const Scratch scratch;
  const std::string out = scratch.path("out.step");
  const auto fails = [](const Words& words, const char* cause) {
    const Outcome outcome = design(words);
    CHECK(outcome.status == 2);
    CHECK_CONTAINS(outcome.err, cause);
  };
  fails({}, "exactly one of");
  fails({"--isotropic", "t, t^2", "--mirror", "t, t^2"}, "exactly one of");
  fails({"--isotropic", "t, t^3", "--class", "3"}, "--class needs --approximate");
  fails({"--isotropic", "t, t^3", "--u", "0,1"}, "takes --interval");
  fails({"--isotropic", "t, t^3", "-o", out}, "a curve goes to");
  fails({"--isotropic", "t, 1/t", "-o", scratch.path("out.png")}, "pole");
  fails({"--isotropic", "u, v, u v", "--distance", "d", "-o", out}, "only formulas");
  fails({"--isotropic", "u, v, 1/u", "-o", out}, "pole");
  fails({"--isotropic", "u, v, 0", "-o", out}, "only a curve or a point");
  fails({"--isotropic", "u, v, u v", "--v", "1,0"}, "must start before");
  fails({"--dual", "t, 1, 1/t, 1"}, "expected a polynomial");
  fails({"--control", "0,0,1,0; 1,1,0"}, "x,y,dx,dy");
  CHECK(scratch.names().empty());

  // The radius of curvature is -t^3 - 3t.
  CHECK_CONTAINS(design({"--isotropic", "t, t^3", "--distance", "13/8"}).out, "singular at t = 0.5\n");
  CHECK_CONTAINS(design({"--isotropic", "t, 1/(4t - 1)"}).out, "pole at t = 0.25\n");

  // The spindle torus with the radii 3 and 4 crosses its axis.
  const Outcome spindle = design({"--principal", "profile", "--first", "u, -3", "--second", "v, -(1 + v^2)/2",
                                  "--v", "-2,0", "--distance", "3", "--json"});
  CHECK(spindle.status == 0);
  CHECK_CONTAINS(spindle.err, "singular");
}

}  // namespace
}  // namespace canal::test::laguerre_command
