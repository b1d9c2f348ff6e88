// PN surfaces and PH curves by design.

#include <canal/surfaces/laguerre/ph_fit.hpp>
#include <canal/surfaces/laguerre/principal.hpp>

#include <benchmark/benchmark.h>

namespace canal {
namespace {

/// From the graph of a dense polynomial of the given degree to the point form of all its offsets.
void offsets_of_graph(benchmark::State& state, const char* coefficient) {
  const std::string n = std::to_string(state.range(0));
  const RationalSurface y =
      parse_surface("u, v, (" + std::string(coefficient) + " u + 2v + 1)^" + n + " + (u - v)^" + n);
  for (auto _ : state) {
    benchmark::DoNotOptimize(PnSurface::from_isotropic(y).offset(MultiPolynomial::variable(2)).points());
  }
}
BENCHMARK_CAPTURE(offsets_of_graph, rational, "3")->Arg(3)->Arg(10)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(offsets_of_graph, quartic_field, "(sqrt(2) + sqrt(3))")
    ->Arg(3)
    ->Arg(10)
    ->Unit(benchmark::kMillisecond);

/// With its proof and its nets.
void closed_principal_surface(benchmark::State& state) {
  const Curve first = parse_curve("t, -3 - 2t^2/(1 + t^2)^2"), second = parse_curve("t, -(1 + t^2)/2");
  const auto domain = ParameterBox::grid(ParameterRange::whole_line(), ParameterRange::whole_line());
  for (auto _ : state) {
    benchmark::DoNotOptimize(
        Patchwork({principal_surface(PrincipalFamily::profile, first, second).sheet(domain)}));
  }
}
BENCHMARK(closed_principal_surface)->Unit(benchmark::kMillisecond);

/// The argument is the class.
void fit_to_cubic(benchmark::State& state) {
  const Curve x = parse_curve("t, t^2 + t^3");
  const long ends = state.range(0) - 1;
  for (auto _ : state)
    benchmark::DoNotOptimize(fit_ph(x, {{0, ends}, {Rational(1, 2), 1}, {1, ends}}).points());
}
BENCHMARK(fit_to_cubic)->Arg(4)->Arg(8)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace canal

BENCHMARK_MAIN();
