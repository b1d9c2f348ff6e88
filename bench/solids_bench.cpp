// From a list of points to files, at two sizes, to show that time and memory grow linearly.

#include <canal/io/write.hpp>
#include <canal/surfaces/curves/through_points.hpp>

#include <benchmark/benchmark.h>
#include <malloc.h>

#include <fstream>

namespace {

using namespace canal;

/// A wavy coil with 20 points to a turn, rounded to 6 decimals.
Tube coil(long count, bool polyline) {
  const auto decimal = [](double x) { return Rational(std::lround(1e6 * x), 1'000'000); };
  PointList list;
  for (long i = 0; i < count; ++i) {
    const double angle = 0.314 * i, radius = 10 + std::sin(0.13 * i);
    list.points.push_back(
        {decimal(radius * std::cos(angle)), decimal(radius * std::sin(angle)), decimal(0.2 * i)});
  }
  return {spine_through(list, {.polyline = polyline}), 1};
}

/// The most memory that the process has held since the last call, in MB, as Linux reports it.
double peak_megabytes() {
  std::ifstream status("/proc/self/status");
  double kilobytes = 0;
  for (std::string word; status >> word;) {
    if (word == "VmHWM:") status >> kilobytes;
  }
  malloc_trim(0);
  std::ofstream("/proc/self/clear_refs") << 5;
  return kilobytes / 1000;
}

/// Counts the bytes and keeps none.
struct Counter : std::streambuf {
  std::streamsize xsputn(const char*, std::streamsize count) override {
    bytes += count;
    return count;
  }
  int_type overflow(int_type c) override { return xsputn(nullptr, 1) * c; }
  double bytes = 0;
};

/// The spline or polyline, its shape, and one file.
void points_to(benchmark::State& state, Format format, bool polyline) {
  Counter counter;
  peak_megabytes();
  for ([[maybe_unused]] auto iteration : state) {
    std::ostream out(&counter);
    write(out, format, Model{{shape(coil(state.range(0), polyline))}});
  }
  state.counters["peak_MB"] = peak_megabytes();
  state.counters["file_MB"] = counter.bytes / 1e6 / state.iterations();
}

void sizes(benchmark::internal::Benchmark* bench) {
  bench->Arg(1'000)->Arg(10'000)->Iterations(1)->Unit(benchmark::kMillisecond);
}

BENCHMARK_CAPTURE(points_to, spline_step, Format::step, false)->Apply(sizes);
BENCHMARK_CAPTURE(points_to, spline_iges, Format::iges, false)->Apply(sizes);
BENCHMARK_CAPTURE(points_to, spline_stl, Format::stl, false)->Apply(sizes);
BENCHMARK_CAPTURE(points_to, spline_png, Format::png, false)->Apply(sizes);
BENCHMARK_CAPTURE(points_to, polyline_step, Format::step, true)->Apply(sizes);

}  // namespace

BENCHMARK_MAIN();
