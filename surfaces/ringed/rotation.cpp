// A ringed surface from one rational curve on it.
//
// The quaternion (k a, b n) turns v = c - p about the axis n through p into
//     (k^2 a^2 v + 2 k a b v x n + b^2 (2 (n . v) n - |n|^2 v)) / (k^2 a^2 + |n|^2 b^2).
// This is exact for every k > 0, and goes round evenly if k is near |n|. So k is chosen in floating point.

#include <canal/core/error.hpp>
#include <canal/surfaces/constructions/formulas.hpp>
#include <canal/surfaces/curves/detail/spans.hpp>
#include <canal/surfaces/ringed/detail/ring_parametrization.hpp>

namespace canal {
namespace {

/// The pivot p and the spoke v over one denominator, and the axis n, on [0, 1].
struct Wheel {
  Vec3<Polynomial> pivot, spoke;
  Polynomial denominator;
  Vec3<Polynomial> axis;

  Wheel part(const Interval& range) const {
    const auto restrict = [&](const Polynomial& p) { return restricted(p, range); };
    return {pivot.map(restrict), spoke.map(restrict), restrict(denominator), axis.map(restrict)};
  }

  detail::NormalField<Ball> points(const Polynomial& k, long precision) const {
    const auto balls = [&](const Polynomial& p) { return to_balls(p, precision); };
    const auto p = pivot.map(balls), v = spoke.map(balls), n = axis.map(balls);
    const auto d = balls(denominator), scale = balls(k), along = dot(n, v);
    return {{{scale * scale * (p + v), scale * scale * d},
             {scale * cross(v, n), {}},
             {dot(n, n) * (p - v) + (along + along) * n, dot(n, n) * d}}};
  }
};

using detail::pivot_of;

Wheel wheel_of(const Rings& rings, const Curve& c, const Budget& budget) {
  if (!(rings.interval.lower < rings.interval.upper)) throw InputError("the interval is empty");
  const Curve spoke = c - rings.directrix;
  if (dot(spoke, rings.orientation) != 0 || dot(spoke, spoke) != rings.radius_squared) {
    throw InputError("the curve does not lie on the circles");
  }
  const Span p = detail::to_span(pivot_of(rings), {0, 1}), v = detail::to_span(c - pivot_of(rings), {0, 1});
  const Polynomial common = gcd(p.denominator, v.denominator);
  Wheel wheel = Wheel{v.denominator / common * p.numerator, p.denominator / common * v.numerator,
                      p.denominator / common * v.denominator, detail::forward_axis(rings)}
                    .part(rings.interval);
  detail::require_no_pole(wheel.denominator, rings.interval, "surface");
  if (wheel.denominator(0) < 0) wheel = {-wheel.pivot, -wheel.spoke, -wheel.denominator, wheel.axis};
  budget.check();
  // A unit near the length of the axis keeps its values within the range of doubles.
  const Point start = wheel.axis.map([](const Polynomial& x) { return x[0]; });
  const Algebraic unit = std::max({abs(start.x), abs(start.y), abs(start.z)});
  wheel.axis = Polynomial(Rational(1) / to_ball(unit, 24).midpoint().bounds().lower) * wheel.axis;
  return wheel;
}

/// A linear k that equals |n| at both ends, if it stays within a factor of 1.5 of that between them.
std::optional<Polynomial> even_scale(const Vec3<Polynomial>& axis, bool must) {
  const Polynomial square = dot(axis, axis);
  const auto speed = [&](const Rational& s) { return std::sqrt(to_double(square(s))); };
  const Rational first = Rational::from_double(speed(0)), last = Rational::from_double(speed(1));
  Polynomial k = first + (last - first) * Polynomial::variable();
  const long parts = 2 * square.degree();
  for (long i = 1; i < parts && !must; ++i) {
    const Rational s = Rational(i) / parts;
    if (std::abs(std::log(speed(s) / to_double(k(s)))) > std::log(1.5)) return std::nullopt;
  }
  return k;
}

void add_pieces(std::size_t span, const Interval& range, const Wheel& wheel, int depth,
                std::vector<detail::RingPiece>& pieces, const Budget& budget) {
  budget.check();
  if (const auto k = even_scale(wheel.axis, depth == 0)) {
    pieces.push_back({span, range.lower + range.width() * Polynomial::variable(),
                      [wheel, k](long precision) { return wheel.points(*k, precision); }});
    return;
  }
  const Rational half = Rational(1) / 2;
  add_pieces(span, {range.lower, range.midpoint()}, wheel.part({0, half}), depth - 1, pieces, budget);
  add_pieces(span, {range.midpoint(), range.upper}, wheel.part({half, 1}), depth - 1, pieces, budget);
}

}  // namespace

detail::RingParametrization detail::rotation_of(const std::vector<Rings>& spans,
                                                const std::vector<Curve>& curves, const Budget& budget) {
  if (spans.size() != curves.size()) throw InputError("each span needs one curve");
  RingParametrization exact{"rotation"};
  for (std::size_t i = 0; i < spans.size(); ++i) {
    add_pieces(i, spans[i].interval, wheel_of(spans[i], curves[i], budget), 40, exact.pieces, budget);
  }
  exact.formula = [spans, curves](std::size_t i) {
    const RationalSurface pivot = in_variable(pivot_of(spans[i]), 0);
    return pivot + rotate(in_variable(curves[i], 0) - pivot, in_variable(spans[i].orientation, 0),
                          MultiRationalFunction::variable(1));
  };
  return exact;
}

RingedSurface rotate_curves(std::vector<Rings> spans, const std::vector<Curve>& curves, const Budget& budget) {
  detail::RingParametrization exact = detail::rotation_of(spans, curves, budget);
  return {std::move(spans), std::move(exact), budget};
}

}  // namespace canal
