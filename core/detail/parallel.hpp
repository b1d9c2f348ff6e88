#pragma once

#include <canal/core/budget.hpp>

namespace canal::detail {

/// Calls work(0), ..., work(count - 1) on the budget's threads, with its deadline and progress report.
/// If calls throw, the exception of the lowest index is passed on, whatever the number of threads.
void parallel_for(std::size_t count, const Budget& budget, const std::function<void(std::size_t)>& work);

/// The same budget without its progress report, for a step that is short beside the next.
inline Budget quietly(Budget budget) {
  budget.progress = nullptr;
  return budget;
}

struct NestedBudgets {
  Budget outer, inner;
};

/// For a loop over `groups` whose calls loop over `items` in all: the threads and the progress report go to the
/// outer loop if the groups are many, and otherwise to the inner ones.
inline NestedBudgets divide(const Budget& budget, std::size_t groups, std::size_t items) {
  const Budget serial{budget.deadline, budget.precision};
  return groups * groups > items ? NestedBudgets{budget, serial} : NestedBudgets{serial, budget};
}

}  // namespace canal::detail
