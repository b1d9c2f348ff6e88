#include "support/sympy.hpp"
#include "support/test.hpp"

namespace canal::test {
namespace {

TEST_CASE("certify exits with its verdict, and gives the root or the factor") {
  struct Case {
    std::vector<std::string> words;
    int status;
    const char* line;
  };
  for (Case c : std::vector<Case>{
           {{"ph", "--curve", "s, s, s"}, 0, "sigma = sqrt(3)\n"},
           {{"ph", "--spine", "t, t^2"}, 1, "h = 4*t^2 + 1\n"},
           {{"mph", "--curve", "5t, 0, 3t"}, 0, "sigma = 4\n"},
           {{"mph", "--spine", "t, t^2, t", "--radius", "t"}, 1, "h = 4*t^2 + 1\n"},
           {{"re", "--curve", "t, 0, sqrt(t^2 + 1)"}, 0, "sigma = 2\n"},
           {{"re", "--surface", "u, v, 0, sqrt(u)"}, 1, "h = 4*u - 1\n"},
           {{"pn", "--surface", "u, v, u^2 + v^2"}, 1, "about the given parametrization"},
           {{"mos", "--surface", "u, v, 0, 3u/5"}, 0, "sigma = 4/5\n"},
           {{"psn", "--surface", "u, v, v^2", "--along", "u"}, 0, "h = 4*v^2 + 1\n"},
           {{"psn", "--surface", "u, v, v^2", "--along", "v"}, 1, "not PSN along the curves u = constant"},
           {{"psn", "--surface", "u, v, v^2", "--along", "t, 1"}, 0, "sigma = sqrt(5)\n"},
           {{"psn", "--surface", "u, v, v^2", "--along", "s, c s"}, 1, "h = 4*s^2*c^2 + 1\n"},
           {{"psn", "--spine", "t, 0, t", "--curve", "t, 1, 1"}, 0, "h = t^2 - 2*t + 2\n"},
           {{"psn", "--spine", "t, t^2, t^3", "--radius", "sqrt(1 + t^2)/4"}, 0, "PSN along its circles"},
           {{"psn", "--spine", "t, 0", "--radius", "sqrt(t)"}, 1, "not real"},
           {{"canal", "--spine", "t, 0", "--radius", "1", "--surface",
             "u + v, 2v/(1 + v^2), (1 - v^2)/(1 + v^2)"},
            0,
            "contact = u + v\n"},
           {{"canal", "--spine", "t, 0", "--radius", "1", "--surface", "u, v, 1"},
            1,
            "no characteristic circle"},
       }) {
    c.words.insert(c.words.begin(), "certify");
    const Outcome outcome = run_canal(c.words);
    CAPTURE(c.line);
    CHECK(outcome.status == c.status);
    CHECK_CONTAINS(outcome.out, c.line);
    c.words.emplace_back("--json");
    CHECK(run_canal(c.words).json().at("verdict").text() == (c.status == 0 ? "proved" : "refuted"));
  }
}

TEST_CASE("certify and implicitize name the cause of bad input") {
  for (const auto& [words, cause] : std::vector<std::pair<std::vector<std::string>, const char*>>{
           {{"certify"}, "name a property"},
           {{"certify", "pn"}, "--surface is required"},
           {{"certify", "pn", "--surface", "u, v"}, "expected 3 coordinates"},
           {{"certify", "pn", "--surface", "u, u^2, u^3"}, "expected two of the parameters"},
           {{"certify", "pn", "--surface", "u, v, sqrt(u)"}, "must be rational"},
           {{"certify", "pn", "--surface", "u, v, (u + v + 1)^4000"}, "above the limit"},
           {{"certify", "pn", "--surface", "u, v, 0", "--radius", "1"}, "--radius has no meaning here"},
           {{"certify", "ph", "--curve", "t, t", "--print", "lisp"}, "--print must be one of"},
           {{"certify", "psn", "--surface", "u, v, 0"}, "--along is required"},
           {{"implicitize", "--spine", "t, 0"}, "--radius is required"},
           {{"implicitize", "--spine", "t, 0", "--radius", "1 + sqrt(t)"}, "--radius: column 3"},
       }) {
    const Outcome outcome = run_canal(words);
    CHECK(outcome.status == 2);
    CHECK_CONTAINS(outcome.err, cause);
  }
  CHECK(run_canal({"implicitize", "--spine", "t, t^2, t^30", "--radius", "1", "--time-limit", "0.05"}).status ==
        3);
}

TEST_CASE("the symbolic commands read a span of a file") {
  const Scratch scratch;
  const std::string file =
      scratch.write("tube.json", R"({"spans": [{"spine": ["t", "0"], "interval": [-1, 0], "radius": 1},
                                                          {"spine": ["t", "t^2"], "interval": [0, 2], "radius": 1}]})");
  CHECK_CONTAINS(run_canal({"implicitize", file}).err, "choose one with --span");
  CHECK(run_canal({"implicitize", file, "--span", "0", "--distance", "d", "--json"})
            .json()
            .at("polynomial")
            .text() == "y^2 + z^2 - d^2 - 2*d - 1");
  CHECK_CONTAINS(run_canal({"certify", "ph", file, "--span", "1"}).out, "h = 4*t^2 + 1\n");
}

TEST_CASE("SymPy confirms the envelope equations of what is printed") {
  const auto script = [](std::vector<std::string> words) {
    words.insert(words.end(), {"--print", "sympy"});
    return run_canal(words).out;
  };
  const std::string spine = "t/2, 0, sqrt(2) t", radius = "sqrt(1 + (1 - sqrt(2) t)^2)";
  CHECK(run_sympy(script({"certify", "canal", "--spine", spine, "--radius", radius, "--curve", "t/2, 1, 1"}) +
                  R"(
from sympy import expand, together
def is_zero(e): return expand(together(e).as_numer_denom()[0]) == 0
print(is_zero((x - m).dot(x - m) - R), is_zero((x - m).dot(m.diff(t)) + R.diff(t) / 2), is_zero(x.diff(u).dot(x.diff(u))))
point = x.subs({t: 2, u: 3})
)" + script({"implicitize", "--spine", spine, "--radius", radius}) +
                  R"(
print(is_zero(f.subs(dict(zip((x, y, z), point)))), is_zero(f.subs(dict(zip((x, y, z), 2 * point)))))
)" + script({"certify", "stereographic", "--spine", "t, t^2, t^3", "--radius", "1/4 + t/8"}) +
                  R"(
from sympy import rem
print([rem(expand(e), f1**2 + f2**2 - f, f2) for e in (q.dot(q) - q0**2, q.dot(m.diff(t)) + q0 * r.diff(t))])
)") == "True True False\nTrue False\n[0, 0]\n");
}

}  // namespace
}  // namespace canal::test
