#include "support/test.hpp"

#include <canal/algebra/sign.hpp>

#include <map>
#include <numbers>

namespace canal::test {
namespace {

const Polynomial t = Polynomial::variable();

TEST_CASE("planted roots come back with their multiplicities") {
  Random random(6);
  for (int round = 0; round < 40; ++round) {
    std::map<Rational, long> planted;
    Polynomial p = t * t + q("1e-6");
    for (int i = 0; i < 8; ++i) {
      const Rational x = random.rational(4);
      p *= t - x;
      ++planted[x];
    }
    auto roots = real_roots(p);
    REQUIRE(roots.size() == planted.size());
    auto expected = planted.begin();
    for (std::size_t i = 0; i < roots.size(); ++i, ++expected) {
      CHECK(roots[i].interval().contains(expected->first));
      CHECK(roots[i].multiplicity() == expected->second);
      if (i > 0) CHECK(roots[i - 1].interval().upper < roots[i].interval().lower);
    }
    roots[0].refine_bits(40);
    CHECK(roots[0].is_exact());
  }
}

TEST_CASE("the roots of a Chebyshev polynomial are cosines") {
  const int n = 40;
  Polynomial before = 1, p = t;
  for (int i = 1; i < n; ++i) before = std::exchange(p, 2 * t * p - before);
  const auto roots = real_roots(p);
  REQUIRE(roots.size() == n);
  for (int i = 0; i < n; ++i)
    CHECK(std::abs(to_double(roots[i]) + std::cos((i + 0.5) * std::numbers::pi / n)) < 1e-15);
}

TEST_CASE("clusters, ranges and refinement") {
  const auto close = real_roots(pow(t, 20) - 2 * pow(100 * t - 1, 2), {0, 1});  // Mignotte: 1/100 +- 7e-23
  REQUIRE(close.size() == 2);
  CHECK(to_double(to_ball(close[1], 200) - to_ball(close[0], 200)) * 1e22 == doctest::Approx(std::sqrt(2.0)));
  CHECK(real_roots(t * (t - 1) * (t - 2), {0, 1}).size() == 2);

  RealRoot root = real_roots(t * t - 2).back();
  root.refine(q("1e-1000"));
  CHECK(root.interval().width() <= q("1e-1000"));
  CHECK(pow(root.interval().lower, 2) < 2);
  CHECK(pow(root.interval().upper, 2) > 2);
  CHECK(root.value() == sqrt(Algebraic(2)));
  CHECK_REFUSED(real_roots(0), "zero polynomial");
}

TEST_CASE("the roots of conjugate polynomials are left out") {
  const auto roots = real_roots(Polynomial::parse("(t - sqrt(2))^2 (t^2 - sqrt(3))"));
  REQUIRE(roots.size() == 3);
  CHECK(roots[0].value() == -sqrt(sqrt(Algebraic(3))));
  CHECK(roots[2].value() == sqrt(Algebraic(2)));
  CHECK(roots[2].multiplicity() == 2);
}

TEST_CASE("complex roots") {
  const auto roots = complex_roots(Polynomial::parse("(t-3)(t^2+2t+5)^2((t-1)^2+1e-80)"), 300);
  REQUIRE(roots.size() == 5);
  const std::vector<Complex<Rational>> expected{{3, 0}, {-1, 2}, {-1, -2}, {1, q("1e-40")}, {1, q("-1e-40")}};
  for (std::size_t i = 0; i < roots.size(); ++i) {
    CHECK(roots[i].value.re.contains(expected[i].re));
    CHECK(roots[i].value.im.contains(expected[i].im));
    CHECK(roots[i].value.im.radius() < 1e-89);
    CHECK(roots[i].multiplicity == (expected[i].re == -1 ? 2 : 1));
  }
  for (const ComplexRoot& root : complex_roots(pow(t, 30) + 1, 64)) CHECK(norm(root.value).contains(1));
}

TEST_CASE("signs are proved, or refuted with a witness") {
  const Polynomial touching = pow(t * t - 2, 2), dipping = touching - q("1e-60");
  CHECK(is_nonnegative(touching).proved());
  CHECK(abs(is_positive(touching).witness()) == sqrt(Algebraic(2)));
  CHECK(is_positive(touching, {-1, 1}).proved());
  CHECK(dipping(is_nonnegative(dipping).witness()) < 0);
  CHECK(is_nonnegative(t * (1 - t), {0, 1}).proved());
  CHECK(is_nonnegative(t * (t - 1), {0, 1}).refuted());
  CHECK(is_nonnegative(t).witness() < 0);
  CHECK(is_nonnegative(dipping, Budget::seconds(0)).undecided());
}

}  // namespace
}  // namespace canal::test
