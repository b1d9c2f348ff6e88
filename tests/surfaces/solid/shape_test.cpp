// Corners, walls, fillets and measured radii: the shapes that break other tools.

#include "read_back.hpp"

#include <canal/surfaces/curves/helix.hpp>
#include <canal/surfaces/curves/through_points.hpp>

#include "support/program.hpp"
#include "support/test.hpp"

using namespace canal;
using namespace canal::test;

namespace {

Spine polyline(std::vector<Point> points, bool closed = false) {
  return spine_through({std::move(points), {}, closed}, {.polyline = true});
}

/// A mitre keeps the volume of the legs. A round joint has a wedge of the ball for the outer half of that.
double pipe_volume(const Spine& spine, double r, Joint joint) {
  double volume = pi * r * r * quadrature_length(spine);
  const std::vector<Span>& spans = spine.spans();
  const auto direction = [&](std::size_t i) {
    const Span& span = spans[i % spans.size()];
    return normalized((span(1) - span(0)).map([](const Algebraic& x) { return to_double(x); }));
  };
  for (std::size_t i = spine.is_closed() ? 0 : 1; i < spans.size() && joint == Joint::round; ++i) {
    const double half = std::acos(std::min(1.0, dot(direction(i + spans.size() - 1), direction(i)))) / 2;
    volume += 4 * r * r * r / 3 * (half - std::tan(half));
  }
  return volume;
}

void check_joints(const Spine& spine, long radius, long wall = 0, const char* cad = "tube.step") {
  for (const Joint joint : {Joint::round, Joint::mitre}) {
    CAPTURE(joint);
    ShapeOptions options{.joints = joint};
    if (wall > 0) options.wall = wall;
    const Shape result = shape({spine, radius}, options);
    CHECK(result.remarks.empty());
    check_solids(result.solids, 1,
                 pipe_volume(spine, radius, joint) - (wall > 0 ? pipe_volume(spine, radius - wall, joint) : 0),
                 cad);
  }
}

void check_smooth_pipe(const Spine& spine, const char* radius, double length) {
  const double r = to_double(q(radius));
  const Shape result = shape({spine, q(radius)});
  CHECK(result.remarks.empty());
  check_solids(result.solids, 1, pi * r * r * length);
}

double capsule(double r, double length) { return pi * r * r * (length + 4 * r / 3); }

/// The half of the circle of radius 10 about the origin that starts at (10 side, 0).
Span half_circle(long side, const Interval& interval) {
  const Polynomial x = 2 * Polynomial::variable() - 1;
  return {interval, {-20 * side * x, 10 * side * (1 - x * x), 0}, 1 + x * x};
}

Spine elbow() { return NurbsCurve{1, {0, 0, 1, 2, 2}, {{0, 0, 0}, {10, 0, 0}, {10, 10, 0}}}; }

}  // namespace

TEST_CASE("a spline with an inflection") {
  const Spine spine = spine_through({{{0, 0, 0}, {18, -22, 0}, {47, -19, 0}, {52, -33, 0}}});
  check_smooth_pipe(spine, "3", quadrature_length(spine));
}

TEST_CASE("a thin ring through 1,000 points") {
  PointList list{.closed = true};
  for (int i = 0; i < 1000; ++i) {
    list.points.push_back(
        {Rational::from_decimal(std::cos(pi * i / 500)), Rational::from_decimal(std::sin(pi * i / 500)), 0});
  }
  check_smooth_pipe(spine_through(list), "0.0025", 2 * pi);
}

TEST_CASE("a hollow polyline is one solid") {
  const Spine spine = polyline({{0, 0, 0}, {0, 16, 0}, {0, 16, 14}, {0, 27, 14}});
  check_joints(spine, 5, 1);
  check_joints(spine, 5, 1, "tube.iges");
}

TEST_CASE("closed polygons") {
  const Spine square = polyline({{0, 0, 0}, {180, 0, 0}, {180, 180, 0}, {0, 180, 0}}, true);
  check_joints(square, 6);
  check_joints(square, 6, 2);
  check_joints(polyline({{0, 0, 0}, {100, 0, 0}, {30, 70, 0}}, true), 6);
  check_joints(polyline({{50, 0, 0}, {100, 0, 0}, {30, 70, 0}, {0, 0, 0}}, true), 6);
}

TEST_CASE("corners in different planes, and slight ones") {
  check_joints(polyline({{0, 0, 0}, {40, 3, 1}, {45, 50, 20}, {5, 41, -30}, {-20, 11, 9}}, true), 3);
  check_joints(polyline({{0, 0, 0}, {40, 0, 0}, {40, 40, 0}, {40, 40, 40}, {80, 40, 40}}), 3, 1);
  check_joints(polyline({{0, 0, 0}, {40, 0, 0}, {40, 40, 0}, {0, 40, q("1e-6")}, {-40, q("40.00001"), 0}}), 3);
}

