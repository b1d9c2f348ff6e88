// The topology of plane curves beside CGAL, and that of space curves.

#include "comparison.hpp"
#include "graph_peers.hpp"

#include <canal/algebra/graph/curve_graph.hpp>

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

/// Times `count_events` on each curve of a kind, and gives the mean.
Measurement mean_of(const std::vector<MultiPolynomial>& curves, long (*count_events)(const MultiPolynomial&)) {
  Measurement total = measure([&] {
    return [&] {
      double count = 0;
      for (const MultiPolynomial& f : curves) count += static_cast<double>(count_events(f));
      return count;
    };
  });
  total.seconds /= curves_of_a_kind;
  return total;
}

long our_events(const MultiPolynomial& f) {
  return std::ranges::count_if(curve_graph(f).vertices, [](const CurveGraph::Vertex& v) {
    return v.is(VertexKind::x_critical) || v.is(VertexKind::singular);
  });
}

long peer_events([[maybe_unused]] const MultiPolynomial& f) {
#ifdef CANAL_WITH_CGAL
  std::vector<PlaneTerm> terms;
  for (const auto& [c, exponents] : f.terms()) {
    terms.push_back({to_string(c), static_cast<int>(exponents[0]), static_cast<int>(exponents[1])});
  }
  return cgal_event_points(terms);
#else
  throw std::runtime_error("CGAL is not installed");
#endif
}

/// Both sides must find as many x-critical and singular points.
void compare(const std::string& work, const std::function<MultiPolynomial(unsigned)>& make) {
  std::vector<MultiPolynomial> curves;
  for (unsigned seed = 1; seed <= curves_of_a_kind; ++seed) curves.push_back(primitive(make(seed)));
  const Measurement ours = mean_of(curves, our_events), peer = mean_of(curves, peer_events);
  if (ours.figure != peer.figure) throw std::runtime_error("CGAL disagrees");
  print_row(work, ours, peer, "CGAL");
}

void run() {
  print_heading();
  for (const long degree : {6, 10, 14}) {
    compare(fmt::format("Topology, dense curve of degree {}", degree),
            [&](unsigned seed) { return dense(degree, 2, seed); });
  }
  for (const long degree : {3, 4}) {
    compare(fmt::format("Topology, projected curve of degree {}", degree * degree),
            [&](unsigned seed) { return resultant(dense(degree, 3, seed), dense(degree, 3, ~seed), 2); });
  }
  for (const long degree : {2, 3, 4}) {
    const MultiPolynomial f = dense(degree, 3, 1), g = dense(degree, 3, ~1U);
    const Measurement space =
        measure([&] { return [&] { return static_cast<double>(curve_graph(f, g).vertices.size()); }; });
    fmt::print("In space, two surfaces of degree {}: {:.3g} ms\n", degree, 1e3 * space.seconds);
  }
}

}  // namespace
}  // namespace canal::bench

int main() { return canal::bench::main_of(canal::bench::run); }
