#pragma once

#include <canal/io/detail/json_writer.hpp>
#include <canal/surfaces/canal/exact_surface.hpp>

namespace canal::detail {

/// Writes an object for each piece inside the open list `exact` of a result file, in which the surface's
/// patches are the nets from `first_net` on. See docs/exact.md.
void write_exact_pieces(JsonWriter& json, const ExactSurface& exact, std::size_t first_net = 0);

}  // namespace canal::detail
