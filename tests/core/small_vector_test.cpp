#include "support/test.hpp"

#include <canal/core/detail/small_vector.hpp>

namespace canal::test {
namespace {

TEST_CASE("a small vector does what a std::vector does, in its own room and beyond") {
  using Small = detail::SmallVector<long, 3>;
  Random random(31);
  std::array<Small, 2> small;
  std::array<std::vector<long>, 2> plain;
  for (long step = 0; step < 5000; ++step) {
    const long i = random.integer(0, 1), other = 1 - i, size = random.integer(0, 8);
    switch (random.integer(0, 5)) {
      case 0:
        small[i].resize(size);
        plain[i].resize(size);
        break;
      case 1:
        small[i] = small[other];
        plain[i] = plain[other];
        break;
      case 2:
        small[i] = std::exchange(small[other], {step, 1});
        plain[i] = std::exchange(plain[other], {step, 1});
        break;
      case 3:
        if (size >= std::ssize(plain[i])) break;
        small[i].erase(small[i].begin() + size);
        plain[i].erase(plain[i].begin() + size);
        break;
      default:
        small[i].push_back(step);
        plain[i].push_back(step);
    }
    for (const int k : {0, 1}) REQUIRE(std::vector(small[k].begin(), small[k].end()) == plain[k]);
  }
}

TEST_CASE("the coefficients of a user's polynomial are a std::vector") {
  const PolynomialOver p{std::vector{1.0, 2.0}};
  const std::vector<double>& square = (p * p).coefficients;
  CHECK(square == std::vector{1.0, 4.0, 4.0});
}

}  // namespace
}  // namespace canal::test
