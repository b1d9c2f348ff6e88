#include <canal/surfaces/ringed/ring_geometry.hpp>

#include <canal/algebra/sign.hpp>
#include <canal/core/error.hpp>
#include <canal/surfaces/ringed/detail/reduced_rings.hpp>
#include <canal/surfaces/ringed/detail/ring_parametrization.hpp>

namespace canal {
namespace {

/// A t of the interval where the curve, which is not zero, has neither a zero nor a pole.
Rational regular_place(const Curve& curve, const Interval& interval) {
  for (long k = 0;; ++k) {
    Rational t = interval.at(k == 0 ? 0 : Rational(1, k));
    const auto at = [&](const Polynomial& p) { return p(t) != 0; };
    const auto finite = curve.map([&](const RationalFunction& f) { return at(f.denominator()); });
    const auto nonzero = curve.map([&](const RationalFunction& f) { return at(f.numerator()); });
    if (finite.x && finite.y && finite.z && (nonzero.x || nonzero.y || nonzero.z)) return t;
  }
}

/// The only direction that all the planes hold, as a hint.
std::string shared_direction(const Vec3<Polynomial>& n) {
  const auto term = [&](long i) { return n.map([&](const Polynomial& p) { return p[i]; }); };
  const long degree = detail::ringed::degree_of(n);
  Point v;
  for (long i = 0; i < degree && v == Point{}; ++i) v = cross(term(i), term(degree));
  if (v == Point{}) return "";
  if (dot(n, Vec3<Polynomial>{v.x, v.y, v.z}) != 0) return ", and no direction does";
  v = v / (v.x != 0 ? v.x : v.y != 0 ? v.y : v.z);
  return "; only " + to_string(v.x) + ", " + to_string(v.y) + ", " + to_string(v.z) + " does";
}

}  // namespace

Curve detail::in_spine_parameter(const Span& span) {
  const RationalFunction s = (RationalFunction::variable() - span.interval.lower) / span.interval.width();
  return span.curve().map([&](const RationalFunction& f) { return compose(f, s); });
}

std::vector<Rings> characteristic_rings(const Spine& spine, const RationalFunction& radius_squared) {
  std::vector<Rings> spans;
  spans.reserve(spine.spans().size());
  for (const Span& span : spine.spans())
    spans.push_back(Rings::of({detail::in_spine_parameter(span), radius_squared}, span.interval));
  return spans;
}

std::string to_string(const NotCanal& witness) {
  if (witness.cause == NotCanal::Cause::one_sphere) return "all circles lie on one sphere";
  if (witness.cause == NotCanal::Cause::sliding) return "the circles slide in their own planes";
  const auto at = [&](int i) { return to_string(witness.residual[i](witness.at)); };
  return "((n . d') d' + R'/2 n') x n is (" + at(0) + ", " + at(1) + ", " + at(2) +
         ") at t = " + to_string(witness.at);
}

// The sphere through a circle about d + k n touches the surface along it just if
//     (d' + k n') x n = 0   and   k (n . d') = R'/2.
// Eliminating k gives (2.36). That says less than the two where n . d' is zero throughout.
Verdict<NotCanal, SphereFamily> is_canal(const Rings& rings, const Budget& budget) {
  detail::ringed::require_real_rings(rings, budget);
  if (rings.spheres) return *rings.spheres;
  const Curve &n = rings.orientation, velocity = derivative(rings.directrix);
  const Curve slip = cross(velocity, n), turn = cross(derivative(n), n);
  const RationalFunction advance = dot(n, velocity), growth = derivative(rings.radius_squared) / 2;
  if (const Curve residual = advance * slip + growth * turn; residual != Curve{}) {
    return Refuted<NotCanal>{{NotCanal::Cause::residual, residual, regular_place(residual, rings.interval)}};
  }
  if (advance == 0 && (turn == Curve{} || cross(slip, turn) != Curve{}))
    return Refuted<NotCanal>{{NotCanal::Cause::sliding}};
  const RationalFunction k = advance != 0 ? growth / advance : -dot(slip, turn) / dot(turn, turn);
  SphereFamily spheres{rings.directrix + k * n, rings.radius_squared + k * k * dot(n, n)};
  if (derivative(spheres.spine) == Curve{}) return Refuted<NotCanal>{{NotCanal::Cause::one_sphere}};
  return spheres;
}

RingContour ring_contour(const Rings& rings, const Point& direction, const Budget& budget) {
  detail::ringed::require_real_rings(rings, budget);
  if (direction == Point{}) throw InputError("the direction is zero");
  const Vec3<Polynomial> n = detail::forward_axis(rings), v{direction.x, direction.y, direction.z};
  if (dot(n, v) != 0)
    throw InputError("the direction of a contour must lie in the plane of every circle" + shared_direction(n));
  const Curve offset = detail::ringed::to_curve(cross(n, v));
  RingContour contour{direction, rings.directrix, offset, rings.radius_squared / dot(offset, offset),
                      std::nullopt};
  if (const auto factor = detail::ringed::rational_root(contour.factor_squared)) {
    contour.branches = {contour.centre + *factor * offset, contour.centre - *factor * offset};
  }
  return contour;
}

// The plane passes the point x of the disc at the speed (n . d' - n' . (x - d)) / |n|.
Verdict<Rational> is_advancing(const Rings& rings, const Budget& budget) {
  detail::ringed::require_real_rings(rings, budget);
  const Curve n = detail::ringed::to_curve(detail::forward_axis(rings)), turn = cross(derivative(n), n);
  const RationalFunction advance = dot(n, derivative(rings.directrix));
  const auto sign = [&](const RationalFunction& f) {
    return is_nonnegative(f.numerator() * f.denominator(), rings.interval, budget);
  };
  if (advance == 0) return Refuted<Rational>{rings.interval.midpoint()};
  if (auto forward = sign(advance); !forward.proved()) return forward;
  return sign(advance * advance * dot(n, n) - rings.radius_squared * dot(turn, turn));
}

}  // namespace canal
