#include "samples.hpp"

#include <canal/surfaces/offsets/cones.hpp>
#include <canal/surfaces/solid/solid.hpp>

namespace canal::test {
namespace {

using Place = Vec3<double>;

/// A rational function in doubles.
class Sampled {
 public:
  explicit Sampled(const RationalFunction& f)
      : top_(rounded(f.numerator())), bottom_(rounded(f.denominator())) {}
  double operator()(double t) const { return top_(t) / bottom_(t); }

 private:
  static PolynomialOver<double> rounded(const Polynomial& p) {
    return to_balls(p, 64).map([](const Ball& c) { return to_double(c); });
  }
  PolynomialOver<double> top_, bottom_;
};

auto sampled(const Curve& c) {
  return [x = Sampled(c.x), y = Sampled(c.y), z = Sampled(c.z)](double t) { return Place{x(t), y(t), z(t)}; };
}

/// The least |f| where f is stationary, on a little more than the interval.
template <class F>
double least_stationary(const F& f, const Interval& interval) {
  const auto rises = [&](double t) { return f(t + 1e-7) > f(t - 1e-7); };
  const double step = to_double(interval.width()) / 200;
  double least = HUGE_VAL;
  for (int i = -2; i < 202; ++i) {
    double low = to_double(interval.lower) + (i + 0.3) * step, high = low + step;
    const bool start = rises(low);
    if (start == rises(high)) continue;
    while (high - low > 1e-10) (rises((low + high) / 2) == start ? low : high) = (low + high) / 2;
    least = std::min(least, std::abs(f(low)));
  }
  return least;
}

/// On an envelope, the distance from the cone at t has a double root in t. `beyond(x, t)` is that distance, or
/// another function that has the value of the offset on the same cones.
template <class Distance>
void check_envelope(const OffsetSurface& surface, const Interval& interval, const Distance& beyond) {
  double worst = 0;
  for (const SheetPatch& patch : surface.patchwork.patches()) {
    for (const double s : {0.2, 0.7}) {
      const Place x = patch.net(s, 1 - s);
      worst = std::max(
          worst,
          least_stationary([&](double t) { return beyond(x, t) - to_double(surface.distance); }, interval));
    }
  }
  CHECK(worst < 1e-9);
}

Cycle<RationalFunction> cycle(const char* centre, const char* radius) {
  return {parse_curve(centre), RationalFunction::parse(radius)};
}

void check_cones(const ConeFamily& cones, const OffsetSurface& surface) {
  const auto first = sampled(cones.first.centre), second = sampled(cones.second.centre);
  const Sampled r1(cones.first.radius), r2(cones.second.radius);
  const double distance = to_double(surface.distance);
  check_envelope(surface, cones.interval, [&](const Place& x, double t) {
    const Place axis = normalized(second(t) - first(t)), from = x - first(t);
    const double sine = (r1(t) - r2(t)) / length(second(t) - first(t));
    // Squared, so that it goes on smoothly where the cones are not real.
    const double inside = r1(t) + distance - dot(from, axis) * sine;
    return distance + dot(cross(from, axis), cross(from, axis)) * (1 - sine * sine) - inside * inside;
  });
}

/// Checks the distance and the side, and that the nets at distance 0 have the area of the surface.
OffsetFamily check_ruled(const Curve& p, const Curve& e, const Interval& interval, const Interval& extent) {
  OffsetFamily family = ruled_offsets(
      in_variable(p, 0) + MultiRationalFunction::variable(1) * in_variable(e, 0), interval, extent);
  const auto base = sampled(p), ruling = sampled(e), base_slope = sampled(derivative(p)),
             turn = sampled(derivative(e));
  check_envelope(family.at(q("-1/16")), interval, [&](const Place& x, double t) {
    const double v = dot(x - base(t), ruling(t)) / dot(ruling(t), ruling(t));
    const Place from = x - base(t) - v * ruling(t);
    return std::copysign(length(from), dot(from, cross(base_slope(t) + v * turn(t), ruling(t))));
  });
  const double area = mesh_area(
      [&](double s, double u) {
        const double t = std::lerp(to_double(interval.lower), to_double(interval.upper), s);
        return base(t) + std::lerp(to_double(extent.lower), to_double(extent.upper), u) * ruling(t);
      },
      60);
  CHECK(net_area(family.at(0)) / area == doctest::Approx(1).epsilon(0.015));
  return family;
}

TEST_CASE("offsets of random ruled surfaces are at the right distance, on the right side") {
  Random random(31);
  const RationalFunction t = RationalFunction::variable();
  for (int i = 0; i < 8; ++i) {
    const auto wobble = [&](const RationalFunction&) {
      Polynomial p;
      for (int k = 0; k <= 1 + i % 3; ++k)
        p += Rational(random.integer(-9, 9), 16) * pow(Polynomial::variable(), k);
      return RationalFunction(p, i < 6 ? 1 : Polynomial::parse("1 + t^2"));
    };
    const Curve p = Curve{4 * t, 0, 0} + Curve().map(wobble), e = Curve{0, 3, 0} + Curve().map(wobble);
    CAPTURE(i);
    CHECK(check_ruled(p, e, {-q("1/2"), 1}, {0, 1}).remarks().empty());
  }
}

TEST_CASE("an offset runs through torsal rulings, and stops short of a pinch point") {
  // The rulings at t = +-1/sqrt(2) are torsal, and so is that of Whitney's umbrella at t = 0.
  const OffsetFamily conoid =
      check_ruled(parse_curve("0, 0, t^3/3 - t/2"), parse_curve("1, t, 0"), {-1, 1}, {1, 3});
  CHECK(conoid.remarks().empty());
  CHECK(to_solids(conoid.at(q("1/4")).patchwork).size() == 1);
  CHECK(check_ruled(parse_curve("0, 0, t^2"), parse_curve("t, 1, 0"), {0, 1}, {1, 2}).remarks().empty());
  // Here the rulings stop turning for a moment.
  CHECK(check_ruled(parse_curve("t, 0, 0"), parse_curve("0, 1, t^2"), {-1, 1}, {0, 1}).remarks().empty());
  CHECK_CONTAINS(ruled_offsets(parse_surface("u v, v, u^2"), {-1, 1}, {-1, 1}).remarks().at(0), "left out");
  CHECK_CONTAINS(check_ruled(parse_curve("t, 0, 0"), parse_curve("0, 1, t^3"), {-1, 1}, {0, 1}).remarks().at(0),
                 "left out");
}

TEST_CASE("a developable surface is named") {
  CHECK_REFUSED(ruled_offsets(parse_surface("u, u^2, v")), "developable: it is a cylinder");
  CHECK_REFUSED(ruled_offsets(parse_surface("1 + u v, u^2 v, v")), "a cone with the apex (1, 0, 0)");
  CHECK_REFUSED(ruled_offsets(parse_surface("u + v, u^2 + 2u v, u^3 + 3u^2 v")),
                "tangents of the curve (t, t^2, t^3)");
  CHECK_REFUSED(ruled_offsets(parse_surface("u + v, u v, 1")), "it is a plane");
  CHECK_REFUSED(ruled_offsets(parse_surface("u, v, u v^2")), "linear in v");
  CHECK_REFUSED(ruled_offsets(parse_surface("1/(2u - 1), v, u v")), "pole at t = 0.5");
  CHECK_REFUSED(ruled_offsets(parse_surface("u, u v, u^2 v")), "shrinks to a point at t = 0");
}

TEST_CASE("an envelope touches its cones, whether its coefficients are explicit or not") {
  const ConeFamily cones{cycle("4t, t^2, 0", "1/2"), cycle("4t, 2t - 1, 3 + t^2", "1 - t/4")};
  for (const long field : {1, 12}) {
    const OffsetFamily family = cone_envelope(cones, {}, {field});
    CHECK(family.formulas(0).empty() == (field == 1));
    check_cones(cones, family.at(q("1/8")));
  }
}

TEST_CASE("cones that are real only on an interval give their envelope there") {
  // The cycles are sqrt(1 + t^2) apart, and their radii differ by 2t.
  const ConeFamily cones{cycle("3t, 0, 0", "2"), cycle("3t, t, 1", "2 + 2t"), {0, 1}};
  const OffsetFamily family = cone_envelope(cones);
  CHECK_CONTAINS(family.remarks().at(0), "real only for t from 0 to 0.5773");
  check_cones(cones, family.at(0));
  CHECK_REFUSED(cone_envelope({cones.first, cones.second, {1, 2}}), "no cone is real");

  // The tangent cones of a spindle close up at the ends of their interval.
  const ConeFamily spindle{cycle("t, 0, 0", "1 - t^2/2"), cycle("t + 1, 0, 0", "1 - t^2/2 - t"), {-3, 3}};
  const OffsetSurface closed = cone_envelope(spindle).at(0);
  check_cones(spindle, closed);
  CHECK(to_solids(closed.patchwork).at(0).is_closed());
}

TEST_CASE("the torus and the parabolic cyclide are envelopes of their tangent cones") {
  const auto tangent_cones = [](const char* centre, const char* radius) {
    const Cycle<RationalFunction> c = cycle(centre, radius);
    return cone_envelope({c, {c.centre + derivative(c.centre), c.radius + derivative(c.radius)}});
  };
  const OffsetFamily torus = tangent_cones("5(1 - t^2)/(1 + t^2), 10t/(1 + t^2), 0", "1");
  CHECK(residual(MultiPolynomial::parse("(x^2 + y^2 + z^2 + 21)^2 - 100(x^2 + y^2)"),
                 torus.formulas(1).at(0).points) == 0);
  CHECK_REFUSED(torus.at(-1), "only a curve");
  CHECK(residual(MultiPolynomial::parse("16y^2 + (4x - 6)((x + 1)^2 + y^2 + z^2 - 9/4)"),
                 tangent_cones("2t^2 - 1, 4t, 0", "2t^2 + 3/2").formulas(0).at(0).points) == 0);
}

TEST_CASE("cones that roll on a plane give the rest of their envelope") {
  const ConeFamily cones{cycle("4t, t^2, 0", "1"), cycle("4t, 3, t", "1 + t")};
  const OffsetFamily family = cone_envelope(cones, Interval{-q("1/2"), 1});
  CHECK_CONTAINS(family.remarks().at(0), "developable");
  const OffsetSurface surface = family.at(q("1/8"));
  check_cones(cones, surface);
  for (const Place& x : net_samples(surface)) CHECK(x.z > -1);  // the developable is the plane z = -9/8
}

TEST_CASE("a family without an envelope of two parameters is refused") {
  CHECK_REFUSED(cone_envelope({cycle("t, t^2, 0", "1"), cycle("t, t^2, 1", "1")}), "only move in parallel");
  CHECK_REFUSED(cone_envelope({cycle("t, 0, 0", "1"), cycle("t, 0, 0", "1")}), "are the same");
  CHECK_REFUSED(cone_envelope({cycle("t, 0, 0", "1"), cycle("t, 1, 0", "2")}), "touch for every t");
  CHECK_REFUSED(cone_envelope({cycle("t, 0, 0", "1"), cycle("t, t, t^2", "1")}), "coincide at t = 0");
  CHECK_REFUSED(cone_envelope({cycle("t, 0, 0", "1"), cycle("t, 1/t, 1", "1")}), "pole at t = 0");
}

TEST_CASE("a cutter sweeps the envelope of its flank, on both sides") {
  const RationalFunction t = RationalFunction::variable();
  const RationalMotion motion{parse_curve("10t, t^2, t^3"), {4, 2 * t - 1, t, 0}};
  const auto path = sampled(motion.path);
  for (const long top : {1, 2}) {
    const OffsetSurface surface = swept_surface({1, top, 6}, motion).at(0);
    check_envelope(surface, motion.interval, [&](const Place& x, double time) {
      // Rodrigues' formula, for the tangent g of half the angle.
      const Place g = Place{2 * time - 1, time, 0} / 4.0, up{0, 0, 1};
      const Place axis = up + 2 / (1 + dot(g, g)) * cross(g, up + cross(g, up)), from = x - path(time);
      return length(cross(from, axis)) - 1 - static_cast<double>(top - 1) * dot(from, axis) / 6;
    });
    CHECK(to_solids(surface.patchwork).size() == 2);
  }
  CHECK_REFUSED(swept_surface({1, 1, 6}, {motion.path}), "only move in parallel");
  CHECK_REFUSED(swept_surface({1, 1, 6}, {{}, motion.quaternion}), "a cone with the apex (0, 0, 0)");
  CHECK_REFUSED(swept_surface({1, 1, 0}, motion), "length");
  CHECK_REFUSED(swept_surface({1, 1, 6}, {motion.path, {}}), "quaternion is zero");
}

}  // namespace
}  // namespace canal::test
