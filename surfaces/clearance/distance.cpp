#include <canal/surfaces/clearance/distance.hpp>

#include <canal/algebra/sign.hpp>
#include <canal/core/error.hpp>
#include <canal/surfaces/clearance/detail/pair_search.hpp>
#include <canal/surfaces/clearance/detail/pipe_limits.hpp>
#include <canal/surfaces/curves/detail/spans.hpp>

namespace canal {
namespace {

using namespace detail::proximity;
using Fast = DoubleBall;

Chain solid_of(const Tube& tube, const Budget& budget) {
  Chain chain(tube, budget);
  for (std::size_t i = 0; i < chain.size(); ++i) {
    if (is_positive(chain.bounds(i).radius) || chain.piece(i).numerator.radius.degree() < 0) continue;
    const TubeSpan span = chain.span(i);
    const auto verdict = is_nonnegative(span.radius, {0, 1}, budget);
    if (verdict.undecided()) throw BudgetError(verdict.reason());
    if (verdict.refuted())
      throw InputError("the radius changes sign near " + detail::place(span.interval, verdict.witness()));
  }
  return chain;
}

Sphere<Ball> sphere_at(const Chain& chain, const Place& place, long precision) {
  return chain.piece(place.span, precision).at(place.u, 0).value;
}

/// The unit vector, or zero where there is none.
Vec3<Ball> direction_of(const Vec3<Ball>& v) { return is_positive(length(v)) ? normalized(v) : Vec3<Ball>{}; }

Distance distance(const Chain& a, const Chain& b, long digits, const Budget& budget) {
  const Nearest nearest = least_gap(a, b, digits, budget);
  const auto& [s, t] = nearest.pair.value();
  const long precision = 2 * bits_for_digits(digits) + 64;
  const Sphere<Ball> p = sphere_at(a, {s.span, s.u.midpoint()}, precision),
                     q = sphere_at(b, {t.span, t.u.midpoint()}, precision);
  const Vec3<Ball> across = direction_of(q.centre - p.centre);
  return {rounded_outward(nearest.lower, nearest.upper, digits),
          {rounded(a, s, digits), rounded(b, t, digits)},
          {rounded(p.centre + p.radius * across, digits), rounded(q.centre - q.radius * across, digits)}};
}

/// A sphere round `point`, or the plane through it if `normal` is not zero.
struct Obstacle {
  Point point, normal;
  Algebraic radius;

  bool is_plane() const { return normal != Point{}; }
};

/// The least of side * level(m) - r, where `level` is the signed distance from the obstacle.
class OneSide {
 public:
  OneSide(const Chain& chain, Obstacle obstacle, int side, long digits)
      : chain_(chain), obstacle_(std::move(obstacle)), side_(side), least_(digits) {}

  Distance run(const Budget& budget) {
    const auto fast = [](const Ball& x) { return Fast(x); };
    const Sphere<Fast> from{to_balls(obstacle_.point, 64).map(fast)};
    const Vec3<Fast> normal = direction_of(to_balls(obstacle_.normal, 64)).map(fast);
    const Fast radius(to_ball(obstacle_.radius, 64));
    const auto estimate = [&](const Piece<Fast>& piece) {
      const auto [d, r] = piece.at(0, 0, from).value;
      return (side_ * (obstacle_.is_plane() ? dot(d, normal) : length(d) - radius) - r).mid;
    };
    const auto is_above = [&](const Piece<Fast>& part, Fast bound) {
      const auto [d, r] = part.models(fast_order, 0, from).value;
      if (obstacle_.is_plane())
        return is_positive_throughout(Fast(side_) * dot(d, constant_models(normal)) - r - bound);
      const Model<Fast> reach = Fast(side_) * (r + bound) + radius;
      if (is_negative(reach.range())) return side_ > 0;
      return (side_ > 0 || is_positive(reach.range())) &&
             is_positive_throughout(Fast(side_) * (dot(d, d) - reach * reach));
    };
    scan(chain_, {estimate, is_above, [&](std::size_t i) { return solve(i, budget); }}, least_, budget);

    const Place& place = least_.best()->places[0];
    const auto [sphere, level, outward] = look(place);
    const Rational t = rounded(chain_, place, least_.digits());
    return {rounded_outward(*least_.lower(), *least_.upper(), least_.digits()),
            {t, t},
            {rounded(sphere.centre - side_ * sphere.radius * outward, least_.digits()),
             rounded(sphere.centre - level * outward, least_.digits())}};
  }

 private:
  struct Look {
    Sphere<Ball> sphere;
    Ball level;
    Vec3<Ball> outward;
  };

