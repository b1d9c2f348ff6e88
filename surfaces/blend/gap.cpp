#include <canal/surfaces/blend/gap.hpp>

#include <canal/core/error.hpp>
#include <canal/surfaces/blend/detail/obstacle_gap.hpp>
#include <canal/surfaces/blend/detail/swept.hpp>
#include <canal/surfaces/ringed/detail/ring_parametrization.hpp>

namespace canal {
namespace detail::ringing {
namespace {

constexpr long swept_precision = 256;

/// numerator / denominator - shift
SweptSpan::Quotient quotient_of(const Polynomial& numerator, const Polynomial& denominator,
                                const Interval& range, const Algebraic& shift = 0) {
  const auto below = to_balls(denominator, swept_precision);
  const auto above = to_balls(numerator, swept_precision) - to_ball(shift, swept_precision) * below;
  const Ball factor = 1 / below(Ball(range.midpoint(), swept_precision));
  if (denominator.degree() == 0) return {centred(above, range, factor)};
  return {centred(above, range, factor), centred(below, range, factor)};
}

SweptSpan swept_span(const Curve& centre, const RationalFunction& radius_squared, const Interval& range,
                     const Point& origin) {
  SweptSpan span{{}, quotient_of(radius_squared.numerator(), radius_squared.denominator(), range), {}};
  for (int k = 0; k < 3; ++k) {
    span.centre[k] = quotient_of(centre[k].numerator(), centre[k].denominator(), range, origin[k]);
  }
  span.range = {to_double(range.lower), to_double(range.upper)};
  return span;
}

/// A common factor only widens the bounds near its roots, and is dear to remove in a number field.
Vec3<PolynomialOver<DoubleBall>> disc_axis(const Rings& rings) {
  const Curve& n = rings.orientation;
  Vec3<Polynomial> axis = n.map([](const RationalFunction& f) { return f.numerator(); });
  if (!n.x.is_polynomial() || !n.y.is_polynomial() || !n.z.is_polynomial() ||
      (axis.x.is_rational() && axis.y.is_rational() && axis.z.is_rational())) {
    axis = forward_axis(rings);
  }
  const auto balls = axis.map([](const Polynomial& p) { return to_balls(p, swept_precision); });
  const Ball middle(rings.interval.midpoint(), swept_precision);
  const Ball size = length(balls.map([&](const auto& p) { return p(middle); }));
  return balls.map([&](const auto& p) { return centred(p, rings.interval, is_positive(size) ? 1 / size : 1); });
}

Interval enclose_gap(const BlendObstacle& a, const BlendObstacle& b, double tolerance, double level,
                     const Budget& budget) {
  const Point origin = some_centre(a);
  some_centre(b);
  const GapBounds bounds = bound_gap(to_swept(a, origin), to_swept(b, origin), tolerance, level, budget);
  if (!std::isfinite(bounds.upper - bounds.lower)) {
    throw InputError(
        "the distance cannot be bounded: a solid has a pole, or is too large for double precision");
  }
  return {Rational::from_double(bounds.lower), Rational::from_double(bounds.upper)};
}

}  // namespace

PolynomialOver<DoubleBall> centred(const PolynomialOver<Ball>& p, const Interval& range, const Ball& factor) {
  if (p.degree() < 0) return {{DoubleBall(0)}};
  return recentred(p, Ball(range.midpoint(), swept_precision), Ball(range.width() / 2, swept_precision))
      .map([&](const Ball& c) { return DoubleBall(factor * c); });
}

Swept to_swept(const BlendObstacle& solid, const Point& origin) {
  Swept spans;
  if (const auto* ball = std::get_if<SolidSphere>(&solid)) {
    const Point& c = ball->centre;
    spans.push_back(swept_span({c.x, c.y, c.z}, ball->radius * ball->radius, {0, 1}, origin));
  } else if (const auto* tube = std::get_if<Tube>(&solid)) {
    for (std::size_t i = 0; i < tube->spine().spans().size(); ++i) {
      const Span& span = tube->spine().spans()[i];
      spans.push_back(swept_span(span.curve(), pow(tube->span_radius(i), 2), {0, 1}, origin));
      spans.back().range = {to_double(span.interval.lower), to_double(span.interval.upper)};
    }
  } else {
    for (const Rings& rings : std::get<std::vector<Rings>>(solid)) {
      const auto& spheres = rings.spheres;
      spans.push_back(swept_span(spheres ? spheres->spine : rings.directrix,
                                 spheres ? spheres->radius_squared : rings.radius_squared, rings.interval,
                                 origin));
      if (!spheres) spans.back().axis = disc_axis(rings);
    }
  }
  return spans;
}

Point some_centre(const BlendObstacle& solid) {
  if (const auto* ball = std::get_if<SolidSphere>(&solid)) return ball->centre;
  if (const auto* tube = std::get_if<Tube>(&solid)) return tube->spine().spans()[0](0);
  const auto& spans = std::get<std::vector<Rings>>(solid);
  if (spans.empty()) throw InputError("a family of circles needs at least one span");
  const Rings& rings = spans[0];
  return (rings.spheres ? rings.spheres->spine : rings.directrix).map([&](const RationalFunction& f) {
    return f(rings.interval.lower);
  });
}

}  // namespace detail::ringing

Interval gap(const BlendObstacle& a, const BlendObstacle& b, long digits, const Budget& budget) {
  if (digits < 1 || digits > 12) throw InputError("a gap can be found to between 1 and 12 digits");
  return detail::ringing::enclose_gap(a, b, std::pow(10.0, -digits), 0, budget);
}

Interval detail::blending::obstacle_gap(const BlendObstacle& blend, const BlendObstacle& obstacle,
                                        const Rational& margin, const Budget& budget) {
  return ringing::enclose_gap(blend, obstacle, 1e-4, to_double(margin), budget);
}

}  // namespace canal
