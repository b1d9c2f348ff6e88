#include "command.hpp"

#include <canal/algebra/expression.hpp>
#include <canal/io/files.hpp>

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>

namespace canal::cli {
namespace {

using Clock = std::chrono::steady_clock;
const Clock::time_point start = Clock::now();

/// Keeps one line of the terminal up to date, once the work has taken half a second.
void show_progress(std::size_t done, std::size_t total) {
  static Clock::time_point next = start + std::chrono::milliseconds(500);
  static bool shown = false;
  if (done == total) {
    if (std::exchange(shown, false)) fmt::print(stderr, "\r\033[K");
  } else if (Clock::now() >= next) {
    fmt::print(stderr, "\r\033[K{} of {} ({}%)\r", done, total, 100 * done / total);
    next = Clock::now() + std::chrono::milliseconds(100);
    shown = true;
  }
}

}  // namespace

Options operator+(Options first, const Options& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

std::vector<std::string> Arguments::all(const std::string& name) const {
  return has(name) ? values_.at(name) : std::vector<std::string>();
}

const std::string& Arguments::text(const std::string& name) const {
  if (!has(name)) throw InputError(name + " is required");
  return values_.at(name).back();
}

std::string Arguments::choice(const std::string& name, const std::vector<std::string>& choices) const {
  if (!has(name)) return choices.front();
  if (std::ranges::find(choices, text(name)) != choices.end()) return text(name);
  throw InputError(fmt::format("{} must be one of {}, not '{}'", name, fmt::join(choices, ", "), text(name)));
}

long Arguments::integer(const std::string& name, long otherwise, long least, long most) const {
  if (!has(name)) return otherwise;
  const Rational value = number(name);
  if (value.is_integer() && value >= least && value <= most) return value.numerator().to_long();
  throw InputError(fmt::format("{} must be a whole number from {} to {}", name, least, most));
}

Rational Arguments::number(const std::string& name) const {
  return parse(name, [](const std::string& typed) { return parse_constant(typed).rational(); });
}

std::optional<Rational> Arguments::positive(const std::string& name) const {
  if (!has(name)) return std::nullopt;
  Rational value = number(name);
  if (!(to_double(value) > 0)) throw InputError(name + " must be positive");
  return value;
}

Interval Arguments::interval(const std::string& name) const {
  if (!has(name)) return {0, 1};
  return parse(name, [](const std::string& typed) {
    const auto ends = Expression::parse_tuple(typed, {""});
    if (ends.size() != 2) throw InputError("expected two numbers, as in 0,1");
    const auto end = [&](int i) { return constant_value(ends[i].evaluate<RationalFunction>({})).rational(); };
    return Interval{end(0), end(1)};
  });
}

Budget Arguments::budget() const {
  Budget budget;
  if (has("--time-limit")) {
    budget = Budget::seconds(to_double(number("--time-limit")));
    *budget.deadline -= Clock::now() - start;
  }
  budget.jobs = integer("--jobs", 0, 0, 1024);
  if (isatty(STDERR_FILENO)) budget.progress = show_progress;
  return budget;
}

std::string Arguments::expand(const std::string& typed) {
  return typed.starts_with('@') ? read_text(typed.substr(1)) : typed;
}

std::vector<Command>& commands() {
  static std::vector<Command> all;
  return all;
}

Registration::Registration(Command command) { commands().push_back(std::move(command)); }

void warn(const std::string& message) { fmt::print(stderr, "canal: warning: {}\n", message); }

}  // namespace canal::cli
