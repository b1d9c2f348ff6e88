#pragma once
// The options --exact, --max-field-degree and --print of `canal parametrize`.

#include "command.hpp"

#include <canal/io/detail/json_writer.hpp>
#include <canal/io/exact_surface.hpp>

#include <span>

namespace canal::cli {

Options exact_options();

/// Keeps the explicit surfaces of one run. Without --exact it does nothing.
class ExactOption {
 public:
  /// Refuses options that do not go together, so make it before long work.
  explicit ExactOption(const Arguments& arguments);

  /// With --exact, the explicit surface of the same tube. Past the budget it warns and returns `certified`.
  CanalSurface upgrade(CanalSurface certified, const ParametrizeOptions& options);

  /// Writes `exact`, and with --print `formulas`, inside the open object of the result file of these surfaces.
  void write_fields(detail::JsonWriter& json, std::span<const CanalSurface> surfaces) const;
  /// Does --print ask for the formulas, in place of the summary?
  bool prints() const { return syntax_ != Syntax::plain; }
  /// The script for --print. Throws BudgetError if a surface fell back and so has no formulas.
  std::string script() const;
  /// A line for the summary of a surface; empty unless it is explicit.
  std::string summary(const CanalSurface& surface) const;

 private:
  const ExactSurface* find(const CanalSurface& surface) const;

  Syntax syntax_;
  bool wanted_;
  long max_degree_;
  std::vector<ExactSurface> surfaces_;
  std::string fallback_;
};

}  // namespace canal::cli
