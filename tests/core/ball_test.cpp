#include "support/test.hpp"

#include <canal/core/ball.hpp>

namespace canal::test {
namespace {

TEST_CASE("a ball holds the exact value") {
  Random random(3);
  for (int i = 0; i < 300; ++i) {
    const long precision = random.integer(8, 200);
    const Rational x = random.rational(1000), y = random.rational(1000), z = abs(random.rational(1000)) + 1;
    const Ball a(x, precision), b(y, precision), c(z, precision);
    CHECK(((a * b - c) / c + a).contains((x * y - z) / z + x));
    CHECK((sqrt(c) * sqrt(c)).contains(z));
    CHECK(a.bounds().contains(x));
    CHECK(abs(x) <= Rational::from_double(magnitude(a)));
    CHECK_FALSE(a.contains(x + (abs(x) + 1) * pow(Rational(2), 4 - precision)));
  }
}

TEST_CASE("a ball that holds zero has no sign") {
  const Ball third(q("1/3"), 64), zero = third * 3 - 1;
  CHECK_FALSE(is_nonzero(zero));
  CHECK_FALSE((1 / zero).is_finite());
  CHECK(is_positive(third));
  CHECK(to_decimal(Ball::pi(128), 30) == "3.14159265358979323846264338328");
}

}  // namespace
}  // namespace canal::test
