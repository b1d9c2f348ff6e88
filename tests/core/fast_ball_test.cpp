#include "support/test.hpp"

#include <canal/algebra/detail/enclose.hpp>
#include <canal/algebra/roots.hpp>
#include <canal/core/detail/pair.hpp>

namespace canal::test {
namespace {

using detail::FastBall;

FastBall fast(const Rational& x) { return detail::to_fast_balls(x)[0]; }

/// From one word to a dozen, and from tiny to huge.
Rational hard_number(Random& random) {
  return pow(random.rational(1000000), random.integer(1, 30)) * pow(Rational(2), random.integer(-200, 200));
}

TEST_CASE("a hardware ball holds the exact value") {
  Random random(21);
  for (int i = 0; i < 3000; ++i) {
    const Rational x = hard_number(random), z = hard_number(random);
    const Rational y = i % 2 == 0 ? hard_number(random) : -x * (1 + pow(Rational(3), -random.integer(1, 80)));
    const FastBall a = fast(x), b = fast(y), c = fast(z);
    CHECK(to_ball(a + b).contains(x + y));
    CHECK(to_ball((a + b) * c - a).contains((x + y) * z - x));
    CHECK(to_ball(FastBall(Ball(x, 200))).contains(x));
    if (x + y != 0) CHECK(to_ball(c / (a + b)).contains(z / (x + y)));
    CHECK(to_ball(sqrt(fast(x * x))).contains(abs(x)));
    if (is_positive(a + b)) CHECK(x + y > 0);
  }
}

TEST_CASE("operations on exact midpoints stay within their radius, and that is small") {
  Random random(22);
  const auto exact = [](const FastBall& x) {
    return Rational::from_double(x.hi) + Rational::from_double(x.lo);
  };
  for (int i = 0; i < 3000; ++i) {
    const FastBall a = fast(random.rational(1000000)).midpoint(),
                   b = fast(abs(random.rational(1000000)) + 1).midpoint();
    CHECK(to_ball(a + b).contains(exact(a) + exact(b)));
    CHECK(to_ball(a * b).contains(exact(a) * exact(b)));
    CHECK(to_ball(a / b).contains(exact(a) / exact(b)));
    CHECK(overlaps(to_ball(sqrt(b)), sqrt(Ball(exact(b), 300))));
    CHECK((sqrt(b) / b).radius() < 1e-28);
  }
}

TEST_CASE("two hardware balls at once hold the exact values") {
  Random random(24);
  for (int i = 0; i < 2000; ++i) {
    const Complex<Rational> z{hard_number(random), hard_number(random)};
    const Complex<Rational> w = i % 2 == 0 ? Complex<Rational>{hard_number(random), hard_number(random)}
                                           : Complex<Rational>{z.im, z.re * (1 + pow(Rational(3), -i % 80))};
    const Complex<FastBall> a{fast(z.re), fast(z.im)}, b{fast(w.re), fast(w.im)};
    const auto holds = [](const Complex<FastBall>& ball, const Complex<Rational>& exact) {
      return to_ball(ball.re).contains(exact.re) && to_ball(ball.im).contains(exact.im);
    };
    CHECK(holds(a + b, z + w));
    CHECK(holds(a * b - conj(a), z * w - conj(z)));
    CHECK(holds(b.re * a, w.re * z));
    CHECK(to_ball(norm(a)).contains(norm(z)));
    if (norm(w) != 0) CHECK(holds(a / b, z / w));
  }
  const Complex<FastBall> third{fast(q("1/3")), fast(q("2/3"))}, square = third * third;
  CHECK(std::max(square.re.radius(), square.im.radius()) < 1e-28);
}

TEST_CASE("the error of a product is exact, with a fused multiply-add and without") {
  using namespace detail::double_word;
  Random random(25);
  for (int i = 0; i < 2000; ++i) {
    const auto number = [&] {
      return std::ldexp(random.real(-1, 1) / 3, static_cast<int>(random.integer(-300, 300)));
    };
    const TwoDoubles a{number(), number()}, b{number(), number()}, high = a * b;
    for (const int k : {0, 1}) {
      const Rational exact =
          Rational::from_double(a[k]) * Rational::from_double(b[k]) - Rational::from_double(high[k]);
      for (const double error :
           {product_error(a, b, high)[k], split_product_error(a, b, high)[k],
            product_error<double>(a[k], b[k], high[k]), split_product_error<double>(a[k], b[k], high[k])})
        CHECK(Rational::from_double(error) == exact);
    }
  }
}

TEST_CASE("nothing is proved after an overflow or a division by zero") {
  const FastBall huge = fast(pow(Rational(2), 800)), zero = fast(q("1/3")) * 3 - 1;
  for (const FastBall& x : {huge * huge, 1 / zero, sqrt(zero), fast(q("1e400")), zero, fast(q("1e-400"))}) {
    CHECK_FALSE(is_nonzero(x));
    CHECK_FALSE(is_positive(x));
  }
}

TEST_CASE("the quick root search agrees with Arb or declines") {
  Random random(23);
  const Polynomial t = Polynomial::variable();
  int answered = 0;
  for (int i = 0; i < 150; ++i) {
    const Polynomial a = random.polynomial(2 + i % 3), b = random.polynomial(2);
    const Rational small = pow(Rational(10), -random.integer(0, 40));
    const Polynomial f = std::vector<Polynomial>{a * a + b * b,
                                                 pow(a * a + 1, 2) + small,            // clusters
                                                 a * a + small,                        // close to the real line
                                                 a * a - small,                        // on it
                                                 compose(a * a + b * b, t + 1000000),  // far away
                                                 compose(a * a + b * b, small * t)}[i % 6];
    const auto found = detail::simple_upper_roots(detail::to_fast_balls(f));
    if (!found) continue;
    ++answered;
    const auto roots = complex_roots(f, 300);
    REQUIRE(roots.size() == 2 * found->size());
    for (const auto& box : *found) {
      CHECK(std::ranges::count_if(roots, [&](const ComplexRoot& root) {
              return overlaps(root.value.re, to_ball(box.re)) && overlaps(root.value.im, to_ball(box.im));
            }) == 1);
    }
  }
  CHECK(answered > 40);
}

}  // namespace
}  // namespace canal::test
