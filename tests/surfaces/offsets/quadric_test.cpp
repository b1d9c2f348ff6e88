#include "samples.hpp"
#include "surfaces/solid/read_back.hpp"

#include <canal/surfaces/detail/numeric.hpp>
#include <canal/surfaces/laguerre/pn_surface.hpp>
#include <canal/surfaces/offsets/cyclide.hpp>
#include <canal/surfaces/offsets/quadric.hpp>

namespace canal::test {
namespace {

MultiPolynomial equation(const char* text) { return MultiPolynomial::parse(text); }

/// The distance from the quadric, positive where f is. The nearest point y has x - y = m grad f(y).
class QuadricDistance {
 public:
  explicit QuadricDistance(const MultiPolynomial& f) : constant_(to_double(f({0, 0, 0}))) {
    for (int i = 0; i < 3; ++i) {
      slope_[i] = to_double(derivative(f, i)({0, 0, 0}));
      for (int j = 0; j < 3; ++j) hessian_[i][j] = to_double(derivative(derivative(f, i), j).leading());
    }
  }

  double operator()(const Vector& x) const {
    double m = 0;
    for (int step = 0; step < 20; ++step)
      m -= value(foot(x, m)) * 1e-7 / (value(foot(x, m + 1e-7)) - value(foot(x, m)));
    return std::copysign(length(x - foot(x, m)), m);
  }

 private:
  double value(const Vector& y) const {
    return constant_ + dot(y, slope_ + 0.5 * hessian_.map([&](const Vector& row) { return dot(row, y); }));
  }
  Vector foot(const Vector& x, double m) const {
    const Vector a = Vector{1, 0, 0} + m * hessian_.x, b = Vector{0, 1, 0} + m * hessian_.y,
                 c = Vector{0, 0, 1} + m * hessian_.z, right = x - m * slope_;
    return Vector{dot(right, cross(b, c)), dot(right, cross(c, a)), dot(right, cross(a, b))} /
           dot(a, cross(b, c));
  }

