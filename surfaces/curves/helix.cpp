#include <canal/surfaces/curves/helix.hpp>

#include <canal/core/error.hpp>
#include <canal/surfaces/curves/detail/cubic_spline.hpp>
#include <canal/surfaces/curves/detail/short_numbers.hpp>

#include <numbers>

namespace canal {

FittedSpine fit_helix(const Helix& helix, std::optional<double> tolerance) {
  const double first = helix.radius, last = helix.end_radius.value_or(first), widest = std::max(first, last);
  if (!(first >= 0 && last >= 0 && widest > 0)) throw InputError("the radius of a helix must be positive");
  if (!(helix.turns > 0)) throw InputError("the number of turns of a helix must be positive");
  const double angle = 2 * std::numbers::pi * helix.turns, height = helix.pitch * helix.turns;
  const double size = std::hypot(widest, height), allowed = tolerance.value_or(1e-6 * widest);
  if (!(allowed >= 1e-12 * size))
    throw InputError("the tolerance of a helix must be at least 1e-12 of its size");

  // A cubic spline with exact end slopes and step h is within 5/384 h^4 max|m''''| [Hall & Meyer 1976].
  const double constant = 5.0 / 384 * std::hypot(widest, 4 * (last - first) / angle);
  const double spans = std::ceil(angle / std::min(1.0, std::pow(allowed / constant, 0.25)));
  if (spans > 1e6) throw InputError("the helix needs more than the limit of 1000000 spans");

  const double hand = helix.left_handed ? -1 : 1;
  detail::Nodes nodes;
  nodes.steps.assign(std::lround(spans), 1);
  for (long i = 0; i <= std::lround(spans); ++i) {
    const double t = i / spans, r = std::lerp(first, last, t),
                 turn = 2 * std::numbers::pi * std::fmod(helix.turns * t, 1);
    const double c = std::cos(turn), s = std::sin(turn), outward = (last - first) / spans,
                 round = r * angle / spans;
    nodes.values.push_back({r * c - first, hand * r * s, height * t, 0});
    nodes.slopes[i != 0] = {outward * c - round * s, hand * (outward * s + round * c), height / spans, 0};
  }
  const Point start{Rational::from_decimal(first), 0, 0};
  const Point end = start + detail::position(nodes.values.back()).map([&](double x) {
    return Algebraic(detail::decimal_near(x, size));
  });
  return {detail::CubicSpline(std::move(nodes)).to_nurbs(start, end), constant * std::pow(angle / spans, 4)};
}

}  // namespace canal
