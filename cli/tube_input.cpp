#include "tube_input.hpp"

#include <canal/algebra/expression.hpp>

#include <algorithm>

namespace canal::cli {
namespace {

RationalFunction parse_function(const std::string& text) { return RationalFunction::parse(text); }

Helix parse_helix(const std::string& text) {
  const std::vector<Algebraic> sizes = parse_numbers(text);
  if (sizes.size() != 3 && sizes.size() != 4)
    throw InputError("expected the radius, pitch and turns, as in 1.4,0.8,4, and for a cone its end radius");
  Helix helix{to_double(sizes[0]), to_double(sizes[1]), to_double(sizes[2])};
  if (sizes.size() == 4) helix.end_radius = to_double(sizes[3]);
  return helix;
}

std::optional<double> tolerance(const Arguments& arguments, const std::string& name) {
  if (!arguments.has(name)) return std::nullopt;
  if (arguments.number(name) < 0) throw InputError(name + " must not be negative");
  return to_double(arguments.number(name));
}

long count_given(const Arguments& arguments, const std::vector<std::string>& names) {
  return std::ranges::count_if(names, [&](const std::string& name) { return arguments.has(name); });
}

void require_consistent(const Arguments& arguments) {
  if (count_given(arguments, {"FILE", "--spine", "--helix"}) != 1)
    throw InputError("give either a FILE or --spine or --helix");
  if (count_given(arguments, {"--radius", "--diameter", "--radii", "--radius-from"}) > 1)
    throw InputError("give only one of --radius, --diameter, --radii and --radius-from");
  if (count_given(arguments, {"--polyline", "--smooth"}) > 1)
    throw InputError("give --polyline or --smooth, not both");
  const auto goes_with = [&](const std::string& name, const std::string& source) {
    if (arguments.has(name) && !arguments.has(source)) throw InputError(name + " goes with " + source);
  };
  goes_with("--interval", "--spine");
  goes_with("--left-handed", "--helix");
  for (const char* name : {"--polyline", "--smooth", "--closed", "--layer", "--radius-from"})
    goes_with(name, "FILE");
}

ReadOptions read_options(const Arguments& arguments) {
  ReadOptions options;
  if (arguments.has("--radius")) options.radius = arguments.parse("--radius", parse_function);
  if (arguments.has("--diameter")) options.radius = arguments.parse("--diameter", parse_function) / 2;
  if (arguments.has("--radii")) options.radii = arguments.parse("--radii", parse_numbers);
  if (arguments.has("--radius-from")) options.radius_from = arguments.text("--radius-from");
  options.polyline = arguments.has("--polyline");
  options.closed = arguments.has("--closed");
  options.smoothing = tolerance(arguments, "--smooth").value_or(0);
  options.layers = arguments.all("--layer");
  options.mend_tolerance = tolerance(arguments, "--mend");
  options.fit_tolerance = tolerance(arguments, "--fit");
  options.budget = arguments.budget();
  return options;
}

Drawing read_drawing(const Arguments& arguments) {
  const ReadOptions options = read_options(arguments);
  if (arguments.has("FILE")) return read(arguments.text("FILE"), options);
  if (arguments.has("--spine"))
    return to_drawing(Problem{{arguments.parse("--spine", parse_curve), arguments.interval("--interval")}, {}},
                      options);
  Helix helix = arguments.parse("--helix", parse_helix);
  helix.left_handed = arguments.has("--left-handed");
  return to_drawing(helix, options);
}

}  // namespace

std::vector<Algebraic> parse_form(const std::string& text, std::size_t least, std::size_t most,
                                  const char* form) {
  std::vector<Algebraic> numbers = parse_numbers(text);
  if (numbers.size() < least || numbers.size() > most) {
    throw InputError("expected " + std::string(form) + ", not " + std::to_string(numbers.size()) + " numbers");
  }
  numbers.resize(most);
  return numbers;
}

std::vector<Algebraic> parse_numbers(std::string text) {
  text.erase(text.find_last_not_of(" \n") + 1);
  if (text.find(',') == std::string::npos) std::ranges::replace(text, '\n', ',');
  std::vector<Algebraic> numbers;
  for (const Expression& item : Expression::parse_tuple(text, {""}))
    numbers.push_back(constant_value(item.evaluate<RationalFunction>({})));
  return numbers;
}

Options tube_options() {
  return {{"FILE", "FILE", "Centre lines: a problem file, CSV, SWC, VECT, VTK, DXF, SVG, OBJ, STEP or IGES"},
          {"--spine", "CURVE", R"(Coordinates as functions of t, such as "t, t^2, t^3")"},
          {"--interval", "A,B", "The range of t for --spine (default 0,1)"},
          {"--helix", "R,PITCH,TURNS", "A helix about the z axis; a fourth number is the end radius of a cone"},
          {"--left-handed", "", "Wind the helix the other way"},
          {"--radius", "EXPR", R"(A number or a function of t, such as "1/4 + t/8")"},
          {"--diameter", "EXPR", "Twice the radius"},
          {"--radii", "R1,R2,...", "The radius at the two ends, or at each point"},
          {"--radius-from", "NAME", "The column or array of FILE that holds the radius"},
          {"--polyline", "", "Join a list of points by straight lines, not by a spline"},
          {"--smooth", "TOL", "Let the spline miss the points of a noisy list by this much"},
          {"--closed", "", "Return from the last point of a list to the first"},
          {"--layer", "NAME", "Read only this layer or group; may be repeated", true},
          {"--mend", "TOL", "How far a curve may move to mend a rounded joint; 0 for not at all"},
          {"--fit", "TOL", "How far a spine may be from a curve that is not rational, such as a helix"}};
}

Drawing read_input(const Arguments& arguments) {
  require_consistent(arguments);
  Drawing drawing = read_drawing(arguments);
  for (const std::string& note : drawing.notes) warn(note);
  for (const std::string& failure : drawing.failures) warn("not read: " + failure);
  return drawing;
}

}  // namespace canal::cli
