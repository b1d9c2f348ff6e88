#include <canal/surfaces/clearance/distance.hpp>

#include <canal/algebra/sign.hpp>
#include <canal/core/detail/parallel.hpp>
#include <canal/core/error.hpp>
#include <canal/surfaces/clearance/detail/pair_search.hpp>
#include <canal/surfaces/clearance/detail/pipe_limits.hpp>
#include <canal/surfaces/curves/detail/spans.hpp>

#include <mutex>
#include <numeric>
#include <span>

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

Distance to_distance(const Chain& a, const Chain& b, const Nearest& nearest, long digits) {
  const auto& [s, t] = nearest.pair.value();
  const long precision = 2 * bits_for_digits(digits) + 64;
  const Sphere<Ball> p = sphere_at(a, {s.span, s.u.midpoint()}, precision),
                     q = sphere_at(b, {t.span, t.u.midpoint()}, precision);
  const Vec3<Ball> across = direction_of(q.centre - p.centre);
  return {rounded_outward(nearest.lower, nearest.upper, digits),
          {rounded(a, s, digits), rounded(b, t, digits)},
          {rounded(p.centre + p.radius * across, digits), rounded(q.centre - q.radius * across, digits)}};
}

/// A hierarchy of boxes round whole tubes.
class TubeTree {
 public:
  explicit TubeTree(const std::vector<Chain>& chains) : nodes_(2 * chains.size() - 1) {
    std::vector<std::size_t> indices(chains.size());
    std::iota(indices.begin(), indices.end(), 0);
    build(chains, 0, indices);
  }

  /// Visits the tubes after `own` that may be within `reach` of its bounds, nearer ones first. The visits may
  /// lower `reach`.
  template <class Visit>
  void visit_near(std::size_t own, const Bounds& bounds, const double& reach, const Visit& visit,
                  std::size_t node = 0) const {
    if (nodes_[node].second_child == 0) return visit(nodes_[node].last);
    std::array<std::pair<double, std::size_t>, 2> children{{{0, node + 1}, {0, nodes_[node].second_child}}};
    for (auto& [gap, child] : children) gap = least_gap(bounds, nodes_[child].bounds);
    if (children[1] < children[0]) std::swap(children[0], children[1]);
    for (const auto& [gap, child] : children) {
      if (nodes_[child].last > own && !(gap > reach)) visit_near(own, bounds, reach, visit, child);
    }
  }

 private:
  struct Node {
    Bounds bounds;
    std::size_t last = 0;          // the highest index of its tubes
    std::size_t second_child = 0;  // the first is the next node; 0 for a leaf
  };

  /// Halves the tubes across the longest side of their box.
  void build(const std::vector<Chain>& chains, std::size_t index, std::span<std::size_t> tubes) {
    Node& node = nodes_[index];
    node = {chains[tubes[0]].bounds(), *std::max_element(tubes.begin(), tubes.end())};
    if (tubes.size() == 1) return;
    for (const std::size_t i : tubes) node.bounds = join(node.bounds, chains[i].bounds());
    int axis = 0;
    for (const int other : {1, 2})
      axis = node.bounds.centre[other].rad > node.bounds.centre[axis].rad ? other : axis;
    const auto key = [&](std::size_t i) {
      const Fast x = chains[i].bounds().centre[axis];
      return std::pair(x.is_finite() ? x.mid : 0, i);
    };
    const std::size_t half = tubes.size() / 2;
    std::nth_element(tubes.begin(), tubes.begin() + static_cast<long>(half), tubes.end(),
                     [&](std::size_t i, std::size_t j) { return key(i) < key(j); });
    node.second_child = index + 2 * half;
    build(chains, index + 1, tubes.first(half));
    build(chains, node.second_child, tubes.subspan(half));
  }

  std::vector<Node> nodes_;
};

/// The nearest two tubes so far.
struct NearestPair {
  std::optional<Nearest> gap{};
  std::array<std::size_t, 2> indices{};

  double reach() const { return gap ? upper_end(Fast(gap->lower)).mid : HUGE_VAL; }

  void include(NearestPair other) {
    if (!other.gap || !other.gap->pair) return;
    const Ball lower = gap && seems_below(gap->lower, other.gap->lower) ? gap->lower : other.gap->lower;
    if (!gap || seems_below(other.gap->upper, gap->upper)) *this = std::move(other);
    gap->lower = lower;
  }
};

std::vector<Chain> solids_of(const std::vector<Tube>& tubes, const detail::NestedBudgets& budgets) {
  const auto solid = [&](std::size_t i) { return std::optional(solid_of(tubes[i], budgets.inner)); };
  std::vector<Chain> chains;
  chains.reserve(tubes.size());
  for (auto& chain : detail::parallel_map(tubes.size(), budgets.outer, solid))
    chains.push_back(std::move(*chain));
  return chains;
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
  const Chain first = solid_of(a, budget), second = solid_of(b, budget);
  return to_distance(first, second, least_gap(first, second, digits, budget), digits);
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
  std::size_t spans = 0;
  for (const Tube& tube : tubes) spans += tube.spine().spans().size();
  const std::vector<Chain> chains = solids_of(tubes, detail::divide(budget, tubes.size(), spans));
  const detail::NestedBudgets budgets = detail::divide(detail::quietly(budget), tubes.size(), spans);
  const TubeTree tree(chains);
  const bool bare = std::ranges::all_of(chains, &Chain::is_bare);
  const auto is_final = [&](const NearestPair& pair) { return bare && pair.gap && pair.gap->crossing; };
  std::mutex asking;
  const auto is_ignored = [&](std::size_t i, std::size_t j) {
    const std::lock_guard lock(asking);
    return ignore && ignore(i, j);
  };
  const auto with_later_tubes = [&](std::size_t i, NearestPair best) {
    double reach = best.reach();
    tree.visit_near(i, chains[i].bounds(), reach, [&](std::size_t j) {
      if (is_final(best) || is_ignored(i, j)) return;
      best.include({best.gap ? smaller_gap(chains[i], chains[j], *best.gap, digits, budgets.inner)
                             : least_gap(chains[i], chains[j], digits, budgets.inner),
                    {i, j}});
      reach = best.reach();
    });
    return best;
  };

  // The tubes of a round start from the same state, so threads change nothing.
  NearestPair best;
  for (std::size_t first = 0, count = 0; first + 1 < chains.size() && !is_final(best); first += count) {
    count = std::min(std::clamp<std::size_t>(first, 1, 64), chains.size() - 1 - first);
    const auto search = [&](std::size_t k) { return with_later_tubes(first + k, best); };
    for (NearestPair& found : detail::parallel_map(count, budgets.outer, search))
      best.include(std::move(found));
  }
  if (!best.gap) return std::nullopt;
  return NearestTubes{best.indices,
                      to_distance(chains[best.indices[0]], chains[best.indices[1]], *best.gap, digits)};
}

}  // namespace canal
