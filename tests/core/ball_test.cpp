#include "support/test.hpp"

#include <canal/core/detail/parallel.hpp>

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

TEST_CASE("threads report the failure of the lowest index") {
  const auto work = [](std::size_t i) {
    if (i % 7 == 5) throw InputError("index " + std::to_string(i) + ".");
  };
  for (const int jobs : {1, 4}) CHECK_REFUSED(detail::parallel_for(100, {.jobs = jobs}, work), "index 5.");
  CHECK_THROWS_AS(detail::parallel_for(3, Budget::seconds(0), work), BudgetError);
}

TEST_CASE("threads do each index once, in loops that nest and follow one another") {
  std::vector<int> counts(600);
  for (int round = 0; round < 50; ++round) {
    detail::parallel_for(20, {.jobs = 3}, [&](std::size_t i) {
      detail::parallel_for(30, {.jobs = 2}, [&](std::size_t j) { ++counts[30 * i + j]; });
    });
  }
  CHECK(counts == std::vector<int>(600, 50));
}

}  // namespace
}  // namespace canal::test
