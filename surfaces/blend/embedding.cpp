// Self-intersection of polynomial spheres (m, R) whose coefficients are too long for exact elimination.
//
// The surface is regular and embedded if each circle t lies outside each other sphere s. With D = m(s) - m(t),
// the least value of |x - m(s)|^2 - R(s) on that circle is
//     |D|^2 - (R(s) - R) + R' m' . D / |m'|^2 - sqrt(4 R |m'|^2 - R'^2) |m' x D| / |m'|^2.
// For near s it is divided by (s - t)^2: then the mean of m' between t and s stands for the first D, and
// weighted means of m''/2 and R''/2, as in Taylor's remainder, for the other differences.

#include <canal/surfaces/blend/blend.hpp>

#include <canal/algebra/detail/enclose.hpp>
#include <canal/core/error.hpp>
#include <canal/surfaces/blend/detail/ring_embedding.hpp>
#include <canal/surfaces/clearance/detail/double_ball.hpp>

namespace canal {
namespace detail::blending {
namespace {

using Bound = proximity::DoubleBall;

/// (m, R) on a span, in a parameter from 0 to 1.
struct SphereSpan {
  Interval interval;
  std::array<Polynomial, 4> functions;
};

/// Encloses m and R and their first two derivatives in t, over a part of a span or at a point.
struct SphereCell {
  double t = 0;
  std::array<Vec3<Bound>, 3> centre{};
  std::array<Bound, 3> square{};

  Bound least_power(const Vec3<Bound>& first, const Vec3<Bound>& step, Bound growth) const {
    const Vec3<Bound>& tangent = centre[1];
    const Bound speed = dot(tangent, tangent), real = 4 * square[0] * speed - square[1] * square[1];
    return dot(first, first) - growth +
           (square[1] * dot(tangent, step) - sqrt(real) * length(cross(tangent, step))) / speed;
  }
  Bound power_in(const SphereCell& other) const {
    const Vec3<Bound> step = other.centre[0] - centre[0];
    return least_power(step, step, other.square[0] - square[0]);
  }
  /// The limit as s tends to t. The surface folds where this is not positive.
  Bound own_power() const { return least_power(centre[1], centre[2] / Bound(2), square[2] / 2); }
};

/// The means between a t in one cell and an s that is n equal cells away. Of n equal parts of the way, each
/// lies within two neighbouring cells, and part k has the weight (2 (n - k) - 1) / n^2 in the remainder.
class TaylorMeans {
 public:
  void add_part(const SphereCell& a, const SphereCell& b) {
    ++parts_;
    const auto add = [](Bound x, Bound& plain, Bound& weighted) {
      weighted = weighted + 2 * plain + x;
      plain = plain + x;
    };
    for (int axis = 0; axis < 3; ++axis) {
      tangent_[axis] = tangent_[axis] + hull(a.centre[1][axis], b.centre[1][axis]);
      add(hull(a.centre[2][axis], b.centre[2][axis]), plain_bend_[axis], bend_[axis]);
    }
    add(hull(a.square[2], b.square[2]), plain_growth_, growth_);
  }
  Bound power_of(const SphereCell& circles) const {
    const Bound mean = 1 / Bound(parts_), half = mean * mean / 2;
    return circles.least_power(mean * tangent_, half * bend_, half * growth_);
  }

 private:
  int parts_ = 0;
  Vec3<Bound> tangent_, plain_bend_, bend_;
  Bound plain_growth_, growth_;
};

class SphereScan {
 public:
  SphereScan(const std::vector<SphereSpan>& spans, const Budget& budget) : spans_(spans), budget_(budget) {
    for (int axis = 0; axis < 3; ++axis) origin_[axis] = spans[0].functions[axis][0];
  }

  Verdict<SelfIntersection> run() const {
    for (const int count : {64, 256, 1024, 2048}) {
      if (all_outside(cells(count, false))) return Proved{};
      if (const auto contact = find_contact(cells(std::min(count, 1024), true)))
        return Refuted<SelfIntersection>{{*contact}};
    }
    return Undecided{"it comes very near to doing so"};
  }

