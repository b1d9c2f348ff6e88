#include <canal/surfaces/curves/mend.hpp>

#include <canal/surfaces/curves/detail/mending.hpp>
#include <canal/surfaces/curves/detail/short_numbers.hpp>

#include <algorithm>

namespace canal {
namespace {

constexpr double max_slope_kink = 0.02;   // radians
constexpr double max_radius_step = 0.02;  // of the radius

MendTolerance or_default(const std::optional<MendTolerance>& tolerance, const Spine& spine) {
  if (tolerance) return *tolerance;
  detail::Extent extent;
  extent.add(spine);
  return MendTolerance::for_size(extent.size());
}

std::vector<RationalFunction> span_radii(const Tube& tube) {
  std::vector<RationalFunction> radii;
  for (std::size_t i = 0; i < tube.spine().spans().size(); ++i) radii.push_back(tube.span_radius(i));
  return radii;
}

/// The radius of a tube, with corrections to some of its spans. A correction is a cubic over the spine's own
/// denominator, so that it raises the degree of the tube to 3 at most.
class RadiusMender {
 public:
  RadiusMender(const Tube& tube, const MendTolerance& tolerance)
      : tube_(tube), spans_(tube.spine().spans()), tolerance_(tolerance) {}

  void close_step(std::size_t a, std::size_t b) {
    const Algebraic before = radius(a)(1), step = radius(b)(0) - before;
    const double size = std::abs(to_double(step));
    if (step == 0 || size > std::min(tolerance_.gap, max_radius_step * std::abs(to_double(before)))) return;
    if (spans_[a](1) != spans_[b](0)) return;
    if (radius(b).is_constant() && !radius(a).is_constant()) return correct(a, 1, step * s_);
    correct(b, 0, -step * (1 - s_));
  }

  void remove_kink(std::size_t a, std::size_t b, double max_kink) {
    const RationalFunction before = radius(a), after = radius(b);
    if ((before.is_constant() && after.is_constant()) || before(1) != after(0)) return;
    const auto end = detail::span_end(spans_[a], 1), start = detail::span_end(spans_[b], 0);
    if (end.point != start.point || end.order + start.order > 2 ||
        !detail::same_direction(end.tangent, start.tangent))
      return;

    // Both slopes are per unit of the s of span a.
    const Algebraic ratio = dot(start.tangent, end.tangent) / dot(end.tangent, end.tangent);
    const Algebraic arriving = derivative(before)(1), leaving = derivative(after)(0) / ratio;
    const Algebraic jump = leaving - arriving;
    const double speed = length(detail::approximate(end.tangent));
    const double kink = std::atan(to_double(leaving) / speed) - std::atan(to_double(arriving) / speed);
    if (jump == 0 || std::abs(kink) > max_kink) return;

    const int lead = stiffness(a) - stiffness(b);
    const Rational share = lead == 0 ? Rational(1, 2) : lead < 0 ? 1 : 0;  // of span a
    const Algebraic end_change = share * jump, start_change = (share - 1) * jump * ratio;
    if (to_double(std::max(abs(end_change), abs(start_change))) / 4 >= tolerance_.move) return;
    correct(a, 1, end_change * s_ * s_ * (s_ - 1));
    correct(b, 0, start_change * s_ * (1 - s_) * (1 - s_));
  }

  Mended<Tube> result() {
    if (corrections_.empty()) return {tube_};
    std::vector<RationalFunction> radii;
    double largest = 0;
    for (std::size_t i = 0; i < spans_.size(); ++i) {
      radii.push_back(radius(i));
      const Span graph{{}, {corrections_[i], 0, 0}, spans_[i].denominator};
      const double first = to_double(graph(0).x);
      for (const auto& offset : detail::offsets_along(graph, 24))
        largest = std::max(largest, std::abs(first + offset.x));
    }
    return {Tube::with_span_radii(tube_.spine(), std::move(radii)), largest};
  }

 private:
  RationalFunction radius(std::size_t i) const {
    if (corrections_.empty()) return tube_.span_radius(i);
    return tube_.span_radius(i) + RationalFunction(corrections_[i], spans_[i].denominator);
  }

  /// Cylinders keep their shape before cones, and cones before the rest.
  int stiffness(std::size_t i) const {
    const long degree = tube_.span_radius(i).degree();
    return degree == 0 ? 2 : degree == 1 && spans_[i].degree() == 1 ? 1 : 0;
  }

  void correct(std::size_t i, int side, const Polynomial& change) {
    corrections_.resize(spans_.size());
    corrections_[i] += spans_[i].denominator(side) * change;
  }

  const Tube& tube_;
  const std::vector<Span>& spans_;
  MendTolerance tolerance_;
  std::vector<Polynomial> corrections_;
  Polynomial s_ = Polynomial::variable();
};

}  // namespace

Mended<Tube> detail::mend_radius(const Tube& tube, const MendTolerance& tolerance, double max_kink,
                                 const Budget& budget) {
  const std::size_t count = tube.spine().spans().size();
  // A formula, or radii at the control points, are as smooth as the knots make the spine.
  const bool follows_knots = tube.radius_formula() || !tube.control_radii().empty();
  const auto joints = doubtful_joints(follows_knots ? tube.spine() : Spine(tube.spine().spans()));
  RadiusMender mender(tube, tolerance);
  for (const std::size_t i : joints) mender.close_step(i, (i + 1) % count);
  for (const std::size_t i : joints) {
    budget.check();
    mender.remove_kink(i, (i + 1) % count, max_kink);
  }
  return mender.result();
}

MendTolerance MendTolerance::for_size(double size) {
  return {std::min(size / 500, std::max(0.02, size / 1e6)), size / 50};
}

Mended<Spine> mend(const Spine& spine, std::optional<MendTolerance> tolerance, const Budget& budget) {
  return detail::mend_spine(spine, or_default(tolerance, spine), false, budget);
}

Mended<Tube> mend(const Tube& tube, std::optional<MendTolerance> tolerance, const Budget& budget) {
  const MendTolerance limits = or_default(tolerance, tube.spine());
  const auto& formula = tube.radius_formula();
  const bool constant = formula && formula->is_constant();
  const auto [spine, moved] = detail::mend_spine(tube.spine(), limits, !constant, budget);
  if (constant) return {Tube(spine, *formula), moved};
  const bool same = &spine.spans() == &tube.spine().spans();
  const Tube carried = same      ? tube
                       : formula ? Tube(spine, *formula)
                                 : Tube::with_span_radii(spine, span_radii(tube));
  Mended<Tube> result = detail::mend_radius(carried, limits, max_slope_kink, budget);
  result.largest_change = std::max(result.largest_change, moved);
  return result;
}

}  // namespace canal
