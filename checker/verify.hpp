#pragma once
// An independent check of a result file. It shares no code with the library that wrote the file.

#include <chrono>
#include <cstddef>
#include <functional>
#include <iosfwd>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace canal::checker {

/// The file is not a well-formed result, or is past a stated limit. The message names the place and the cause.
class MalformedError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct Options {
  /// No limit on time if empty.
  std::optional<std::chrono::steady_clock::time_point> deadline{};
  /// Threads; 0 means one for each core. The report does not depend on it.
  int jobs = 1;
  /// Called with the nets done and their total, by one thread at a time. It may throw to cancel.
  std::function<void(std::size_t done, std::size_t total)> progress{};
};

enum class Answer { proved, refuted, undecided };

/// Where a claim fails or stays open, as far as it has a place. The parameters are rounded to doubles.
struct Place {
  std::optional<std::size_t> net{};
  std::optional<double> s{}, u{};
};

/// A proved upper bound on the distance of all points of all nets from something, such as "sphere".
struct Bound {
  std::string from;
  double distance = 0;
};

struct Report {
  Answer answer = Answer::undecided;
  /// Unless proved: the claim that is false, or the limit that was reached, and where.
  std::string reason{};
  Place place{};
  /// If proved: the bounds that the proof reached. None is above what the file states.
  std::vector<Bound> bounds{};
  /// What the file states; empty if the time ran out before it was read.
  std::string kind{};
  std::size_t nets = 0;
  double error_bound = 0;
  /// What a reader should know besides, such as claims of the file that were not checked.
  std::vector<std::string> notes{};
};

/// Proves or refutes the claims of a result file, given as UTF-8. Throws MalformedError.
Report verify(std::istream& result, const Options& options = {});

}  // namespace canal::checker
