#pragma once

#include <canal/io/detail/json_writer.hpp>
#include <canal/io/detail/result_summary.hpp>

namespace canal::detail {

/// Writes the member `exact` inside the open object of a result file, if a surface is explicit.
void write_exact(JsonWriter& json, const Surfaces& surfaces);

}  // namespace canal::detail
