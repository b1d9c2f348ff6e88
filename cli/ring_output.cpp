#include "ring_output.hpp"

#include "field_option.hpp"
#include "print_option.hpp"
#include "tube_input.hpp"

#include <canal/io/detail/json.hpp>
#include <canal/io/files.hpp>
#include <canal/io/ring_problem.hpp>

#include <fmt/format.h>

#include <iostream>

namespace canal::cli {
namespace ring_output {
namespace {

std::string curve_text(const Curve& c) {
  return to_string(c.x) + ", " + to_string(c.y) + ", " + to_string(c.z);
}

void print_formula(std::string_view name, const std::string& text) {
  print_line(name, text.size() <= 160 ? text : "too long for this line; see --json or --print");
}

void print_report(const detail::RingReport& report) {
  const Rings& rings = report.rings;
  if (rings.spheres) {
    print_formula("directrix", curve_text(rings.directrix));
    print_formula("orientation", curve_text(rings.orientation));
    print_formula("ring radius", detail::radius_text(rings.radius_squared, rings.interval));
  } else {
    print_canal_test(report);
  }
  for (const RingContour& contour : report.contours) {
    if (contour.branches) {
      for (const Curve& branch : *contour.branches) print_formula("contour", curve_text(branch));
    } else {
      print_formula("contour", fmt::format("directrix +- sqrt({}) * ({})", to_string(contour.factor_squared),
                                           curve_text(contour.offset)));
    }
  }
}

/// A sentence for each chain whose discs do not all advance.
std::vector<std::string> crossings(const std::vector<std::vector<Rings>>& chains, const Budget& budget) {
  std::vector<std::string> notes;
  for (const std::vector<Rings>& spans : chains) {
    for (const Rings& rings : spans) {
      const Verdict<Rational> verdict = is_advancing(rings, budget);
      if (verdict.undecided()) throw BudgetError(verdict.reason());
      if (verdict.proved()) continue;
      notes.push_back("the discs of neighbouring circles cross or turn back at t = " +
                      to_decimal(verdict.witness(), 10) + ", so the solid may not be valid");
      break;
    }
  }
  return notes;
}

struct Surfaces {
  std::vector<RingedSurface> surfaces{};
  std::vector<RingFormula> formulas{};
  /// Why explicit coefficients were asked for in vain.
  std::optional<std::string> shortfall{};
};

Surfaces parametrize_all(const Arguments& arguments, const std::vector<std::vector<Rings>>& chains) {
  RingOptions options{.budget = arguments.budget()};
  if (arguments.has("--max-twist")) options.max_twist = to_double(arguments.number("--max-twist"));
  if (arguments.has("--direction")) options.direction = arguments.parse("--direction", parse_direction);
  const bool is_exact = arguments.has("--exact") || arguments.has("--print");
  const long max_degree = is_exact
                              ? arguments.integer("--max-field-degree", default_ring_field_degree, 1, 100'000)
                              : read_field_degree(arguments, default_ring_field_degree);
  Surfaces result;
  for (const std::vector<Rings>& spans : chains) {
    try {
      if (is_exact && !result.shortfall) {
        ExactRings exact = parametrize_exact(spans, options, max_degree);
        result.surfaces.push_back(std::move(exact.surface));
        std::ranges::move(exact.formulas, std::back_inserter(result.formulas));
        continue;
      }
    } catch (const BudgetError& error) {
      options.budget.check();
      result.shortfall = error.what();
      result.formulas.clear();
    }
    result.surfaces.push_back(parametrize(spans, options));
  }
  return result;
}

bool mentions_root(std::string_view text) {
  return text.find("sqrt") != text.npos || text.find("√") != text.npos;
}

bool is_root(const std::string& text) {
  try {
    if (mentions_root(text)) RationalFunction::parse(text);
    return false;
  } catch (const InputError&) {
    return true;
  }
}

/// Is FILE a problem file, of a size that is quickly read twice, with such a radius?
bool file_has_root_radius(const Arguments& arguments) {
  if (!arguments.has("FILE") || extension_of(arguments.text("FILE")) != ".json") return false;
  std::error_code error;
  if (std::filesystem::file_size(arguments.text("FILE"), error) > 1U << 20) return false;
  try {
    const std::string text = read_text(arguments.text("FILE"));
    if (!mentions_root(text) && text.find("\\u") == std::string::npos) return false;
    const detail::Json problem = detail::Json::parse(text);
    return problem.find("radius") && is_root(problem.at("radius").text());
  } catch (const InputError&) {
    return false;  // the usual reader will say what is wrong
  }
}

}  // namespace
}  // namespace ring_output

Point parse_direction(const std::string& text) {
  const Curve v = parse_curve(text);
  if (derivative(v) != Curve{}) throw InputError("expected three numbers, as in 0,0,1");
  return v.map([](const RationalFunction& f) { return f(0); });
}

void print_canal_test(const detail::RingReport& report) {
  if (!report.canal.proved()) return print_line("canal", "no: " + to_string(report.canal.witness()));
  print_line("canal", "yes");
  ring_output::print_formula("spine", ring_output::curve_text(report.canal.proof().spine));
  ring_output::print_formula("radius",
                             detail::radius_text(report.canal.proof().radius_squared, report.rings.interval));
}

Status deliver_rings(const Arguments& arguments, const std::vector<std::vector<Rings>>& chains,
                     const std::optional<detail::RingReport>& report, const std::optional<Unit>& unit) {
  const Syntax syntax = read_syntax(arguments);
  const Cap caps = read_caps(arguments);
  const Outputs outputs(arguments, arguments.has("--tolerance") ? "--tolerance" : "--mesh-tolerance");
  const ring_output::Surfaces made = ring_output::parametrize_all(arguments, chains);

  const bool is_checked = !arguments.has("--no-check");
  std::vector<std::string> notes =
      is_checked ? ring_output::crossings(chains, arguments.budget()) : std::vector<std::string>();
  const bool advances = notes.empty();
  if (made.shortfall) notes.push_back(*made.shortfall + ", so the surface has no explicit formula");
  for (const std::string& note : notes) warn(note);

  std::optional<Formulas> formulas;
  if (syntax != Syntax::plain) {
    std::vector<Rings> spans;
    for (const auto& chain : chains) spans.insert(spans.end(), chain.begin(), chain.end());
    formulas = detail::ring_formulas(spans, made.formulas, report);
  }
  const auto more = [&](detail::JsonWriter& json) {
    if (report) write_fields(json, *report);
    if (formulas) write_formulas(json, *formulas, syntax);
    if (unit) json.field("unit", unit->name);
    json.field("notes", notes);
  };
  detail::Product product = detail::product_of(made.surfaces, more, caps);
  product.unit = unit;
  if (report && !report->contours.empty()) {
    product.annotate = [&report, centres = product.annotate](Scene& scene) {
      centres(scene);
      scene.layers.push_back(contour_layer(*report));
    };
  }

  if (formulas && !arguments.json()) {
    outputs.write(product);
    std::cout << formulas->text(syntax);
  } else {
    outputs.deliver(product, [&] {
      detail::ResultSummary summary;
      for (const RingedSurface& surface : made.surfaces) summary.add(surface);
      const std::string shape = chains.size() > 1              ? fmt::format("{} paths", chains.size())
                                : made.surfaces[0].is_closed() ? "closed"
                                                               : "open";
      print_line("surface", shape + ", method " + made.surfaces[0].method());
      print_lines(summary);
      print_line("check", !is_checked ? "skipped"
                          : advances  ? "neighbouring circles do not cross"
                                      : "failed; see the warning");
      if (report) ring_output::print_report(*report);
    });
  }
  return formulas && made.shortfall ? Status::undecided : Status::done;
}

bool has_root_radius(const Arguments& arguments) {
  for (const char* name : {"--radius", "--diameter"}) {
    if (arguments.has(name)) return arguments.parse(name, ring_output::is_root);
  }
  return ring_output::file_has_root_radius(arguments);
}

Status parametrize_root_radius(const Arguments& arguments) {
  const auto refuse = [&](const std::string& name, const std::string& why) {
    if (arguments.has(name))
      throw InputError(name + " needs a rational radius, not the square root of a function" + why);
  };
  refuse("--wall", ", whose offsets are not rational");
  for (const char* name : {"--fillet", "--joints", "--strict", "--direction"}) refuse(name, "");
  if (arguments.has("--method") && arguments.text("--method") != "even") refuse("--method", "");
  const auto radii = std::ranges::count_if(std::array{"--radius", "--diameter", "--radii", "--radius-from"},
                                           [&](const char* name) { return arguments.has(name); });
  if (radii > 1) throw InputError("give only one of --radius, --diameter, --radii and --radius-from");
  if (!arguments.has("--radius") && !arguments.has("--diameter")) {
    for (const Option& option : tube_options()) {
      if (option.name != "FILE") refuse(option.name, "");
    }
    return deliver_rings(arguments, {read_ring_problem(arguments.text("FILE"))}, std::nullopt);
  }

  const RationalFunction square = arguments.has("--radius")
                                      ? arguments.parse("--radius", parse_radius_squared)
                                      : arguments.parse("--diameter", parse_radius_squared) / 4;
  std::map<std::string, std::vector<std::string>> without_radius;
  for (const Option& option : tube_options() + Options{{"--time-limit", "", ""}, {"--jobs", "", ""}}) {
    if (arguments.has(option.name) && option.name != "--radius" && option.name != "--diameter")
      without_radius[option.name] = arguments.all(option.name);
  }
  const Drawing drawing = read_input(Arguments(std::move(without_radius)));
  std::vector<std::vector<Rings>> chains;
  chains.reserve(drawing.paths.size());
  for (const Path& path : drawing.paths) chains.push_back(characteristic_rings(path.spine, square));
  const Status status = deliver_rings(arguments, chains, std::nullopt, drawing.unit);
  return status == Status::done && !drawing.failures.empty() ? Status::refuted : status;
}

}  // namespace canal::cli
