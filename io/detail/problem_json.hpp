#pragma once

#include <canal/io/detail/json.hpp>
#include <canal/io/detail/json_writer.hpp>
#include <canal/io/problem.hpp>

namespace canal::detail {

Problem to_problem(const Json& json, const Budget& budget = {});

/// A curve with the "points" and "weights" of an object, and without knots.
NurbsCurve to_control_points(const Json& json, const Budget& budget);

/// Writes the members of the problem file that describes the tube, inside an open object.
void write_problem_fields(JsonWriter& json, const Tube& tube);

}  // namespace canal::detail
