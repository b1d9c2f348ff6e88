#include "shape.hpp"

#include <canal/algebra/graph/detail/subresultant.hpp>

#include <numeric>

using namespace canal;
using namespace canal::test;

namespace {

std::string checked_shape(std::string_view text, const GraphOptions& options = {}) {
  const CurveGraph graph = curve_graph(poly(text), options);
  CHECK(flaw(graph, {poly(text)}) == "");
  return shape(graph);
}

/// Circles on a small lattice, so that they often touch, share points and have equal critical values.
struct Circles {
  struct Circle {
    long x, y, square;
    bool operator==(const Circle&) const = default;
  };

  Circles(Random& random, std::size_t count) {
    while (all.size() < count) {
      const Circle circle{random.integer(-2, 2), random.integer(-2, 2), random.integer(1, 5)};
      if (std::ranges::find(all, circle) == all.end()) all.push_back(circle);
    }
  }

  /// The components and cycles, from the closed form for the common points of two circles.
  std::string topology() const {
    using Point = std::pair<Algebraic, Algebraic>;
    std::vector<Point> points;
    std::vector<std::vector<Point>> on(all.size());
    const auto add = [](std::vector<Point>& list, const Point& p) {
      if (std::ranges::find(list, p) == list.end()) list.push_back(p);
    };
    std::vector<long> label(all.size());
    std::iota(label.begin(), label.end(), 0);
    for (std::size_t i = 0; i < all.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        const long dx = all[j].x - all[i].x, dy = all[j].y - all[i].y, d = dx * dx + dy * dy;
        if (d == 0) continue;
        const Rational along(all[i].square - all[j].square + d, 2 * d);
        const Rational across = Rational(all[i].square, d) - along * along;
        if (across < 0) continue;
        for (const long side : {-1, 1}) {
          const Algebraic h = side * sqrt(Algebraic(across));
          const Point p{all[i].x + along * dx - h * dy, all[i].y + along * dy + h * dx};
          for (auto* list : {&points, &on[i], &on[j]}) add(*list, p);
        }
        std::ranges::replace(label, long{label[j]}, long{label[i]});
      }
    }
    long components = 0, cycles = -std::ssize(points);
    for (long i = 0; i < std::ssize(all); ++i) {
      components += std::ranges::count(label, i) > 0 ? 1 : 0;
      cycles += std::ssize(on[i]);
    }
    return std::to_string(components) + " components, " + std::to_string(cycles + components) + " cycles";
  }

  MultiPolynomial product(const MultiPolynomial& x, const MultiPolynomial& y) const {
    MultiPolynomial f = 1;
    for (const Circle& c : all) f *= pow(x - c.x, 2) + pow(y - c.y, 2) - c.square;
    return f;
  }

  std::vector<Circle> all;
};

}  // namespace

TEST_CASE("a lemniscate and its perturbations") {
  CHECK(checked_shape("(x^2+y^2)^2 - x^2 + y^2") ==
        "1 components, 2 cycles, 2 x-critical, 4 y-critical, singular 4");
  CHECK(checked_shape("(x^2+y^2)^2 - x^2 + y^2 + 1e-20") ==
        "2 components, 2 cycles, 4 x-critical, 4 y-critical");
  CHECK(checked_shape("(x^2+y^2)^2 - x^2 + y^2 - 1e-20") ==
        "1 components, 1 cycles, 2 x-critical, 6 y-critical");
  const CurveGraph graph = curve_graph(poly("(x^2+y^2)^2 - x^2 + y^2"));
  REQUIRE(vertex_at(graph, "sqrt(6)/4, -sqrt(2)/4"));
  CHECK(vertex_at(graph, "sqrt(6)/4, -sqrt(2)/4")->is(VertexKind::y_critical));
  CHECK(!vertex_at(graph, "sqrt(6)/4, 1e-50 - sqrt(2)/4"));
}

TEST_CASE("classical plane curves") {
  CHECK(checked_shape("144(x^4+y^4) - 225(x^2+y^2) + 350 x^2 y^2 + 81") ==
        "4 components, 4 cycles, 12 x-critical, 12 y-critical");  // Trott
  CHECK(checked_shape("(x^2+y^2)^3 - 4 x^2 y^2") ==
        "1 components, 4 cycles, 4 x-critical, 4 y-critical, singular 8");
  CHECK(checked_shape("y^2 - x^3") == "1 components, 0 cycles, singular 2, 2 unbounded");
  CHECK(checked_shape("y^2 - x^4") == "1 components, 0 cycles, singular 4, 4 unbounded");
  CHECK(checked_shape("y^2 - x^3 + x^2") ==
        "2 components, 0 cycles, 1 x-critical, singular 0, 1 isolated, 2 unbounded");
  CHECK(checked_shape("y - x^3") == "1 components, 0 cycles, 1 y-critical, 2 unbounded");
  CHECK(checked_shape("x^4 + y^4 - 1") == "1 components, 1 cycles, 2 x-critical, 2 y-critical");
  CHECK(checked_shape("(y - x)(x^2 + y^2)") == "1 components, 0 cycles, singular 2, 2 unbounded");
  CHECK(checked_shape("(x^2-2)^2 + (y^2-3)^2") == "4 components, 0 cycles, singular 0 0 0 0, 4 isolated");
  CHECK(checked_shape("x^2 + y^2 + 1") == "0 components, 0 cycles");
  CHECK(checked_shape("7") == "0 components, 0 cycles");
}

