#pragma once

#include <canal/algebra/graph/curve_graph.hpp>
#include <canal/surfaces/solid/scene.hpp>

#include <iosfwd>

namespace canal::detail {

/// Throws InputError for a space curve.
void write_svg(std::ostream& out, const CurveGraph& graph, const Budget& budget);

/// A layer for each component, and a marker for each vertex that is not at infinity.
Scene to_scene(const CurveGraph& graph, const Budget& budget);

}  // namespace canal::detail
