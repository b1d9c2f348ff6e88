#pragma once

#include <canal/surfaces/solid/detail/band.hpp>
#include <canal/surfaces/solid/mesh.hpp>

namespace canal::detail {

/// Adds the triangles of the sphere between its holes. rings[i] are the vertices that the mesh has round hole
/// i.
void add_hub(Mesh& mesh, const Hub& hub, const std::vector<std::vector<std::uint32_t>>& rings, double tolerance,
             const Budget& budget);

}  // namespace canal::detail
