#pragma once
// How a subcommand declares itself and reads its arguments. Only main.cpp sees the parsing library.

#include <canal/core/budget.hpp>
#include <canal/core/error.hpp>
#include <canal/core/interval.hpp>

#include <algorithm>
#include <map>
#include <string>
#include <vector>

namespace canal::cli {

enum class Status { done = 0, refuted = 1, bad_input = 2, undecided = 3 };

struct Option {
  std::string name;   ///< "--radius", "-o,--output", or "FILE" for a positional argument
  std::string value;  ///< what it takes, such as "EXPR"; empty for a flag
  std::string help;
  bool repeats = false;
  int words = 1;  ///< how many values follow it
};

using Options = std::vector<Option>;
Options operator+(Options first, const Options& second);

/// What was typed, by each option's last name: "--output" for "-o,--output".
class Arguments {
 public:
  explicit Arguments(std::map<std::string, std::vector<std::string>> values) : values_(std::move(values)) {}

  bool has(const std::string& name) const { return values_.contains(name); }
  std::vector<std::string> all(const std::string& name) const;
  /// Throws InputError if the option is missing.
  const std::string& text(const std::string& name) const;
  /// One of `choices`; the first if the option is missing.
  std::string choice(const std::string& name, const std::vector<std::string>& choices) const;
  /// The same as the enumerator with that index.
  template <class Enum>
  Enum choose(const std::string& name, const std::vector<std::string>& choices) const {
    return static_cast<Enum>(std::ranges::find(choices, choice(name, choices)) - choices.begin());
  }
  long integer(const std::string& name, long otherwise, long least, long most) const;
  Rational number(const std::string& name) const;
  /// Empty if the option is missing.
  std::optional<Rational> positive(const std::string& name) const;
  /// Two numbers, as "0,1"; [0, 1] if the option is missing.
  Interval interval(const std::string& name) const;

  /// parse(text), where "@path" stands for the text of that file. An InputError gets the option's name.
  template <class Parse>
  auto parse(const std::string& name, const Parse& parse) const {
    const std::string& typed = text(name);
    try {
      return parse(expand(typed));
    } catch (const InputError& error) {
      throw InputError(name + ": " + error.what());
    }
  }

  /// Every command has --json, --time-limit and --jobs.
  bool json() const { return has("--json"); }
  /// The time limit, from the start of the program; the threads; and progress, if stderr is a terminal.
  Budget budget() const;

 private:
  static std::string expand(const std::string& typed);

  std::map<std::string, std::vector<std::string>> values_;
};

struct Command {
  std::string name, summary;
  Options options;
  std::string example;
  /// An InputError that it throws gives status 2, and a BudgetError status 3.
  Status (*run)(const Arguments&);
};

/// A subcommand's file defines one of these, at namespace scope.
struct Registration {
  explicit Registration(Command command);
};

std::vector<Command>& commands();

/// Prints "canal: warning: ..." on stderr.
void warn(const std::string& message);

}  // namespace canal::cli