TEST_CASE("lines, asymptotes and repeated factors") {
  CHECK(checked_shape("x") == "1 components, 0 cycles, 2 unbounded");
  CHECK(checked_shape("x y - 1") == "2 components, 0 cycles, 4 unbounded");
  CHECK(checked_shape("x (x y - 1)") == "3 components, 0 cycles, 6 unbounded");
  CHECK(checked_shape("y (x^2 - 1) - 1") == "3 components, 0 cycles, 1 y-critical, 6 unbounded");
  CHECK(checked_shape("(x^2-1)(y^2-1)") == "1 components, 1 cycles, singular 4 4 4 4, 8 unbounded");
  CHECK(checked_shape("(x-1)^3 (x^2+y^2-1)^2") ==
        "1 components, 1 cycles, 1 x-critical, 2 y-critical, singular 4, 2 unbounded");
}

TEST_CASE("curves made to defeat the first frames") {
  // Those sweep along x + 5y and x + 8y.
  CHECK(checked_shape("(x + 5y)(x + 8y)") == "1 components, 0 cycles, singular 4, 4 unbounded");
  CHECK(checked_shape("(x^2+y^2-1)((x-5)^2+(y+1)^2-1)") ==
        "2 components, 2 cycles, 4 x-critical, 4 y-critical");
  CHECK(checked_shape("(x+5y)^2 + (y^2+1)^2") == "0 components, 0 cycles");
  CHECK(checked_shape("(x+5y)^2 + y^2 (y^2+1)^2") == "1 components, 0 cycles, singular 0, 1 isolated");
  CHECK(checked_shape("((x+5y)^2 + (y^2+1)^2)(y-x)") == "1 components, 0 cycles, 2 unbounded");
}

TEST_CASE("plane curves over number fields") {
  // The conjugate curves have other shapes.
  CHECK(checked_shape("x^2 + y^2 + 1 - sqrt(2)") == "1 components, 1 cycles, 2 x-critical, 2 y-critical");
  CHECK(checked_shape("x^2 + y^2 - 1 + sqrt(2)") == "0 components, 0 cycles");
  CHECK(checked_shape("y^2 - x^3 - (1 - sqrt(2)) x^2") ==
        "2 components, 0 cycles, 1 x-critical, singular 0, 1 isolated, 2 unbounded");
  const std::string touching = "(x^2 + y^2 - 2)((x - sqrt(2) - sqrt(3))^2 + y^2 - 3)";
  CHECK(checked_shape(touching) == "1 components, 2 cycles, 2 x-critical, 4 y-critical, singular 4");
  CHECK(vertex_at(curve_graph(poly(touching)), "sqrt(2), 0"));
  const Algebraic cube = Algebraic::root({-2, 0, 0, 3}, {0, 1});
  CHECK(shape(curve_graph(poly("x^2 + y^2 - 1") * (poly("x") - cube))) ==
        "1 components, 2 cycles, 2 x-critical, 2 y-critical, singular 4 4, 2 unbounded");
}

TEST_CASE("regions, cuts and prescribed points") {
  const char* circle = "x^2 + y^2 - 25";
  CHECK(checked_shape(circle, {{poly("x")}}) ==
        "1 components, 0 cycles, 1 x-critical, 2 y-critical, 2 boundary");
  CHECK(checked_shape(circle, {{poly("x - 5")}}) ==
        "1 components, 0 cycles, 1 x-critical, 1 isolated, 1 boundary");
  CHECK(checked_shape(circle, {{poly("x - 5 - 1e-40")}}) == "0 components, 0 cycles");
  CHECK(checked_shape(circle, {{poly("4-x"), poly("4+x"), poly("3-y"), poly("3+y")}}) ==
        "4 components, 0 cycles, 4 isolated, 4 boundary");
  CHECK(checked_shape("x y", {{poly("x"), poly("1 - y")}}) ==
        "1 components, 0 cycles, singular 3, 2 boundary, 2 unbounded");

  const GraphOptions options{{}, {poly("y - sqrt(3) x")}, {{3, 4, 0}, {5, 0, 0}, {sqrt(Algebraic(21)), -2, 0}}};
  CHECK(checked_shape(circle, options) == "1 components, 1 cycles, 2 x-critical, 2 y-critical, 5 prescribed");
  const CurveGraph graph = curve_graph(poly(circle), options);
  for (const char* point : {"3, 4", "sqrt(21), -2", "-5/2, -5 sqrt(3)/2"}) CHECK(vertex_at(graph, point));
}

