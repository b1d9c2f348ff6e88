#include <canal/io/problem.hpp>

#include <canal/core/detail/parallel.hpp>
#include <canal/core/error.hpp>
#include <canal/io/detail/problem_json.hpp>
#include <canal/io/files.hpp>

#include <functional>

namespace canal {

using detail::Json;
using detail::JsonWriter;

namespace {

template <class Read>
auto read_list(const Json& list, const Read& read) {
  std::vector<std::invoke_result_t<Read, const Json&>> result;
  result.reserve(list.elements().size());
  for (const Json& element : list.elements()) result.push_back(std::invoke(read, element));
  return result;
}

/// The same on the budget's threads.
template <class Read>
auto read_list(const Json& list, const Read& read, const Budget& budget) {
  const auto elements = list.elements();
  return detail::parallel_map(elements.size(), detail::quietly(budget),
                              [&](std::size_t i) { return std::invoke(read, elements[i]); });
}

template <class Read>
auto read_coordinates(const Json& list, const Read& read) {
  auto values = read_list(list, read);
  if (values.size() != 2 && values.size() != 3)
    list.fail("expected 2 or 3 coordinates, not " + std::to_string(values.size()));
  values.resize(3);
  return Vec3<typename decltype(values)::value_type>{std::move(values[0]), std::move(values[1]),
                                                     std::move(values[2])};
}

/// Parses the text of a value, and puts the value's place before any error.
template <class Parse>
auto read_formula(const Json& json, const Parse& parse) {
  const std::string text = json.text();
  try {
    return parse(text);
  } catch (const InputError& error) {
    json.fail(error.what());
  }
}

RationalFunction read_function(const Json& json) {
  return read_formula(json, [](const std::string& text) { return RationalFunction::parse(text); });
}

NurbsCurve read_nurbs(const Json& json, const Budget& budget) {
  json.allow_only({"degree", "knots", "points", "weights"});
  NurbsCurve curve = detail::to_control_points(json, budget);
  const long count = std::ssize(curve.points);
  const Json* degree = json.find("degree");
  if (const Json* knots = json.find("knots")) {
    curve.knots = read_list(*knots, &Json::rational, budget);
    curve.degree = degree ? degree->integer() : std::ssize(curve.knots) - count - 1;
    return curve;
  }
  // Uniform and clamped on [0, 1]; a Bezier curve if there is no degree either.
  curve.degree = degree ? degree->integer() : count - 1;
  const long spans = count - curve.degree;
  for (long i = -curve.degree; i <= count && spans > 0; ++i)
    curve.knots.emplace_back(std::clamp(i, 0L, spans), spans);
  return curve;
}

Spine read_spine(const Json& problem, const Budget& budget = {}) {
  const Json &spine = problem.at("spine"), *interval = problem.find("interval");
  if (spine.kind() == Json::Kind::object) return detail::to_spline(spine, interval, budget);
  return {detail::to_curve(spine), detail::to_interval(interval)};
}

/// A list of problems of one span each, end to end.
Problem read_spans(const Json& list) {
  std::vector<Span> spans;
  std::vector<RationalFunction> radii;
  for (const Json& element : list.elements()) {
    element.allow_only({"spine", "interval", "radius"});
    const Spine spine = read_spine(element);
    if (spine.nurbs()) element.fail("a span takes expressions, not a spline");
    spans.push_back(spine.spans().front());
    if (const Json* radius = element.find("radius")) {
      radii.push_back(Tube(spine, read_function(*radius)).span_radius(0));
    }
  }
  const Spine spine(std::move(spans));
  if (radii.empty()) return {spine, std::nullopt};
  return {spine, Tube::with_span_radii(spine, std::move(radii))};
}

/// Writes a span with its functions of s turned into functions of t.
void write_span_fields(JsonWriter& json, const Span& span, const RationalFunction& radius) {
  const Interval& t = span.interval;
  const Interval inverse{-t.lower / t.width(), (1 - t.lower) / t.width()};
  json.field("spine", span.curve().map([&](const RationalFunction& f) { return restricted(f, inverse); }));
  json.field("interval", std::array{t.lower, t.upper});
  json.field("radius", restricted(radius, inverse));
}

}  // namespace

Interval detail::to_interval(const Json* json) {
  if (!json) return {0, 1};
  const auto ends = read_list(*json, &Json::rational);
  if (ends.size() != 2) json->fail("expected two numbers");
  return {ends[0], ends[1]};
}

Curve detail::to_curve(const Json& json) {
  return json.kind() == Json::Kind::string ? read_formula(json, parse_curve)
                                           : read_coordinates(json, read_function);
}

Spine detail::to_spline(const Json& json, const Json* interval, const Budget& budget) {
  Spine spline(read_nurbs(json, budget), budget);
  if (interval && to_interval(interval) != spline.interval()) {
    interval->fail("a spline runs over its knots, " + to_string(spline.interval()));
  }
  return spline;
}

NurbsCurve detail::to_control_points(const Json& json, const Budget& budget) {
  NurbsCurve curve;
  const auto read_point = [](const Json& point) { return read_coordinates(point, &Json::real); };
  curve.points = read_list(json.at("points"), read_point, budget);
  if (const Json* weights = json.find("weights")) curve.weights = read_list(*weights, &Json::real, budget);
  return curve;
}

Problem detail::to_problem(const Json& json, const Budget& budget) {
  if (const Json* spans = json.find("spans")) {
    json.allow_only({"spans", "name", "comment"});
    return read_spans(*spans);
  }
  json.allow_only({"spine", "interval", "radius", "radii", "name", "comment"});
  const Spine spine = read_spine(json, budget);
  const Json *radius = json.find("radius"), *radii = json.find("radii");
  if (radius && radii) json.fail(R"(give "radius" or "radii", not both)");
  if (radius) return {spine, Tube(spine, read_function(*radius))};
  if (!radii) return {spine, std::nullopt};
  if (!spine.nurbs()) radii->fail("only a spline has control points");
  return {spine, Tube::with_control_radii(*spine.nurbs(), read_list(*radii, &Json::real))};
}

void detail::write_problem_fields(JsonWriter& json, const Tube& tube) {
  const auto& spans = tube.spine().spans();
  const NurbsCurve* nurbs = tube.spine().nurbs();
  const auto write_span = [&](std::size_t i) { write_span_fields(json, spans[i], tube.span_radius(i)); };
  if (nurbs && (tube.radius_formula() || !tube.control_radii().empty())) {
    json.key("spine").object([&] {
      json.field("degree", nurbs->degree);
      json.field("knots", nurbs->knots);
      json.field("points", nurbs->points);
      if (!nurbs->weights.empty()) json.field("weights", nurbs->weights);
    });
    if (tube.radius_formula()) return json.field("radius", *tube.radius_formula());
    return json.field("radii", tube.control_radii());
  }
  if (spans.size() == 1) return write_span(0);
  json.key("spans").array([&] {
    for (std::size_t i = 0; i < spans.size(); ++i) json.object([&] { write_span(i); });
  });
}

Problem parse_problem(std::string_view json) { return detail::to_problem(Json::parse(std::string(json))); }

Problem read_problem(const std::filesystem::path& path) { return detail::parse_file(path, parse_problem); }

}  // namespace canal
