#pragma once
// A shell as the faces, edges and vertices that CAD formats store.

#include <canal/core/budget.hpp>
#include <canal/surfaces/solid/detail/band.hpp>

namespace canal::detail {

/// The highest degree that Open CASCADE reads.
inline constexpr int cad_degree = 25;

/// Each face is a plane, a sphere or one Bezier patch, so none has a seam or a knot inside. Weights are near 1.
struct Brep {
  /// A rational Bezier curve between two vertices.
  struct Edge {
    std::size_t from, to;
    std::vector<Vector> points;
    std::vector<double> weights;
  };
  struct Use {
    std::size_t edge;
    bool forward;
  };
  /// It has the face on its left, seen from outside.
  using Loop = std::vector<Use>;
  struct Sphere {
    Circle equator;
    Vector seam;  ///< the unit vector to the meridian where its longitude is zero
  };
  struct Face {
    std::optional<Circle> plane;  ///< its axis is the outward normal
    NurbsSurface patch;           ///< if it is no plane or sphere
    std::vector<Loop> loops;      ///< the outer one first; a sphere has none such
    std::optional<Sphere> sphere{};
  };

  std::vector<Vector> vertices;
  std::vector<Edge> edges;
  std::vector<Face> faces;
  /// Bounds the distance of the faces that come from canal surfaces from the exact ones.
  double error_bound = 0;
};

/// The outer shell, and that of a cavity if there is one.
std::vector<Brep> to_breps(const Boundary& boundary, const Budget& budget);

/// Places the poles and the seam of the sphere where they trouble a reader least.
Brep::Sphere sphere_of(const Hub& hub);

}  // namespace canal::detail
