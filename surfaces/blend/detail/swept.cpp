// The distance between two swept solids, by branch and bound.
//
// Discs and balls are convex. So for any vector u with |u| <= 1, two parts are at least as far apart as the
// first ends before the second begins, along u. A ball reaches to u . c + sqrt(Q) with Q = R, and a disc with
// Q = R |u x n|^2 / |n|^2; and sqrt(Q) <= (Q/y + y)/2 for any y > 0. Floating point chooses u and y at the
// middle of the parts, which leaves an error of second order in their width.

#include <canal/surfaces/blend/detail/swept.hpp>

#include <canal/core/error.hpp>

#include <deque>
#include <queue>

namespace canal::detail::ringing {
namespace {

using Taylor = proximity::Model<DoubleBall>;
constexpr long taylor_order = 4;

DoubleBall exactly(double x) { return {x, 0}; }

Vec3<DoubleBall> middle_of(const Vec3<Taylor>& v) {
  return v.map([](const Taylor& f) { return f[0]; });
}
Vector midpoints(const Vec3<DoubleBall>& v) {
  return v.map([](DoubleBall x) { return x.mid; });
}

/// The discs or balls over a range of the parameter of a span.
struct SweptPart {
  SweptPart(const SweptSpan& whole, double middle_parameter, double half_width)
      : span(&whole), middle(middle_parameter), half(half_width) {
    const auto model = [&](const PolynomialOver<DoubleBall>& p) {
      return Taylor(recentred(p, exactly(middle), exactly(half)).coefficients, taylor_order);
    };
    const auto quotient = [&](const SweptSpan::Quotient& f) {
      return f.denominator.degree() < 0 ? model(f.numerator)
                                        : model(f.numerator) * reciprocal(model(f.denominator));
    };
    centre = whole.centre.map(quotient);
    square = quotient(whole.radius_squared);
    if (is_negative(square[0])) throw InputError("a squared radius is negative");
    place = midpoints(middle_of(centre));
    radius = std::sqrt(std::max(square[0].mid, 0.0));
    largest_radius = at_most(sqrt(square.range()));
    motion = at_most(centre.x.tail(1) + centre.y.tail(1) + centre.z.tail(1) + sqrt(square.range())) - radius;
    if (!whole.axis) return;
    axis = whole.axis->map(model);
    spread = square * reciprocal(dot(axis, axis));
    const double size = length(midpoints(middle_of(axis)));
    if (size > 0) normal = midpoints(middle_of(axis)) / size;
    motion += radius * std::min(2.0, at_most(axis.x.tail(1) + axis.y.tail(1) + axis.z.tail(1)) / size);
  }

  bool is_disc() const { return span->axis.has_value(); }

  /// The point of the middle disc that is nearest to p, or the centre of the middle ball.
  Vector nearest(const Vector& p) const {
    if (!is_disc()) return place;
    const Vector spoke = p - place - dot(p - place, normal) * normal;
    const double size = length(spoke);
    return place + (size > radius ? radius / size : 1) * spoke;
  }

  /// Encloses a point of the same that is near p.
  Vec3<DoubleBall> point_near(const Vector& p) const {
    if (!is_disc()) return middle_of(centre);
    const Vec3<DoubleBall> n = middle_of(axis), offset = (p - place).map(exactly);
    const Vec3<DoubleBall> spoke = offset - (dot(offset, n) / dot(n, n)) * n;
    const double room = -at_most(-sqrt(square[0]) / exactly(at_most(length(spoke)) + 0x1p-200));
    return room > 0 ? middle_of(centre) + exactly(std::min(room, 1.0)) * spoke : middle_of(centre);
  }
  DoubleBall ball_radius() const { return is_disc() ? DoubleBall(0) : sqrt(square[0]); }

  /// An upper bound on u . x over the discs, or on u . c + sqrt(R) over the balls.
  double reach(const Vector& u) const {
    Taylor height(DoubleBall(0));
    for (int k = 0; k < 3; ++k) height.add(exactly(u[k]), centre[k]);
    const auto with_root = [&](const Taylor& q) {
      const DoubleBall y = exactly(std::sqrt(std::max(q[0].mid, q[0].rad + q.tail(1).rad)) + 0x1p-200);
      Taylor sum = height;
      sum.add(1 / (2 * y), q);
      return at_most(sum.range() + y / 2);
    };
    const double of_balls = with_root(square);
    if (!is_disc()) return of_balls;
    const Vec3<Taylor> across = cross(u.map([](double x) { return Taylor(exactly(x)); }), axis);
    return std::min(of_balls, with_root(spread * dot(across, across)));
  }

