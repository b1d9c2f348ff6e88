#include "support/test.hpp"

#include <canal/algebra/detail/flint_polynomial.hpp>
#include <canal/algebra/detail/float_bernstein.hpp>
#include <canal/algebra/sign.hpp>

#include <algorithm>
#include <map>
#include <numbers>

namespace canal::test::roots_test {
namespace {

const Polynomial t = Polynomial::variable();

Rational two_to(long n) { return pow(Rational(2), n); }

Polynomial chebyshev(int n) {
  Polynomial before = 1, p = t;
  for (int i = 1; i < n; ++i) before = std::exchange(p, 2 * t * p - before);
  return p;
}

/// The distinct real roots, by FLINT's Sturm sequence.
long sturm_count(const Polynomial& p) {
  return fmpz_poly_num_real_roots_sturm(detail::integer_multiple(p / gcd(p, derivative(p))));
}

/// Those in a closed interval: t = (a + b s^2)/(1 + s^2) takes each value inside twice, and a once.
long sturm_count(const Polynomial& p, const Interval& x) {
  const long twice = sturm_count(compose(p, x.lower + x.upper * t * t, 1 + t * t, p.degree()));
  return (twice + 1) / 2 + (p(x.upper) == 0 ? 1 : 0);
}

/// Are these `count` disjoint intervals, each with a root by exact evaluation?
bool isolates(const std::vector<RealRoot>& roots, const Polynomial& p, long count) {
  const Polynomial simple = p / gcd(p, derivative(p));
  for (std::size_t i = 0; i < roots.size(); ++i) {
    const auto& [lower, upper] = roots[i].interval();
    if (lower > upper || sign(simple(lower)) * sign(simple(upper)) != (lower == upper ? 0 : -1)) return false;
    if (i > 0 && roots[i - 1].interval().upper >= lower) return false;
  }
  return std::ssize(roots) == count;
}

void check_roots(const Polynomial& p, long count) {
  auto roots = real_roots(p);
  CHECK(isolates(roots, p, count));
  for (RealRoot& root : roots) {
    root.refine_bits(100);
    CHECK(root.interval().width() <= abs(root.interval().lower) * two_to(-100));
  }
  CHECK(isolates(roots, p, count));
}

/// A product of factors that are hard in different ways.
Polynomial awkward(Random& random, long factors) {
  Polynomial p = 1;
  for (long i = 0; i < factors; ++i) {
    const Rational x = random.integer(0, 1) == 0 ? random.rational(9) : Rational(random.integer(-8, 8), 4);
    const Rational tiny = (random.integer(0, 1) == 0 ? 1 : -3) * two_to(-random.integer(1, 150));
    const std::vector<Polynomial> kinds{t - x,
                                        pow(t - x, random.integer(2, 4)) + tiny,
                                        (t - x) * (t - x - tiny),
                                        t * t - tiny,
                                        tiny * t - 1,
                                        random.polynomial(3)};
    p *= kinds[random.integer(0, 5)];
  }
  return p;
}

TEST_CASE("the test of isolation refutes wrong answers") {
  const Polynomial p = t * t - 2;
  const RealRoot low(p, {-2, 0}), high(p, {1, 2});
  CHECK(isolates({low, high}, p, sturm_count(p)));
  CHECK(!isolates({high}, p, sturm_count(p)));
  CHECK(!isolates({high, high}, p, 2));
  CHECK(!isolates({low, RealRoot(p - 7, {2, 4})}, p, 2));
}

TEST_CASE("isolation agrees with Sturm's count") {
  Random random(1);
  for (int round = 0; round < 240; ++round) {
    CAPTURE(round);
    Polynomial p = round % 3 == 0 ? random.polynomial(random.integer(1, 25)) : awkward(random, 3);
    if (round % 8 == 0) p *= compose(p, -t) * (round % 16 == 0 ? t : 1);
    check_roots(p, sturm_count(p));
  }
}

TEST_CASE("so does isolation in a range") {
  Random random(2);
  for (int round = 0; round < 400; ++round) {
    CAPTURE(round);
    Polynomial p = round % 2 == 0 ? random.polynomial(random.integer(1, 12)) : awkward(random, 2);
    const Rational a = round % 3 == 0 ? 0 : random.rational(4);
    Interval range{a, a + (round % 7 == 0   ? q("1e-20")
                           : round % 4 == 0 ? 1
                                            : abs(random.rational(6)) + q("1/8"))};
    if (round % 5 == 0) p *= t - (round % 10 == 0 ? range.lower : range.upper);
    if (round % 22 == 0) {
      p = compose(p, t * t);
      range = {-range.width(), range.width()};
    }
    const auto roots = real_roots(p, range);
    CHECK(isolates(roots, p, sturm_count(p, range)));
    for (const RealRoot& root : roots) {
      CHECK((range.contains(root.interval().lower) && range.contains(root.interval().upper)));
    }
  }
  CHECK(real_roots(3 * t - 1, {q("1/3"), q("1/3")}).size() == 1);
  CHECK(real_roots(3 * t - 1, {1, 1}).empty());
  CHECK_REFUSED(real_roots(t, {1, 0}), "is empty");
}

TEST_CASE("floating Bernstein coefficients never claim a wrong sign") {
  using namespace detail::isolation;
  Random random(3);
  long decided = 0;
  for (int round = 0; round < 150; ++round) {
    Interval x{Rational(random.integer(0, 9), 4), Rational(random.integer(10, 19), 4)};
    const Polynomial p = pow(t - x.at({1, 3}), random.integer(1, 12)) * awkward(random, 1);
    const auto integers = detail::integer_multiple(p);
    const Budget budget;
    FloatBernstein form = round % 2 == 0 ? *FloatBernstein::quick(integers->coeffs, integers->length, x, budget)
                                         : FloatBernstein(Expansion(integers, x, 0, budget), budget);
    for (int depth = 0; depth < 30; ++depth) {  // towards the multiple root, where all digits cancel
      const auto exact = compose(restricted(p, x), t, 1 + t, p.degree());
      long changes = 0;
      for (long i = 0, previous = 0; i <= exact.degree(); ++i) {
        changes += sign(exact[i]) * previous < 0 ? 1 : 0;
        if (exact[i] != 0) previous = sign(exact[i]);
      }
      const int lower = sign(p(x.lower)), upper = sign(p(x.upper));
      const auto found = form.changes(lower, upper);
      CHECK((found.least <= changes && changes <= found.most));
      CHECK((form.front().sign() == 0 || form.front().sign() == lower));
      decided += found.least == found.most ? 1 : 0;
      const FloatBernstein right = form.split();
      if (depth % 2 == 1) form = right;
      (depth % 2 == 1 ? x.lower : x.upper) = x.midpoint();
    }
  }
  CHECK(decided > 300);
}

TEST_CASE("large and extreme polynomials with known roots") {
  Polynomial wilkinson = 1;
  for (int i = 1; i <= 80; ++i) wilkinson *= t - i;
  check_roots(wilkinson, 80);
  check_roots(chebyshev(101), 101);
  check_roots(chebyshev(60) + 1 + q("1e-90"), 0);
  check_roots(chebyshev(60) + 1 - q("1e-90"), 60);
  check_roots(pow(t, 96) - 2 * pow(101 * t - 1, 2), 4);
  check_roots(pow(3 * t - 1, 20) - q("2e-2000"), 2);
  check_roots((pow(2 * t - 1, 2) - q("2e-4000")) * (2 * t - 1), 3);
  check_roots((t * t - q("2e-10000")) * (t * t - q("3e10000")) * (t - 7), 5);
  check_roots((pow(t, 1100) - 2) * (1000 * t - 1001), 3);
  check_roots(pow(268'435'399 * t - 1, 2) * (t - 2), 2);  // squarefree modulo the prime of the filter

  Random random(4);
  const Polynomial long_square = pow(random.polynomial(60, 1000), 2) * two_to(3000) + 1;
  check_roots(long_square * (t * t - 3), 2);
}

TEST_CASE("many rational roots among others") {
  Random random(7);
  for (int round = 0; round < 20; ++round) {
    Polynomial p = (t * t - 2) * (t * t - 4 - q("1e-30")) * (t - 2);
    for (int i = 0; i < 24; ++i) p *= t - random.rational(round % 2 == 0 ? 9 : 2000);
    const auto roots = real_roots(p), some = real_roots(p, {0, 2});
    CHECK(isolates(roots, p, sturm_count(p)));
    CHECK(isolates(some, p, std::ranges::count_if(roots, [](RealRoot root) {
                     return root.compare(0) >= 0 && root.compare(2) <= 0;
                   })));
  }
}

TEST_CASE("a root is compared with rationals and becomes a number") {
  auto roots = real_roots((t * t - 2) * (3 * t - 1) * (pow(t, 40) - 2 * pow(100 * t - 1, 2)));
  REQUIRE(roots.size() == 7);
  CHECK(roots[0].value() == -sqrt(Algebraic(2)));
  CHECK(roots[4].value() == q("1/3"));
  CHECK(roots[2].value() < q("1/100"));
  CHECK(roots[3].value() > q("1/100"));
  CHECK(roots[3].value().minimal_polynomial().size() == 41);
  CHECK(overlaps(to_ball(roots[3].value(), 2000), to_ball(roots[3], 2000)));
  for (const int side : {-1, 1, 0}) {
    const Rational x = q("1/3") + side * q("1e-300");
    CHECK(roots[4].compare(x) == -side);
    CHECK(roots[4].interval().contains(x) == (side == 0));
  }
  RealRoot tiny(t * t - q("2e-6000"), {0, 1});
  CHECK(overlaps(to_ball(tiny, 64), sqrt(Ball(q("2e-6000"), 64))));
  CHECK_THROWS_AS(tiny.refine(q("1e-9"), Budget::seconds(0)), BudgetError);
  CHECK_REFUSED(RealRoot(t * t - 2, {2, 3}), "does not change sign");
}

TEST_CASE("planted complex roots are enclosed") {
  Random random(5);
  for (int round = 0; round < 120; ++round) {
    CAPTURE(round);
    std::map<std::pair<Rational, Rational>, long> planted;
    Polynomial p = 1;
    for (int i = 0; i < 6; ++i) {
      const auto near = [&](long least) {
        return random.integer(least, 1) + random.integer(0, 1) * two_to(-random.integer(1, 200));
      };
      const Rational scale = round % 10 == 0 ? two_to(1500 * random.integer(-1, 1)) : 1;
      const Rational re = near(-1) * scale, im = near(0) * scale;
      p *= im == 0 ? t - re : pow(t - re, 2) + im * im;
      ++planted[{re, im}];
      if (im != 0) ++planted[{re, -im}];
    }
    const auto roots = complex_roots(p, 60);
    REQUIRE(roots.size() == planted.size());
    for (const auto& entry : planted) {
      CHECK(std::ranges::count_if(roots, [&](const ComplexRoot& root) {
              const auto& [re, im] = root.value;
              return re.contains(entry.first.first) && im.contains(entry.first.second) && im.accuracy() >= 60 &&
                     root.multiplicity == entry.second;
            }) == 1);
    }
  }
  const auto irrational = complex_roots(Polynomial::parse("(t^2 + sqrt(2))(t - sqrt(3))"), 100);
  REQUIRE(irrational.size() == 3);
  CHECK(overlaps(irrational[1].value.im, sqrt(sqrt(Ball(2, 100)))));
}

TEST_CASE("a tight cluster of complex roots is resolved") {
  const auto roots = complex_roots((pow(3 * t - 1, 10) + q("1e-1000")) * (t * t + 1), 400);
  REQUIRE(roots.size() == 12);
  CHECK(std::ranges::count_if(roots, [](const ComplexRoot& root) {
          const ComplexBall w = (root.value * Ball(3) - 1) * Ball(q("1e100"), 400);  // a tenth root of -1
          return norm(w).contains(1) && norm(w).radius() < 1e-10;
        }) == 10);
}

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
  const auto roots = real_roots(chebyshev(n));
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
}  // namespace canal::test::roots_test
