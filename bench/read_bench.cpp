// Reading, interpolating, joining and mending at 1,000 and 10,000 points. "peak_MB" is that of the process so
// far, so run one benchmark at a time to compare it.

#include <canal/io/read.hpp>
#include <canal/surfaces/curves/mend.hpp>

#include <benchmark/benchmark.h>
#include <fmt/core.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cmath>
#include <fstream>

namespace {

using namespace canal;

std::string wavy_helix(long count) {
  std::string text = "x,y,z,r\n";
  for (long i = 0; i < count; ++i) {
    const double t = 0.05 * i + 0.01 * std::sin(i), noise = 0.002 * std::sin(1e3 * i * i);
    text += fmt::format("{:.6f},{:.6f},{:.6f},{:.4f}\n", 10 * std::cos(t) + noise, 10 * std::sin(t), t,
                        1 + 0.2 * std::sin(3 * t));
  }
  return text;
}

/// Separate lines and half circles in a slanted meander, with four decimals, so that every joint needs mending.
std::string meander(long count) {
  const auto point = [](int code, double x, double y) {
    return fmt::format("{}\n{:.4f}\n{}\n{:.4f}\n", code, x * std::cos(0.5) - y * std::sin(0.5), code + 10,
                       x * std::sin(0.5) + y * std::cos(0.5));
  };
  std::string text = "0\nSECTION\n2\nENTITIES\n";
  for (long i = 0; i < count / 2; ++i) {
    const double start = i % 2 == 0 ? 28.6479 : 208.6479;
    text += "0\nLINE\n" + point(10, 2 * i, 0) + point(11, 2 * i, 9);
    text += "0\nARC\n" + point(10, 2 * i + 1, i % 2 == 0 ? 9 : 0) +
            fmt::format("40\n1\n50\n{}\n51\n{}\n", start, start + 180);
  }
  return text + "0\nENDSEC\n0\nEOF\n";
}

void read_file(benchmark::State& state, std::string (*make)(long), double smoothing) {
  const auto path = std::filesystem::temp_directory_path() / fmt::format("canal-read-bench-{}", getpid());
  std::ofstream(path) << make(state.range(0));
  for ([[maybe_unused]] const auto step : state) {
    const Drawing drawing = read(path, {.smoothing = smoothing});
    state.counters["paths"] = drawing.paths.size();
    state.counters["spans"] = drawing.paths[0].spine.spans().size();
  }
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  state.counters["peak_MB"] = usage.ru_maxrss / 1e3;
  std::filesystem::remove(path);
}

/// A cubic B-spline with nothing to mend, whose inner knots have the given multiplicity.
void mend_smooth(benchmark::State& state, long multiplicity) {
  NurbsCurve curve{3, {0, 0, 0, 0}};
  for (long i = 1; i <= state.range(0); ++i)
    curve.knots.insert(curve.knots.end(), i < state.range(0) ? multiplicity : 4, i);
  for (long i = 0; i + 4 < std::ssize(curve.knots); ++i) curve.points.push_back({i, (i + 1) / 3 % 2, 0});
  const Tube tube(curve, Rational(1, 10));
  for ([[maybe_unused]] const auto step : state) benchmark::DoNotOptimize(mend(tube));
}

void sizes(benchmark::internal::Benchmark* bench) {
  bench->Arg(1'000)->Arg(10'000)->Unit(benchmark::kMillisecond);
}

BENCHMARK_CAPTURE(read_file, points, wavy_helix, 0)->Apply(sizes);
BENCHMARK_CAPTURE(read_file, smoothed_points, wavy_helix, 0.01)->Apply(sizes);
BENCHMARK_CAPTURE(read_file, rounded_dxf, meander, 0)->Apply(sizes);
BENCHMARK_CAPTURE(mend_smooth, simple_knots, 1)->Apply(sizes);
BENCHMARK_CAPTURE(mend_smooth, triple_knots, 3)->Apply(sizes);

}  // namespace

BENCHMARK_MAIN();