 private:
  /// So many equal parts of [0, 1], or their middles. Requires that spans end at multiples of 1/64.
  std::vector<SphereCell> cells(int count, bool middles) const {
    std::vector<SphereCell> list;
    for (const auto& [interval, functions] : spans_) {
      const std::size_t first = list.size();
      const int parts = static_cast<int>(floor(count * interval.width()).to_long());
      list.resize(first + parts);
      const Bound half = 1 / Bound(2 * parts);
      const double start = to_double(interval.lower), width = to_double(interval.width());
      for (int axis = 0; axis < 4; ++axis) {
        auto p = to_balls(axis < 3 ? functions[axis] - origin_[axis] : functions[axis], 128);
        for (int order = 0; order < 3; ++order, p = Ball(1 / interval.width(), 128) * derivative(p)) {
          const auto fast = p.map([](const Ball& c) { return Bound(c); });
          for (int i = 0; i < parts; ++i) {
            const Bound middle = (2 * i + 1) * half;
            SphereCell& cell = list[first + i];
            cell.t = start + width * middle.mid;
            const PolynomialOver<Bound> local = restricted(fast, middle, half);
            Bound value = local[0];
            for (long k = 1; k <= local.degree() && !middles; ++k) widen(value, local[k]);
            (axis < 3 ? cell.centre[order][axis] : cell.square[order]) = value;
          }
        }
      }
    }
    return list;
  }

  bool all_outside(const std::vector<SphereCell>& list) const {
    for (long i = 0; i < std::ssize(list); ++i) {
      budget_.check();
      if (!is_positive(list[i].own_power())) return false;
      for (const long step : {1, -1}) {
        TaylorMeans means;
        for (long j = i + step; j >= 0 && j < std::ssize(list); j += step) {
          means.add_part(list[j - step], list[j]);
          if (!is_positive(list[i].power_in(list[j])) && !is_positive(means.power_of(list[i]))) return false;
        }
      }
    }
    return true;
  }

  std::optional<Contact> find_contact(const std::vector<SphereCell>& points) const {
    for (const SphereCell& here : points) {
      if (is_negative(here.own_power())) return contact(ContactKind::curvature, here, here, here.centre[2]);
    }
    for (const SphereCell& here : points) {
      budget_.check();
      for (const SphereCell& there : points) {
        if (is_negative(here.power_in(there)))
          return contact(ContactKind::body_body, here, there, there.centre[0] - here.centre[0]);
      }
    }
    return std::nullopt;
  }

  /// At the point of the circle `here` that lies furthest in that direction.
  Contact contact(ContactKind kind, const SphereCell& here, const SphereCell& there,
                  const Vec3<Bound>& towards) const {
    const Vec3<Bound>&tangent = here.centre[1], side = cross(cross(tangent, towards), tangent);
    const Bound back = here.square[1] / (2 * dot(tangent, tangent));
    Vec3<Bound> point = here.centre[0] - back * tangent;
    if (is_positive(length(side)))
      point = point + sqrt(here.square[0] - back * here.square[1] / 2) * normalized(side);
    Contact result{kind, {Rational::from_decimal(here.t), Rational::from_decimal(there.t)}, {}};
    for (int axis = 0; axis < 3; ++axis)
      result.point[axis] = Rational::from_decimal(point[axis].mid + to_double(origin_[axis]));
    return result;
  }

  const std::vector<SphereSpan>& spans_;
  const Budget& budget_;
  Point origin_;
};

}  // namespace
}  // namespace detail::blending

Verdict<SelfIntersection> is_embedded(const Blend& blend, const Budget& budget) try {
  if (blend.method == BlendMethod::ringed) {
    const auto t =
        detail::ringing::where_discs_may_meet(std::get<RingedSurface>(blend.surface).spans(), budget);
    if (!t) return Proved{};
    return Undecided{"the disc near t = " + to_decimal(Rational::from_double(*t), 3) +
                     " meets another, or is too near to tell"};
  }
  std::vector<detail::blending::SphereSpan> spans;
  if (const auto* canal = std::get_if<CanalSurface>(&blend.surface)) {
    if (blend.method != BlendMethod::mph) return is_embedded(canal->tube(), TubeEnds::open, budget);
    for (std::size_t i = 0; i < canal->tube().spine().spans().size(); ++i) {
      const TubeSpan span = canal->tube().span(i);
      spans.push_back(
          {span.interval, {span.centre.x, span.centre.y, span.centre.z, span.radius * span.radius}});
    }
  } else {
    for (const Rings& rings : std::get<RingedSurface>(blend.surface).spans()) {
      if (!rings.spheres) return Undecided{"its circles have no spheres"};
      const auto local = [&](const RationalFunction& f) { return restricted(f.numerator(), rings.interval); };
      const Vec3<Polynomial> m = rings.spheres->spine.map(local);
      spans.push_back({rings.interval, {m.x, m.y, m.z, local(rings.spheres->radius_squared)}});
    }
  }
  if (!std::ranges::all_of(spans, [](const auto& span) { return (64 * span.interval.width()).is_integer(); }))
    return Undecided{"its spans are not those that blend() makes"};
  return detail::blending::SphereScan(spans, budget).run();
} catch (const BudgetError& error) {
  return Undecided{error.what()};
}

}  // namespace canal