  const SweptSpan* span;
  double middle, half;
  Vec3<Taylor> centre, axis;
  Taylor square, spread;  // R and R / |n|^2
  double largest_radius;
  // Estimates: the middle disc or ball, and how far the others are from it.
  Vector place, normal;
  double radius, motion;
  std::array<SweptPart*, 2> halves{};
};

/// Alternating projections, with Nesterov's momentum and a restart when the distance grows.
std::array<Vector, 2> nearest_points(const SweptPart& a, const SweptPart& b) {
  Vector x = a.nearest(b.place), before = x, y = b.nearest(x);
  if (!a.is_disc() || !b.is_disc()) return {x, y};
  for (int step = 0, run = 0; step < 300; ++step, ++run) {
    const double distance = length(y - x);
    const Vector ahead = x + (run / (run + 3.0)) * (x - before);
    before = std::exchange(x, a.nearest(b.nearest(ahead)));
    y = b.nearest(x);
    if (length(y - x) > distance) run = -1;
    if (length(x - before) < 1e-9 * distance + 1e-15 * a.radius) break;
  }
  return {x, y};
}

class GapSearch {
 public:
  GapSearch(const Swept& a, const Swept& b) {
    for (const Swept* solid : {&a, &b}) {
      for (const SweptSpan& span : *solid) parts_.emplace_back(span, 0, 1);
    }
    for (std::size_t i = 0; i < a.size(); ++i) {
      for (std::size_t j = a.size(); j < parts_.size(); ++j) add(parts_[i], parts_[j]);
    }
  }

  GapBounds run(double tolerance, double level, const Budget& budget) {
    for (long steps = std::isinf(tolerance) ? 2'000 : 50'000; !open_.empty(); --steps) {
      budget.check();
      const PartPair pair = open_.top();
      const double width = best_.upper - pair.lower;
      const bool is_narrow = std::isinf(tolerance) || width <= tolerance * scale_;
      const bool is_decided = pair.lower > level || best_.upper <= level;
      const bool splits_first = !(pair.first->motion < pair.second->motion);
      SweptPart& part = splits_first ? *pair.first : *pair.second;
      if ((is_narrow && is_decided) || width <= noise_ || steps == 0 || part.half < 0x1p-48) {
        best_.lower = pair.lower;
        break;
      }
      open_.pop();
      for (int side = 0; side < 2; ++side) {
        SweptPart*& half = part.halves[side];
        if (!half)
          half = &parts_.emplace_back(*part.span, part.middle + (side - 0.5) * part.half, part.half / 2);
        add(splits_first ? *half : *pair.first, splits_first ? *pair.second : *half);
      }
    }
    return best_;
  }

 private:
  struct PartPair {
    double lower, estimate;
    SweptPart *first, *second;

    bool operator<(const PartPair& other) const {
      return std::pair(lower, estimate) > std::pair(other.lower, other.estimate);
    }
  };

  void add(SweptPart& a, SweptPart& b) {
    const auto [x, y] = nearest_points(a, b);
    const double upper = at_most(length(b.point_near(y) - a.point_near(x)) - a.ball_radius() - b.ball_radius());
    if (upper < best_.upper) {
      best_.upper = upper;
      best_.at = std::lerp(a.span->range[0], a.span->range[1], (a.middle + 1) / 2);
      scale_ = std::max(std::abs(upper), 1e-3 * (a.radius + b.radius));
      noise_ = 1e-13 * (length(x) + length(y) + a.radius + b.radius);
    }
    const auto minus_sum = [](double p, double q) {
      return p + q == 0 && p == 0 ? 0 : -at_most(exactly(p) + exactly(q));
    };
    double lower = minus_sum(a.is_disc() ? 0 : a.largest_radius, b.is_disc() ? 0 : b.largest_radius);
    if (const double distance = length(y - x); distance > 0x1p-200) {
      const Vector u = ((1 - 0x1p-49) / distance) * (y - x);
      lower = std::max(lower, minus_sum(a.reach(u), b.reach(-u)));
    }
    if (!std::isfinite(a.motion + b.motion)) lower = -HUGE_VAL;
    if (lower <= best_.upper) open_.push({lower, upper, &a, &b});
  }

  std::deque<SweptPart> parts_;
  std::priority_queue<PartPair> open_;
  GapBounds best_{-HUGE_VAL, HUGE_VAL, 0};
  double scale_ = 0, noise_ = 0;
};

}  // namespace

GapBounds bound_gap(const Swept& a, const Swept& b, double tolerance, double level, const Budget& budget) {
  return GapSearch(a, b).run(tolerance, level, budget);
}

}  // namespace canal::detail::ringing
