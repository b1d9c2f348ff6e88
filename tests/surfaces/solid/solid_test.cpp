// Smooth tubes as solids and meshes.

#include "read_back.hpp"

#include <canal/io/files.hpp>
#include <canal/surfaces/nurbs/detail/reduce.hpp>

#include "support/program.hpp"
#include "support/test.hpp"

using namespace canal;
using namespace canal::test;

namespace {

CanalSurface surface(const char* spine, const char* radius, const Interval& interval = {0, 1},
                     Method method = Method::even) {
  return parametrize(Tube::parse(spine, radius, interval), {.method = method});
}

/// Of radius 2.
Spine circle() {
  const Algebraic w = sqrt(Algebraic(2)) / 2;
  return NurbsCurve{
      2,
      {0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4},
      {{2, 0, 0}, {2, 2, 0}, {0, 2, 0}, {-2, 2, 0}, {-2, 0, 0}, {-2, -2, 0}, {0, -2, 0}, {2, -2, 0}, {2, 0, 0}},
      {1, w, 1, w, 1, w, 1, w, 1}};
}

Spine skew_loop() {
  return NurbsCurve{
      3,
      {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11},
      {{4, 0, 1}, {1, 4, -2}, {-3, 2, 2}, {-3, -3, 0}, {1, -4, -1}, {4, 0, 1}, {1, 4, -2}, {-3, 2, 2}}};
}

void check_pipe(const Spine& spine, const char* radius, Method method = Method::even,
                const char* cad = "tube.step") {
  const double r = to_double(q(radius));
  check_solids(to_solids(parametrize({spine, q(radius)}, {.method = method})), 1,
               pi * r * r * quadrature_length(spine), cad, method == Method::minimal);
}

/// The largest `distance` of the middles of the triangles and their edges.
template <class F>
double deviation(const Mesh& mesh, const F& distance) {
  double largest = 0;
  for (const auto& [i, j, k] : mesh.triangles) {
    const Vector &a = mesh.vertices[i], &b = mesh.vertices[j], &c = mesh.vertices[k];
    for (const Vector& p : {(a + b) / 2.0, (b + c) / 2.0, (c + a) / 2.0, (a + b + c) / 3.0}) {
      largest = std::max(largest, std::abs(distance(p)));
    }
  }
  return largest;
}

}  // namespace

TEST_CASE("a pipe has the volume pi r^2 length") {
  for (const Method method : {Method::even, Method::minimal}) {
    CAPTURE(method);
    check_pipe(Spine::parse("3t, 4t, 12t"), "0.5", method);
    check_pipe(Spine::parse("t, t^2, t^3"), "0.2", method);
    check_pipe(Spine::parse("t, t^3", {-1, 1}), "-0.1", method);
    check_pipe(circle(), "0.5", method);
    check_pipe(skew_loop(), "0.3", method);
  }
  check_pipe(skew_loop(), "0.3", Method::even, "tube.iges");
  check_pipe(Spine::parse("t, t^2, t^3"), "0.2", Method::even, "tube.igs");
}

TEST_CASE("a smooth loop of one span closes") {
  check_pipe(Spine::bezier({{0, 0, 0}, {3, 0, 0}, {4, 4, 1}, {-4, 4, -1}, {-3, 0, 0}, {0, 0, 0}}), "0.1");
}

TEST_CASE("a sharp bend keeps its volume under a fixed quadrature rule") {
  check_pipe(Spine::parse("t, 6t^2", {-1, 1}), "0.05");
}

