#include "shape.hpp"

#include <canal/algebra/multi_rational_function.hpp>

namespace canal::test {
namespace {

Ball value(const MultiPolynomial& p, const Vec3<Ball>& at) {
  return evaluate(p, std::vector{at.x, at.y, at.z}, [](const Algebraic& c) { return to_ball(c, 300); });
}

Vec3<Ball> gradient(const MultiPolynomial& p, const Vec3<Ball>& at) {
  return {value(derivative(p, 0), at), value(derivative(p, 1), at), value(derivative(p, 2), at)};
}

std::string vertex_flaw(const CurveGraph::Vertex& vertex, const std::vector<MultiPolynomial>& equations) {
  const Vec3<Ball> p = vertex.point.enclose(150);
  for (const MultiPolynomial& f : equations) {
    if (is_nonzero(value(f, p))) return "a vertex is off the curve";
  }
  const Vec3<Ball> normal = equations.size() == 2 ? gradient(equations[1], p) : Vec3<Ball>{0, 0, 1};
  const Vec3<Ball> tangent = cross(gradient(equations[0], p), normal);
  for (int axis = 0; axis < 3; ++axis) {
    const bool is_critical = vertex.is(static_cast<VertexKind>(axis)) || vertex.is(VertexKind::singular);
    if (is_critical && is_nonzero(tangent[axis])) return "a vertex is not critical";
  }
  return "";
}

std::string edge_flaw(const CurveGraph& graph, const CurveGraph::Edge& edge,
                      const std::vector<MultiPolynomial>& equations) {
  const Vec3<double> from = graph.vertices[edge.from].position, to = graph.vertices[edge.to].position;
  const double slack = 1e-14 * (length(from) + length(to)), spacing = length(to - from) / 2 + slack;
  const std::vector<Vec3<double>> points = edge.arc.trace(spacing);
  if (length(points.front() - from) + length(points.back() - to) > slack) return "an edge misses its vertices";
  for (std::size_t i = 1; i < points.size(); ++i) {
    const Vec3<double> step = points[i] - points[i - 1];
    if (length(step) > spacing) return "the points of an edge are too far apart";
    for (int axis = 0; axis < 3; ++axis) {
      if (std::copysign(1.0, to[axis] - from[axis]) * step[axis] < -slack) return "an edge is not monotone";
    }
    const auto near = [&](double x) {
      return hull(Ball::from_double(x - slack, 128), Ball::from_double(x + slack, 128));
    };
    for (const MultiPolynomial& f : equations) {
      if (is_nonzero(value(f, points[i].map(near)))) return "an edge leaves the curve";
    }
  }
  return "";
}

}  // namespace

std::string shape(const CurveGraph& graph) {
  std::string text = std::to_string(graph.components) + " components, " +
                     std::to_string(graph.edges.size() + graph.components - graph.vertices.size()) + " cycles";
  for (int i = 0; i <= static_cast<int>(VertexKind::unbounded); ++i) {
    const auto kind = static_cast<VertexKind>(i);
    std::vector<std::size_t> degrees;
    for (const CurveGraph::Vertex& vertex : graph.vertices) {
      if (vertex.is(kind)) degrees.push_back(vertex.edges.size());
    }
    if (degrees.empty()) continue;
    if (kind != VertexKind::singular) {
      text += ", " + std::to_string(degrees.size()) + " " + to_string(kind);
      continue;
    }
    text += ", singular";
    std::ranges::sort(degrees);
    for (const std::size_t degree : degrees) text += " " + std::to_string(degree);
  }
  return text;
}

std::string flaw(const CurveGraph& graph, const std::vector<MultiPolynomial>& equations) {
  std::string found;
  for (const CurveGraph::Vertex& vertex : graph.vertices) {
    if (found.empty()) found = vertex_flaw(vertex, equations);
  }
  for (const CurveGraph::Edge& edge : graph.edges) {
    if (found.empty()) found = edge_flaw(graph, edge, equations);
  }
  return found;
}

const CurveGraph::Vertex* vertex_at(const CurveGraph& graph, std::string_view point) {
  const auto coordinates = MultiRationalFunction::parse_tuple(point, {});
  Vec3<Ball> target;
  for (std::size_t i = 0; i < coordinates.size(); ++i)
    target[i] = to_ball(coordinates[i].numerator().leading(), 300);
  for (const CurveGraph::Vertex& vertex : graph.vertices) {
    if (length(vertex.position - target.map([](const Ball& x) { return to_double(x); })) > 1e-9) continue;
    const Vec3<Ball> miss = vertex.point.enclose(210) - target;
    if (magnitude(miss.x) + magnitude(miss.y) + magnitude(miss.z) < 0x1p-200) return &vertex;
  }
  return nullptr;
}

}  // namespace canal::test