TEST_CASE("the mesh of a round joint keeps its tolerance") {
  const Mesh mesh = to_mesh(shape({elbow(), 2}, {.caps = Cap::round}).solids.at(0), 0.004);
  double worst = 0;
  for (const auto& [a, b, c] : mesh.triangles) {
    const auto [x, y, z] = (mesh.vertices[a] + mesh.vertices[b] + mesh.vertices[c]) / 3.0;
    const double distance = std::min(std::hypot(x - std::clamp(x, 0.0, 10.0), y, z),
                                     std::hypot(x - 10, y - std::clamp(y, 0.0, 10.0), z));
    worst = std::max(worst, std::abs(distance - 2));
  }
  CHECK((worst < 0.004 && worst > 0.001));
}

TEST_CASE("a U-bend, and a hollow ring of two half circles") {
  const Polynomial s = Polynomial::variable();
  const Spine bend({{{0, 1}, {10, 30 * s - 30, 0}}, half_circle(1, {1, 2}), {{2, 3}, {-10, -30 * s, 0}}});
  check_smooth_pipe(bend, "4", 60 + 10 * pi);

  const Shape ring = shape({Spine({half_circle(1, {0, 1}), half_circle(-1, {1, 2})}), 3}, {.wall = 1});
  CHECK(ring.surfaces.size() == 2);
  for (const char* cad : {"tube.step", "tube.iges"}) check_solids(ring.solids, 1, pi * (9 - 4) * 20 * pi, cad);

  // A joint on a leg that goes on into a bend.
  const Spine hook({{{-1, 0}, {10, -30, 20 - 20 * s}}, bend.spans()[0], bend.spans()[1]});
  check_solids(shape({hook, 2}, {.joints = Joint::mitre}).solids, 1, pi * 4 * (50 + 10 * pi));
}

TEST_CASE("a spring and a conical helix") {
  const Spine spring = fit_helix({1.4, 0.8, 4}, 1e-4).spine;
  CHECK(quadrature_length(spring) == doctest::Approx(4 * std::hypot(2 * pi * 1.4, 0.8)).epsilon(1e-4));
  check_smooth_pipe(spring, "0.2", quadrature_length(spring));
  const Spine cone = fit_helix({2, 0.8, 3, 0.7}, 1e-3).spine;
  check_smooth_pipe(cone, "0.2", quadrature_length(cone));
}

TEST_CASE("repeated points, and a jump of the radius") {
  const std::vector<Point> points{{0, 0, 0}, {0, 0, 0}, {5, 0, 0}, {5, 0, 0}, {12, 0, 0}};
  check_smooth_pipe(spine_through({points}), "1", 12);
  check_smooth_pipe(NurbsCurve{1, {0, 0, 1, 2, 3, 4, 4}, points}, "1", 12);

  const Shape stepped = shape(tube_through({points, {1, 1, 1, 2, 2}}));
  check_solids(stepped.solids, 2, pi * (5 + 2.0 / 3) + pi * (28 + 16.0 / 3));
  REQUIRE(stepped.remarks.size() == 1);
  CHECK_CONTAINS(stepped.remarks[0].text, "the radius jumps from 1 to 2 at (5, 0, 0)");
}

TEST_CASE("other corners give solids that overlap") {
  const Polynomial s = Polynomial::variable();
  const Spine dee({half_circle(1, {0, 1}), {{1, 2}, {20 * s - 10, 0, 0}}});
  const Shape loop = shape({dee, 1});
  check_solids(loop.solids, 2, capsule(1, 10 * pi) + capsule(1, 20));
  REQUIRE(loop.remarks.size() == 2);
  CHECK_CONTAINS(loop.remarks[0].text, "corner of 90 degrees at (-10, 0, 0)");
  CHECK_CONTAINS(loop.remarks[0].text, "overlap");

  const Shape cramped = shape({elbow(), 11});
  check_solids(cramped.solids, 2, capsule(11, 20));
  CHECK_CONTAINS(cramped.remarks.at(0).text, "too short");
  check_solids(shape({polyline({{0, 0, 0}, {9, 0, 0}, {4, 0, 0}}), 1}).solids, 2, capsule(1, 14));
}

TEST_CASE("a smooth tube is split where its radius crosses zero, or where its ends meet in a corner") {
  const Shape cones = shape(Tube::parse("t, 0, 0", "3t/5", {-1, 2}));
  CHECK(cones.solids.size() == 2);
  CHECK_CONTAINS(cones.remarks.at(0).text, "narrows to a point");
  CHECK_CONTAINS(shape(Tube::parse("t^2, t^3 - t", "0.05", {-1, 1})).remarks.at(0).text,
                 "90 degrees at (1, 0, 0)");
}

