#include "shape.hpp"

using namespace canal;
using namespace canal::test;

namespace {

std::string checked_shape(std::string_view f, std::string_view g, const GraphOptions& options = {}) {
  const CurveGraph graph = curve_graph(poly(f), poly(g), options);
  CHECK(flaw(graph, {poly(f), poly(g)}) == "");
  return shape(graph);
}

bool has(const CurveGraph& graph, std::string_view point, VertexKind kind) {
  const CurveGraph::Vertex* vertex = vertex_at(graph, point);
  return vertex && vertex->is(kind);
}

constexpr const char* sphere = "x^2 + y^2 + z^2 - 4";

}  // namespace

TEST_CASE("Viviani's curve") {
  // (1 + cos t, sin t, 2 sin(t/2))
  CHECK(checked_shape(sphere, "(x-1)^2 + y^2 - 1") ==
        "1 components, 2 cycles, 2 x-critical, 4 y-critical, 2 z-critical, singular 4");
  const CurveGraph graph = curve_graph(poly(sphere), poly("(x-1)^2 + y^2 - 1"));
  CHECK(has(graph, "2, 0, 0", VertexKind::singular));
  CHECK(has(graph, "1, -1, sqrt(2)", VertexKind::y_critical));
  CHECK(has(graph, "0, 0, -2", VertexKind::z_critical));
}

TEST_CASE("a sphere and a cylinder in other positions") {
  CHECK(checked_shape(sphere, "(x - 1 + 1e-20)^2 + y^2 - 1") ==
        "2 components, 2 cycles, 4 x-critical, 4 y-critical, 4 z-critical");
  CHECK(checked_shape(sphere, "(x - 1 - 1e-20)^2 + y^2 - 1") ==
        "1 components, 1 cycles, 4 x-critical, 6 y-critical, 2 z-critical");
  CHECK(checked_shape(sphere, "x^2 + y^2 - 1") == "2 components, 2 cycles, 4 x-critical, 4 y-critical");
  CHECK(checked_shape(sphere, "x^2 + y^2 - 4") == "1 components, 1 cycles, 2 x-critical, 2 y-critical");
  CHECK(checked_shape(sphere, "(x-3)^2 + y^2 - 1") == "1 components, 0 cycles, singular 0, 1 isolated");
  CHECK(checked_shape(sphere, "(x-4)^2 + y^2 - 1") == "0 components, 0 cycles");
  CHECK(checked_shape(sphere, "x^2 + y^2 - 9") == "0 components, 0 cycles");
}

TEST_CASE("what only a projection has is left out") {
  CHECK(checked_shape("x - z^2 + 1", "y - z^3 + z") ==  // a node from above
        "1 components, 0 cycles, 1 x-critical, 2 y-critical, 2 unbounded");
  CHECK(checked_shape("x - z^2", "y - z^3") ==  // a cusp from above
        "1 components, 0 cycles, 1 x-critical, 1 y-critical, 2 unbounded");
  CHECK(checked_shape("x - z^2 - 1", "y - z^3 - z") ==  // an isolated point from above
        "1 components, 0 cycles, 1 x-critical, 2 unbounded");
  CHECK(checked_shape("x z - 1", "x y - 1") ==
        "2 components, 0 cycles, 4 unbounded");  // a resultant with x = 0
  CHECK(checked_shape("z^2 - 1", "x (z+1) + y (z-1)") == "2 components, 0 cycles, 4 unbounded");  // skew lines
  CHECK(checked_shape("x^2 + y^2 - 1", "z^2 + 1") == "0 components, 0 cycles");
  CHECK(checked_shape("x", "x - 1") == "0 components, 0 cycles");
}

TEST_CASE("singular points in space") {
  CHECK(checked_shape("y^2 - x^3", "z - x y") == "1 components, 0 cycles, singular 2, 2 unbounded");
  CHECK(checked_shape("y^2 - x^4", "z - x") == "1 components, 0 cycles, singular 4, 4 unbounded");
  CHECK(checked_shape("x y", "z (x + y)") == "1 components, 0 cycles, singular 6, 6 unbounded");
  CHECK(checked_shape("x^2 + y^2 - 1", "x^2 + z^2 - 1") ==
        "1 components, 3 cycles, 4 y-critical, 4 z-critical, singular 4 4");
  CHECK(checked_shape("x^2 + y^2", "z^2 - 2") == "2 components, 0 cycles, singular 0 0, 2 isolated");
}

TEST_CASE("components along axes and in coordinate planes have no critical points there") {
  CHECK(checked_shape("x", "y") == "1 components, 0 cycles, 2 unbounded");
  CHECK(checked_shape("x^2 + y^2", "x") == "1 components, 0 cycles, 2 unbounded");
  CHECK(checked_shape(sphere, "x y z") == "1 components, 7 cycles, singular 4 4 4 4 4 4");
  // The line y = 3, z = 1 has the very height at which the circle in y = 0 is z-critical.
  CHECK(checked_shape("y (y - 3)", "y (z - 1) + (y - 3)(x^2 + z^2 - 1)") ==
        "2 components, 1 cycles, 2 x-critical, 2 z-critical, 2 unbounded");
}

