#include "exact_option.hpp"

#include "field_option.hpp"
#include "print_option.hpp"

#include <canal/io/detail/result_summary.hpp>
#include <canal/io/exact_surface.hpp>

namespace canal::cli {

Options exact_options() { return field_options(default_surface_field_degree) + print_options(); }

ExactOption::ExactOption(const Arguments& arguments)
    : syntax_(read_syntax(arguments)),
      wanted_(arguments.has("--exact")),
      max_degree_(read_field_degree(arguments, default_surface_field_degree)) {
  if (prints() && !wanted_) throw InputError("--print needs --exact");
  if (prints() && arguments.json()) throw InputError("give --print or --json, not both");
  const std::string method = arguments.has("--method") ? arguments.text("--method") : "even";
  if (wanted_ && method != "even" && method != "minimal") {
    throw InputError("--exact works with the methods even and minimal");
  }
}

void ExactOption::attach(ShapeOptions& options) {
  if (!wanted_) return;
  options.replace = [this](CanalSurface certified, ParametrizeOptions own) {
    // Some time must be left to finish with the certified surface.
    if (auto& deadline = own.budget.deadline) *deadline -= (*deadline - std::chrono::steady_clock::now()) / 4;
    try {
      return parametrize_exact(certified.tube(), own, max_degree_).surface;
    } catch (const BudgetError& error) {
      const std::scoped_lock lock(mutex_);
      fallbacks_.insert(error.what());
      return certified;
    }
  };
}

void ExactOption::add_notes(Model& model) const {
  for (const std::string& cause : fallbacks_) model.notes.push_back(cause + "; giving the certified surface");
}

std::string ExactOption::script(const Model& model) const {
  std::vector<ExactSurface> surfaces;
  for (const CanalSurface* surface : detail::surfaces_of(model)) {
    auto exact = exact_form(*surface);
    if (!exact) throw BudgetError("a certified surface has no formulas to print");
    surfaces.push_back(std::move(*exact));
  }
  return to_formulas(surfaces).text(syntax_);
}

}  // namespace canal::cli
