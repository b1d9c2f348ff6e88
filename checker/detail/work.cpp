#include <canal/checker/detail/work.hpp>

#include <algorithm>
#include <atomic>
#include <mutex>
#include <thread>
#include <utility>

namespace canal::checker::detail {
namespace {

thread_local std::optional<std::chrono::steady_clock::time_point> deadline;

}  // namespace

void Finding::add(const Finding& other) {
  if (answer == Answer::proved || (answer == Answer::undecided && other.answer == Answer::refuted)) {
    answer = other.answer;
    reason = other.reason;
    place = other.place;
  }
  bare_nets.insert(bare_nets.end(), other.bare_nets.begin(), other.bare_nets.end());
  tied_nets.insert(tied_nets.end(), other.tied_nets.begin(), other.tied_nets.end());
  for (const Bound& bound : other.bounds) {
    const auto known = std::ranges::find(bounds, bound.from, &Bound::from);
    if (known == bounds.end()) {
      bounds.push_back(bound);
    } else {
      known->distance = std::max(known->distance, bound.distance);
    }
  }
}

Finding refuted(std::string reason, Place place) { return {Answer::refuted, std::move(reason), place}; }

TimeLimit::TimeLimit(const Options& options) : outer_(std::exchange(deadline, options.deadline)) {}

TimeLimit::~TimeLimit() { deadline = outer_; }

void check_time() {
  if (deadline && std::chrono::steady_clock::now() >= *deadline) throw OutOfTime();
}

Finding check_nets(std::size_t count, const Options& options,
                   const std::function<Finding(std::size_t)>& check) {
  std::vector<Finding> findings(count);
  std::vector<std::exception_ptr> errors(count);
  std::atomic<std::size_t> next = 0;
  std::mutex progress;
  std::size_t done = 0;

  // Nets are taken in order and always finished, so the first failure is the same for any number of threads.
  const auto work = [&] {
    const TimeLimit limit(options);
    for (std::size_t i = next++; i < count; i = next++) {
      try {
        findings[i] = check(i);
        const std::lock_guard lock(progress);
        if (options.progress) options.progress(++done, count);
      } catch (const OutOfTime& error) {
        findings[i] = {Answer::undecided, error.what()};
        next = count;
      } catch (...) {
        errors[i] = std::current_exception();
      }
      if (!findings[i].place.net) findings[i].place.net = i;
      if (errors[i] || findings[i].answer == Answer::refuted) next = count;
    }
  };
  {
    const std::size_t jobs = options.jobs > 0 ? options.jobs : std::thread::hardware_concurrency();
    std::vector<std::jthread> threads;
    for (std::size_t i = 1; i < std::min(jobs, count); ++i) threads.emplace_back(work);
    work();
  }

  Finding total;
  for (std::size_t i = 0; i < count && total.answer != Answer::refuted; ++i) {
    if (errors[i]) std::rethrow_exception(errors[i]);
    total.add(findings[i]);
  }
  if (options.progress && done < count) options.progress(count, count);
  return total;
}

}  // namespace canal::checker::detail
