#include <canal/surfaces/curves/spine.hpp>

#include <canal/algebra/expression.hpp>
#include <canal/surfaces/curves/detail/spans.hpp>

#include <algorithm>

namespace canal {
namespace {

void require_increasing(const Interval& interval) {
  if (interval.lower < interval.upper) return;
  throw InputError("the interval " + to_string(interval) + " must run from a lower to a higher value");
}

Span single_span(const Curve& curve, const Interval& interval) {
  require_increasing(interval);
  for (int axis = 0; axis < 3; ++axis) detail::require_degree(curve[axis].degree(), "spine");
  return detail::to_span(curve.map([&](const RationalFunction& f) { return restricted(f, interval); }),
                         interval);
}

}  // namespace

Curve parse_curve(std::string_view text) {
  const auto coordinates = Expression::parse_tuple(text, {"t"});
  if (coordinates.size() != 2 && coordinates.size() != 3) {
    throw InputError("a curve needs 2 or 3 coordinates separated by commas, not " +
                     std::to_string(coordinates.size()));
  }
  Curve curve;
  for (std::size_t i = 0; i < coordinates.size(); ++i) {
    curve[i] = coordinates[i].evaluate<RationalFunction>({RationalFunction::variable()});
  }
  return curve;
}

long Span::degree() const {
  return std::max({numerator.x.degree(), numerator.y.degree(), numerator.z.degree(), denominator.degree()});
}

Curve Span::curve() const {
  return numerator.map([&](const Polynomial& p) { return RationalFunction(p, denominator); });
}

Point Span::operator()(const Algebraic& s) const {
  return numerator.map([&](const Polynomial& p) { return p(s); }) / denominator(s);
}

Spine::Spine(const Curve& curve, const Interval& interval) : Spine(std::vector{single_span(curve, interval)}) {}

Spine::Spine(NurbsCurve curve, const Budget& budget)
    : nurbs_(std::make_shared<const NurbsCurve>(std::move(curve))),
      spans_(std::make_shared<const std::vector<Span>>(detail::to_spans(*nurbs_, budget))) {}

Spine::Spine(std::vector<Span> spans) {
  if (spans.empty()) throw InputError("a spine needs at least one span");
  for (std::size_t i = 0; i < spans.size(); ++i) {
    Span& span = spans[i];
    require_increasing(span.interval);
    if (i > 0 && span.interval.lower != spans[i - 1].interval.upper) {
      throw InputError("the interval " + to_string(span.interval) +
                       " does not begin where the one before it ends");
    }
    detail::require_degree(span.degree(), "spine");
    detail::require_no_pole(span.denominator, span.interval, "spine");
    if (sign(span.denominator[0]) < 0) span = {span.interval, -span.numerator, -span.denominator};
  }
  spans_ = std::make_shared<const std::vector<Span>>(std::move(spans));
}

Spine Spine::parse(std::string_view text, const Interval& interval) { return {parse_curve(text), interval}; }

Spine Spine::bezier(std::vector<Point> points, std::vector<Algebraic> weights) {
  if (points.size() < 2) throw InputError("a Bezier curve needs at least 2 points");
  std::vector<Rational> knots(points.size(), 0);
  knots.resize(2 * points.size(), 1);
  const long degree = std::ssize(points) - 1;
  return NurbsCurve{degree, std::move(knots), std::move(points), std::move(weights)};
}

Interval Spine::interval() const { return {spans().front().interval.lower, spans().back().interval.upper}; }

bool Spine::is_closed() const { return spans().front()(0) == spans().back()(1); }

std::size_t Spine::span_at(const Rational& t) const {
  if (!interval().contains(t)) throw InputError("t = " + to_string(t) + " is outside " + to_string(interval()));
  const auto after =
      std::ranges::partition_point(spans(), [&](const Span& span) { return span.interval.lower <= t; });
  return after - spans().begin() - 1;
}

Point Spine::operator()(const Rational& t) const {
  const Span& span = spans()[span_at(t)];
  return span((t - span.interval.lower) / span.interval.width());
}

}  // namespace canal