  Look look(const Place& place) const {
    const long precision = place.u.precision();
    const Sphere<Ball> sphere = sphere_at(chain_, place, precision);
    const Vec3<Ball> d = sphere.centre - to_balls(obstacle_.point, precision);
    const Vec3<Ball> outward = direction_of(obstacle_.is_plane() ? to_balls(obstacle_.normal, precision) : d);
    return {sphere, obstacle_.is_plane() ? dot(d, outward) : length(d) - to_ball(obstacle_.radius, precision),
            outward};
  }

  /// The values at the ends, and where the level changes as fast as the radius.
  std::vector<Candidate> solve(std::size_t i, const Budget& budget) const {
    const TubeSpan span = chain_.span(i);
    const auto [h, e] = chain_.direction(i);
    const Vec3<Polynomial> n = obstacle_.is_plane()
                                   ? constant_polynomials(obstacle_.normal)
                                   : span.centre - span.denominator * constant_polynomials(obstacle_.point);
    Polynomial critical = e == 0 ? dot(n, h) : pow(dot(n, h), 2) - e * e * dot(n, n);
    if (critical == 0) critical = dot(n, n);  // the value is monotone, except through the sphere's centre
    std::vector<Candidate> found;
    for (RealRoot s : points_of(critical, 1, true, budget)) {
      with_enough_precision(s, 2 * least_.precision(), budget, [&](const Ball& x) {
        const Place place{i, 2 * x - 1};
        const Look seen = look(place);
        const Ball value = side_ * seen.level - seen.sphere.radius;
        // A gap that may be zero is known well enough once it is tiny.
        if (value.accuracy() < least_.precision() && x.precision() < 8 * least_.precision()) return false;
        found.push_back({ContactKind::body_body, value, {place, place}});
        return true;
      });
    }
    return found;
  }

  const Chain& chain_;
  Obstacle obstacle_;
  int side_;
  Least least_;
};

Distance distance(const Tube& tube, const Obstacle& obstacle, long digits, const Budget& budget) {
  const Chain chain = solid_of(tube, budget);
  Distance outside = OneSide(chain, obstacle, 1, digits).run(budget);
  if (outside.gap.lower >= 0) return outside;
  Distance inside = OneSide(chain, obstacle, -1, digits).run(budget);
  if (inside.gap.upper > outside.gap.upper) std::swap(inside, outside);
  outside.gap.lower = std::max(outside.gap.lower, inside.gap.lower);
  return outside;
}

}  // namespace

Distance distance(const Tube& a, const Tube& b, long digits, const Budget& budget) {
  return distance(solid_of(a, budget), solid_of(b, budget), digits, budget);
}

Distance distance_to_sphere(const Tube& tube, const Point& centre, const Algebraic& radius, long digits,
                            const Budget& budget) {
  return distance(tube, Obstacle{centre, {}, abs(radius)}, digits, budget);
}

Distance distance_to_plane(const Tube& tube, const Point& point, const Point& normal, long digits,
                           const Budget& budget) {
  if (normal == Point{}) throw InputError("the normal of a plane must not be zero");
  return distance(tube, Obstacle{point, normal, 0}, digits, budget);
}

std::optional<NearestTubes> nearest_tubes(const std::vector<Tube>& tubes, long digits, const Budget& budget,
                                          const std::function<bool(std::size_t, std::size_t)>& ignore) {
  if (tubes.size() < 2) return std::nullopt;
  std::vector<Chain> chains;
  chains.reserve(tubes.size());
  for (const Tube& tube : tubes) chains.push_back(solid_of(tube, budget));
  std::vector<std::pair<double, std::array<std::size_t, 2>>> pairs;
  for (std::size_t i = 0; i < chains.size(); ++i) {
    budget.check();
    for (std::size_t j = i + 1; j < chains.size(); ++j)
      pairs.push_back({least_gap(chains[i].bounds(), chains[j].bounds()), {i, j}});
  }
  std::ranges::sort(pairs);
  const bool bare = std::ranges::all_of(chains, &Chain::is_bare);

  std::optional<NearestTubes> nearest;
  for (const auto& [bound, pair] : pairs) {
    if (nearest && std::isfinite(bound) && Rational::from_double(bound) > nearest->distance.gap.upper) break;
    if (ignore && ignore(pair[0], pair[1])) continue;
    NearestTubes next{pair, distance(chains[pair[0]], chains[pair[1]], digits, budget)};
    const Rational lower =
        nearest ? std::min(nearest->distance.gap.lower, next.distance.gap.lower) : next.distance.gap.lower;
    if (!nearest || next.distance.gap.upper < nearest->distance.gap.upper) nearest = std::move(next);
    nearest->distance.gap.lower = lower;
    if (bare && nearest->distance.gap.upper == 0) break;
  }
  return nearest;
}

}  // namespace canal
