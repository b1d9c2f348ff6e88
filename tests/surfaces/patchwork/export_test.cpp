#include <canal/surfaces/solid/detail/hub.hpp>

#include "sheets.hpp"
#include "support/program.hpp"
#include "surfaces/solid/read_back.hpp"

namespace canal::test {
namespace {

void check_body(const std::vector<Solid>& solids, double volume, std::size_t count = 1) {
  REQUIRE(solids.size() == count);
  CHECK(solids[0].is_closed());
  for (const char* file : {"body.step", "body.iges"}) {
    CAPTURE(std::string(file));
    check_solids(solids, count, volume, file);
  }
}

void check_open(const Patchwork& surface, double area) {
  const Scratch scratch;
  CHECK(!to_solids(surface).at(0).is_closed());
  for (const char* file : {"open.step", "open.iges"}) {
    const Written written = write(scratch.path(file), surface);
    const CadModel model = read_cad(scratch.path(file));
    CHECK(model.valid);
    CHECK(model.solids == 0);
    CHECK(model.shells == 1);
    CHECK(model.faces == written.faces);
    CHECK(std::abs(model.area / area - 1) < 1e-6);
    CHECK(written.error_bound.value_or(1) < 1e-13);
  }
}

/// The largest `distance` over the middles of the triangles and of their edges.
template <class Distance>
double largest_stray(const Mesh& mesh, const Distance& distance) {
  double largest = 0;
  for (const auto& triangle : mesh.triangles) {
    const Vector &a = mesh.vertices[triangle[0]], &b = mesh.vertices[triangle[1]],
                 &c = mesh.vertices[triangle[2]];
    for (const Vector& p : {(a + b + c) / 3.0, 0.5 * (a + b), 0.5 * (b + c), 0.5 * (a + c)})
      largest = std::max(largest, std::abs(distance(p)));
  }
  return largest;
}

TEST_CASE("a sphere with two poles and a torus close, each as a solid of its own") {
  check_body(to_solids(Patchwork({sphere_sheet(), torus_sheet()}).offset(q("-1/2"))),
             pi / 6 + pi * pi * std::sqrt(5.0) / 2, 2);
}

TEST_CASE("edges are sewn that are cut differently, parametrized differently, and face either way") {
  // The lower half is turned by 2 atan(1/2), cut elsewhere, and has its parameters exchanged.
  const auto change = MultiRationalFunction::parse_tuple("v, (2u + 1)/(2 - u)", {"u", "v"});
  const RationalSurface turned =
      globe().reduced().map([&](const MultiRationalFunction& f) { return compose(f, change); });
  const std::vector<ParameterRange> round{
      ParameterRange::between(-1, q("1/5")), ParameterRange::between(q("1/5"), 2), {{2, 1}, {1, -1}}};
  const Patchwork ball(
      {{globe(), ParameterBox::grid({ParameterRange()}, ParameterRange::whole_line())},
       {HomogeneousSurface::of(turned), ParameterBox::grid(round, {ParameterRange::between(-1, 0)})}});
  check_body(to_solids(ball), 4 * pi / 3);
  CHECK(largest_stray(to_mesh(to_solids(ball)[0], 0.002), [](const Vector& p) { return length(p) - 1; }) <
        0.002);
}

TEST_CASE("the faces of a cube are sewn, and five of them stay open") {
  std::vector<Sheet> faces{sheet("u, v, 0"), sheet("u, 0, v"), sheet("u, 1, (v + v^2)/2"), sheet("0, u, v"),
                           sheet("1, u, 2v/(1 + v)")};
  check_open(Patchwork(faces), 5);
  faces.push_back({formula("u, v, 1 + u v (1 - u)(1 - v)"),
                   {box("0", "1/3", "0", "1"), box("1/3", "1", "0", "1/5"), box("1", "1/3", "1/5", "1")}});
  check_body(to_solids(Patchwork(faces)), 1 + 1.0 / 36);
}

TEST_CASE("a patch that meets itself closes, and one of two corners too") {
  // The loop of the nodal cubic has the area 8/15.
  const Patchwork drop({sheet("(u^2 - 1)(1 - v^2), (u^3 - u)(1 - v^2), v", box("-1", "1", "-1", "1"))});
  check_body(to_solids(drop), 8.0 / 15 * 16 / 15);
}

TEST_CASE("a one-sided band and a sheet that is covered twice are no solids") {
  const Sheet band{formula("(3 + v (1 - u^2)/(1 + u^2))(1 - 6u^2 + u^4)/(1 + u^2)^2, (3 + v (1 - u^2)/(1 + "
                           "u^2))*4u (1 - u^2)/(1 + u^2)^2, 2u v/(1 + u^2)"),
                   {box("-1", "1", "-1", "1")}};
  const std::vector<Solid> solids = to_solids(Patchwork({band}));
  REQUIRE(solids.size() == 1);
  CHECK(!solids[0].is_closed());
  CHECK(!to_solids(Patchwork({sheet("u, v, u v"), sheet("v, u, u v")})).at(0).is_closed());
  CHECK_REFUSED(to_solids(Patchwork({{formula("1 + 1e-17 u, 1e-17 v, 0")}})), "no area");
}

TEST_CASE("an open surface keeps its area, also where both degrees must be lowered") {
  check_open(Patchwork({enneper_sheet()}), 532.0 / 45);  // the integral of (1 + u^2 + v^2)^2
  check_open(Patchwork({sheet("u + u^27/4, v + v^26/4, 0")}), 25.0 / 16);
}

TEST_CASE("the parameter lines of a picture lie on the surface, and run on across patches") {
  const Scene scene = to_scene(to_solids(Patchwork({torus_sheet()})));
  std::vector<Vector> ends;
  for (const auto& line : scene.layers.at(0).polylines) {
    ends.insert(ends.end(), {line.front(), line.back()});
    const Vector& p = line[1];
    CHECK(std::abs(std::hypot(std::hypot(p.x, p.y) - std::sqrt(5.0), p.z) - 1) < 1e-12);
  }
  CHECK(ends.size() > 64);
  for (const Vector& end : ends) {
    CHECK(std::ranges::count_if(ends, [&](const Vector& p) { return length(p - end) < 1e-12; }) > 1);
  }
}

TEST_CASE("the offset of a spheroid has Steiner's volume") {
  // [Peternell & Pottmann 1998, example 3.1] for the semi-axes 9, 9 and 4.
  const auto [t, u] = MultiPolynomial::variables<2>();
  const MultiPolynomial a = 4 * pow(t, 4) + 18 * t * t + 4, b = 9 * pow(t, 4) + 8 * t * t + 9,
                        round = 1 + u * u;
  const MultiPolynomial x = 2 * t * (6 * (t * t + 1) * (1 - u * u) - 10 * t * u),
                        y = 2 * t * (5 * t * (u * u - 1) - 12 * u * (t * t + 1)), z = round * (pow(t, 4) - 1);
  const Sheet spheroid{
      {{9 * x, 9 * y, 16 * z}, round * a},
      ParameterBox::grid({ParameterRange(), ParameterRange::above(1)}, ParameterRange::whole_line()),
      HomogeneousSurface{{x, y, 9 * z}, round * b}};
  const double e = std::sqrt(65.0) / 9, area = 2 * pi * (81 + 16 * std::atanh(e) / e),
               mean = 2 * pi * (4 + 9 * std::asin(e) / e);
  check_body(to_solids(Patchwork({spheroid}).offset(1)), 432 * pi + area + mean + 4 * pi / 3);
}

TEST_CASE("a mesh keeps to its tolerance") {
  const Solid torus = to_solids(Patchwork({torus_sheet()}))[0];
  for (const double tolerance : {3.0, 0.03, 0.001}) {
    const Mesh mesh = to_mesh(torus, tolerance);
    CHECK(is_watertight(mesh));
    CHECK(largest_stray(mesh, [](const Vector& p) {
            return std::hypot(std::hypot(p.x, p.y) - std::sqrt(5.0), p.z) - 1;
          }) < tolerance);
  }
  const Mesh saddle = to_mesh(to_solids(Patchwork({sheet("u, v, u v")}))[0], 1e-3);
  CHECK(largest_stray(saddle, [](const Vector& p) { return (p.z - p.x * p.y) / std::hypot(1, p.x, p.y); }) <
        1e-3);
  CHECK_REFUSED(to_mesh(torus, 1e-9), "50 million");
}

/// A cylinder of radius 5 sin(a) along a unit vector, from the sphere of radius 5 up to the height 8.
struct Spoke {
  const char *direction, *side;
  const char* tangent = "1/7";  ///< of a / 2
  Cap cap = Cap::flat;
  bool inward = false;

