#pragma once

#include <canal/surfaces/solid/mesh.hpp>

namespace canal::detail {

/// to_mesh() of each solid, on the budget's threads.
std::vector<Mesh> to_meshes(const std::vector<Solid>& solids, double tolerance, const Budget& budget);

}  // namespace canal::detail
