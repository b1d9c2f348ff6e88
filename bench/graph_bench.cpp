// The topology of plane curves beside CGAL, and that of space curves.

#include "graph_peers.hpp"

#include <canal/algebra/graph/curve_graph.hpp>

#include <benchmark/benchmark.h>

#include <ctime>
#include <random>

namespace canal::bench {
namespace {

constexpr unsigned curves_of_a_kind = 3;

/// Every monomial, with a random coefficient of 10 bits and a sign.
MultiPolynomial dense(long degree, int variables, unsigned seed) {
  std::mt19937 random(seed);
  std::vector<MultiPolynomial::Term> terms;
  for (long i = 0; i <= degree; ++i) {
    for (long j = 0; i + j <= degree; ++j) {
      for (long k = 0; k <= (variables == 3 ? degree - i - j : 0); ++k) {
        terms.push_back({static_cast<long>(random() % 2047) - 1023, {i, j, k}});
      }
    }
  }
  return MultiPolynomial::from_terms(terms);
}

template <class Work>
double cpu_milliseconds(const Work& work) {
  const std::clock_t start = std::clock();
  work();
  return 1000.0 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

/// Reports the mean CPU time for one curve. Both sides must find as many x-critical and singular points.
void compare(benchmark::State& state, MultiPolynomial (*make)(long, unsigned)) {
  double ours = 0, theirs = 0;
  while (state.KeepRunning()) {
    for (unsigned seed = 1; seed <= curves_of_a_kind; ++seed) {
      const MultiPolynomial f = primitive(make(state.range(0), seed));
      CurveGraph graph;
      ours += cpu_milliseconds([&] { graph = curve_graph(f); });
#ifdef CANAL_WITH_CGAL
      std::vector<PlaneTerm> terms;
      for (const auto& [c, exponents] : f.terms()) {
        terms.push_back({to_string(c), static_cast<int>(exponents[0]), static_cast<int>(exponents[1])});
      }
      long count = 0;
      theirs += cpu_milliseconds([&] { count = cgal_event_points(terms); });
      const auto is_event = [](const CurveGraph::Vertex& v) {
        return v.is(VertexKind::x_critical) || v.is(VertexKind::singular);
      };
      if (count != std::ranges::count_if(graph.vertices, is_event))
        return state.SkipWithError("CGAL disagrees");
#endif
    }
  }
  const double runs = static_cast<double>(state.iterations()) * curves_of_a_kind;
  state.counters["canal_ms"] = ours / runs;
  if (theirs == 0) return;
  state.counters["cgal_ms"] = theirs / runs;
  state.counters["cgal_over_canal"] = theirs / ours;
}

void dense_curve(benchmark::State& state) {
  compare(state, [](long degree, unsigned seed) { return dense(degree, 2, seed); });
}

void projected_intersection(benchmark::State& state) {
  compare(state, [](long degree, unsigned seed) {
    return resultant(dense(degree, 3, seed), dense(degree, 3, ~seed), 2);
  });
}

void space_curve(benchmark::State& state) {
  const MultiPolynomial f = dense(state.range(0), 3, 1), g = dense(state.range(0), 3, ~1U);
  while (state.KeepRunning())
    state.counters["vertices"] = static_cast<double>(curve_graph(f, g).vertices.size());
}

BENCHMARK(dense_curve)->Arg(6)->Arg(10)->Arg(14)->Unit(benchmark::kMillisecond);
BENCHMARK(projected_intersection)->Arg(3)->Arg(4)->Unit(benchmark::kMillisecond);
BENCHMARK(space_curve)->DenseRange(2, 4)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace canal::bench

BENCHMARK_MAIN();