TEST_CASE("walls with each kind of cap") {
  const Tube rod = Tube::parse("6t, 0, 8t", "-2");
  const double shell = capsule(2, 10) - capsule(1.5, 10), pipe = pi * (4 - 2.25) * 10;
  check_solids(shape(rod, {.wall = q("0.5")}).solids, 1, pipe);
  check_solids(shape(rod, {.caps = Cap::round, .wall = q("0.5")}).solids, 1, shell);
  for (const bool start : {false, true}) {
    check_solids(shape(rod, {.wall = q("0.5"), .branches = {start, !start}}).solids, 1, (shell + pipe) / 2);
  }
  // By Pappus: a rectangle of 4 by 1/2 whose centre is 4/5 (3/2 + 3 - 1/4) from the axis.
  const Tube cone = Tube::parse("5t, 0, 0", "3 + 3t");
  check_solids(shape(cone, {.wall = q("0.5")}).solids, 1, 2 * 2 * pi * 0.8 * 4.25);
  CHECK_REFUSED(shape(cone, {.wall = 3}), "leaves no bore at (0, 0, 0)");
  CHECK_REFUSED(shape(cone, {.wall = 0}), "thicker than zero");
}

TEST_CASE("fillets") {
  const Shape bent = shape({elbow(), 1}, {.fillet = 4});
  CHECK(bent.surfaces.size() == 1);
  check_solids(bent.solids, 1, pi * (12 + 2 * pi));
  const Point spoke = bent.tube.spine().spans().at(1)(q("1/3")) - Point{6, 4, 0};
  CHECK(dot(spoke, spoke) == 16);

  // Two fillets use up the middle leg, and four use up the square.
  const std::vector<Point> square{{0, 0, 0}, {20, 0, 0}, {20, 20, 0}, {0, 20, 0}};
  check_solids(shape({polyline(square), 2}, {.fillet = 10}).solids, 1, 4 * pi * (20 + 10 * pi));
  check_solids(shape({polyline(square, true), 2}, {.fillet = 10}).solids, 1, 4 * pi * 20 * pi);
  // Rounding a triangle takes off the perimeter of the similar one whose incircle is the fillet.
  const Spine triangle = polyline({{0, 0, 0}, {50, 0, 10}, {10, 40, 0}}, true);
  const double perimeter = quadrature_length(triangle),
               inradius = length(cross(Vector{50, 0, 10}, {10, 40, 0})) / perimeter;
  const Shape rounded = shape({triangle, 1}, {.fillet = 5});
  CHECK(rounded.surfaces.at(0).is_closed());
  check_solids(rounded.solids, 1, pi * (perimeter * (1 - 5 / inradius) + 10 * pi));

  const Shape tapered = shape({elbow(), RationalFunction::parse("1 + t/2")}, {.fillet = 4});
  CHECK((tapered.surfaces.size() == 1 && tapered.remarks.empty()));
  CHECK_REFUSED(filleted({polyline(square), 2}, 11), "from (20, 0, 0) to (20, 20, 0): at most");
  CHECK_REFUSED(filleted({elbow(), 2}, 2), "at (10, 0, 0) needs a radius above");
}

TEST_CASE("a measured radius that outruns the spine") {
  const PointList list{{{0, 0, 0}, {5, 0, 0}, {6, 0, 0}, {12, 0, 0}}, {1, 1, 3, 3}};
  const Shape lines = shape(tube_through(list, {.polyline = true}));
  check_solids(lines.solids, 2, pi * (5 + 2.0 / 3) + pi * (54 + 18));
  REQUIRE(lines.remarks.size() == 1);
  CHECK_CONTAINS(lines.remarks[0].text, "faster than the spine moves");
  CHECK_CONTAINS(lines.remarks[0].text, "(5, 0, 0)");
  CHECK_CONTAINS(lines.remarks[0].text, "(6, 0, 0)");

  // The spline's fold goes with the stretch: seen from the axis, each mesh faces outward everywhere.
  const Shape spline = shape(tube_through(list));
  CHECK(spline.solids.size() == 2);
  for (const Solid& solid : spline.solids) {
    const Mesh mesh = to_mesh(solid);
    CHECK(is_watertight(mesh));
    for (const auto& [a, b, c] : mesh.triangles) {
      const Vector &p = mesh.vertices[a], area = cross(mesh.vertices[b] - p, mesh.vertices[c] - p);
      REQUIRE(area.y * p.y + area.z * p.z > -1e-12);
    }
  }

  // Two dendrites that start inside a soma share one ball.
  Drawing cell;
  for (const long side : {-1, 1}) {
    const Tube dendrite =
        tube_through({{{0, 0, 0}, {2 * side, 0, 0}, {9 * side, 0, 0}}, {4, 1, 1}}, {.polyline = true});
    cell.paths.push_back({"dendrite", dendrite.spine(), dendrite, {true, false}});
  }
  check_solids(to_solids(shape(cell).shapes), 3, capsule(4, 0) + capsule(1, 14));

  CHECK_REFUSED(shape(tube_through({{{0, 0, 0}, {1, 0, 0}}, {1, 3}})), "faster than the spine moves");
  CHECK_REFUSED(shape(Tube::parse("t, 0, 0", "1 + t^2")), "not real from t = 0.5");
}
