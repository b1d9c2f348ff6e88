#pragma once

#include <canal/algebra/multi_polynomial.hpp>
#include <canal/core/budget.hpp>

namespace canal {

namespace detail::graphs {
struct FibrePoint;
struct ArcPath;
}  // namespace detail::graphs

/// A point of a curve. Its coordinates are algebraic numbers; z is 0 in the plane.
class CurvePoint {
 public:
  explicit CurvePoint(std::shared_ptr<const detail::graphs::FibrePoint> point) : point_(std::move(point)) {}

  /// Balls with radii of at most 2^-precision.
  Vec3<Ball> enclose(long precision, const Budget& budget = {}) const;

 private:
  std::shared_ptr<const detail::graphs::FibrePoint> point_;
};

/// The points between two corners.
struct Window {
  Vec3<double> lower, upper;
};

/// A smooth arc on which each coordinate is constant or strictly monotone. So the part between any two of its
/// points lies in the box that has them as corners.
class CurveArc {
 public:
  explicit CurveArc(std::shared_ptr<const detail::graphs::ArcPath> path) : path_(std::move(path)) {}

  /// Points of the arc, rounded, in order from the edge's first vertex to its second, and at most `spacing`
  /// apart. With a window, that holds only for the part inside, and an unbounded end is followed until it has
  /// left the window for good. Throws InputError unless the spacing is positive.
  std::vector<Vec3<double>> trace(double spacing, const std::optional<Window>& window = {},
                                  const Budget& budget = {}) const;

 private:
  std::shared_ptr<const detail::graphs::ArcPath> path_;
};

enum class VertexKind {
  x_critical,  ///< smooth, with a tangent normal to the x-axis, on a component along which x is not constant
  y_critical,
  z_critical,
  singular,    ///< a singular point of the complex curve, with each component taken once
  isolated,    ///< no edge ends here
  boundary,    ///< the curve meets a plane of the region here, and does not just run along in it
  prescribed,  ///< one of the given points, or on one of the cuts
  unbounded,   ///< stands for an end at infinity: its edge goes on through this point, and meets no more
               ///< vertices
};

/// "x-critical", "singular", ...
std::string to_string(VertexKind kind);

/// The critical-point graph of a real algebraic curve, which is homeomorphic to the curve once its unbounded
/// vertices are taken away. All of it is certified.
struct CurveGraph {
  struct Vertex {
    CurvePoint point;
    Vec3<double> position;             ///< the point, rounded
    std::vector<VertexKind> kinds;     ///< at least one, in the order of their declaration
    std::vector<std::size_t> edges{};  ///< those that end here
    std::size_t component = 0;

    bool is(VertexKind kind) const { return std::find(kinds.begin(), kinds.end(), kind) != kinds.end(); }
  };
  struct Edge {
    std::size_t from, to;  ///< from < to
    bool unbounded;        ///< is one of the two an end at infinity?
    CurveArc arc;
  };

  int dimension = 2;
  std::vector<Vertex> vertices{};  ///< by x, then y, then z of their positions
  std::vector<Edge> edges{};
  std::size_t components = 0;  ///< connected ones
  /// In space: the common factor of f and g. It defines a surface, and the graph is that of the cofactors.
  MultiPolynomial shared_factor = 1;
};

struct GraphOptions {
  /// Keep only the part where none of these is negative. Each has degree 1.
  std::vector<MultiPolynomial> region{};
  /// Add a vertex wherever the curve meets the zero set of one of these. Each has degree 1.
  std::vector<MultiPolynomial> cuts{};
  /// Add these vertices. Each must lie on the curve, in the region.
  std::vector<Vec3<Algebraic>> points{};
  Budget budget{};
};

/// The graph of f(x, y) = 0. Throws InputError if f is zero or its squarefree part has a degree above 100.
///
///     const CurveGraph graph = curve_graph(MultiPolynomial::parse("y^2 - x^3 - x^2"));  // a loop and two
///     tails
CurveGraph curve_graph(const MultiPolynomial& f, const GraphOptions& options = {});

/// The graph of f(x, y, z) = g(x, y, z) = 0 [Bizzarri 2014, Algorithm 1]. Throws InputError if one surface
/// holds the other, or if the product of the degrees is above 100.
CurveGraph curve_graph(const MultiPolynomial& f, const MultiPolynomial& g, const GraphOptions& options = {});

}  // namespace canal
