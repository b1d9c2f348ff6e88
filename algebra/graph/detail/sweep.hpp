#pragma once

#include <canal/algebra/graph/curve_graph.hpp>
#include <canal/algebra/graph/detail/projection.hpp>

namespace canal::detail::graphs {

/// The part of a curve in its region, cut into pieces by the fibres through all its special points.
struct Pieces {
  struct Node {
    FibrePoint point;
    std::vector<VertexKind> kinds{};  ///< none where the curve just passes through
    std::vector<std::size_t> links{};
  };
  struct Link {
    std::array<std::size_t, 2> nodes;
    Ranks ranks;  ///< in every fibre between the two
  };

  std::vector<Node> nodes;
  std::vector<Link> links;
};

/// Sweeps in the frame with the given number. docs/graph.md proves that any result is right, whatever the
/// frame. Throws UnluckyFrame otherwise.
Pieces sweep(const Equations& curve, const GraphOptions& options, int attempt);

}  // namespace canal::detail::graphs
