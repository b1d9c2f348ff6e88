#include <canal/io/ring_problem.hpp>

#include <canal/algebra/surd.hpp>
#include <canal/core/error.hpp>
#include <canal/io/detail/problem_json.hpp>
#include <canal/io/files.hpp>
#include <canal/surfaces/ringed/detail/ring_parametrization.hpp>

namespace canal {
namespace {

/// The member that is given, of two that exclude each other.
const detail::Json& either_member(const detail::Json& json, const std::string& first,
                                  const std::string& second) {
  const detail::Json *one = json.find(first), *other = json.find(second);
  if ((one == nullptr) == (other == nullptr)) json.fail("give either \"" + first + "\" or \"" + second + "\"");
  return one ? *one : *other;
}

RationalFunction read_radius_squared(const detail::Json& json) {
  const detail::Json& radius = either_member(json, "radius", "radius_squared");
  const std::string& text = radius.text();
  try {
    return radius.key() == "radius" ? parse_radius_squared(text) : RationalFunction::parse(text);
  } catch (const InputError& error) {
    radius.fail(error.what());
  }
}

void add_ring_spans(const detail::Json& json, std::vector<Rings>& spans) {
  json.allow_only(
      {"directrix", "orientation", "spine", "radius", "radius_squared", "interval", "name", "comment"});
  const detail::Json &centres = either_member(json, "directrix", "spine"),
                     *orientation = json.find("orientation");
  if (orientation && centres.key() == "spine")
    orientation->fail("an orientation goes with a directrix, not with a spine");
  const RationalFunction square = read_radius_squared(json);
  const auto add = [&](const Curve& curve, const Interval& interval) {
    if (centres.key() == "spine") return spans.push_back(Rings::of({curve, square}, interval));
    spans.push_back(
        {curve, orientation ? detail::to_curve(*orientation) : derivative(curve), square, interval});
  };
  if (centres.kind() != detail::Json::Kind::object)
    return add(detail::to_curve(centres), detail::to_interval(json.find("interval")));
  const Spine spline = detail::to_spline(centres, json.find("interval"));
  for (const Span& span : spline.spans()) add(detail::in_spine_parameter(span), span.interval);
}

}  // namespace

RationalFunction parse_radius_squared(std::string_view text) {
  return to_rational_function(Surd::parse(text, {"t"}).square(), 0);
}

std::vector<Rings> parse_ring_problem(std::string_view json) {
  const detail::Json problem = detail::Json::parse(std::string(json));
  std::vector<Rings> spans;
  if (const detail::Json* list = problem.find("spans")) {
    problem.allow_only({"spans", "name", "comment"});
    if (list->elements().empty()) list->fail("expected at least one span");
    for (const detail::Json& element : list->elements()) add_ring_spans(element, spans);
  } else {
    add_ring_spans(problem, spans);
  }
  return spans;
}

std::vector<Rings> read_ring_problem(const std::filesystem::path& path) {
  return detail::parse_file(path, parse_ring_problem);
}

}  // namespace canal
