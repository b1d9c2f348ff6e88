#include "support/test.hpp"

#include <canal/core/detail/parallel.hpp>

#include <numeric>

namespace canal::test {
namespace {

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

TEST_CASE("values made on threads stand in order") {
  for (const std::size_t count : {0, 1, 100000}) {
    std::vector<std::size_t> expected(count);
    std::iota(expected.begin(), expected.end(), 7);
    CHECK(detail::parallel_map(count, {.jobs = 3}, [](std::size_t i) { return i + 7; }) == expected);
  }
}

}  // namespace
}  // namespace canal::test
