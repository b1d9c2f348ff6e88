#pragma once

#include <chrono>
#include <cstddef>
#include <functional>
#include <optional>

namespace canal {

/// What a long computation may use, and how it reports.
struct Budget {
  /// No limit on time if empty.
  std::optional<std::chrono::steady_clock::time_point> deadline{};
  /// The most bits that ball arithmetic may use to decide a sign.
  long precision = 1L << 16;
  /// Threads; 0 means one for each core. Results do not depend on it.
  int jobs = 1;
  /// Called with the steps done and their total, by one thread at a time. It may throw to cancel.
  std::function<void(std::size_t done, std::size_t total)> progress{};

  /// A budget that ends `limit` seconds from now.
  static Budget seconds(double limit);

  bool expired() const;
  /// Throws BudgetError once the deadline has passed.
  void check() const;
};

}  // namespace canal
