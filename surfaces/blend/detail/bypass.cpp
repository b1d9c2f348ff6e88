#include <canal/surfaces/blend/detail/bypass.hpp>

#include <canal/core/error.hpp>
#include <canal/surfaces/blend/detail/obstacle_gap.hpp>
#include <canal/surfaces/blend/detail/swept.hpp>
#include <canal/surfaces/curves/detail/short_numbers.hpp>

#include <numbers>

namespace canal::detail::blending {
namespace {

using Shift = Vec3<double>;

constexpr int blend_links = 64;

struct Bead {
  Vec3<double> centre;
  double radius = 0;
};

/// The spheres between two.
using Link = std::array<Bead, 2>;

/// The gap between the spheres whose centres are nearest.
double link_gap(const Link& a, const Link& b) {
  const Shift u = a[1].centre - a[0].centre, v = b[1].centre - b[0].centre, w = a[0].centre - b[0].centre;
  const auto ratio = [](double x, double y) { return y > 0 ? std::clamp(x / y, 0.0, 1.0) : 0; };
  const double uu = dot(u, u), uv = dot(u, v), vv = dot(v, v), uw = dot(u, w), vw = dot(v, w);
  const double t = ratio(uv * ratio(uv * vw - vv * uw, uu * vv - uv * uv) + vw, vv), s = ratio(uv * t - uw, uu);
  return length(w + s * u - t * v) - std::lerp(a[0].radius, a[1].radius, s) -
         std::lerp(b[0].radius, b[1].radius, t);
}

/// A disc stands here for the ball of its radius.
std::vector<Link> links_of(const std::vector<BlendObstacle>& obstacles, const Point& origin) {
  std::vector<Link> links;
  for (const BlendObstacle& obstacle : obstacles) {
    const ringing::Swept spans = ringing::to_swept(obstacle, origin);
    const int steps =
        std::holds_alternative<SolidSphere>(obstacle) ? 1 : std::max(4, 64 / static_cast<int>(spans.size()));
    for (const ringing::SweptSpan& span : spans) {
      const auto bead = [&](int i) {
        const proximity::DoubleBall s{2.0 * i / steps - 1, 0};
        const auto value = [&](const ringing::SweptSpan::Quotient& f) {
          return f.numerator(s).mid / (f.denominator.degree() < 0 ? 1 : f.denominator(s).mid);
        };
        return Bead{span.centre.map(value), std::sqrt(std::max(value(span.radius_squared), 0.0))};
      };
      for (int i = 0; i < steps; ++i) links.push_back({bead(i), bead(i + 1)});
    }
  }
  return links;
}

/// The spine moves by height * heading at the bead of that index.
struct Hump {
  int index;
  std::size_t heading;
  double height = 0;
};

class BypassSearch {
 public:
  BypassSearch(const Arcs<double>& arcs, const Point& origin, const BlendOptions& options)
      : links_(links_of(options.obstacles, origin)),
        margin_(to_double(options.margin)),
        budget_(options.budget) {
    auto arc = arcs.begin();
    for (int i = 0; i <= blend_links; ++i) {
      const double t = static_cast<double>(i) / blend_links;
      while (t > to_double(arc->interval.upper)) ++arc;
      const auto value = [&](const PolynomialOver<double>& p) { return p(t); };
      beads_.push_back({arc->centre.map(value), std::sqrt(arc->radius_squared()(t))});
      if (i > 0) length_ += length(beads_[i].centre - beads_[i - 1].centre);
    }
    for (int i = 0; i < blend_links; ++i) {
      const double gap = gap_of({beads_[i], beads_[i + 1]});
      if (gap < least_gap_) std::tie(least_gap_, worst_) = std::pair(gap, i);
    }
  }

  bool seems_clear() const { return least_gap_ > margin_; }

  /// Directions round the spine, where it is most in the way.
  std::vector<Shift> free_headings() const {
    const Shift tangent = normalized(beads_[worst_ + 1].centre - beads_[worst_].centre);
    const Shift axis = std::abs(tangent.z) < 0.9 ? Shift{0, 0, 1} : Shift{0, 1, 0};
    const Shift side = normalized(cross(axis, tangent)), up = cross(tangent, side);
    std::vector<Shift> headings;
    for (const int twelfths : {0, 3, 1, 2, 4, 5}) {
      const double angle = twelfths * std::numbers::pi / 6;
      headings.push_back(std::cos(angle) * side + std::sin(angle) * up);
    }
    return headings;
  }

