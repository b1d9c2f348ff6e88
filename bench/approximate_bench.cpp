// The examples of [Bizzarri 2014], from the equation to the patches and the proof of their distance.

#include "../tests/surfaces/implicit/tubes.hpp"

#include <benchmark/benchmark.h>

namespace {

using namespace canal;
using Way = ApproximationMethod;

/// It fails unless the distance is proved and within the tolerance, and the integral is below `printed`.
void add(const std::string& number, const std::string& variant, const ApproximationOptions& options,
         double printed = 1) {
  benchmark::RegisterBenchmark((number + "/" + variant).c_str(), [=](benchmark::State& state) {
    const test::ImplicitTube tube = test::thesis_tube(number);
    Approximation result;
    while (state.KeepRunning()) result = tube(options);
    if (!result.distance_is_bound || !result.meets_tolerance() || !(result.integral < printed))
      state.SkipWithError("the error is too large, or not proved");
    state.SetLabel(approximation_method_names()[static_cast<std::size_t>(result.method)]);
    state.counters["pieces"] = static_cast<double>(result.pieces);
    state.counters["distance"] = result.distance;
    state.counters["integral"] = result.integral;
  })->Unit(benchmark::kMillisecond);
}

}  // namespace

int main(int argc, char** argv) {
  const std::vector<Vec3<double>> axes{{-1, 0, 0}, {0, -1, 0}, {0, 0, 1}},
      slanted{{0, 0, -1}, {0, 1, 0}, {0, 1, 1}};
  add("3.4", "printed", {.method = Way::one_contour}, 2.1e-4);
  add("3.5", "printed", {.method = Way::one_contour}, 1.8e-2);
  add("3.13", "printed", {.method = Way::three_contours, .viewpoints = axes}, 6e-5);
  add("5.18", "printed/1", {.method = Way::ringed, .viewpoints = slanted}, 2.1e-2);
  add("5.18", "printed/2", {.method = Way::ringed, .pieces = 2, .viewpoints = slanted}, 3.7e-4);
  add("3.13", "1e-6/thesis", {.method = Way::thesis, .tolerance = 1e-6});
  for (const char* number : {"3.4", "3.5", "3.13", "5.18"}) add(number, "1e-6", {.tolerance = 1e-6});
  benchmark::Initialize(&argc, argv);
  benchmark::RunSpecifiedBenchmarks();
}