TEST_CASE("cones, and tubes that narrow to a point") {
  // Spheres of radius 3x/5 about (x, 0, 0) touch a cone of slope 3/4, at 16/25 of x.
  const auto cone = [](double x) { return pi / 3 * std::pow(0.75, 2) * std::pow(0.64 * x, 3); };
  check_solids(to_solids(surface("t, 0, 0", "3t/5", {1, 2})), 1, cone(2) - cone(1));
  check_solids(to_solids(surface("t, 0, 0", "3t/5")), 1, cone(1));
  check_solids(to_solids(surface("t, 0, 0", "3t/5", {-1, 2})), 2, cone(1) + cone(2));
  check_solids(to_solids(surface("t, 0, 0", "3t/5", {-1, 2}, Method::minimal)), 2, cone(1) + cone(2),
               "tube.iges");
  // The spheres inscribed in the ellipsoid with half axes 5, 4, 4 close up at both ends.
  const char *axis = "3 (1 - t^2)/(1 + t^2), 0, 0", *radius = "8t/(1 + t^2)";
  check_solids(to_solids(surface(axis, radius, {q("1/2"), 2})), 1, 4 * pi / 3 * 5 * 4 * 4);
}

TEST_CASE("caps") {
  const CanalSurface pipe = surface("t, t^2, t^3", "1/5");
  const double length = quadrature_length(pipe.tube().spine());
  check_solids(to_solids(pipe, Cap::round), 1, pi * 0.04 * (length + 0.8 / 3));
  // The convex hull of two spheres: a frustum, and caps of heights 6/25 and 48/25.
  const auto cap = [](double r, double h) { return pi * h * h * (r - h / 3); };
  check_solids(to_solids(surface("t, 0, 0", "3t/5", {1, 2}), Cap::round), 1,
               pi / 3 * 0.5625 * 7 * std::pow(0.64, 3) + cap(0.6, 0.24) + cap(1.2, 1.92));

  const Scratch scratch;
  const std::vector<Solid> open = to_solids(pipe, Cap::none);
  CHECK(!open[0].is_closed());
  for (const char* name : {"open.step", "open.iges"}) {
    write(scratch.path(name), open);
    const CadModel model = read_cad(scratch.path(name));
    CHECK((model.valid && model.solids == 0 && model.shells == 1));
    CHECK(model.area == doctest::Approx(2 * pi * 0.2 * length).epsilon(1e-6));
  }
  CHECK(!is_watertight(to_mesh(open[0])));
}

TEST_CASE("far, huge and tiny models") {
  check_pipe(Spine::parse("1000000 + t, t^2 - 1000000, t^3"), "0.2");
  check_pipe(Spine::parse("1000000 t, 1000000 t^2, 1000000 t^3"), "200000");

  // Open CASCADE resolves 1e-7 of its unit, so it must read this one in micrometres.
  const Scratch scratch;
  const CanalSurface tiny = surface("t/1000000, t^2/1000000, t^3/1000000", "0.0000002");
  const double expected = pi * 0.04 * quadrature_length(Spine::parse("t, t^2, t^3"));
  write(scratch.path("tiny.step"), tiny, {.unit = Unit{"m", 1000}});
  const CadModel model = read_cad(scratch.path("tiny.step"), "UM");
  CHECK((model.valid && model.solids == 1));
  CHECK(std::abs(model.volume / expected - 1) < 1e-6);
  write(scratch.path("tiny.stl"), tiny);
  CHECK(is_watertight(read_mesh(scratch.path("tiny.stl"))));
}

TEST_CASE("a patch of high degree is reduced within its bound") {
  Random random(7);
  std::vector<Point> points;
  for (long i = 0; i <= 20; ++i)
    points.push_back({i, Rational(random.integer(-9, 9), 20), Rational(random.integer(-9, 9), 20)});
  const CanalSurface pipe = parametrize({Spine::bezier(points), q("0.1")});
  REQUIRE(pipe.degree()[0] > 40);
  check_solids(to_solids(pipe), 1, pi * 0.01 * quadrature_length(pipe.tube().spine()));
  const Scratch scratch;
  const double bound = *write(scratch.path("tube.iges"), pipe).error_bound;
  CHECK((bound > pipe.error_bound() && bound < 1e-13 * 20));

  // With a loose tolerance the true error is large enough to measure, and the bound must hold it.
  const NurbsSurface& net = pipe.patches()[0].net;
  const auto parts = detail::reduced(net, 6, 1e9, {});
  double from = 0, measured = 0;
  for (const auto& [part, error] : parts) {
    CHECK(part.degree[0] == 6);
    double width = 1;
    while (from + width > 1 || length(net(from + width, 0) - part(1, 0)) > 1e-9) width /= 2;
    for (int i = 0; i < 50; ++i) {
      const double s = random.real(0, 1), u = random.real(0, 1);
      const double distance = length(part(s, u) - net(from + s * width, u));
      CHECK(distance <= error);
      measured = std::max(measured, distance);
    }
    from += width;
  }
  CHECK((from == 1 && measured > 1e-9));
}

