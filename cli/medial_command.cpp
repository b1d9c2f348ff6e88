#include "output.hpp"
#include "print_option.hpp"

#include <canal/algebra/surd.hpp>
#include <canal/io/detail/contour_output.hpp>
#include <canal/io/detail/patchwork_json.hpp>
#include <canal/surfaces/pythagorean/curves.hpp>
#include <canal/surfaces/pythagorean/medial_surface.hpp>
#include <canal/surfaces/solid/detail/annotate.hpp>

#include <fmt/core.h>

#include <iostream>

namespace canal::cli::medial_command {
namespace {

const VariableNames surface_variables{"u", "v"};

void refuse_options(const Arguments& arguments, const std::vector<std::string>& names,
                    const std::string& source) {
  for (const std::string& name : names) {
    if (arguments.has(name)) throw InputError(fmt::format("{} does not go with {}", name, source));
  }
}

Surd read_radius(const Arguments& arguments, const VariableNames& names) {
  return arguments.parse("--radius", [&](const std::string& text) { return Surd::parse(text, names); });
}

/// With --print the formulas stand in for the summary.
void deliver(const Arguments& arguments, const Outputs& outputs, const detail::Product& product,
             const Formulas& formulas, const std::function<void()>& summary) {
  if (!arguments.has("--print") || arguments.json()) return outputs.deliver(product, summary);
  outputs.write(product);
  std::cout << formulas.text(read_syntax(arguments));
}

void run_planar(const Arguments& arguments, const Outputs& outputs, Syntax syntax) {
  refuse_options(arguments, {"--factor", "--u", "--v"}, "--axis");
  for (const std::string& path : arguments.all("--output")) {
    if (format_of(path) != Format::json && !detail::is_picture(format_of(path)))
      throw InputError("planar envelopes can be written as .json, .png or .html");
  }
  const SphereFamily circles{arguments.parse("--axis", parse_curve),
                             to_rational_function(read_radius(arguments, {"t"}).square(), 0)};
  const Interval interval = arguments.interval("--interval");
  const Tube without_poles(Spine(circles.spine, interval), circles.radius_squared);
  const auto branches = detail::Branches::of(planar_envelope(circles), interval, arguments.budget());
  Formulas formulas({"t"});
  branches.add_to(formulas);

  const auto result = [&](std::ostream& out) {
    detail::JsonWriter json(out);
    json.object([&] { branches.write_fields(json), write_formulas(json, formulas, syntax); });
  };
  const auto draw = [&](Scene& scene) {
    scene.layers = {detail::layer_of({without_poles.spine()}, "medial axis"),
                    branches_layer(branches, "envelopes")};
  };
  deliver(arguments, outputs, {result, [](const Budget&) { return std::vector<Solid>(); }, draw}, formulas,
          [&] {
            print_line("envelopes",
                       branches.nature() +
                           (branches.not_real_at ? " at t = " + to_decimal(*branches.not_real_at, 10) : ""));
            std::cout << formulas.text(Syntax::plain);
          });
}

MedialSurface read_medial(const Arguments& arguments) {
  const auto surface = [](const std::string& text) { return parse_surface(text); };
  const auto function = [](const std::string& text) {
    return MultiRationalFunction::parse(text, surface_variables);
  };
  if (arguments.has("--medial")) {
    refuse_options(arguments, {"--factor"}, "--medial");
    return {arguments.parse("--medial", surface), read_radius(arguments, surface_variables).square()};
  }
  if (arguments.has("--radius") == arguments.has("--factor"))
    throw InputError("--touching needs either --radius or --factor");
  const RationalSurface x = arguments.parse("--touching", surface);
  return arguments.has("--factor") ? re_surface(x, arguments.parse("--factor", function))
                                   : mos_surface(x, arguments.parse("--radius", function), arguments.budget());
}

void write_medial(detail::JsonWriter& json, const MedialSurface& medial, const NumberField& field) {
  const auto list = [&](const char* key, const std::vector<MultiPolynomial>& polynomials) {
    json.key(key).array([&] {
      for (const MultiPolynomial& p : polynomials) write_bivariate(json, field, p);
    });
  };
  const auto [point, weight] = HomogeneousSurface::of(medial.centre);
  list("centre", {point.x, point.y, point.z, weight});
  list("radius_squared", {medial.radius_squared.numerator(), medial.radius_squared.denominator()});
}

void run_spatial(const Arguments& arguments, const Outputs& outputs, Syntax syntax) {
  refuse_options(arguments, {"--interval"}, "a surface; give --u and --v");
  const MedialSurface medial = read_medial(arguments);
  const ParameterBox box{ParameterRange::of(arguments.interval("--u")),
                         ParameterRange::of(arguments.interval("--v"))};
  const Patchwork surface = envelope_patchwork(medial, box, arguments.budget());

  Formulas formulas(surface_variables);
  formulas.add("y", medial.centre);
  formulas.add("R", medial.radius_squared);
  for (std::size_t i = 0; i < surface.sheet_count(); ++i) {
    const auto& [point, weight] = surface.formula(i)->point;
    formulas.add_quotient(i == 0 ? "plus" : "minus", {point.x, point.y, point.z}, weight);
  }
  const auto more = [&](detail::JsonWriter& json) {
    json.key("medial").object([&] { write_medial(json, medial, detail::field_of(surface)); });
    write_formulas(json, formulas, syntax);
  };
  deliver(arguments, outputs, detail::product_of(surface, more), formulas, [&] {
    print_line("medial", surface.has_normal() ? "MOS: the sheets are PN" : "RE: the radius is not rational");
    print_line("sheets", surface.sheet_count() == 2 ? "2" : "1, since the two coincide");
    print_surface(surface);
  });
}

Status run(const Arguments& arguments) {
  if (arguments.has("--axis") + arguments.has("--medial") + arguments.has("--touching") != 1)
    throw InputError("give one of --axis, --medial and --touching");
  const Syntax syntax = read_syntax(arguments);
  const Outputs outputs(arguments);
  (arguments.has("--axis") ? run_planar : run_spatial)(arguments, outputs, syntax);
  return Status::done;
}

const Registration registration(
    {"medial", "Find the two envelopes of the circles along a planar curve, or of the spheres on a surface",
     Options{{"--axis", "CURVE", R"(The centres of the circles, such as "t, t^2")"},
             {"--interval", "A,B", "The range of t (default 0,1)"},
             {"--medial", "SURFACE", "The centres of the spheres, as three functions of u and v"},
             {"--touching", "SURFACE", "In place of --medial: one sheet x, which the spheres touch"},
             {"--radius", "EXPR",
              "With --axis or --medial it may be a square root; --touching then needs a PN surface"},
             {"--factor", "EXPR", "With --touching: the centres are x + EXPR * (x_u cross x_v)"},
             {"--u", "A,B", "The range of u (default 0,1)"},
             {"--v", "A,B", "The range of v (default 0,1)"}} +
         output_options() + print_options(),
     R"(canal medial --touching "u, v, u v/2" --factor "1/4 + u/8" -o sheets.step)", run});

}  // namespace
}  // namespace canal::cli::medial_command
