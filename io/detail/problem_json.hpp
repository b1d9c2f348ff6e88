#pragma once

#include <canal/core/error.hpp>
#include <canal/io/detail/json.hpp>
#include <canal/io/detail/json_writer.hpp>
#include <canal/io/files.hpp>
#include <canal/io/problem.hpp>

namespace canal::detail {

Problem to_problem(const Json& json, const Budget& budget = {});

/// Two or three expressions in t, in a list or in one string.
Curve to_curve(const Json& json);
/// [0, 1] for null.
Interval to_interval(const Json* json);
/// A spline, and its interval if that is stated.
Spine to_spline(const Json& json, const Json* interval, const Budget& budget = {});

/// Returns parse(text of the file), and puts the path before the message of an InputError.
template <class Parse>
auto parse_file(const std::filesystem::path& path, const Parse& parse) {
  const std::string text = read_text(path);
  try {
    return parse(text);
  } catch (const InputError& error) {
    throw InputError(path.string() + ": " + error.what());
  }
}

/// A curve with the "points" and "weights" of an object, and without knots.
NurbsCurve to_control_points(const Json& json, const Budget& budget);

/// Writes the members of the problem file that describes the tube, inside an open object.
void write_problem_fields(JsonWriter& json, const Tube& tube);

}  // namespace canal::detail
