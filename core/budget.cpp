#include <canal/core/budget.hpp>

#include <canal/core/error.hpp>

#include <algorithm>

namespace canal {

using Clock = std::chrono::steady_clock;

Budget Budget::seconds(double limit) {
  if (!(limit >= 0)) throw InputError("a time limit must not be negative");
  const std::chrono::duration<double> wait(std::min(limit, 1e9));  // the clock overflows after 292 years
  return {.deadline = Clock::now() + std::chrono::duration_cast<Clock::duration>(wait)};
}

bool Budget::expired() const { return deadline && Clock::now() >= *deadline; }

void Budget::check() const {
  if (expired()) throw BudgetError("the time limit was reached");
}

}  // namespace canal
