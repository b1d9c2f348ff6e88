#include "exact_option.hpp"

#include "field_option.hpp"
#include "print_option.hpp"

#include <canal/io/detail/exact_json.hpp>

namespace canal::cli {

Options exact_options() { return field_options(default_surface_field_degree) + print_options(); }

ExactOption::ExactOption(const Arguments& arguments)
    : syntax_(read_syntax(arguments)),
      wanted_(arguments.has("--exact")),
      max_degree_(read_field_degree(arguments, default_surface_field_degree)) {
  if (prints() && !wanted_) throw InputError("--print needs --exact");
  const std::string method = arguments.has("--method") ? arguments.text("--method") : "even";
  if (wanted_ && method != "even" && method != "minimal") {
    throw InputError("--exact works with the methods even and minimal");
  }
}

CanalSurface ExactOption::upgrade(CanalSurface certified, const ParametrizeOptions& options) {
  if (!wanted_) return certified;
  try {
    return surfaces_.emplace_back(parametrize_exact(certified.tube(), options, max_degree_)).surface;
  } catch (const BudgetError& error) {
    fallback_ = error.what();
    warn(fallback_ + "; giving the certified surface");
    return certified;
  }
}

const ExactSurface* ExactOption::find(const CanalSurface& surface) const {
  const auto found = std::ranges::find_if(surfaces_, [&](const ExactSurface& exact) {
    return surface.evidence() == Evidence::identity &&
           std::ranges::equal(exact.surface.patches(), surface.patches(),
                              [](const Patch& a, const Patch& b) { return a.net.points == b.net.points; });
  });
  return found == surfaces_.end() ? nullptr : &*found;
}

void ExactOption::write_fields(detail::JsonWriter& json, std::span<const CanalSurface> surfaces) const {
  if (!fallback_.empty()) json.field("fallback", fallback_);
  if (surfaces_.empty()) return;
  json.key("exact").array([&] {
    std::size_t first_net = 0;
    for (const CanalSurface& surface : surfaces) {
      if (const ExactSurface* exact = find(surface)) write_exact_pieces(json, *exact, first_net);
      first_net += surface.patches().size();
    }
  });
  if (prints() && fallback_.empty()) json.field("formulas", script());
}

std::string ExactOption::script() const {
  if (!fallback_.empty()) throw BudgetError("there are no formulas to print: " + fallback_);
  return to_formulas(surfaces_).text(syntax_);
}

std::string ExactOption::summary(const CanalSurface& surface) const {
  const ExactSurface* exact = find(surface);
  if (!exact) return "";
  long degree = 1;
  for (const ExactPiece& piece : exact->pieces) degree = std::max(degree, piece.field.degree());
  return "field        " + (degree == 1 ? "Q" : "degree " + std::to_string(degree)) + "\n";
}

}  // namespace canal::cli
