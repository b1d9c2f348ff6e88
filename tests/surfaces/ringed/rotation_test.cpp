#include "support/test.hpp"

#include <canal/surfaces/ringed/ringed_surface.hpp>
#include <canal/surfaces/solid/mesh.hpp>

#include <numbers>

namespace canal::test {
namespace {

double volume(const Mesh& mesh) {
  double sum = 0;
  for (const auto& [a, b, c] : mesh.triangles)
    sum += dot(mesh.vertices[a], cross(mesh.vertices[b], mesh.vertices[c]));
  return sum / 6;
}

TEST_CASE("a turned curve stays on its circles") {
  const Curve m = parse_curve("t^3, t, t"), c = parse_curve("t^3, -3, t");
  const RingedSurface surface = rotate_curves({Rings::of({m, dot(c - m, c - m)}, {-2, 1})}, {c});
  CHECK(surface.evidence() == Evidence::identity);
  CHECK(surface.degree() == std::array{7, 2});
  CHECK(surface.error_bound() < 1e-13);
  for (const Patch& patch : surface.patches()) {
    for (const double s : {0.0, 0.3, 1.0}) {
      const double t = to_double(patch.interval.at(Rational::from_double(s)));
      const Vec3<double> spoke{0, -3 - t, 0}, tangent{3 * t * t, 1, 1};
      for (const double u : {0.1, 0.45, 0.8}) {
        const Vec3<double> x = patch.net(s, u) - Vec3<double>{t * t * t, t, t};
        CHECK(length(x) == doctest::Approx(length(spoke)).epsilon(1e-13));
        CHECK(dot(x, tangent) == doctest::Approx(dot(spoke, tangent)).epsilon(1e-12));
      }
    }
  }
}

TEST_CASE("a slanted double cone has its volume, whichever way the orientation points") {
  for (const char* orientation : {"0, 0, 1", "0, 0, -1 - t^2"}) {
    const Rings rings{
        parse_curve("t, 0, t"), parse_curve(orientation), RationalFunction::parse("t^2"), {-1, 2}};
    const auto solids = to_solids(rotate_curves({rings}, {parse_curve("t, t, t")}));
    REQUIRE(solids.size() == 2);
    CHECK(volume(to_mesh(solids[0], 1e-3)) == doctest::Approx(std::numbers::pi / 3).epsilon(2e-3));
    CHECK(volume(to_mesh(solids[1], 1e-3)) == doctest::Approx(8 * std::numbers::pi / 3).epsilon(2e-3));
  }
}

TEST_CASE("bad circles are refused") {
  const Rings rings{parse_curve("0, 0, t"), parse_curve("0, 0, 1"), 1};
  CHECK_REFUSED(rotate_curves({rings}, {parse_curve("2, 0, t")}), "does not lie on the circles");
  CHECK_REFUSED(rotate_curves({{rings.directrix, {}, 1}}, {parse_curve("1, 0, t")}), "orientation is zero");
  const Rings wider{rings.directrix, rings.orientation, 4, {1, 2}};
  CHECK_REFUSED(to_solids(rotate_curves({rings, wider}, {parse_curve("1, 0, t"), parse_curve("2, 0, t")})),
                "different circles");
}

}  // namespace
}  // namespace canal::test
