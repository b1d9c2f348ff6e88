#pragma once
// Describing a graph in a line, and checking it against its equations by other means.

#include "support/test.hpp"

#include <canal/algebra/graph/curve_graph.hpp>

namespace canal::test {

inline MultiPolynomial poly(std::string_view text) { return MultiPolynomial::parse(text); }

/// The counts of components, of independent cycles and of each kind of vertex, with the degrees of the singular
/// ones: "1 components, 2 cycles, 2 x-critical, 4 y-critical, singular 4".
std::string shape(const CurveGraph& graph);

/// The first thing that is wrong with the vertices or the traced edges; empty if there is none.
std::string flaw(const CurveGraph& graph, const std::vector<MultiPolynomial>& equations);

/// The vertex that agrees with a point such as "1, sqrt(2), 0" to 200 bits; null if there is none.
const CurveGraph::Vertex* vertex_at(const CurveGraph& graph, std::string_view point);

}  // namespace canal::test
