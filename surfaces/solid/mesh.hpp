#pragma once

#include <canal/surfaces/solid/solid.hpp>

#include <cstdint>

namespace canal {

struct Mesh {
  std::vector<Vec3<double>> vertices{};
  /// Indices of vertices, anticlockwise seen from outside.
  std::vector<std::array<std::uint32_t, 3>> triangles{};
  std::string name{};
};

/// Triangles with their vertices on the solid's boundary, watertight if that is closed. `tolerance` is how
/// far they may stray from it, as tested at samples; 0 stands for 1/100 of the largest radius, or 1/1500 of the
/// size of a patchwork. It is lowered to a quarter of a wall. Throws InputError if that needs more than 50
/// million triangles.
Mesh to_mesh(const Solid& solid, double tolerance = 0, const Budget& budget = {});

}  // namespace canal
