#pragma once
// Findings, and the time and threads that are spent on them.

#include <canal/checker/verify.hpp>

namespace canal::checker::detail {

/// The outcome of some claims together. It starts as proved.
struct Finding {
  Answer answer = Answer::proved;
  std::string reason{};
  Place place{};
  std::vector<Bound> bounds{};
  /// The nets of which the kind proves nothing but their form, and those that a further claim ties to its
  /// input. A result is proved only if each of the first is among the second.
  std::vector<std::size_t> bare_nets{}, tied_nets{};

  /// Keeps the first refutation, or else the first open claim, and the larger bound of each name.
  void add(const Finding& other);
};

Finding refuted(std::string reason, Place place = {});

struct OutOfTime : std::runtime_error {
  OutOfTime() : std::runtime_error("the time limit was reached") {}
};

/// While it lives, check_time() on this thread throws OutOfTime once the deadline has passed.
class TimeLimit {
 public:
  explicit TimeLimit(const Options& options);
  TimeLimit(const TimeLimit&) = delete;
  TimeLimit& operator=(const TimeLimit&) = delete;
  ~TimeLimit();

 private:
  std::optional<std::chrono::steady_clock::time_point> outer_;
};

void check_time();

/// Adds up check(0), check(1), ... as far as the first refutation or exception, on several threads.
Finding check_nets(std::size_t count, const Options& options, const std::function<Finding(std::size_t)>& check);

}  // namespace canal::checker::detail
