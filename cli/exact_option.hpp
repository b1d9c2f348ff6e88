#pragma once
// The options --exact, --max-field-degree and --print of `canal parametrize`.

#include "command.hpp"

#include <canal/io/formula.hpp>
#include <canal/io/model.hpp>

#include <mutex>
#include <set>

namespace canal::cli {

Options exact_options();

/// Without --exact it does nothing.
class ExactOption {
 public:
  /// Refuses options that do not go together, so make it before long work.
  explicit ExactOption(const Arguments& arguments);

  /// Makes shape() give explicit surfaces, or certified ones past the budget. Requires that this outlives it.
  void attach(ShapeOptions& options);
  /// Notes why surfaces stayed certified.
  void add_notes(Model& model) const;
  /// Does --print ask for the formulas, in place of the summary?
  bool prints() const { return syntax_ != Syntax::plain; }
  /// Throws BudgetError if a surface has no formulas.
  std::string script(const Model& model) const;

 private:
  Syntax syntax_;
  bool wanted_;
  long max_degree_;
  std::mutex mutex_;
  std::set<std::string> fallbacks_;
};

}  // namespace canal::cli
