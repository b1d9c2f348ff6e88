#include <canal/surfaces/contour/rational_contour.hpp>

#include <canal/algebra/sign.hpp>
#include <canal/core/detail/parallel.hpp>
#include <canal/core/error.hpp>
#include <canal/surfaces/contour/detail/span_directions.hpp>
#include <canal/surfaces/contour/detail/turning.hpp>
#include <canal/surfaces/curves/detail/spans.hpp>

namespace canal {
namespace {

using namespace detail::contour;
using detail::place;
using Tracks = std::vector<Track>;

/// Keeps the branch whose normal moves least. Such a contour winds little round the tube, which is what
/// [Bizzarri 2014, Remark 4.17] asks of the shortest one.
class SteadiestBranch {
 public:
  /// Requires a contour that is rational if it is real at all.
  void offer(const Hodographs& spans, const Direction& direction, const Budget& budget) {
    Tracks tracks;
    for (const Hodograph& span : spans) {
      budget.check();
      Track track{SpanNormals::make(span, direction)};
      if (!track.normals) return;
      if (!tracks.empty()) {
        const Vec3<double> end = tracks.back().at(1);
        track.branch = length(Track{track.normals, 1}.at(0) - end) < length(track.at(0) - end);
      }
      tracks.push_back(std::move(track));
    }
    offer(tracks);
    for (Track& track : tracks) track.branch = 1 - track.branch;
    offer(tracks);
  }

  /// Empty if none was real.
  Tracks best;

 private:
  void offer(const Tracks& tracks) {
    constexpr int samples = 12;
    double travel = 0;
    for (const Track& track : tracks) {
      Vec3<double> last = track.at(0);
      for (int i = 1; i <= samples; ++i) {
        const Vec3<double> next = track.at(static_cast<double>(i) / samples);
        travel += length(next - std::exchange(last, next));
      }
    }
    if (!best.empty() && travel > least_ - 1e-9) return;  // rounding must not break a tie
    best = tracks;
    least_ = travel;
  }

