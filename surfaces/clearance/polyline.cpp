#include <canal/surfaces/clearance/polyline.hpp>

#include <canal/core/error.hpp>
#include <canal/surfaces/clearance/detail/pipe_limits.hpp>
#include <canal/surfaces/clearance/distance.hpp>

namespace canal {
namespace {

using namespace detail::proximity;
using Fast = DoubleBall;

constexpr long radius_digits = 3;
constexpr std::size_t most_points = 2'000'000;

/// A radius of at most `wanted` for which the normal discs of the spine are disjoint.
Rational safe_radius(const Chain& chain, const Rational& wanted, const Budget& budget) {
  Least least(radius_digits, Ball(wanted, 64));
  add_surface_limits(chain, least, budget);
  add_cap_limits(chain, least, budget);
  const std::optional<RadiusLimit> limit = to_limit(chain, least);
  if (!limit) return wanted;
  if (!least.is_zero()) return std::min(wanted, limit->radius.lower);
  const ContactKind kind = limit->contact.kind;
  const char* cause = kind == ContactKind::corner      ? "has a corner"
                      : kind == ContactKind::curvature ? "has unbounded curvature"
                                                       : "crosses itself";
  throw InputError(std::string("the spine ") + cause + " at t = " +
                   to_decimal(limit->contact.parameters[0], 8) + ", so no pipe round it can prove a knot type");
}

/// Cuts a spine into arcs that each stay within `deviation` of their chord and within 45 degrees of its
/// direction. Each normal plane of such an arc meets the chord once, within sqrt(2) * deviation of the arc.
class Inscriber {
 public:
  Inscriber(const Chain& chain, const Rational& deviation, const Budget& budget)
      : chain_(chain), budget_(budget), deviation_(Ball(deviation, 64)), result_{{}, {}, deviation} {}

  Polyline run() {
    add_point(0, 0);
    cover_spans(0, chain_.size());
    return std::move(result_);
  }

 private:
  struct Chord {
    Sphere<Fast> origin;
    Vec3<Fast> start, unit;
  };

  static Chord chord(const Piece<Fast>& first, const Piece<Fast>& last) {
    const Vec3<Fast> start = first.at(-1, 0, first.origin).value.centre;
    return {first.origin, start, normalized(last.at(1, 0, first.origin).value.centre - start)};
  }

  bool follows(const Piece<Fast>& arc, const Chord& chord) const {
    const Vec3<Model<Fast>> unit = constant_models(chord.unit);
    return holds_on_parts(arc, 3, [&](const Piece<Fast>& part) {
      const auto jet = part.models(fast_order, 1, chord.origin);
      const auto off = cross(jet.value.centre - constant_models(chord.start), unit),
                 veer = cross(jet.direction.centre, unit);
      const Model<Fast> ahead = dot(jet.direction.centre, unit);
      return is_positive_throughout(deviation_ * deviation_ - dot(off, off)) && is_positive_throughout(ahead) &&
             is_positive_throughout(ahead * ahead - dot(veer, veer));
    });
  }

  void add_point(std::size_t i, const Rational& s) {
    if (result_.points.size() == most_points)
      throw InputError("the tolerance needs more than 2,000,000 points");
    const Span& span = chain_.spine().spans()[i];
    result_.parameters.push_back(span.interval.at(s));
    result_.points.push_back(span(s));
  }

  void cover_spans(std::size_t first, std::size_t end) {
    budget_.check();
    if (end - first == 1) return cover(first, {0, 1});
    const Chord whole = chord(chain_.piece(first), chain_.piece(end - 1));
    std::size_t i = first;
    while (i < end && follows(chain_.piece(i), whole)) ++i;
    if (i == end) return add_point(end - 1, 1);
    cover_spans(first, (first + end) / 2);
    cover_spans((first + end) / 2, end);
  }

  void cover(std::size_t i, const Interval& s) {
    budget_.check();
    const Piece<Fast> arc =
        chain_.piece(i).part(Fast(Ball(s.lower + s.upper - 1, 64)), Fast(Ball(s.width(), 64)));
    const Chord own = chord(arc, arc);
    if (follows(arc, own)) return add_point(i, s.upper);
    if (to_double(s.width()) < 0x1p-40)
      throw BudgetError("hardware precision cannot prove a deviation of " + to_decimal(result_.deviation, 3));
    // The deviation falls with the square of the width.
    const double excess =
        length(cross(arc.at(0, 0, own.origin).value.centre - own.start, own.unit)).mid / deviation_.mid;
    const long parts = excess > 1 && excess < 100 ? std::lround(std::ceil(1.04 * std::sqrt(excess))) : 2;
    for (long k = 0; k < parts; ++k) cover(i, {s.at(Rational(k, parts)), s.at(Rational(k + 1, parts))});
  }

  const Chain& chain_;
  const Budget& budget_;
  Fast deviation_;
  Polyline result_;
};

}  // namespace

std::vector<Polyline> polylines(const std::vector<Spine>& spines, const Rational& tolerance,
                                const Budget& budget) {
  if (tolerance <= 0) throw InputError("the tolerance must be positive");
  const Rational above_root_two(3, 2);
  Rational radius = above_root_two * tolerance;
  std::vector<Tube> bare;
  bare.reserve(spines.size());
  for (const Spine& spine : spines) bare.emplace_back(spine, 0);
  if (const auto nearest = nearest_tubes(bare, radius_digits, budget)) {
    if (nearest->distance.gap.lower <= 0) {
      throw InputError("curves " + std::to_string(nearest->indices[0] + 1) + " and " +
                       std::to_string(nearest->indices[1] + 1) +
                       " meet at t = " + to_decimal(nearest->distance.parameters[0], 8) +
                       " of the first, so they have no link type");
    }
    radius = std::min(radius, nearest->distance.gap.lower / 2);
  }
  std::vector<Polyline> result;
  for (const Spine& spine : spines) {
    const Chain chain(spine, budget);
    result.push_back(Inscriber(chain, safe_radius(chain, radius, budget) / above_root_two, budget).run());
  }
  return result;
}

Polyline polyline(const Spine& spine, const Rational& tolerance, const Budget& budget) {
  return std::move(polylines({spine}, tolerance, budget).front());
}

}  // namespace canal
