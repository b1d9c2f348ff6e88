// Real roots to 38 digits (128 bits) beside PARI and CGAL, and the other uses of algebra/roots.hpp.
// An argument keeps the rows whose names hold it.

#include "comparison.hpp"
#include "roots_peers.hpp"

#include <canal/algebra/roots.hpp>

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

constexpr rlim_t peer_seconds = 3;  // of CPU time, after which a peer is stopped
std::string filter;

bool is_wanted(const std::string& work) { return work.find(filter) != std::string::npos; }

/// Requires integer coefficients.
void compare(const std::string& work, const Polynomial& p) {
  if (!is_wanted(work)) return;
  const Measurement ours = measure([&] { return [&] { return refined_roots(p); }; });
  std::vector<std::string> coefficients;
  for (const Algebraic& c : p.coefficients()) coefficients.push_back(to_string(c));
  [[maybe_unused]] const auto beside = [&](const std::string& name, const auto& peer) {
    try {
      const Measurement theirs = measure([&] {
        const rlimit limit{peer_seconds, peer_seconds};
        setrlimit(RLIMIT_CPU, &limit);
        return peer(coefficients);
      });
      print_row(work, ours, theirs, fmt::format("{}; {} and {} roots", name, ours.figure, theirs.figure));
    } catch (const std::runtime_error&) {
      fmt::print("| {} | {:.4g} | | | {:.0f} | | {} gave no answer in {} s |\n", work, 1e3 * ours.seconds,
                 ours.megabytes, name, peer_seconds);
    }
  };
#ifdef CANAL_WITH_PARI
  beside("PARI", pari_roots);
#endif
#ifdef CANAL_WITH_CGAL
  beside("CGAL", cgal_roots);
#endif
#if !defined(CANAL_WITH_PARI) && !defined(CANAL_WITH_CGAL)
  fmt::print("| {} | {:.4g} | | | {:.0f} | | no peer is installed |\n", work, 1e3 * ours.seconds,
             ours.megabytes);
#endif
}

void alone(const std::string& work, const RootFinder& find) {
  if (!is_wanted(work)) return;
  const Measurement ours = measure([&] { return find; });
  fmt::print("| {} | {:.4g} | | | {:.0f} | | {} roots |\n", work, 1e3 * ours.seconds, ours.megabytes,
             ours.figure);
}

/// Polynomials with 17-digit decimals, most of them without a root in [0, 1].
void small(long degree) {
  std::vector<Polynomial> inputs;
  const Rational scale = pow(Rational(10), -17);
  for (unsigned seed = 0; seed < 1000; ++seed) {
    const Polynomial digits =
        random_polynomial(degree, 1, seed) * 46'566'127 + random_polynomial(degree, 1, ~seed);
    inputs.push_back(scale * digits + 1);
  }
  alone(fmt::format("1,000 of degree {} on [0, 1]", degree), [&] {
    long count = 0;
    for (const Polynomial& p : inputs) count += std::ssize(real_roots(p, {0, 1}));
    return count;
  });
}

void run() {
  print_heading();
  compare("Chebyshev 400", chebyshev(400));
  compare("Mignotte 96", pow(t, 96) - 2 * pow(101 * t - 1, 2));
  compare("Wilkinson 200", wilkinson(200));
  compare("Random 900", random_polynomial(900, 1));
  compare("Random 150, 4,096 bits", random_polynomial(150, 128));
  compare("Wilkinson 200 plus 1", wilkinson(200) + 1);
  for (const long degree : {2, 12}) small(degree);
  alone("Roots near 1e-5000 and 1e5000",
        [p = Polynomial::parse("(t^2 - 2e-10000)(t^2 - 3e10000)(t^3 - 5)")] { return refined_roots(p); });
  alone("value() at degree 101", [p = random_polynomial(100, 1) * t - 1] {
    return std::ranges::count_if(real_roots(p), [](const RealRoot& root) { return root.value() != 0; });
  });
  const auto complex = [](const std::string& work, const Polynomial& p) {
    alone("Complex: " + work, [&] { return std::ssize(complex_roots(p, 128)); });
  };
  complex("random 900", random_polynomial(900, 1));
  complex("Chebyshev 400 plus 2", chebyshev(400) + 2);
  complex("20 roots within 1e-100", Polynomial::parse("(3t - 1)^20 + 1e-2000"));
}

}  // namespace
}  // namespace canal::bench

int main(int argc, char** argv) try {
  if (argc > 1) canal::bench::filter = argv[1];
  canal::bench::run();
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
