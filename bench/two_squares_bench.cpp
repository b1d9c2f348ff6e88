// Explicit two squares and explicit surfaces. With --peer, the first beside PARI's `gp`.

#include "comparison.hpp"

#include <canal/algebra/exact_squares.hpp>
#include <canal/surfaces/canal/exact_surface.hpp>

#include <benchmark/benchmark.h>

#include <random>

namespace {

using namespace canal;

/// Three polynomials with coefficients in [-9, 9].
Vec3<Polynomial> random_vector(long degree) {
  std::mt19937 random(2 * degree);
  Vec3<Polynomial> v;
  for (int axis = 0; axis < 3; ++axis) {
    std::vector<Algebraic> coefficients(degree + 1);
    for (Algebraic& c : coefficients) c = static_cast<long>(random() % 19) - 9;
    v[axis] = Polynomial::from_coefficients(coefficients);
  }
  return v;
}

/// A sum of three squares, as the squared speed of a spine is.
Polynomial random_input(long degree) {
  const Vec3<Polynomial> v = random_vector(degree / 2);
  return dot(v, v);
}

void certified_squares(benchmark::State& state) {
  const Polynomial f = random_input(state.range());
  for (auto _ : state) benchmark::DoNotOptimize(two_squares(f).proof()[0].enclose(128));
}
BENCHMARK(certified_squares)->Arg(8)->Arg(40)->Arg(100)->Unit(benchmark::kMillisecond);

void explicit_squares(benchmark::State& state) {
  const Polynomial f = random_input(state.range());
  long degree = 0;
  for (auto _ : state) degree = exact_squares(two_squares(f).proof()).field().degree();
  state.counters["field"] = degree;
}
BENCHMARK(explicit_squares)->DenseRange(4, 10, 2)->Unit(benchmark::kMillisecond);

void explicit_surface(benchmark::State& state, Method method) {
  const Curve spine = random_vector(state.range()).map([](const Polynomial& p) { return RationalFunction(p); });
  const Tube tube(spine, RationalFunction::parse("1/4 + t/8"));
  for (auto _ : state) {
    const ExactSurface exact = parametrize_exact(tube, {.method = method});
    state.counters["field"] = exact.pieces[0].field.degree();
    state.counters["pieces"] = exact.pieces.size();
  }
}
BENCHMARK_CAPTURE(explicit_surface, even, Method::even)->DenseRange(3, 4)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(explicit_surface, minimal, Method::minimal)->DenseRange(3, 4)->Unit(benchmark::kMillisecond);

/// PARI factors f over the field of the sum of half its roots.
void compare_with_pari() {
  const Polynomial f = random_input(8);
  const std::string script = "f = " + to_string(f, "x") + R"(;
    n = poldegree(f) / 2; r = pollead(f) * polroots(f); P = 1;
    forsubset([2*n, n], s, P *= y - sum(j = 1, n, r[s[j]]));
    halves = nffactor(round(real(P)), f)[, 1];
    quit(#halves != 2 || poldegree(halves[1]) != n))";
  const auto ours = bench::measure([&] {
    return [&] { return static_cast<double>(exact_squares(two_squares(f).proof()).field().degree()); };
  });
  const auto peer = bench::measure_command(
      {"sh", "-c", "echo '{" + script + "}' | gp -q -f -D parisizemax=4G -D realprecision=2000 2>/dev/null"});
  bench::print_heading();
  bench::print_row("Exact two squares, degree 8", ours, peer, "PARI");
}

}  // namespace

int main(int argc, char** argv) {
  if (argc == 2 && argv[1] == std::string_view("--peer")) return bench::main_of(compare_with_pari);
  benchmark::Initialize(&argc, argv);
  benchmark::RunSpecifiedBenchmarks();
}
