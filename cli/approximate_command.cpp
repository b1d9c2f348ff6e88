#include "equation_input.hpp"
#include "output.hpp"

#include <canal/io/detail/approximation_product.hpp>

#include <fmt/format.h>

namespace canal::cli::approximate_command {
namespace {

ApproximationOptions read_options(const Arguments& arguments) {
  ApproximationOptions options;
  options.method = arguments.choose<ApproximationMethod>("--method", approximation_method_names());
  if (const auto tolerance = arguments.positive("--tolerance")) options.tolerance = to_double(*tolerance);
  options.pieces = static_cast<int>(arguments.integer("--pieces", 1, 1, 256));
  parse_each(arguments, "--viewpoint", [&](std::string_view text) {
    const std::vector<Algebraic> v = parse_fixed_numbers(text, 3);
    options.viewpoints.push_back({to_double(v[0]), to_double(v[1]), to_double(v[2])});
  });
  options.budget = arguments.budget();
  return options;
}

MultiPolynomial read_surface(const Arguments& arguments, const Wedge& between) {
  MultiPolynomial f = arguments.parse("POLY", parse_equation);
  if (!arguments.has("--blend")) {
    if (arguments.has("--weight") || arguments.has("--continuity"))
      throw InputError("--weight and --continuity need --blend");
    return f;
  }
  return implicit_blend(f, arguments.parse("--blend", parse_equation), between,
                        arguments.has("--weight") ? arguments.number("--weight") : Rational(1, 2),
                        static_cast<int>(arguments.integer("--continuity", 1, 0, 16)));
}

std::string distance_text(const Approximation& result) {
  const std::string digits = to_decimal(Rational::from_decimal(result.distance), 3, Rounding::up);
  return fmt::format("{:.3g} ({})", to_double(Rational::parse(digits)),
                     result.distance_is_bound ? "bound" : "estimate");
}

void print_source(const Approximation::Source& source) {
  if (source.spheres) {
    const Curve& m = source.spheres->spine;
    const RationalFunction& square = source.spheres->radius_squared;
    const Interval range = source.interval.value_or(Interval{});
    const std::string ends = " for t from " + to_decimal(range.lower, 6) + " to " + to_decimal(range.upper, 6);
    print_line("spine", fmt::format("{}, {}, {}{}", to_string(m.x), to_string(m.y), to_string(m.z),
                                    source.interval ? ends : ""));
    auto radius = square_root(MultiRationalFunction::in_variable(square, 0));
    if (radius && (*radius)({range.midpoint()}) < 0) radius = -*radius;
    print_line("radius", radius ? to_string(*radius, {"t"}) : "sqrt(" + to_string(square) + ")");
  }
  std::string viewpoints;
  for (const Vec3<double>& v : source.viewpoints)
    viewpoints += fmt::format("{}({:g}, {:g}, {:g})", viewpoints.empty() ? "" : " ", v.x, v.y, v.z);
  if (!viewpoints.empty()) print_line("viewpoints", viewpoints);
}

void print_summary(const Approximation& result, bool is_blend) {
  detail::ResultSummary summary;
  std::visit(
      [&](const auto& surfaces) {
        if constexpr (requires { surfaces.patches(); }) {
          summary.add(surfaces);
        } else {
          for (const auto& surface : surfaces) summary.add(surface);
        }
      },
      result.surfaces);
  if (is_blend) print_line("equation", to_string(primitive(result.equation)) + " = 0");
  print_line("method", approximation_method_names().at(static_cast<std::size_t>(result.method)));
  if (result.sources.size() > 1) print_line("tubes", std::to_string(result.sources.size()));
  std::ranges::for_each(result.sources, print_source);
  print_line("pieces",
             fmt::format("{}, as {} {} of degree {} by {}", result.pieces, summary.patches,
                         summary.patches == 1 ? "patch" : "patches", summary.degree[0], summary.degree[1]));
  print_line("evidence", to_string(summary.evidence));
  print_line("distance", distance_text(result));
  if (result.method == ApproximationMethod::exact) return;
  print_line("integral", fmt::format("{:.2g} (estimate)", result.integral));
  if (result.canal_defect) print_line("canal defect", fmt::format("{:.2g} (estimate)", *result.canal_defect));
}

Status run(const Arguments& arguments) {
  std::vector<MultiPolynomial> planes;
  parse_each(arguments, "--between", [&](std::string_view text) { planes.push_back(parse_inequality(text)); });
  if (planes.size() != 2) throw InputError(R"(two planes are needed, as in --between "x + 2" "2 - x")");
  const Wedge between{planes[0], planes[1]};
  const MultiPolynomial f = read_surface(arguments, between);
  const ApproximationOptions options = read_options(arguments);
  const Cap caps = read_caps(arguments);
  const Outputs outputs(arguments);

  const Approximation result = approximate(f, between, options);
  for (const std::string& note : result.notes) warn(note);
  if (result.end_gap > 0) {
    warn(
        fmt::format("the surface ends in whole circles, up to {:.2g} from the planes; --method sections cuts a "
                    "tube off in them",
                    result.end_gap));
  }
  outputs.deliver(detail::product_of(result, caps), [&] { print_summary(result, arguments.has("--blend")); });
  if (result.meets_tolerance()) return Status::done;
  warn(fmt::format("the tolerance {:g} was not met: the distance reached is {}", *result.tolerance,
                   distance_text(result)));
  return Status::undecided;
}

const Registration registration(
    {"approximate",
     "Find a rational surface for a tube that is given by an equation, exactly or to a tolerance",
     Options{
         {"POLY", "POLY", "A polynomial or an equation in x, y and z, or @file"},
         {"--between", "PLANE",
          R"(Two linear expressions that are positive in the region, or inequalities such as "x < 2")", false,
          2},
         {"--tolerance", "T", "The largest distance from the surface (default about 1/1000 of the radius)"},
         {"--method", "NAME",
          "auto (default), exact, sections, or from the thesis: thesis, one-contour, three-contours, ringed"},
         {"--pieces", "N", "Fit at least so many pieces"},
         {"--viewpoint", "X,Y,Z", "The direction of a contour; once for one-contour, or three times", true},
         {"--blend", "POLY",
          "Take the blend from the first surface, at the first plane, to this one at the second"},
         {"--weight", "W", "The share of the second surface in the blend (default 1/2)"},
         {"--continuity", "N", "The order of the blend's contact with both (default 1)"},
         caps_option()} +
         output_options(),
     R"(canal approximate "y^2 + z^2 = 1 + x^4" --between "x + 1" "1 - x" --tolerance 1e-6 -o tube.step)",
     run});

}  // namespace
}  // namespace canal::cli::approximate_command
