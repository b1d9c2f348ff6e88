#include "../tests/surfaces/clearance/spines.hpp"

#include <canal/surfaces/clearance/distance.hpp>
#include <canal/surfaces/clearance/embedding.hpp>

#include <benchmark/benchmark.h>
#include <sys/resource.h>

namespace {

using namespace canal;

/// The spine is built outside the timed loop.
void add(const std::string& name, const std::function<Spine()>& build,
         const std::function<void(const Spine&)>& work) {
  benchmark::RegisterBenchmark(name.c_str(), [=](benchmark::State& state) {
    const Spine spine = build();
    while (state.KeepRunning()) work(spine);
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    state.counters["peak_MB"] = static_cast<double>(usage.ru_maxrss) / 1024;
  })->Unit(benchmark::kMillisecond);
}

auto to_digits(long digits) {
  return [=](const Spine& spine) { benchmark::DoNotOptimize(clearance(spine, digits)); };
}

auto proving(const char* radius) {
  return [=](const Spine& spine) {
    if (!is_embedded({spine, RationalFunction::parse(radius)}, TubeEnds::capped).proved())
      throw std::logic_error("not proved");
  };
}

}  // namespace

int main(int argc, char** argv) {
  for (const std::string name : {"5.1", "5.2", "5.3", "5.4", "5.5", "A", "B"}) {
    const auto build = [=] { return test::example(name); };
    add("example/" + name, build, to_digits(12));
    add("example_50_digits/" + name, build, to_digits(50));
    add("example_all_limits/" + name, build,
        [](const Spine& spine) { benchmark::DoNotOptimize(radius_limits(spine)); });
  }
  add(
      "spline_circle/1000", [] { return test::spline_circle(1000); }, to_digits(12));
  for (const long spans : {1, 10, 1000, 10'000}) {
    const std::string size = std::to_string(spans);
    const auto noisy = [=] { return test::coil(spans, 12, 0.5, 0.02); };
    add("prove_radius/" + size, noisy, proving("0.1"));
    add("prove_varying_radius/" + size, noisy, proving("0.1 + 1/(20 + t)"));
    if (spans < 1000) continue;
    add("noisy_coil/" + size, noisy, to_digits(12));
    add(
        "clean_coil/" + size, [=] { return test::coil(spans, 12, 0.5); }, to_digits(12));
    add(
        "fine_clean_coil/" + size, [=] { return test::coil(spans, 100.3, 0.1); }, to_digits(12));
    add(
        "steep_clean_coil/" + size, [=] { return test::coil(spans, 12, 5); }, to_digits(12));
  }
  benchmark::RegisterBenchmark("nearest_of_parallel_legs/20000", [](benchmark::State& state) {
    std::vector<Tube> legs;
    for (long k = 0; k < 20'000; ++k)
      legs.emplace_back(Spine::bezier({{3 * k, 4 * k, 0}, {3 * k + 40, 4 * k - 30, 0}}), 1);
    while (state.KeepRunning()) benchmark::DoNotOptimize(nearest_tubes(legs, 3));
  })->Unit(benchmark::kMillisecond);
  benchmark::Initialize(&argc, argv);
  benchmark::RunSpecifiedBenchmarks();
}