  double constant_;
  Vector slope_;
  Vec3<Vector> hessian_;
};

void check_distance(const MultiPolynomial& outward, const OffsetSurface& surface) {
  const QuadricDistance distance(outward);
  double worst = 0;
  for (const Vector& x : net_samples(surface)) {
    const double miss = std::abs(distance(x) - to_double(surface.distance));
    if (!(miss <= worst)) worst = miss;
  }
  CHECK(worst < 1e-11);
}

/// Turned by a rational rotation, and moved.
MultiPolynomial displaced(const char* text) {
  return compose(equation(text), {equation("(2x + 3y + 6z)/7 - 1"), equation("(3x - 6y + 2z)/7 + 2"),
                                  equation("(6x + 2y - 3z)/7")});
}

/// Steiner's volume, from the support h and the radii of curvature at each normal of the ellipsoid.
double steiner_volume(const Vector& axes, double d) {
  double sum = 0;
  for (const auto& polar : detail::gauss_nodes(8)) {
    for (const auto& round : detail::gauss_nodes(8)) {
      const double sine = std::sin(polar.x * pi / 2);
      const Vector n{sine * std::cos(round.x * pi / 2), sine * std::sin(round.x * pi / 2),
                     std::cos(polar.x * pi / 2)};
      const Vector scaled{axes.x * n.x, axes.y * n.y, axes.z * n.z};
      const double h = length(scaled), product = std::pow(axes.x * axes.y * axes.z / (h * h), 2);
      const Vector foot = Vector{axes.x * scaled.x, axes.y * scaled.y, axes.z * scaled.z} / h;
      const double radii = (dot(axes, axes) - dot(foot, foot)) / h;
      sum += polar.weight * round.weight * sine * (d * product + d * d * radii / 2);
    }
  }
  return 4 * pi / 3 * (axes.x * axes.y * axes.z + d * d * d) + 2 * pi * pi * sum;
}

TEST_CASE("offsets of random quadrics are at the right distance, on the right side") {
  Random random(8);
  for (const char* type : {"x^2 + y^2 + z^2 - 1", "x^2 + y^2 - z^2 - 1", "x^2 + y^2 - z^2 + 1", "x^2 + y^2 - z",
                           "x^2 - y^2 - z"}) {
    for (const long side : {1, -1}) {
      std::vector<MultiPolynomial> affine(3);
      for (int i = 0; i < 3; ++i) {
        affine[i] = random.rational(5);
        for (int j = 0; j < 3; ++j) {
          affine[i] += Rational(random.integer(-9, 9) + (i == j ? 25 : 0), 40) * MultiPolynomial::variable(j);
        }
      }
      const MultiPolynomial f = compose(equation(type), affine);
      CAPTURE(to_string(f));
      // Only a saddle takes its side from the sign of the equation.
      const bool is_saddle = std::string(type) == "x^2 - y^2 - z";
      const OffsetSurface surface = quadric_offsets(side * f).at(Rational(side, 16));
      CHECK_FALSE(surface.singularity);
      check_distance(is_saddle ? side * f : f, surface);
    }
  }
}

TEST_CASE("quadrics of revolution in any position have explicit formulas") {
  for (const char* text : {"x^2 + y^2 + z^2 - 2", "x^2 + y^2 + 4z^2 - 4", "x^2 + 4y^2 + 4z^2 - 4",
                           "x^2 + y^2 - z^2 - 1", "x^2 + y^2 - 4z^2 + 4", "x^2 + y^2 - 2z", "x^2 + y^2 - 3"}) {
    CAPTURE(text);
    const OffsetFamily family = quadric_offsets(displaced(text));
    const OffsetSurface surface = family.at(q("1/8"));
    CHECK(surface.patchwork.evidence() == Evidence::identity);
    check_distance(displaced(text), surface);
    for (const PnFormula& sheet : family.formulas(0)) CHECK(residual(displaced(text), sheet.points) == 0);
  }
}

TEST_CASE("each half of a cone's offset is a cone with its apex moved") {
  // With the slope 3/4, the distance 3/5 moves the apex by 1.
  const auto sheets = quadric_offsets(equation("x^2 + y^2 - 9z^2/16")).formulas(q("3/5"));
  REQUIRE(sheets.size() == 2);
  CHECK(residual(equation("x^2 + y^2 - 9(z + 1)^2/16"), sheets[0].points) == 0);
  CHECK(residual(equation("x^2 + y^2 - 9(z - 1)^2/16"), sheets[1].points) == 0);
}

TEST_CASE("the offset of an ellipsoid is one valid solid with Steiner's volume") {
  const auto check = [](const MultiPolynomial& f, const Vector& axes, const char* d, Evidence evidence) {
    CAPTURE(to_string(f));
    const OffsetSurface surface = quadric_offsets(f).at(q(d));
    CHECK(surface.patchwork.evidence() == evidence);
    check_solids(to_solids(surface.patchwork), 1, std::abs(steiner_volume(axes, to_double(q(d)))));
  };
  check(equation("x^2/25 + y^2/16 + z^2/9 - 1"), {5, 4, 3}, "1", Evidence::identity);
  check(equation("x^2/25 + y^2/16 + z^2/9 - 1"), {5, 4, 3}, "-10", Evidence::identity);
  check(displaced("x^2/81 + y^2/81 + z^2/16 - 1"), {9, 9, 4}, "-1", Evidence::identity);
  check(equation("x^2 + y^2 + z^2 - 4"), {2, 2, 2}, "1/2", Evidence::identity);
  check(displaced("x^2/101 + y^2/7 + z^2/2 - 1"), {std::sqrt(101), std::sqrt(7), std::sqrt(2)}, "1/2",
        Evidence::certified);
  // The eigenvalues of this matrix are 2 - 2 cos(k pi/7) for k = 1, 3, 5: the roots of an irreducible cubic.
  const auto axis = [](int k) { return 1 / std::sqrt(2 - 2 * std::cos(k * pi / 7)); };
  check(equation("2x^2 + 2y^2 + z^2 - 2x y - 2y z - 1"), {axis(1), axis(3), axis(5)}, "1/4",
        Evidence::certified);
}

TEST_CASE("an unbounded quadric is covered once, up to its bound") {
  // Each is swept by the ellipse (2 r cos, 3 r sin) at the height z.
  const auto check = [](const char* text, double lowest, double sheets, const auto& radius) {
    CAPTURE(text);
    const OffsetSurface surface = quadric_offsets(equation(text), 4).at(0);
    const double area = mesh_area(
        [&](double s, double u) {
          const double z = std::lerp(lowest, 4.0, s * s), r = radius(z);
          return Vector{2 * r * std::cos(2 * pi * u), 3 * r * std::sin(2 * pi * u), z};
        },
        100);
    CHECK(net_area(surface) == doctest::Approx(sheets * area).epsilon(0.03));
    double top = 0;
    for (const Vector& x : net_samples(surface)) top = std::max(top, std::abs(x.z));
    CHECK(top == doctest::Approx(4).epsilon(0.03));
    CHECK(to_solids(surface.patchwork).size() == sheets);
  };
  check("x^2/4 + y^2/9 - z^2 - 1", -4, 1, [](double z) { return std::sqrt(z * z + 1); });
  check("x^2/4 + y^2/9 - z^2 + 1", 1, 2, [](double z) { return std::sqrt(z * z - 1); });
  check("x^2/4 + y^2/9 - z", 0, 1, [](double z) { return std::sqrt(z); });
}

TEST_CASE("a singular offset is told from a regular one exactly") {
  const auto check = [](const char* text, const char* first_singular, long regular_side) {
    CAPTURE(text);
    const OffsetFamily family = quadric_offsets(displaced(text));
    CHECK(family.at(q(first_singular)).singularity);
    CHECK_FALSE(family.at(q(first_singular) + regular_side * q("1e-100")).singularity);
  };
  check("x^2/25 + y^2/16 + z^2/9 - 1", "-9/5", 1);
  check("x^2/25 + y^2/16 + z^2/9 - 1", "-25/3", -1);
  check("x^2/25 + y^2/16 - z^2/9 - 1", "-16/5", 1);
  check("x^2/25 + y^2/16 - z^2/9 - 1", "9/5", -1);
  check("x^2/16 + y^2/16 - z^2/9 + 1", "-16/3", 1);
  check("x^2/16 + y^2/16 - z^2/9 + 1", "3", -1);
  check("x^2/2 + y^2/4 - z", "-1", 1);
  check("x^2/2 - y^2/4 - z", "-1", 1);
  check("x^2/2 - y^2/4 - z", "2", -1);
  CHECK_REFUSED(quadric_offsets(equation("x^2 + y^2 + z^2 - 2")).at(-sqrt(Algebraic(2))), "only a point");
  CHECK_REFUSED(quadric_offsets(equation("x^2 + y^2 - 4")).at(-2), "only a line");
}

TEST_CASE("any other quadric is refused by its name") {
  const std::vector<std::array<const char*, 2>> cases{{"x^2 + y^2 + z^2 + 1", "an imaginary ellipsoid"},
                                                      {"x^2 + 2y^2 + z^2", "a single point"},
                                                      {"x^2 + 2y^2 - z^2", "an elliptic cone"},
                                                      {"x^2 + 2y^2 - 1", "an elliptic cylinder"},
                                                      {"x y - 1", "a hyperbolic cylinder"},
                                                      {"x^2 - y", "a parabolic cylinder"},
                                                      {"x^2 + y^2 + 1", "an imaginary cylinder"},
                                                      {"x^2 + y^2", "a line"},
                                                      {"x y", "crossing planes"},
                                                      {"1 - x^2", "parallel planes"},
                                                      {"x^2", "a double plane"},
                                                      {"x^2 + 1", "imaginary planes"},
                                                      {"x + y", "a plane"},
                                                      {"x^3 - y", "degree 3"}};
  for (const auto& one : cases) CHECK_REFUSED(quadric_offsets(displaced(one[0])), one[1]);
  CHECK_REFUSED(quadric_offsets(equation("x^2 + y^2 - z^2 + 4"), 2), "must be above 2");
  CHECK_REFUSED(quadric_offsets(equation("x^2 + y^2 - z^2 - 1"), q("1e30")), "too large");
  CHECK_THROWS_AS(quadric_offsets(equation("x^2 + 2y^2 - z^2 - 1"), {}, {.budget = Budget::seconds(0)}),
                  BudgetError);
}

/// Does the plane touch the points, with its normal at right angles to them?
bool envelops(const OrientedPlane<MultiPolynomial>& e, const HomogeneousSurface& x) {
  const auto touches = [&](const Vec3<MultiPolynomial>& point, const MultiPolynomial& weight) {
    return e.constant * weight + dot(e.normal, point) == 0;
  };
  return dot(e.normal, e.normal) == e.length * e.length && touches(x.point, x.weight) &&
         touches(derivative(x.point, 0), derivative(x.weight, 0)) &&
         touches(derivative(x.point, 1), derivative(x.weight, 1));
}

TEST_CASE("a hypercyclide is the envelope of the transformed planes, at a symbolic distance") {
  const LaguerreMap map = LaguerreMap::inversion(1, {3, 1, 0}, 1) * LaguerreMap::inversion(0, {0, 0, 1}, 2);
  const MultiPolynomial d = MultiPolynomial::variable(2);
  for (const char* text : {"x^2/81 + y^2/81 + z^2/16 - 1", "x^2 - 3y^2 - z"}) {
    const PnFormula offset = quadric_offsets(displaced(text)).formulas(d).at(0);
    const PnFormula image = hypercyclides(displaced(text), map).formulas(d).at(0);
    CHECK(envelops(offset.planes, offset.points));
    CHECK(envelops(map(offset.planes), image.points));
    CHECK(envelops(image.planes, image.points));
    CHECK(image.planes.constant * map(offset.planes).length ==
          image.planes.length * map(offset.planes).constant);
  }
}

TEST_CASE("Dupin cyclides satisfy their classical equations") {
  CHECK(residual(equation("(x^2 + y^2 + z^2 + 25 - 4)^2 - 100(x^2 + y^2)"),
                 dupin_cyclides(5, 0).formulas(2)[0].points) == 0);
  check_solids(to_solids(dupin_cyclides(5, 0).at(2).patchwork), 1, 2 * pi * pi * 5 * 4);
  // (x^2 + y^2 + z^2 + b^2 - d^2)^2 = 4 (a x - c d)^2 + 4 b^2 y^2
  const PnFormula ring = dupin_cyclides(5, 1).formulas(2)[0];
  CHECK(residual(equation("(x^2 + y^2 + z^2 + 24 - 4)^2 - 4(5x - 2)^2 - 96y^2"), ring.points) == 0);
  CHECK(envelops(ring.planes, ring.points));
  // The spheres |x - m|^2 = r^2 of p = 2 and d = 1/2 are quadratic in t, and this is their discriminant.
  const PnFormula parabolic = parabolic_cyclides(2).formulas(q("1/2"))[0];
  CHECK(residual(equation("16y^2 + (4x - 6)((x + 1)^2 + y^2 + z^2 - 9/4)"), parabolic.points) == 0);
  CHECK(envelops(parabolic.planes, parabolic.points));

  CHECK_FALSE(dupin_cyclides(5, 1).at(2).singularity);
  CHECK_CONTAINS(dupin_cyclides(5, 1).at(1).singularity.value(), "horn");
  CHECK_CONTAINS(dupin_cyclides(5, 1).at(5).singularity.value(), "spindle");
  CHECK_REFUSED(dupin_cyclides(5, 0).at(0), "only a circle");
  CHECK_REFUSED(dupin_cyclides(1, 1), "c < a");
}

}  // namespace
}  // namespace canal::test
