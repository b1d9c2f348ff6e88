#include "field_option.hpp"
#include "output.hpp"
#include "print_option.hpp"
#include "ring_output.hpp"
#include "tube_input.hpp"

#include <canal/io/detail/contour_output.hpp>
#include <canal/io/exact_surface.hpp>
#include <canal/io/result.hpp>

#include <fmt/format.h>

#include <iostream>

namespace canal::cli::parametrize_command {
namespace {

ShapeOptions read_options(const Arguments& arguments) {
  ShapeOptions options{.caps = read_caps(arguments),
                       .joints = arguments.choice("--joints", {"round", "mitre", "miter"}) == "round"
                                     ? Joint::round
                                     : Joint::mitre,
                       .wall = arguments.positive("--wall"),
                       .fillet = arguments.positive("--fillet"),
                       .parametrize = {.method = arguments.choose<Method>("--method", method_names()),
                                       .budget = arguments.budget()}};
  if (arguments.has("--max-twist")) options.parametrize.max_twist = to_double(arguments.number("--max-twist"));
  if (arguments.has("--direction")) {
    if (options.parametrize.method != Method::contour)
      throw InputError("--direction goes with --method contour");
    options.parametrize.direction = arguments.parse("--direction", Direction::parse).vector();
  }
  const long field_degree = read_field_degree(arguments, default_surface_field_degree);
  if (arguments.has("--exact")) options.exact_field_degree = field_degree;
  options.check = !arguments.has("--no-check");

  if (arguments.has("--strict") && !options.check) throw InputError("give --strict or --no-check, not both");
  if (arguments.has("--print") && !options.exact_field_degree) throw InputError("--print needs --exact");
  if (arguments.has("--print") && arguments.json()) throw InputError("give --print or --json, not both");
  if (options.exact_field_degree && options.parametrize.method == Method::peternell_pottmann) {
    throw InputError("--exact works with the methods even, minimal and contour");
  }
  return options;
}

/// The worst answer of the checks: refuted, undecided or, if all are proved, done.
Status check_status(const Model& model) {
  const auto any = [&](bool (Verdict<SelfIntersection>::*is)() const) {
    return std::ranges::any_of(model.shapes,
                               [&](const Shape& shape) { return shape.check && (*shape.check.*is)(); });
  };
  return any(&Verdict<SelfIntersection>::refuted)     ? Status::refuted
         : any(&Verdict<SelfIntersection>::undecided) ? Status::undecided
                                                      : Status::done;
}

std::string formulas_of(const Model& model, Syntax syntax) {
  std::vector<ExactSurface> surfaces;
  for (const CanalSurface* surface : detail::surfaces_of(model)) {
    auto exact = exact_form(*surface);
    if (!exact) throw BudgetError("a certified surface has no formulas to print");
    surfaces.push_back(std::move(*exact));
  }
  return to_formulas(surfaces).text(syntax);
}

/// The pictures of the method contour show the contour too.
detail::Product product_with_contours(const Model& model, const ParametrizeOptions& options) {
  detail::Product product = detail::product_of(model, options.budget.jobs);
  if (options.method != Method::contour) return product;
  product.annotate = [&model, add_spines = product.annotate](Scene& scene) {
    add_spines(scene);
    detail::show_contour(scene, detail::first_line_layer(detail::surfaces_of(model)));
  };
  return product;
}

/// Warns of each remark, up to a screenful. That of a failed check, which comes last, has a screenful of its
/// own.
void report(const Model& model, std::size_t paths) {
  constexpr std::size_t most = 20;
  std::array<std::size_t, 2> counts{};
  for (const Shape& shape : model.shapes) {
    for (const Remark& remark : shape.remarks) {
      const bool is_check = &remark == &shape.remarks.back() && shape.check && !shape.check->proved();
      if (++counts[is_check] <= most) warn((paths > 1 ? shape.name + ": " : "") + remark.text);
    }
  }
  const std::size_t hidden = std::max(counts[0], most) + std::max(counts[1], most) - 2 * most;
  if (hidden > 0) warn(fmt::format("and {} more like these, which the JSON result lists", hidden));
  for (const std::string& note : model.notes) warn(note);
  for (const std::string& failure : model.failures) warn("left out " + failure);
}

void print_summary(const Model& model, const std::vector<std::string>& files) {
  const detail::Surfaces surfaces = detail::surfaces_of(model);
  const detail::ResultSummary summary = detail::summarize(surfaces);
  const std::vector<Solid> solids = to_solids(model.shapes);
  const std::size_t closed = std::ranges::count_if(solids, &Solid::is_closed);
  if (const std::size_t paths = model.shapes.size() + model.failures.size(); paths > 1) {
    print_line("paths", fmt::format("{} of {}", model.shapes.size(), paths));
  }
  const std::string count = surfaces.size() > 1        ? fmt::format("{} smooth runs", surfaces.size())
                            : surfaces[0]->is_closed() ? "closed"
                                                       : "open";
  print_line("surface", count + ", method " + surfaces[0]->method());
  print_lines(summary);
  const Status verdict = check_status(model);
  print_line("check", !model.shapes[0].check       ? "skipped"
                      : verdict == Status::done    ? "no self-intersection"
                      : verdict == Status::refuted ? "failed; see the warning"
                                                   : "undecided; see the warning");
  if (closed > 0) print_line("solids", std::to_string(closed));
  if (closed < solids.size()) print_line("open shells", std::to_string(solids.size() - closed));
  if (model.unit) print_line("unit", model.unit->name);
  print_written(files);
}

Status run(const Arguments& arguments) {
  if (has_root_radius(arguments)) return parametrize_root_radius(arguments);
  const ShapeOptions options = read_options(arguments);
  const Syntax syntax = read_syntax(arguments);
  const Outputs outputs(arguments, arguments.has("--tolerance") ? "--tolerance" : "--mesh-tolerance");
  const Drawing& drawing = until_exit(read_input(arguments));
  if (std::ranges::none_of(drawing.paths, [](const Path& path) { return path.tube.has_value(); })) {
    throw InputError("the input has no radius: give --radius");
  }

  const Model& model = until_exit(shape(drawing, options));
  report(model, drawing.paths.size());
  if (drawing.interpolates && check_status(model) == Status::refuted) {
    warn("a spline through measured points folds easily; --smooth TOL or --polyline may avoid that");
  }
  const std::string script = arguments.has("--print") ? formulas_of(model, syntax) : "";
  const Status verdict = arguments.has("--strict") ? check_status(model) : Status::done;
  if (verdict != Status::done)
    std::cerr << "canal: the check was not passed, so with --strict no file is written\n";

  const detail::Product product = product_with_contours(model, options.parametrize);
  const auto files = verdict == Status::done ? outputs.write(product) : std::vector<std::string>();
  if (arguments.json()) {
    product.result(std::cout);
  } else if (arguments.has("--print")) {
    std::cout << script;
  } else {
    print_summary(model, files);
  }
  if (verdict != Status::done) return verdict;
  return drawing.failures.empty() && model.failures.empty() ? Status::done : Status::refuted;
}

const Registration registration(
    {"parametrize", "Turn a spine and a radius into an exact NURBS surface, a solid or a mesh",
     tube_options() +
         Options{
             {"--method", "NAME", fmt::format("One of {} (default even)", fmt::join(method_names(), ", "))},
             {"--max-twist", "DEGREES",
              "How far even lines may stray from the rotation-minimizing frame (default 10)"},
             {"--direction", "X,Y,Z", "For the method contour: the direction of view; without it one is found"},
             caps_option(),
             {"--wall", "THICKNESS", "Make the tube hollow; the radius is the outer one"},
             {"--joints", "KIND", "How straight legs meet: round (default) or mitre"},
             {"--fillet", "R", "Put a bend of this radius into each corner between straight legs"},
             {"--no-check", "", "Do not look for self-intersections"},
             {"--strict", "", "Write nothing, and fail, unless the tube is proved free of them"}} +
         output_options() + Options{{"--tolerance", "T", "Short for --mesh-tolerance"}} +
         field_options(default_surface_field_degree) + print_options(),
     R"(canal parametrize --spine "t, t^2, t^3" --radius "1/4 + t/8" -o tube.step -o tube.json)", run});

}  // namespace
}  // namespace canal::cli::parametrize_command
