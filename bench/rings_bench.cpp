// Ringed surfaces with a radius sqrt(R), by the degree of the orientation.

#include <canal/surfaces/ringed/parametrize.hpp>

#include <benchmark/benchmark.h>

#include <random>

namespace {

using namespace canal;

/// Coefficients from -9 to 9, and a quadratic R without real roots.
Rings random_rings(long degree) {
  std::minstd_rand random(degree);
  const auto polynomial = [&](long n) {
    std::vector<Algebraic> coefficients(n + 1);
    for (Algebraic& c : coefficients) c = static_cast<long>(random() % 19) - 9;
    return RationalFunction(Polynomial::from_coefficients(coefficients));
  };
  const Curve orientation{polynomial(degree), polynomial(degree), 20 + polynomial(degree)};
  return {parse_curve("t, t^2, 9t"), orientation, RationalFunction::parse("(2 - t + t^2)/16")};
}

void report(benchmark::State& state, const RingedSurface& surface) {
  state.counters["degree"] = surface.degree()[0];
  state.counters["patches"] = static_cast<double>(surface.patches().size());
}

void certified(benchmark::State& state) {
  const Rings rings = random_rings(state.range(0));
  for ([[maybe_unused]] auto _ : state) report(state, parametrize(rings));
}

void identity(benchmark::State& state) {
  const Rings rings = random_rings(state.range(0));
  for ([[maybe_unused]] auto _ : state) {
    const ExactRings exact = parametrize_exact({rings});
    report(state, exact.surface);
    state.counters["field"] = static_cast<double>(exact.formulas[0].field.degree());
  }
}

BENCHMARK(certified)->RangeMultiplier(2)->Range(1, 32)->Unit(benchmark::kMillisecond);
BENCHMARK(identity)->DenseRange(0, 1)->Unit(benchmark::kMillisecond);

}  // namespace

BENCHMARK_MAIN();
