// Directions with rational contours, and the surfaces from them.

#include <canal/surfaces/canal/parametrize.hpp>
#include <canal/surfaces/contour/rational_contour.hpp>

#include <benchmark/benchmark.h>

#include <random>

namespace {

using namespace canal;

/// A pipe whose spine has coefficients of 15 digits, and one span or two that meet smoothly.
Tube random_pipe(long degree, long spans = 1) {
  std::mt19937_64 random(degree);
  const auto number = [&] {
    return Rational(static_cast<long>(random() % 1'000'000'000'000'000), 1'000'000'000'000'000);
  };
  NurbsCurve curve{degree};
  for (long i = 0; i <= 2 * degree + spans; ++i) curve.knots.emplace_back(std::clamp(i - degree, 0L, spans));
  for (long i = 0; i < degree + spans; ++i) curve.points.push_back({i + number(), number(), number()});
  return {Spine(curve), Rational(1, 10)};
}

void directions(benchmark::State& state) {
  const Tube tube = random_pipe(state.range(0));
  for (auto _ : state) benchmark::DoNotOptimize(contour_directions(tube));
}
BENCHMARK(directions)->Arg(2)->Arg(3)->Arg(5)->Arg(9)->Arg(13)->Unit(benchmark::kMillisecond);

void surface(benchmark::State& state, Method method) {
  const Tube tube = random_pipe(state.range(0), state.range(1));
  for (auto _ : state) benchmark::DoNotOptimize(parametrize(tube, {.method = method}));
}
BENCHMARK_CAPTURE(surface, contour, Method::contour)->Args({2, 2})->Args({3, 1})->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(surface, even, Method::even)->Args({2, 2})->Args({3, 1})->Unit(benchmark::kMillisecond);

}  // namespace

BENCHMARK_MAIN();
