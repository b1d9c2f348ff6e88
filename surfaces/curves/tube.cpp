#include <canal/surfaces/curves/tube.hpp>

#include <canal/core/error.hpp>
#include <canal/surfaces/curves/detail/spans.hpp>

#include <fmt/core.h>

namespace canal {

long TubeSpan::degree() const {
  return std::max(
      {centre.x.degree(), centre.y.degree(), centre.z.degree(), radius.degree(), denominator.degree()});
}

Tube::Tube(Spine spine, Radii radii)
    : spine_(std::move(spine)), radii_(std::make_shared<const Radii>(std::move(radii))) {}

Tube::Tube(Spine spine, RationalFunction radius) : Tube(std::move(spine), Radii{}) {
  const Interval interval = spine_.interval();
  detail::require_degree(radius.degree(), "radius");
  detail::require_no_pole(restricted(radius.denominator(), interval), interval, "radius");
  formula_ = std::move(radius);
}

Tube Tube::parse(std::string_view spine, std::string_view radius, const Interval& interval) {
  return {Spine::parse(spine, interval), RationalFunction::parse(radius)};
}

Tube Tube::with_control_radii(NurbsCurve spine, std::vector<Algebraic> radii) {
  if (radii.size() != spine.points.size()) {
    throw InputError(
        fmt::format("{0} control points need {0} radii, not {1}", spine.points.size(), radii.size()));
  }
  NurbsCurve graph = spine;
  for (std::size_t i = 0; i < radii.size(); ++i) graph.points[i] = {radii[i], 0, 0};
  std::vector<RationalFunction> on_spans;
  for (const Span& span : detail::to_spans(graph)) on_spans.emplace_back(span.numerator.x, span.denominator);
  return {std::move(spine), Radii{std::move(radii), std::move(on_spans)}};
}

Tube Tube::with_span_radii(Spine spine, std::vector<RationalFunction> radii) {
  if (radii.size() != spine.spans().size()) {
    throw InputError(fmt::format("{0} spans need {0} radii, not {1}", spine.spans().size(), radii.size()));
  }
  for (std::size_t i = 0; i < radii.size(); ++i) {
    detail::require_degree(radii[i].degree(), "radius");
    detail::require_no_pole(radii[i].denominator(), spine.spans()[i].interval, "radius");
  }
  return {std::move(spine), Radii{{}, std::move(radii)}};
}

RationalFunction Tube::span_radius(std::size_t span) const {
  return formula_ ? restricted(*formula_, spine_.spans().at(span).interval) : radii_->on_spans.at(span);
}

TubeSpan Tube::span(std::size_t span) const {
  const auto& [interval, numerator, denominator] = spine_.spans().at(span);
  const RationalFunction r = span_radius(span);
  if (r.is_polynomial()) return {interval, numerator, r.numerator() * denominator, denominator};
  Polynomial extra = r.denominator() / gcd(r.denominator(), denominator);
  extra *= sign(extra[0]);
  const Polynomial common = extra * denominator;
  return {interval, extra * numerator, r.numerator() * (common / r.denominator()), common};
}

Algebraic Tube::radius(const Rational& t) const {
  const std::size_t span = spine_.span_at(t);
  const Interval& interval = spine_.spans()[span].interval;
  return span_radius(span)((t - interval.lower) / interval.width());
}

Tube Tube::offset(const Algebraic& distance) const {
  if (formula_) return {spine_, *formula_ + distance};
  Radii radii = *radii_;
  for (Algebraic& r : radii.at_points) r += distance;
  for (RationalFunction& r : radii.on_spans) r += distance;
  return {spine_, std::move(radii)};
}

}  // namespace canal