TEST_CASE("meshes keep their tolerance without waste") {
  const auto to_torus = [](const Vector& p) { return std::hypot(std::hypot(p.x, p.y) - 2, p.z) - 0.5; };
  for (const Method method : {Method::even, Method::minimal}) {
    const Solid torus = to_solids(parametrize({circle(), q("0.5")}, {.method = method}))[0];
    for (const double tolerance : {0.03, 0.002}) {
      const Mesh mesh = to_mesh(torus, tolerance);
      CHECK(is_watertight(mesh));
      CHECK(deviation(mesh, to_torus) <= tolerance);
      CHECK(deviation(mesh, to_torus) > tolerance / 3);
      for (const Vector& p : mesh.vertices) REQUIRE(std::abs(to_torus(p)) < 1e-13);
    }
    CHECK_REFUSED(to_mesh(torus, 1e-9), "larger tolerance");
    CHECK_REFUSED(to_mesh(torus, -1), "positive");
  }
}

TEST_CASE("each mesh format holds the same closed mesh") {
  const Scratch scratch;
  const CanalSurface tube = surface("t, t^2, t^3", "1/4 + t/8");
  Mesh mesh = to_mesh(to_solids(tube)[0]);
  for (const char* name : {"tube.obj", "tube.stl", "tube.ply"}) {
    CHECK(write(scratch.path(name), tube).triangles == mesh.triangles.size());
    const Mesh read = read_mesh(scratch.path(name));
    CHECK(is_watertight(read));
    CHECK(volume(read) == doctest::Approx(volume(mesh)).epsilon(1e-6));
  }
  std::swap(mesh.triangles[5][0], mesh.triangles[5][1]);
  CHECK(!is_watertight(mesh));
}

TEST_CASE("STL is text if single precision would merge two vertices, even among many") {
  const auto is_text = [](const std::vector<Vec3<double>>& more) {
    Mesh mesh{.triangles = {{0, 1, 400}}};
    for (int y = 0; y < 400; ++y) {
      for (int x = 0; x < 400; ++x) mesh.vertices.push_back({1.0 * x, 1.0 * y, 0});
    }
    mesh.vertices.insert(mesh.vertices.end(), more.begin(), more.end());
    const Scratch scratch;
    write(scratch.path("grid.stl"), Scene{.meshes = {mesh}}, {.budget = {.jobs = 2}});
    return read_bytes(scratch.path("grid.stl")).starts_with("solid");
  };
  CHECK(!is_text({}));
  CHECK(!is_text({{300.001, 7, 0}}));
  CHECK(is_text({{300.000001, 7, 0}}));
  CHECK(is_text({{-1e-60, -1e-60, -1e-60}}));
}

TEST_CASE("a refused write leaves the old file") {
  const Scratch scratch;
  const std::string path = scratch.write("tube.stl", "old");
  const CanalSurface tube = surface("t, t^2, t^3", "1/5");
  CHECK_REFUSED(write(path, tube, {.tolerance = 1e-12}), "tolerance");
  CHECK_REFUSED(write(scratch.path("tube.doc"), tube), ".step");
  CHECK_REFUSED(write(scratch.path("scene.step"), Scene{.meshes = {to_mesh(to_solids(tube)[0])}}),
                "only meshes");
  CHECK_THROWS_AS(write(scratch.path("late.step"), tube, {.budget = Budget::seconds(0)}), BudgetError);
  CHECK(read_bytes(path) == "old");
  CHECK(scratch.names() == std::vector<std::string>{"tube.stl"});
}