  /// One hump if that will do, and otherwise two. Their heights have a sign.
  std::vector<Hump> run(std::vector<Shift> headings, int attempt) {
    headings_ = std::move(headings);
    const double radius = std::max(beads_[worst_].radius, length_ / 100);
    const double at_ends = std::min(gap_of({beads_[0], beads_[0]}), gap_of({beads_.back(), beads_.back()}));
    room_ = margin_ + std::min(radius / 10 * std::pow(3, attempt), (at_ends - margin_) * (attempt + 2) / 5);
    lowest_ = std::max(room_ - least_gap_, radius / 100);
    double widest = 0;
    for (const Link& link : links_) widest = std::max(widest, link[0].radius);
    highest_ = 2 * (length_ + widest + room_ + radius);

    const std::array places{32, 24, 40, 16, 48, 8, 56};
    for (const int index : places) add_singles(index);
    add_singles(std::clamp(worst_, 2, blend_links - 2));
    if (!best_.empty()) return best_;
    for (const int first : places) {
      for (const int second : places) {
        if (first + 16 <= second) add_pairs(first, second);
      }
    }
    return best_;
  }

 private:
  double gap_of(const Link& link) const {
    double least = HUGE_VAL;
    for (const Link& other : links_) least = std::min(least, link_gap(link, other));
    return least;
  }

  void add_singles(int index) {
    for (std::size_t heading = 0; heading < headings_.size(); ++heading) {
      for (const double side : {1, -1}) raise({{index, heading, side}});
    }
  }

  void add_pairs(int first, int second) {
    for (std::size_t heading = 0; heading < headings_.size(); ++heading) {
      for (const double side : {1, -1}) {
        for (const double ratio : {1.0, -1.0, 0.5, 2.0, -0.5, -2.0})
          raise({{first, heading, side}, {second, heading, side * ratio}});
      }
    }
  }

  /// Scales the humps up until they clear the obstacles, or bend more than the best so far.
  void raise(std::vector<Hump> humps) {
    budget_.check();
    std::vector<Shift> profile(beads_.size());
    double bending = 0;
    for (std::size_t k = 0; k <= humps.size(); ++k) {
      const auto shift = [&](std::size_t i) { return humps[i].height * headings_[humps[i].heading]; };
      const int first = k > 0 ? humps[k - 1].index : 0, last = k < humps.size() ? humps[k].index : blend_links;
      const Shift start = k > 0 ? shift(k - 1) : Shift{},
                  step = (k < humps.size() ? shift(k) : Shift{}) - start;
      bending += dot(step, step) / std::pow(last - first, 3);
      for (int i = first; i <= last; ++i) {
        const double s = static_cast<double>(i - first) / (last - first);
        profile[i] = start + s * s * (3 - 2 * s) * step;
      }
    }
    for (double scale = lowest_; scale < highest_ && bending * scale * scale < 0.99 * least_bending_;
         scale *= 1.06) {
      if (!clears(profile, scale)) continue;
      const double cost = bending * scale * scale * (seems_folded(profile, scale) ? 16 : 1);
      if (cost >= least_bending_) return;
      for (Hump& hump : humps) hump.height *= scale;
      best_ = std::move(humps);
      least_bending_ = cost;
      return;
    }
  }

  bool seems_folded(const std::vector<Shift>& profile, double scale) const {
    const auto step = [&](int i) {
      return beads_[i + 1].centre - beads_[i].centre + scale * (profile[i + 1] - profile[i]);
    };
    for (int i = 1; i < blend_links; ++i) {
      const Shift before = step(i - 1), after = step(i);
      if (angle_between(before, after) * beads_[i].radius > 0.4 * (length(before) + length(after))) return true;
    }
    return false;
  }

