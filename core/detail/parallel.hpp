#pragma once

#include <canal/core/budget.hpp>

#include <vector>

namespace canal::detail {

/// Calls work(0), ..., work(count - 1) on the budget's threads, with its deadline and progress report.
/// If calls throw, the exception of the lowest index is passed on, whatever the number of threads.
void parallel_for(std::size_t count, const Budget& budget, const std::function<void(std::size_t)>& work);

/// The same budget without its progress report, for a step that is short beside the next.
inline Budget quietly(Budget budget) {
  budget.progress = nullptr;
  return budget;
}

/// Has the system provide this memory now, on the budget's threads, and not page by page when it is first used.
void claim_memory(void* first, std::size_t bytes, const Budget& budget);

/// Makes room for `count` more values, which one thread can then add quickly.
template <class T>
void make_room(std::vector<T>& values, std::size_t count, const Budget& budget) {
  values.reserve(values.size() + count);
  claim_memory(values.data() + values.size(), count * sizeof(T), budget);
}

/// An empty vector with room for `count` values.
template <class T>
std::vector<T> room_for(std::size_t count, const Budget& budget) {
  std::vector<T> values;
  make_room(values, count, budget);
  return values;
}

/// The values make(0), ..., make(count - 1), from parallel_for().
template <class Make>
auto parallel_map(std::size_t count, const Budget& budget, const Make& make) {
  auto values = room_for<decltype(make(count))>(count, budget);
  values.resize(count);
  parallel_for(count, budget, [&](std::size_t i) { values[i] = make(i); });
  return values;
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
