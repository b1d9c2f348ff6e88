#include "field_option.hpp"
#include "print_option.hpp"
#include "ring_output.hpp"

#include <canal/io/ring_problem.hpp>

#include <iostream>

namespace canal::cli::ring_command {
namespace {

std::vector<Rings> read_spans(const Arguments& arguments) {
  const auto given = [&](const char* name) { return arguments.has(name); };
  if (std::ranges::count_if(std::array{"FILE", "--directrix", "--spine"}, given) != 1) {
    throw InputError("give either a FILE or --directrix or --spine");
  }
  if (given("--orientation") && !given("--directrix")) throw InputError("--orientation goes with --directrix");
  if (given("FILE")) {
    if (given("--radius") || given("--interval")) throw InputError("a FILE has its own radius and interval");
    return read_ring_problem(arguments.text("FILE"));
  }
  const RationalFunction square = arguments.parse("--radius", parse_radius_squared);
  const Interval interval = arguments.interval("--interval");
  if (given("--spine")) return {Rings::of({arguments.parse("--spine", parse_curve), square}, interval)};
  const Curve directrix = arguments.parse("--directrix", parse_curve);
  return {{directrix,
           given("--orientation") ? arguments.parse("--orientation", parse_curve) : derivative(directrix),
           square, interval}};
}

Status answer_canal_test(const Arguments& arguments, const detail::RingReport& report) {
  for (const std::string name : {"--output", "--contour", "--exact", "--direction"}) {
    if (arguments.has(name)) throw InputError("--is-canal makes no surface, so it takes no " + name);
  }
  const Syntax syntax = read_syntax(arguments);
  const Formulas formulas = detail::ring_formulas({report.rings}, {}, report);
  if (arguments.json()) {
    detail::JsonWriter json(std::cout);
    json.object([&] {
      write_fields(json, report.canal);
      write_formulas(json, formulas, syntax);
    });
  } else if (syntax != Syntax::plain) {
    std::cout << formulas.text(syntax);
  } else {
    print_canal_test(report);
  }
  return report.canal.proved() ? Status::done : Status::refuted;
}

Status run(const Arguments& arguments) {
  const std::vector<Rings> spans = read_spans(arguments);
  if (spans.size() > 1) {
    for (const std::string name : {"--is-canal", "--contour"}) {
      if (arguments.has(name))
        throw InputError(name + " needs a single span, and the file has " + std::to_string(spans.size()));
    }
    return deliver_rings(arguments, {spans}, std::nullopt);
  }
  const Budget budget = arguments.budget();
  detail::RingReport report{spans[0], is_canal(spans[0], budget)};
  if (arguments.has("--is-canal")) return answer_canal_test(arguments, report);
  for (const std::string& typed : arguments.all("--contour")) {
    const Point direction = Arguments({{"--contour", {typed}}}).parse("--contour", parse_direction);
    report.contours.push_back(ring_contour(spans[0], direction, budget));
  }
  return deliver_rings(arguments, {spans}, report);
}

const Registration registration(
    {"ring", "Turn a moving circle into an exact NURBS surface, a solid or a mesh",
     Options{
         {"FILE", "FILE", "A JSON problem file, in place of the next five options"},
         {"--directrix", "CURVE", R"(The centres of the circles, such as "t, t^2, t^3")"},
         {"--orientation", "CURVE", "The normals of their planes (default: the tangent of the directrix)"},
         {"--spine", "CURVE", "Instead of these two: the centres of spheres, whose envelope has the circles"},
         {"--radius", "EXPR",
          R"x(Of the circles or spheres; it may be a square root, such as "sqrt(1 - t^2)")x"},
         {"--interval", "A,B", "The range of t (default 0,1)"},
         {"--is-canal", "", "Only decide whether these are the circles of a canal surface"},
         {"--contour", "X,Y,Z", "Add the contour for a direction that lies in all the planes; may be repeated",
          true},
         {"--direction", "X,Y,Z",
          "Start from the radii that are normal to this direction, if they are rational"},
         {"--max-twist", "DEGREES", "How far the lines may stray from the frame that turns least (default 10)"},
         caps_option(),
         {"--no-check", "", "Do not look for neighbouring circles that cross"}} +
         output_options() + field_options(default_ring_field_degree) + print_options(),
     R"x(canal ring --directrix "0, t^2, 2t" --orientation "t/2, t^2/2, 1" --radius "sqrt(1 + t^2)/2" -o ring.step)x",
     run});

}  // namespace
}  // namespace canal::cli::ring_command