  bool clears(const std::vector<Shift>& profile, double scale) {
    const auto moved = [&](int i) {
      return Link{Bead{beads_[i].centre + scale * profile[i], beads_[i].radius},
                  Bead{beads_[i + 1].centre + scale * profile[i + 1], beads_[i + 1].radius}};
    };
    if (link_gap(moved(hit_.first), links_[hit_.second]) <= room_) return false;  // most fail as the last did
    budget_.check();
    for (int step = 0; step < blend_links; ++step) {
      const int i = (worst_ + step) % blend_links;
      const Link link = moved(i);
      for (std::size_t j = 0; j < links_.size(); ++j) {
        if (link_gap(link, links_[j]) > room_) continue;
        hit_ = {i, j};
        return false;
      }
    }
    return true;
  }

  std::vector<Link> links_;  // of the obstacles
  std::vector<Bead> beads_;  // of the blend, at equal steps of t
  double margin_;
  const Budget& budget_;
  double length_ = 0, least_gap_ = HUGE_VAL;
  int worst_ = 0;  // the link with that gap

  std::vector<Shift> headings_;
  double room_ = 0, lowest_ = 0, highest_ = 0, least_bending_ = HUGE_VAL;
  std::pair<int, std::size_t> hit_{};
  std::vector<Hump> best_;
};

}  // namespace

void require_free_ends(const SphereEnd& from, const SphereEnd& to, const BlendOptions& options) {
  for (std::size_t i = 0; i < options.obstacles.size(); ++i) {
    for (const SphereEnd* end : {&from, &to}) {
      const SolidSphere ball{end->centre, end->radius};
      if (obstacle_gap(ball, options.obstacles[i], options.margin, options.budget).lower > options.margin)
        continue;
      throw InputError("obstacle " + std::to_string(i + 1) +
                       (options.margin == 0 ? " meets" : " is within the margin of") + " the sphere at the " +
                       (end == &from ? "start" : "end") + " of the blend, which cannot move");
    }
  }
}

std::optional<std::vector<Displacement>> find_bypass(const Arcs<double>& arcs, const Point& origin,
                                                     const std::vector<Point>& along,
                                                     const BlendOptions& options, int attempt) {
  BypassSearch search(arcs, origin, options);
  std::vector<Displacement> knots;
  if (attempt == 0 && search.seems_clear()) return knots;
  std::vector<Point> vectors = along;
  if (along.empty()) {
    for (const Shift& heading : search.free_headings())
      vectors.push_back(heading.map([](double x) { return Algebraic(decimal_near(x, 1, 3)); }));
  }
  std::vector<Shift> headings(vectors.size());
  std::ranges::transform(vectors, headings.begin(), [](const Point& v) { return normalized(approximate(v)); });
  for (const Hump& hump : search.run(std::move(headings), attempt)) {
    const Point& v = vectors[hump.heading];
    const double factor = hump.height / length(approximate(v));
    knots.push_back(
        {Rational(hump.index, blend_links), Algebraic(decimal_near(factor, std::abs(factor), 4)) * v});
  }
  return knots.empty() ? std::nullopt : std::optional(std::move(knots));
}

Arcs<Algebraic> displaced(const Arcs<Algebraic>& arcs, std::vector<Displacement> knots) {
  if (knots.empty()) return arcs;
  knots.insert(knots.begin(), {0, {}});
  knots.push_back({1, {}});
  Arcs<Algebraic> result;
  for (std::size_t k = 1; k < knots.size(); ++k) {
    const Displacement &first = knots[k - 1], &last = knots[k];
    const Polynomial s = (Polynomial::variable() - first.at) / (last.at - first.at), ramp = s * s * (3 - 2 * s);
    for (Arc<Algebraic> arc : arcs) {
      arc.interval = {std::max(arc.interval.lower, first.at), std::min(arc.interval.upper, last.at)};
      if (arc.interval.width() <= 0) continue;
      for (int axis = 0; axis < 3; ++axis) {
        const Polynomial shift = first.by[axis] + (last.by[axis] - first.by[axis]) * ramp;
        arc.centre[axis] = arc.centre[axis] + PolynomialOver<Algebraic>{shift.coefficients()};
      }
      result.push_back(std::move(arc));
    }
  }
  return result;
}

}  // namespace canal::detail::blending
