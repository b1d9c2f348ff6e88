#include <canal/surfaces/curves/detail/join.hpp>

#include <canal/core/error.hpp>
#include <canal/surfaces/curves/detail/short_numbers.hpp>

#include <algorithm>
#include <map>
#include <numeric>

namespace canal::detail {
namespace {

Span part_of(const Span& span, const Interval& s) {
  return {span.interval, span.numerator.map([&](const Polynomial& p) { return restricted(p, s); }),
          restricted(span.denominator, s)};
}

/// Sets of points that lie close together, found through a grid.
class Clusters {
 public:
  explicit Clusters(std::vector<Vec3<double>> points)
      : points_(std::move(points)), parent_(points_.size()), size_(points_.size(), 1) {
    std::iota(parent_.begin(), parent_.end(), 0);
  }

  std::size_t find(std::size_t i) {
    while (parent_[i] != i) i = parent_[i] = parent_[parent_[i]];
    return i;
  }

  /// Unites each point that is still alone with the cluster of its nearest neighbour within the reach of both.
  void gather(const std::vector<double>& reach) {
    const double side = std::max(*std::ranges::max_element(reach), 1e-200);
    const auto cell = [&](std::size_t i, int shift) {
      const Vec3<double> p = (points_[i] - points_[0]) / side;
      return std::array{std::floor(p.x) + shift % 3, std::floor(p.y) + shift / 3 % 3,
                        std::floor(p.z) + std::floor(shift / 9.0)};
    };
    std::map<std::array<double, 3>, std::vector<std::size_t>> grid;
    std::vector<std::size_t> alone;
    for (std::size_t i = 0; i < points_.size(); ++i) {
      grid[cell(i, 13)].push_back(i);
      if (size_[find(i)] == 1) alone.push_back(i);
    }
    for (const std::size_t i : alone) {
      std::vector<std::pair<double, std::size_t>> near;
      for (int shift = 0; shift < 27; ++shift) {
        const auto found = grid.find(cell(i, shift));
        if (found == grid.end()) continue;
        for (const std::size_t j : found->second) {
          const double distance = length(points_[i] - points_[j]);
          if (j != i && distance <= std::min(reach[i], reach[j])) near.emplace_back(distance, j);
        }
      }
      // Neighbours about as near as the nearest belong to the same junction.
      const double nearest = near.empty() ? 0 : std::ranges::min(near).first;
      for (const auto& [distance, j] : near) {
        if (distance <= 2 * nearest || first_) unite(i, j);
      }
    }
    first_ = false;
  }

 private:
  void unite(std::size_t i, std::size_t j) {
    if ((i = find(i)) == (j = find(j))) return;
    parent_[j] = i;
    size_[i] += size_[j];
  }

  std::vector<Vec3<double>> points_;
  std::vector<std::size_t> parent_, size_;
  bool first_ = true;
};

}  // namespace

std::vector<EdgeChain> unbranched_chains(const std::vector<EndNodes>& edges) {
  using Link = EdgeChain::Link;
  std::map<std::size_t, std::vector<Link>> leaving;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    for (const bool back : {false, true}) leaving[edges[i][back]].push_back({i, back});
  }
  std::vector<bool> used(edges.size());
  std::vector<EdgeChain> chains;
  for (std::size_t first = 0; first < edges.size(); ++first) {
    if (used[first]) continue;
    used[first] = true;
    EdgeChain chain{{{first, false}}};
    for (const int side : {1, 0}) {  // forward from its end, then backward from its start
      for (std::size_t node = edges[first][side];;) {
        const std::vector<Link>& ways = leaving[node];
        chain.branches[side] = ways.size() > 2;
        if (ways.size() != 2 || (used[ways[0].edge] && used[ways[1].edge])) break;
        const Link next = ways[used[ways[0].edge] ? 1 : 0];
        used[next.edge] = true;
        chain.links.push_back({next.edge, next.reversed == (side == 1)});
        node = edges[next.edge][!next.reversed];
      }
      std::ranges::reverse(chain.links);
    }
    chains.push_back(std::move(chain));
  }
  return chains;
}

std::vector<EndNodes> meeting_ends(const std::vector<std::array<Vec3<double>, 2>>& ends,
                                   const std::vector<double>& lengths, double gap) {
  if (ends.empty()) return {};
  std::vector<Vec3<double>> points;
  for (const auto& pair : ends) points.insert(points.end(), pair.begin(), pair.end());
  Clusters clusters(std::move(points));
  for (const double limit : {gap * 1e-6, gap}) {
    std::vector<double> reach;
    for (const double size : lengths) reach.insert(reach.end(), 2, std::min(limit, size / 4));
    clusters.gather(reach);
  }
  std::vector<EndNodes> nodes;
  for (std::size_t i = 0; i < ends.size(); ++i)
    nodes.push_back({clusters.find(2 * i), clusters.find(2 * i + 1)});
  return nodes;
}

Span reversed(const Span& span) { return part_of(span, {1, 0}); }

Spine end_to_end(std::vector<Span> spans) {
  std::vector<Rational> ends{0};
  for (const Span& span : spans) {
    const double size = std::max(rough_length(span), 1e-200);
    ends.push_back(ends.back() + decimal_near(size, size, 4));
  }
  for (std::size_t i = 0; i < spans.size(); ++i)
    spans[i].interval = {ends[i] / ends.back(), ends[i + 1] / ends.back()};
  return Spine(std::move(spans));
}

Spine trimmed(const Spine& spine, const Rational& from, const Rational& to) {
  if (from == spine.interval().lower && to == spine.interval().upper) return spine;
  // Files give a range with fewer digits than its knots, so a sliver of a span does not count.
  const Interval range{std::min(from, to), std::max(from, to)};
  const Rational sliver = spine.interval().width() / 1'000'000'000;
  std::vector<Span> spans;
  bool whole = from < to;
  for (const Span& span : spine.spans()) {
    const Interval& t = span.interval;
    const Interval kept{range.lower > t.lower + sliver ? range.lower : t.lower,
                        range.upper < t.upper - sliver ? range.upper : t.upper};
    whole = whole && kept == t;
    if (kept != t && kept.width() <= sliver) continue;
    const Interval s{(kept.lower - t.lower) / t.width(), (kept.upper - t.lower) / t.width()};
    spans.push_back(part_of(span, from < to ? s : Interval{s.upper, s.lower}));
  }
  if (whole) return spine;
  if (spans.empty()) throw InputError("its range of parameters lies outside its knots");
  if (to < from) std::ranges::reverse(spans);
  return end_to_end(std::move(spans));
}

}  // namespace canal::detail
