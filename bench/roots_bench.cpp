// Real roots to 38 digits (128 bits) beside PARI and CGAL, and the other uses of algebra/roots.hpp.

#include "roots_peers.hpp"

#include <canal/algebra/roots.hpp>

#include <benchmark/benchmark.h>
#include <sys/resource.h>

#include <ctime>
#include <map>
#include <random>

namespace canal::bench {
namespace {

const Polynomial t = Polynomial::variable();

Polynomial chebyshev(long n) {
  Polynomial before = 1, p = t;
  for (long i = 1; i < n; ++i) before = std::exchange(p, 2 * t * p - before);
  return p;
}

Polynomial wilkinson(long n) {
  Polynomial p = 1;
  for (long i = 1; i <= n; ++i) p *= t - i;
  return p;
}

/// Each coefficient has `words` signed random digits in base 2^32.
Polynomial random_polynomial(long degree, long words, unsigned seed = 1) {
  std::mt19937 random(seed);
  std::vector<Algebraic> coefficients(degree + 1);
  for (Algebraic& c : coefficients) {
    for (long i = 0; i < words; ++i) c = c * (1L << 32) + (static_cast<long>(random()) - (1L << 31));
  }
  return Polynomial::from_coefficients(coefficients);
}

long refined_roots(const Polynomial& p) {
  auto roots = real_roots(p);
  for (RealRoot& root : roots) root.refine_bits(128);
  return std::ssize(roots);
}

/// Times `find`. Ours runs first, so a peer also reports its CPU time over ours.
void measure(benchmark::State& state, const std::string& input, const RootFinder& find, bool is_ours) {
  static std::map<std::string, double> ours;
  long count = 0;
  const std::clock_t start = std::clock();
  while (state.KeepRunning()) count = find();
  const double time = static_cast<double>(std::clock() - start) / static_cast<double>(state.iterations());
  if (is_ours) ours[input] = time;
  if (!is_ours && ours.contains(input)) state.counters["over_ours"] = time / ours[input];
  state.counters["roots"] = static_cast<double>(count);
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  state.counters["peak_MB"] = static_cast<double>(usage.ru_maxrss) / 1024;  // of the process so far
}

void add(const std::string& input, const std::string& who, const RootFinder& find) {
  const auto run = [=](benchmark::State& state) { measure(state, input, find, who == "canal"); };
  benchmark::RegisterBenchmark((input + "/" + who).c_str(), run)->Unit(benchmark::kMicrosecond);
}

/// Requires integer coefficients.
void compare(const std::string& input, const Polynomial& p) {
  add(input, "canal", [p] { return refined_roots(p); });
  std::vector<std::string> coefficients;
  for (const Algebraic& c : p.coefficients()) coefficients.push_back(to_string(c));
#ifdef CANAL_WITH_PARI
  add(input, "pari", pari_roots(coefficients));
#endif
#ifdef CANAL_WITH_CGAL
  add(input, "cgal", cgal_roots(coefficients));
#endif
}

/// One polynomial after another with 17-digit decimals on [0, 1]; most have no root there.
void add_small(long degree) {
  std::vector<Polynomial> inputs;
  const Rational scale = pow(Rational(10), -17);
  for (unsigned seed = 0; seed < 64; ++seed) {
    const Polynomial digits =
        random_polynomial(degree, 1, seed) * 46'566'127 + random_polynomial(degree, 1, ~seed);
    inputs.push_back(scale * digits + 1);
  }
  add("small_" + std::to_string(degree), "canal", [inputs, next = std::make_shared<std::size_t>()] {
    return std::ssize(real_roots(inputs[++*next % inputs.size()], {0, 1}));
  });
}

void add_all() {
  compare("chebyshev_400", chebyshev(400));
  compare("mignotte_96", pow(t, 96) - 2 * pow(101 * t - 1, 2));
  compare("wilkinson_200", wilkinson(200));
  compare("random_900", random_polynomial(900, 1));
  compare("long_150", random_polynomial(150, 128));
  for (const long degree : {2, 6, 12}) add_small(degree);
  add("wild_sizes", "canal",
      [p = Polynomial::parse("(t^2 - 2e-10000)(t^2 - 3e10000)(t^3 - 5)")] { return refined_roots(p); });
  add("value_100", "canal", [p = random_polynomial(100, 1) * t - 1] { return sign(real_roots(p)[0].value()); });
  const auto add_complex = [](const std::string& input, const Polynomial& p) {
    add("complex_" + input, "canal", [p] { return std::ssize(complex_roots(p, 128)); });
  };
  add_complex("random_8", random_polynomial(8, 1));
  add_complex("random_900", random_polynomial(900, 1));
  add_complex("chebyshev_400_plus_2", chebyshev(400) + 2);
}

}  // namespace
}  // namespace canal::bench

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  canal::bench::add_all();
  benchmark::RunSpecifiedBenchmarks();
}