  Rational sine() const { return 2 * q(tangent) / (1 + q(tangent) * q(tangent)); }
  Rational height() const { return 5 * (1 - q(tangent) * sine()); }

  detail::HubArm arm() const {
    const auto constant = [](const char* text) {
      return parse_surface(text).map([](const MultiRationalFunction& f) { return to_rational_function(f, 0); });
    };
    const RationalFunction t = Polynomial::from_coefficients({0, inward ? -1 : 1}),
                           radius = Algebraic(5 * sine());
    const Curve axis = constant(direction), centre = t * axis;
    std::array<Rational, 3> cuts{height(), 6, 8};
    if (inward) cuts = {-8, -6, -height()};
    detail::HubArm result{{}, cap};
    for (const int i : {0, 1}) {
      result.chain.push_back(rotate_curves({{centre, axis, radius * radius, {cuts[i], cuts[i + 1]}}},
                                           {centre + radius * constant(side)}));
    }
    return result;
  }

  /// Outside the ball.
  double volume() const {
    const double r = 5 * to_double(sine()), h = to_double(height());
    return pi * r * r * (8 - h + (cap == Cap::round ? 2 * r / 3 : 0)) - pi * (5 - h) * (5 - h) * (10 + h) / 3;
  }
};

Solid ball_with(const std::vector<Spoke>& spokes) {
  std::vector<detail::HubArm> arms;
  arms.reserve(spokes.size());
  for (const Spoke& spoke : spokes) arms.push_back(spoke.arm());
  return detail::hub_solid({}, 5, arms);
}

TEST_CASE("cylinders on a ball are one solid with the volume of the closed form") {
  const std::vector<std::vector<Spoke>> junctions{
      {{"2/3, 2/3, 1/3", "1/3, -2/3, 2/3"}},
      {{"0, 0, 1", "1, 0, 0", "1/2"}, {"0, 0, -1", "0, 1, 0", "3/4"}},
      {{"1, 0, 0", "0, 1, 0"},
       {"-3/5, 4/5, 0", "0, 0, 1", "1/3", Cap::round},
       {"-3/5, -4/5, 0", "0, 0, 1", "1/4", Cap::flat, true}},
      {{"0, 0, 1", "1, 0, 0", "1/3"},
       {"0, 0, -1", "1, 0, 0", "1/50"},
       {"1, 0, 0", "0, 1, 0", "1/4", Cap::round, true},
       {"-2/3, 2/3, 1/3", "2/3, 1/3, 2/3", "1/5"},
       {"-3/5, -4/5, 0", "0, 0, 1"}},
      // No meridian passes between these holes.
      {{"1, 0, 0", "0, 1, 0", "2/5"},
       {"-1, 0, 0", "0, 1, 0", "2/5"},
       {"0, 1, 0", "0, 0, 1", "2/5"},
       {"0, -1, 0", "0, 0, 1", "2/5"},
       {"0, 0, 1", "1, 0, 0", "2/5"},
       {"0, 0, -1", "1, 0, 0", "2/5"}}};
  for (const std::vector<Spoke>& spokes : junctions) {
    CAPTURE(spokes.size());
    double expected = 500 * pi / 3;
    for (const Spoke& spoke : spokes) expected += spoke.volume();
    const Solid solid = ball_with(spokes);
    check_body({solid}, expected);
    CHECK(is_watertight(to_mesh(solid, 10)));
    const Mesh fine = to_mesh(solid, 0.005);
    CHECK(is_watertight(fine));
    CHECK(std::abs(volume(fine) / expected - 1) < 0.003);
    const auto depth = [](const Vector& p) { return std::max(0.0, 5 - length(p)); };
    CHECK(largest_stray(fine, depth) < 0.005);
  }
}

TEST_CASE("a hole may be larger than a hemisphere, and its arm may touch the sphere") {
  // A cone that is tangent in the circle of radius 4 at the height -3.
  const RationalFunction t = Polynomial::from_coefficients({0, 1}), radius = (25 + 3 * t) / 4;
  const RingedSurface cone =
      rotate_curves({{{0, 0, t}, {0, 0, 1}, radius * radius, {-3, 9}}}, {{radius, 0, t}});
  check_body({detail::hub_solid({}, 5, {{{cone}}})}, 4 * pi * (16 + 52 + 169) + 52 * pi / 3);
}

TEST_CASE("a hub refuses arms that do not fit, and stays open without a cap") {
  CHECK(!ball_with({{"1, 0, 0", "0, 1, 0", "1/7", Cap::none}, {"0, 1, 0", "1, 0, 0"}}).is_closed());
  CHECK_REFUSED(ball_with({{"1, 0, 0", "0, 1, 0", "1/2"}, {"0, 1, 0", "1, 0, 0", "1/2"}}), "meet");
  detail::HubArm arm = Spoke{"1, 0, 0", "0, 1, 0"}.arm();
  CHECK_REFUSED(detail::hub_solid({}, 4, {arm}), "does not end on the sphere");
  arm.chain[1] = Spoke{"0, 1, 0", "1, 0, 0"}.arm().chain[1];
  CHECK_REFUSED(detail::hub_solid({}, 5, {arm}), "different circles");
}

}  // namespace
}  // namespace canal::test