TEST_CASE("space curves made to defeat the first frame") {
  // It sweeps along x + 5y - 7z, and its shadows fall along (17, -2, 1) and (-8, 3, 1).
  CHECK(checked_shape(sphere, "x + 5y - 7z") ==
        "1 components, 1 cycles, 2 x-critical, 2 y-critical, 2 z-critical");
  CHECK(checked_shape("x - 17z", "y + 2z") == "1 components, 0 cycles, 2 unbounded");
  CHECK(checked_shape(sphere, "y + 2z") == "1 components, 1 cycles, 2 x-critical, 2 y-critical, 2 z-critical");
  CHECK(checked_shape("x - z^2", "y - 3z") == "1 components, 0 cycles, 1 x-critical, 2 unbounded");
}

TEST_CASE("repeated and shared factors") {
  const CurveGraph graph = curve_graph(poly("(x - 9)^2") * pow(poly(sphere), 2), poly("(x - 9) z^3"));
  CHECK(graph.shared_factor == poly("x - 9"));
  CHECK(shape(graph) == "1 components, 1 cycles, 2 x-critical, 2 y-critical");
  CHECK_REFUSED(curve_graph(poly(sphere), poly(sphere) * poly("x")), "the whole surface");
  CHECK_REFUSED(curve_graph(poly(sphere), MultiPolynomial(0)), "0 = 0");
}

TEST_CASE("between planes") {
  CHECK(checked_shape(sphere, "z (z - x)", {{poly("z")}, {}, {{sqrt(Algebraic(3)), 1, 0}}}) ==
        "1 components, 2 cycles, 3 x-critical, 1 z-critical, singular 3 3, 2 boundary, 1 prescribed");
  CHECK(checked_shape("y - x^2", "z - x^3", {{poly("z + 1"), poly("8 - z")}, {poly("y - 2")}}) ==
        "1 components, 0 cycles, 1 y-critical, 1 z-critical, 2 boundary, 1 prescribed");
}

TEST_CASE("the contour of Bizzarri's example 3.5") {
  const MultiPolynomial first = poly("x + 2"), second = poly("3 sqrt(2) - x - z");
  const MultiPolynomial f =
      3 * poly("y^2 + z^2 - 2") * pow(second, 3) + 7 * poly("sqrt(2) ((x - z)^2 + 2y^2 - 2)") * pow(first, 3);
  CurveGraph graph = curve_graph(f, derivative(f, 2), {{first, second}});
  for (const char* point :
       {"-2, sqrt(2), 0", "-2, -sqrt(2), 0", "3/sqrt(2), 1, 3/sqrt(2)", "3/sqrt(2), -1, 3/sqrt(2)"}) {
    CHECK(has(graph, point, VertexKind::boundary));
  }
  const auto count = [&](VertexKind kind, const Vec3<double>& p) {
    return std::ranges::count_if(graph.vertices, [&](const CurveGraph::Vertex& v) {
      return v.is(kind) && length(v.position - p) < 1e-12;
    });
  };
  for (const double side : {-1.0, 1.0}) {
    CHECK(count(VertexKind::z_critical, {-0.18999241734055, side * 1.3023063487059, -0.11234699530707}) == 1);
    CHECK(count(VertexKind::y_critical, {1.2876710486088, side * 0.99382059957573, 1.2560148269131}) == 1);
  }
  // The ends have the tangents (1, 0, 0) and (1, 0, 1) of the cylinders, so they are critical too. The third
  // component is the line in which the two planes meet.
  CHECK(shape(graph) == "3 components, 0 cycles, 6 y-critical, 4 z-critical, 4 boundary, 2 unbounded");
}

TEST_CASE("the contours of Bizzarri's example 3.13") {
  // The envelope of the spheres with centre (2t, t, t^2) and radius 1 - t.
  const MultiPolynomial spheres =
      MultiPolynomial::parse("(x-2t)^2 + (y-t)^2 + (z-t^2)^2 - (1-t)^2", {"x", "y", "z", "t"});
  const MultiPolynomial f = resultant(spheres, derivative(spheres, 3), 3);
  const GraphOptions options{{poly("8x + 4y - 12z + 47"), poly("13 - 8x - 4y - 4z")}};
  const auto contour = [&](int axis) { return curve_graph(f, derivative(f, axis), options); };

  const CurveGraph x = contour(0), y = contour(1), z = contour(2);
  CHECK(has(x, "-3, 1, 9/4", VertexKind::boundary));
  CHECK(has(x, "0, 1, 0", VertexKind::singular));  // the other branch crosses there
  CHECK(has(x, "1, 1, 1/4", VertexKind::boundary));
  CHECK(has(y, "(-34 - 15 sqrt(3))/13, -3/2, (87 - 40 sqrt(3))/52", VertexKind::boundary));
  CHECK(has(y, "-1, -1/2, -5/4", VertexKind::z_critical));
  CHECK(has(y, "7/5, 1/2, -1/20", VertexKind::boundary));
  CHECK(has(z, "-1, -3, 9/4", VertexKind::boundary));
  CHECK(has(z, "4/5, -3/5, 0", VertexKind::z_critical));
  CHECK(has(z, "7/5, 1/5, 1/4", VertexKind::boundary));
}
