#include "support/program.hpp"
#include "support/test.hpp"

#include <canal/core/limits.hpp>
#include <canal/io/files.hpp>

#include <fmt/format.h>

#include <csignal>

namespace canal::test::stop_test {
namespace {

/// Runs a shell script in which $0 is the program.
Outcome run_script(const std::string& script, std::vector<std::string> arguments = {}) {
  arguments.insert(arguments.begin(), {"bash", "-c", script, CANAL_PROGRAM});
  return run(arguments);
}

TEST_CASE("a signal while files are written leaves the old ones, and no others") {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    const Scratch scratch;
    const std::string old = scratch.write("tube.json", "old");
    const Outcome outcome = run_script(R"(set -m; cd "$1"
        env --default-signal "$0" parametrize --helix 9,1,40 --radius 0.2 --no-check --tolerance 1e-5 -o tube.json -o tube.obj &
        until ls .canal-* >/dev/null 2>&1 || ! kill -0 $!; do sleep 0.01; done; kill -$2 $!; wait $!)",
                                       {scratch.path(""), std::to_string(signal)});
    INFO(outcome.err);
    CHECK(outcome.status == 128 + signal);
    CHECK(scratch.names() == std::vector<std::string>{"tube.json"});
    CHECK(read_text(old) == "old");
  }
}

TEST_CASE("the time limit ends work that cannot be interrupted") {
  const Outcome outcome = run_script(R"("$0" roots @<(sleep 5 2>/dev/null) --time-limit 0.1 --json)");
  CHECK(outcome.status == 3);
  CHECK(outcome.json().at("undecided").text() == "the time limit was reached");
}

TEST_CASE("input past a limit is refused, within 2 GB") {
  const Scratch scratch;
  const std::string huge = scratch.write("huge.csv", "");
  std::filesystem::resize_file(huge, limits::file_bytes + 1);
  const auto repeated = [](const std::string& text, long count) {
    return fmt::to_string(fmt::join(std::vector(count, text), ""));
  };
  const auto result = [&](const std::string& name, const std::string& spine) {
    return scratch.write(
        name, R"({"format": "canal-result/1", "kind": "canal", "degree": [1, 2], "error_bound": 0, "nurbs": [],
        "tubes": [{"interval": [0, 1], "radius": "1", "spine": ["0", "0", ")" +
                  spine + "\"]}]}");
  };
  std::string nested_uses = R"(<svg><defs><path id="g0" d="M0 0h1"/>)";
  for (int i = 1; i < 12; ++i)
    nested_uses +=
        fmt::format("<g id=\"g{}\">{}</g>", i, repeated(fmt::format("<use href=\"#g{}\"/>", i - 1), 10));
  nested_uses += R"(</defs><use href="#g11"/></svg>)";

  const std::vector<std::vector<std::string>> commands{
      {"roots", "t^5001"},
      {"roots", "t^(10^30)"},
      {"roots", "(t^100 + 1)^100"},
      {"roots", "t - 1e100001"},
      {"roots", "t - 9^9^9"},
      {"roots", "(t + 10^90)^4000"},
      {"roots", "@" + scratch.write("digits", repeated("7", 100'001))},
      {"roots", repeated("(", 201) + "t" + repeated(")", 201)},
      {"roots", "t - sqrt(2) - sqrt(3) - sqrt(5) - sqrt(7) - sqrt(11) - sqrt(13) - sqrt(17)"},
      {"roots", "t^2 - 2", "--digits", "100001"},
      {"graph", "(x + y + z + 1)^4000", "x"},
      {"certify", "pn", "--surface", "u, v, u^65"},
      {"parametrize", "--spine", "t, t^65", "--radius", "1"},
      {"parametrize", "--spine", "t, 0", "--radius", "t^65"},
      {"parametrize", "--spine", "t, t^2", "--radius", "0.1", "--tolerance", "1e-12", "-o",
       scratch.path("fine.stl")},
      {"parametrize", huge, "--radius", "1"},
      {"parametrize", scratch.write("deep.json", "{\"spine\": " + repeated("[", 100'000))},
      {"parametrize", scratch.write("large.csv", "0,0,0\n1e101,0,0\n"), "--radius", "1"},
      {"parametrize", scratch.write("uses.svg", nested_uses), "--radius", "1"},
      {"parametrize",
       scratch.write(
           "grid.dxf",
           "0\nSECTION\n2\nBLOCKS\n0\nBLOCK\n2\nB\n0\nCIRCLE\n10\n0\n20\n0\n40\n1\n0\nENDBLK\n0\nENDSEC\n"
           "0\nSECTION\n2\nENTITIES\n0\nINSERT\n2\nB\n70\n9999\n71\n9999\n0\nENDSEC\n0\nEOF\n"),
       "--radius", "1"},
      {"verify", result("degree.json", "t^257")},
      {"verify", result("digits.json", "9^9^9")},
      {"verify", result("power.json", "(1.3^2000 t + 1/7)^250")},
      {"verify", result("nesting.json", repeated("(", 201) + "t" + repeated(")", 201))},
  };
  for (const auto& command : commands) {
    // A sanitizer reserves terabytes of addresses, so it runs without the cap.
    const Outcome outcome =
        run_script(R"(grep -q "__[at]san_init" "$0" || ulimit -v 2000000; "$0" "$@")", command);
    INFO(command[0], " ", command[1].substr(0, 80), ": ", outcome.err);
    CHECK(outcome.status == 2);
    const auto says = [&](const char* words) { return outcome.err.find(words) != std::string::npos; };
    CHECK((says("the limit of") || says("from 1 to 100000") || says("50 million")));
  }
}

TEST_CASE("memory that runs out inside the arithmetic gives status 3") {
  // The power is within the limits, but its roots need more than the cap leaves.
  const Outcome outcome = run_script(R"(grep -q "__[at]san_init" "$0" && exit 77; ulimit -v 100000; "$0" "$@")",
                                     {"roots", "(123t + 457)^3000", "--json"});
  if (outcome.status == 77) return;  // a sanitizer cannot run under the cap
  CHECK(outcome.status == 3);
  CHECK(outcome.out == "{\"undecided\": \"the memory ran out\"}\n");
}

}  // namespace
}  // namespace canal::test::stop_test
