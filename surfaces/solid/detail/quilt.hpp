#pragma once
// Bezier patches that are sewn along their common edges.

#include <canal/surfaces/nurbs/detail/bezier.hpp>
#include <canal/surfaces/solid/detail/band.hpp>
#include <canal/surfaces/solid/mesh.hpp>

namespace canal::detail {

/// A connected and oriented surface.
struct Quilt {
  struct Edge {
    std::size_t from, to;
    BezierCurve curve;
  };
  /// An edge as a part of a side, which it follows up to the parameter `until`.
  struct Use {
    std::size_t edge;
    bool forward;
    double until;
  };
  /// Its sides run anticlockwise, seen from outside: see side_of(). Side k starts at corner k, and has no edge
  /// if it is a point.
  struct Face {
    NurbsSurface net;
    std::array<std::size_t, 4> corners{};
    std::array<std::vector<Use>, 4> sides{};
  };

  std::vector<Vector> vertices;
  std::vector<Edge> edges;
  std::vector<Face> faces;
  /// The parameter lines that a picture shows.
  std::vector<BezierCurve> lines;
  double error_bound = 0;
  /// The diagonal of a box round it.
  double size = 0;
};

/// Sides 0 to 3 are v = 0, u = 1, v = 1 backwards and u = 0 backwards.
inline BezierCurve side_of(const NurbsSurface& patch, int side) {
  const BezierCurve line = line_of(patch, side % 2, side == 1 || side == 2 ? 1 : 0);
  return side < 2 ? line : line.backwards();
}

/// Throws InputError past 50 million triangles.
void require_modest_mesh(double triangles);
/// See to_mesh().
Mesh mesh_of(const Quilt& quilt, double tolerance, const Budget& budget);

}  // namespace canal::detail
