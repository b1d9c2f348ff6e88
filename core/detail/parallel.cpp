#include <canal/core/detail/parallel.hpp>

#include <canal/core/detail/flint.hpp>

#include <sys/mman.h>

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <exception>
#include <memory>
#include <mutex>
#include <thread>
#include <vector>

namespace canal::detail {
namespace {

/// Threads that stay for a while after their work. A new one can take milliseconds to get a core, which is
/// longer than many loops last.
class Crew {
 public:
  /// Calls `run` here, and on up to `helpers` other threads if they arrive before this call of it ends.
  static void share(const std::function<void()>& run, std::size_t helpers) {
    static Crew& crew = *new Crew;  // never destroyed, since its threads may outlive main()
    Job job{run, helpers};
    crew.post(job);
    run();
    crew.withdraw(job);
  }

 private:
  struct Job {
    const std::function<void()>& run;
    std::size_t wanted, working = 0;
  };

  void post(Job& job) {
    const std::lock_guard lock(mutex_);
    try {
      for (; idle_ < job.wanted; ++idle_) std::thread([this] { serve(); }).detach();
    } catch (const std::system_error&) {
      // The work is done by fewer threads.
    }
    open_.push_back(&job);
    ++posts_;
    posted_.notify_all();
  }

  void withdraw(Job& job) {
    std::unique_lock lock(mutex_);
    std::erase(open_, &job);
    finished_.wait(lock, [&] { return job.working == 0; });
  }

  void serve() {
    using namespace std::chrono_literals;
    std::unique_lock lock(mutex_);
    while (posted_.wait_for(lock, 1s, [&] { return !open_.empty(); })) {
      Job& job = *open_.back();
      if (--job.wanted == 0) open_.pop_back();
      ++job.working;
      --idle_;
      lock.unlock();
      job.run();
      lock.lock();
      ++idle_;
      if (--job.working == 0) finished_.notify_all();
      if (!open_.empty()) continue;
      // The next loop usually follows at once, so keep the core for a moment.
      const std::size_t seen = posts_;
      lock.unlock();
      const auto until = std::chrono::steady_clock::now() + 300us;
      while (posts_ == seen && std::chrono::steady_clock::now() < until) std::this_thread::yield();
      lock.lock();
    }
    --idle_;
    lock.unlock();
    flint_cleanup();  // FLINT's caches are thread-local
  }

  std::mutex mutex_;
  std::condition_variable posted_, finished_;
  std::vector<Job*> open_;
  std::size_t idle_ = 0;
  std::atomic<std::size_t> posts_ = 0;
};

}  // namespace

void parallel_for(std::size_t count, const Budget& budget, const std::function<void(std::size_t)>& work) {
  static const std::size_t cores = std::thread::hardware_concurrency();
  const std::size_t jobs = std::min(budget.jobs > 0 ? budget.jobs : cores, count);
  // Neighbouring items share cache lines, so a thread takes a run of them.
  const std::size_t run_length = std::clamp<std::size_t>(count / (64 * std::max<std::size_t>(jobs, 1)), 1, 64);
  std::atomic<std::size_t> next = 0, end = count;
  std::mutex mutex;
  std::size_t done = 0;
  std::exception_ptr failure;

  const auto attempt = [&](std::size_t i) {
    try {
      budget.check();
      work(i);
      if (!budget.progress) return;
      const std::lock_guard lock(mutex);
      budget.progress(++done, count);
    } catch (...) {
      const std::lock_guard lock(mutex);
      if (i >= end) return;
      end = i;  // every lower index is still tried
      failure = std::current_exception();
    }
  };
  const auto run = [&] {
    for (std::size_t first = 0; (first = next.fetch_add(run_length)) < end;) {
      for (std::size_t i = first; i < first + run_length && i < end; ++i) attempt(i);
    }
  };

  if (jobs > 1) {
    Crew::share(run, jobs - 1);
  } else {
    run();
  }
  if (failure) std::rethrow_exception(failure);
}

void claim_memory([[maybe_unused]] void* first, [[maybe_unused]] std::size_t bytes,
                  [[maybe_unused]] const Budget& budget) {
#ifdef MADV_POPULATE_WRITE
  constexpr std::size_t step = 1 << 16;  // a whole number of pages
  if (!std::align(step, step, first, bytes)) return;
  parallel_for(bytes / step, quietly(budget), [&](std::size_t i) {
    madvise(static_cast<char*>(first) + i * step, step, MADV_POPULATE_WRITE);
  });
#endif
}

}  // namespace canal::detail
