// The time to read and prove the result for a pipe round a noisy helix, by its number of cubic spans.

#include <canal/checker/verify.hpp>
#include <canal/io/problem.hpp>
#include <canal/io/result.hpp>
#include <canal/surfaces/canal/parametrize.hpp>

#include <benchmark/benchmark.h>
#include <fmt/core.h>

#include <cmath>
#include <sstream>

namespace {

std::string helix_result(int spans) {
  std::string points;
  for (int i = 0; i < spans + 3; ++i) {
    const auto noise = [&](int axis) { return 0.05 * std::sin(1000.0 * i * i + axis); };
    points += fmt::format("{}[{}, {}, {}]", i == 0 ? "" : ", ", std::cos(0.5 * i) + noise(0),
                          std::sin(0.5 * i) + noise(1), 0.1 * i + noise(2));
  }
  const canal::Problem problem =
      canal::parse_problem(R"({"spine": {"degree": 3, "points": [)" + points + R"(]}, "radius": 0.1})");
  std::ostringstream out;
  if (problem.tube) canal::write_result(out, std::array{canal::parametrize(*problem.tube)});
  return out.str();
}

void verify_helix(benchmark::State& state) {
  const std::string result = helix_result(static_cast<int>(state.range(0)));
  while (state.KeepRunning()) {
    std::istringstream in(result);
    const canal::checker::Report report = canal::checker::verify(in);
    if (report.answer != canal::checker::Answer::proved) state.SkipWithError(report.reason.c_str());
    state.counters["nets"] = static_cast<double>(report.nets);
  }
}

BENCHMARK(verify_helix)->RangeMultiplier(10)->Range(10, 10'000)->Unit(benchmark::kMillisecond);

}  // namespace

BENCHMARK_MAIN();
