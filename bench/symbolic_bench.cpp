// Elimination, certificates and the papers' constructions. The argument is the degree of the spine.

#include <canal/algebra/detail/sparse_terms.hpp>
#include <canal/surfaces/canal/parametrize.hpp>
#include <canal/surfaces/certify/implicitize.hpp>
#include <canal/surfaces/constructions/known_curve.hpp>
#include <canal/surfaces/constructions/stereographic.hpp>

#include <benchmark/benchmark.h>

#include <random>

namespace canal {
namespace {

/// With coefficients from 1 to 9 in size.
Curve random_spine(long degree) {
  std::mt19937 random(degree);
  return Curve().map([&](const RationalFunction&) {
    std::vector<Algebraic> c(degree + 1);
    for (Algebraic& x : c) x = static_cast<long>(random() % 9 + 1);
    for (Algebraic& x : c) x *= random() % 2 == 0 ? 1 : -1;
    return RationalFunction(Polynomial::from_coefficients(c));
  });
}

void implicit_equation(benchmark::State& state) {
  const Curve m = random_spine(state.range(0));
  for (auto _ : state) benchmark::DoNotOptimize(implicitize(m, {1}));
}
BENCHMARK(implicit_equation)->Arg(3)->Arg(5)->Arg(7)->Arg(9)->Unit(benchmark::kMillisecond);

/// The peer: only the discriminant, by FLINT's remainder sequence.
void flint_discriminant(benchmark::State& state) {
  using Function = MultiRationalFunction;
  const auto y = RationalSurface{Function::variable(0), Function::variable(1), Function::variable(2)} -
                 in_variable(random_spine(state.range(0)), 3);
  const MultiPolynomial spheres = dot(y, y).numerator() - 1;
  detail::FmpqMpoly result;
  for (auto _ : state) fmpq_mpoly_discriminant(result, detail::raw(spheres), 3, detail::ring());
}
BENCHMARK(flint_discriminant)->Arg(3)->Arg(5)->Arg(7)->Unit(benchmark::kMillisecond);

void pn_certificate(benchmark::State& state) {
  const RationalSurface x = canal_tangent_to_plane(random_spine(state.range(0))).surface();
  for (auto _ : state) {
    if (!is_pn(x).proved()) state.SkipWithError("not proved");
  }
  state.counters["degree"] = static_cast<double>(x.x.degree(0));
}
BENCHMARK(pn_certificate)->Arg(3)->Arg(5)->Arg(9)->Unit(benchmark::kMillisecond);

void stereographic_identity(benchmark::State& state) {
  const Curve m = random_spine(state.range(0));
  for (auto _ : state) {
    if (!is_unit_normal(stereographic_form(m, 1), m, 1).proved()) state.SkipWithError("not proved");
  }
}
BENCHMARK(stereographic_identity)->Arg(3)->Arg(20)->Arg(100)->Unit(benchmark::kMillisecond);

void cubic_normal(benchmark::State& state) {
  const Curve m = random_spine(3);
  for (auto _ : state) benchmark::DoNotOptimize(cubic_pipe_normal(m));
}
BENCHMARK(cubic_normal)->Unit(benchmark::kMillisecond);

void peternell_pottmann(benchmark::State& state) {
  const Tube tube(random_spine(state.range(0)), Rational(1, 10));
  for (auto _ : state) benchmark::DoNotOptimize(parametrize(tube, {.method = Method::peternell_pottmann}));
}
BENCHMARK(peternell_pottmann)->Arg(3)->Arg(5)->Arg(9)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace canal

BENCHMARK_MAIN();
