#pragma once

#include <canal/algebra/graph/curve_graph.hpp>

#include <filesystem>
#include <iosfwd>

namespace canal {

enum class GraphFormat { json, svg, png, html };

/// By the extension, in any letter case. Throws InputError if it is another, or SVG for a space curve.
GraphFormat graph_format_of(const std::filesystem::path& path, int dimension);

/// Writes the graph as docs/graph.md describes, with enclosures of `digits` significant digits, or draws it.
void write(std::ostream& out, GraphFormat format, const CurveGraph& graph, long digits = 15,
           const Budget& budget = {});

/// The enclosures that are written for a vertex. Each is good for `digits` significant digits, or else holds
/// zero and is below 10^-digits times 2^-256.
Vec3<Ball> enclose_digits(const CurveGraph::Vertex& vertex, long digits, const Budget& budget = {});

}  // namespace canal