TEST_CASE("random products of conics") {
  Random random(7);
  const auto [x, y, z] = MultiPolynomial::variables<3>();
  for (int round = 0; round < 24; ++round) {
    const Circles circles(random, 2 + round % 3);
    // An affine map turns them into ellipses, and a paraboloid lifts them into space.
    const long shear = random.integer(-2, 2), stretch = random.integer(1, 3);
    const MultiPolynomial f = circles.product(x + shear * y, stretch * y);
    CAPTURE(f);
    CHECK(shape(curve_graph(f)).starts_with(circles.topology()));
    if (round % 6 < 2 && round < 12) CHECK(shape(curve_graph(f, z - x * y)).starts_with(circles.topology()));
  }
}

TEST_CASE("points of vertices and edges") {
  const CurveGraph graph = curve_graph(poly("x^2 + y^2 - 2"));
  const Ball x = graph.vertices.back().point.enclose(100'000).x;
  CHECK(x.accuracy() >= 100'000);
  CHECK((x * x).contains(2));

  const CurveGraph hyperbola = curve_graph(poly("x y - 1"));
  for (const CurveGraph::Edge& edge : hyperbola.edges) {
    const auto points = edge.arc.trace(1, Window{{-30, -30, -1}, {30, 30, 1}});
    CHECK(edge.unbounded);
    CHECK(std::min(length(points.front()), length(points.back())) > 30);
    for (const Vec3<double>& p : points) CHECK(p.x * p.y == doctest::Approx(1).epsilon(1e-14));
  }
  CHECK_REFUSED(graph.edges[0].arc.trace(0), "positive");
}

TEST_CASE("the check of a graph refutes wrong ones") {
  const MultiPolynomial f = poly("x^2 + y^2 - 1");
  CurveGraph graph = curve_graph(f);
  CHECK(flaw(graph, {f + q("1e-30")}) == "a vertex is off the curve");
  CHECK(flaw(graph, {poly("x^4 + y^4 - 1")}) == "an edge leaves the curve");
  graph.edges[0].to = 3;
  CHECK(flaw(graph, {f}) == "an edge misses its vertices");
  graph.vertices[0].kinds = {VertexKind::y_critical};
  CHECK(flaw(graph, {f}) == "a vertex is not critical");
}

TEST_CASE("subresultants") {
  const auto subresultant = [](const char* p, const char* q, int variable, long k) {
    return monic(detail::graphs::subresultant(poly(p), poly(q), variable, k, {}));
  };
  for (const char* p : {"(x-1) z^3 + 1e30 y z - x^2 + 7", "sqrt(3/5) x z^2 + y^3 z - sqrt(2)", "z - x y"}) {
    const char* other = "(y-2) z^3 + x z^2 - 5 x y + 1";
    CHECK(subresultant(p, other, 2, 0) == monic(resultant(poly(p), poly(other), 2)));
  }
  // For y^4 + a y^2 + b y + c and its derivative, the second is 2a y^2 + 3b y + 4c and the first
  // (2a^3 - 8ac + 9b^2) y + b (a^2 + 12c).
  CHECK(subresultant("y^4 + x y^2 + 5y + x^2", "4y^3 + 2x y + 5", 1, 2) == monic(poly("2x y^2 + 15y + 4x^2")));
  CHECK(subresultant("y^4 + x y^2 + 5y + x^2", "4y^3 + 2x y + 5", 1, 1) ==
        monic(poly("(225 - 6x^3) y + 65x^2")));
  CHECK(subresultant("y^4 + x y + 1", "4y^3 + x", 1, 2) == monic(poly("3x y + 4")));
  CHECK(subresultant("y^4 + x", "4y^3", 1, 1) == 0);
}

TEST_CASE("bad input and budgets") {
  const MultiPolynomial f = poly("x^2 + y^2 - 1");
  CHECK_REFUSED(curve_graph(0), "whole plane");
  CHECK_REFUSED(curve_graph(poly("x + z")), "two equations");
  CHECK_REFUSED(curve_graph(poly("x^101 + y")), "limit of 100");
  CHECK_REFUSED(curve_graph(f, GraphOptions{{f}}), "degree 1");
  CHECK_REFUSED(curve_graph(f, GraphOptions{{}, {}, {{1, 1, 0}}}), "(1, 1) is not exactly on the curve");
  CHECK_REFUSED(curve_graph(f, GraphOptions{{poly("-x")}, {}, {{1, 0, 0}}}), "outside the region");
  CHECK_THROWS_AS(curve_graph(f, {.budget = Budget::seconds(0)}), BudgetError);
  CHECK_THROWS_AS(curve_graph(f * (f + q("1e-200")), {.budget = {.precision = 128}}), BudgetError);
}
