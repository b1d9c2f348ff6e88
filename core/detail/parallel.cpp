#include <canal/core/detail/parallel.hpp>

#include <canal/core/detail/flint.hpp>

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

namespace canal::detail {

void parallel_for(std::size_t count, const Budget& budget, const std::function<void(std::size_t)>& work) {
  std::atomic<std::size_t> next = 0;
  std::mutex mutex;
  std::size_t done = 0, failed_index = count;
  std::exception_ptr failure;

  const auto run = [&] {
    for (std::size_t i = next++; i < count; i = next++) {
      try {
        budget.check();
        work(i);
        if (!budget.progress) continue;
        const std::lock_guard lock(mutex);
        budget.progress(++done, count);
      } catch (...) {
        next = count;  // every lower index has been started already
        const std::lock_guard lock(mutex);
        if (i < failed_index) {
          failed_index = i;
          failure = std::current_exception();
        }
      }
    }
  };

  const std::size_t jobs = budget.jobs > 0 ? budget.jobs : std::thread::hardware_concurrency();
  {
    std::vector<std::jthread> workers;
    for (std::size_t j = 1; j < std::min(jobs, count); ++j) {
      workers.emplace_back([&] {
        run();
        flint_cleanup();  // FLINT's caches are thread-local
      });
    }
    run();
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace canal::detail