  double least_ = 0;
};

/// A few directions of a family. Where only a part of it has real contours, that part holds the directions
/// which are orthogonal to the spine.
std::vector<SurdVector> samples_of(const Locus& family, const Hodographs& spans, const Budget& budget) {
  const auto tangent = [&](const Hodograph& span, const Rational& s) {
    return span.tangent.map([&](const Polynomial& p) { return p(s); });
  };
  const Form axes = scalar_form(1);
  std::vector<Point> normals{tangent(spans.front(), 0), tangent(spans.back(), 1)};
  if (!family.forms.empty()) {
    normals = {axes[2],
               family.forms[0][0]};  // a plane through the x axis meets the cone, or else its polar does
  } else if (spans.front().degree() > 1) {
    normals.push_back(tangent(spans.front(), Rational(1, 2)));
  }
  Components parts;
  for (const Point& normal : normals) {
    Locus section = family;
    section.normals.push_back(normal);
    parts.add(std::move(section), budget);
  }
  if (parts.axes.empty()) {
    for (const Point& axis : axes) parts.add({{parts.families.at(0).normals.at(0), axis}}, budget);
  }
  return std::move(parts.axes);
}

Tracks steadiest(const Components& parts, const Hodographs& spans, const Budget& budget) {
  SteadiestBranch choice;
  for (const Locus& family : parts.families) {
    for (const SurdVector& v : samples_of(family, spans, budget))
      choice.offer(spans, DirectionData::found(v), budget);
  }
  for (const SurdVector& v : parts.axes) choice.offer(spans, DirectionData::found(v), budget);
  return std::move(choice.best);
}

std::string stretch_of(const Interval& span) { return "from " + place(span, 0) + " to " + place(span, 1); }

/// Throws an InputError that says why not.
void require_rational(const Hodograph& span, const Interval& interval, const Point& v, const Budget& budget) {
  const ContourTerms<Polynomial> terms = contour_terms(span, v);
  if (terms.weight == 0)
    throw InputError("there is no contour " + stretch_of(interval) + ": the spine runs along the direction");
  if (monic_square_root(terms.discriminant)) return;
  if (const auto real = is_nonnegative(terms.discriminant, {0, 1}, budget); real.refuted())
    throw InputError("the contour for this direction is not real at " + place(interval, real.witness()));
  throw InputError("the contour for this direction is not rational " + stretch_of(interval) +
                   ": |m'|^2 - r'^2 - (m'.v)^2 is not a square");
}

}  // namespace

RationalContour::RationalContour(Tube tube, const Budget& budget) : tube_(std::move(tube)) {
  const Hodographs spans = real_hodographs(tube_, budget);
  const SpanDirections common = common_directions(tube_, spans, budget);
  Tracks tracks = steadiest(common.parts, spans, budget);
  if (tracks.empty()) {
    has_one_direction_ = false;
    tracks.resize(spans.size());
    detail::parallel_for(spans.size(), budget, [&](std::size_t i) {
      const Interval& interval = tube_.spine().spans()[i].interval;
      const SpanDirections own = spans.size() == 1 ? common : span_directions(spans[i], interval, budget);
      if (own.empty())
        throw InputError("no direction has a rational contour " + stretch_of(interval) + ": " + own.obstacle);
      tracks[i] = steadiest(own.parts, {spans[i]}, budget).at(0);
    });
  }
  tracks_ = std::make_shared<const Tracks>(std::move(tracks));
}

RationalContour::RationalContour(Tube tube, const Direction& direction, const Budget& budget)
    : tube_(std::move(tube)) {
  const Hodographs spans = real_hodographs(tube_, budget);
  if (!DirectionData::is_proved_for(direction, spans)) {
    for (std::size_t i = 0; i < spans.size(); ++i)
      require_rational(spans[i], tube_.spine().spans()[i].interval, direction.vector(), budget);
  }
  SteadiestBranch choice;
  choice.offer(spans, direction, budget);
  tracks_ = std::make_shared<const Tracks>(std::move(choice.best));
}

const Direction& RationalContour::direction(std::size_t span) const {
  return tracks_->at(span).normals->direction();
}

Curve RationalContour::normal(std::size_t span) const {
  const Track& track = tracks_->at(span);
  const detail::Homogeneous<Polynomial>& q = track.normals->exact(track.branch);
  return q.point.map([&](const Polynomial& p) {
    return in_spine_parameter({p, q.weight}, tube_.spine().spans()[span].interval);
  });
}

Curve RationalContour::curve(std::size_t span) const {
  const auto [spine, radius] = span_formulas(tube_, span);
  return spine + radius * normal(span);
}

RationalContour RationalContour::other_branch() const {
  Tracks tracks = *tracks_;
  for (Track& track : tracks) track.branch = 1 - track.branch;
  RationalContour other = *this;
  other.tracks_ = std::make_shared<const Tracks>(std::move(tracks));
  return other;
}

RationalContour RationalContour::shifted(const std::vector<RationalFunction>& f) const {
  if (!has_one_direction_) throw InputError("a silhouette needs one direction for all spans");
  std::vector<Span> spans = tube_.spine().spans();
  if (f.size() != spans.size()) throw InputError("a shift needs one function for each span");
  const Curve v = direction().vector().map([](const Algebraic& x) { return RationalFunction(x); });
  std::vector<RationalFunction> radii(spans.size());
  for (std::size_t i = 0; i < spans.size(); ++i) {
    spans[i] = detail::to_span(spans[i].curve() + restricted(f[i], spans[i].interval) * v, spans[i].interval);
    radii[i] = tube_.span_radius(i);
  }
  RationalContour member = *this;
  const Spine spine(std::move(spans));
  member.tube_ = tube_.radius_formula() ? Tube(spine, *tube_.radius_formula())
                                        : Tube::with_span_radii(spine, std::move(radii));
  return member;
}

CanalSurface RationalContour::surface(const Budget& budget) const {
  return {tube_, std::make_shared<const Turning>(*this, budget), budget};
}

}  // namespace canal
