#include <canal/surfaces/offsets/detail/strips.hpp>

#include <canal/algebra/bernstein.hpp>

namespace canal::detail::offsets {
namespace {

constexpr int highest_net_degree = 25;
constexpr std::size_t most_strips = 2048;

/// The sum of factors[i] * nodes[i], line by line.
Lines blend_lines(const std::vector<Lines>& nodes, const std::vector<double>& factors) {
  Lines sum(nodes[0].size());
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    for (std::size_t k = 0; k < sum.size(); ++k) {
      for (const int c : {0, 1}) sum[k][c] += factors[i] * nodes[i][k][c];
    }
  }
  return sum;
}

class Follower {
 public:
  Follower(const ParameterRange& range, const Guide& guide, int degree, const Budget& budget)
      : range_(range), guide_(guide), degree_(degree), budget_(budget) {}

  /// Empty if it takes more than `most` pieces.
  std::optional<Cover> run(std::size_t most) && {
    most_ = most;
    if (guide_.from > 0) cover_.gaps.push_back(part(0, guide_.from));
    if (!add(guide_.from, guide_.to)) return std::nullopt;
    if (guide_.to < 1) cover_.gaps.push_back(part(guide_.to, 1));
    return std::move(cover_);
  }

 private:
  ParameterRange part(double from, double to) const {
    const auto at = [&](double x) {
      const Rational s = Rational::from_double(x);
      return std::array{(1 - s) * range_.from[0] + s * range_.to[0],
                        (1 - s) * range_.from[1] + s * range_.to[1]};
    };
    return {at(from), at(to)};
  }

  /// The Bezier control points of the curves through the guide's lines at equal steps.
  std::vector<Lines> interpolate(double from, double to, int degree) const {
    std::vector<Lines> nodes;
    nodes.reserve(degree + 1);
    for (int i = 0; i <= degree; ++i) {
      Lines lines = guide_.lines(std::lerp(from, to, static_cast<double>(i) / degree));
      if (i > 0 && lines.back()[0] * nodes.back().back()[0] + lines.back()[1] * nodes.back().back()[1] < 0) {
        lines = blend_lines({lines}, {-1});
      }
      nodes.push_back(std::move(lines));
    }
    if (degree == 1) return nodes;
    // Differences from a node keep a constant coordinate exactly constant.
    const auto inner = [&](std::vector<double> factors) {
      std::vector<Lines> steps;
      steps.reserve(nodes.size() + 1);
      for (const Lines& node : nodes) steps.push_back(blend_lines({node, nodes[0]}, {1, -1}));
      steps.push_back(nodes[0]);
      factors.push_back(1);
      return blend_lines(steps, factors);
    };
    if (degree == 2) return {nodes[0], inner({0, 2, -0.5}), nodes[2]};
    return {nodes[0], inner({0, 3, -1.5, 1.0 / 3}), inner({0, -1.5, 3, -5.0 / 6}), nodes[3]};
  }

  bool fits(const std::vector<Lines>& controls, double from, double to) const {
    constexpr int samples = 24;
    const int n = static_cast<int>(controls.size()) - 1;
    for (int i = 0; i < samples; ++i) {
      const double s = (i + 0.5) / samples;
      std::vector<double> basis = binomials<double>(n);
      for (int k = 0; k <= n; ++k) basis[k] *= std::pow(s, k) * std::pow(1 - s, n - k);
      const Lines lines = blend_lines(controls, basis);
      for (std::size_t k = 1; k < lines.size(); ++k) {
        if (!(lines[k - 1][0] * lines[k][1] > lines[k - 1][1] * lines[k][0])) return false;
      }
      if (!guide_.fits(std::lerp(from, to, s), lines)) return false;
    }
    return true;
  }

  bool add_strips(double from, double to) {
    const std::array base{from == 0 ? guide_.base[0] : std::nullopt, to == 1 ? guide_.base[1] : std::nullopt};
    if (base[0] && base[1]) return false;
    const int degree = base[0] || base[1] ? std::max(degree_, 2) : degree_;
    std::vector<Lines> controls = interpolate(from, to, degree);
    if (base[0]) guide_.aim(0, (to - from) / degree, controls[1]);
    if (base[1]) {
      // aim() takes the guide's own sign of the lines at that end.
      const Direction own = guide_.lines(1)[0], &here = controls.back()[0];
      if (own[0] * here[0] + own[1] * here[1] < 0) {
        for (Lines& lines : controls) lines = blend_lines({lines}, {-1});
      }
      guide_.aim(1, (from - to) / degree, controls[degree - 1]);
    }
    if (!fits(controls, from, to)) return false;
    for (std::size_t k = 1; k < controls[0].size(); ++k) {
      Strip& strip = cover_.strips.emplace_back(Strip{part(from, to), {}, base});
      for (const Lines& lines : controls) {
        strip.rims[0].push_back(lines[k - 1]);
        strip.rims[1].push_back(lines[k]);
      }
    }
    return true;
  }

  bool add(double from, double to) {
    budget_.check();
    if (add_strips(from, to)) return ++pieces_ <= most_;
    if (to - from > guide_.narrowest) return add(from, (from + to) / 2) && add((from + to) / 2, to);
    cover_.gaps.push_back(part(from, to));
    return ++pieces_ <= most_;
  }

  const ParameterRange& range_;
  const Guide& guide_;
  int degree_;
  const Budget& budget_;
  std::size_t pieces_ = 0, most_ = 0;
  Cover cover_;
};

double ball_value(const Ball& x) { return to_double(x); }

/// The exact direction of a base point, scaled like `near`.
std::optional<std::array<Ball, 2>> base_direction(const BasePoint& base, const Ball& u, const Direction& near,
                                                  const Chart<Ball>& chart, long precision) {
  const auto at_u = [&](const Form<Ball>& f) {
    return std::array<Ball, 3>{f.column(0)(u), f.column(1)(u), f.column(2)(u)};
  };
  std::array<Ball, 3> top = at_u(chart.level[0]);
  const std::array<Ball, 3> bottom = at_u(chart.level[1]);
  const Ball size = abs(top[0]) + abs(top[1]) + abs(top[2]);
  for (Ball& c : top) c = c / size;
  const Ball discriminant = top[1] * top[1] - 4 * top[0] * top[2];
  if (!is_positive(discriminant)) return std::nullopt;
  if (!base.at_both_roots) {
    // One of the two roots is common, so it is this one if the other is not.
    const auto [a, b] = quadratic_root(top, sqrt(discriminant), -base.slope, ball_value);
    if (!is_nonzero(bottom[0] * a * a + bottom[1] * a * b + bottom[2] * b * b)) return std::nullopt;
  }
  const std::array<Ball, 2> root = quadratic_root(top, sqrt(discriminant), base.slope, ball_value);
  const int larger = std::abs(near[1]) > std::abs(near[0]) ? 1 : 0;
  const Ball scale = Ball::from_double(near[larger], precision) / root[larger];
  return std::array{scale * root[0], scale * root[1]};
}

/// Without leading coefficients that are exactly zero.
PolynomialOver<Ball> trimmed(PolynomialOver<Ball> p) {
  while (!p.coefficients.empty() && magnitude(p.coefficients.back()) == 0) p.coefficients.pop_back();
  return p;
}

}  // namespace

Cover follow(const Chart<Ball>& chart, const ParameterRange& range, const Guide& guide, const Budget& budget) {
  const std::array<int, 2> degree = degrees(chart.point);
  const int highest = std::clamp((highest_net_degree - degree[0]) / degree[1], 1, 3);
  for (int rim = 1; rim < highest; ++rim) {
    if (auto cover = Follower(range, guide, rim, budget).run(2)) return std::move(*cover);
  }
  return Follower(range, guide, highest, budget).run(most_strips).value_or(Cover{{}, {range}});
}

std::optional<Warp> warp_of(const Strip& strip, const Chart<Ball>& chart, long precision) {
  std::array<std::array<Ball, 2>, 2> ends;                 // by end, and then by numerator or denominator
  std::array<std::array<Bernstein<Ball>, 2>, 2> controls;  // by rim, and then by a or b
  for (const int c : {0, 1}) {
    ends[0][c] = Ball(strip.range.from[c], precision);
    ends[1][c] = Ball(strip.range.to[c], precision);
    for (const int rim : {0, 1}) {
      for (const Direction& x : strip.rims[rim]) {
        controls[rim][c].coefficients.push_back(Ball::from_double(x[c], precision));
      }
    }
  }
  for (const int end : {0, 1}) {
    if (!strip.base[end]) continue;
    const std::size_t i = end * (strip.rims[0].size() - 1);
    ends[end] = {to_ball(strip.base[end]->place, precision), 1};
    const auto direction = base_direction(*strip.base[end], ends[end][0], strip.rims[0][i], chart, precision);
    if (!direction) return std::nullopt;
    for (const int c : {0, 1})
      controls[0][c].coefficients[i] = controls[1][c].coefficients[i] = (*direction)[c];
  }
  Warp warp;
  for (const int c : {0, 1}) {
    warp.u[c] = Form<Ball>::in_u(trimmed({{ends[0][c], ends[1][c] - ends[0][c]}}));
    const PolynomialOver<Ball> first = to_power_basis(controls[0][c]), last = to_power_basis(controls[1][c]);
    warp.v[1 - c].columns = {trimmed(first), trimmed(last - first)};
  }
  return warp;
}

Forms<Ball> without_base_points(Forms<Ball> forms, const Strip& strip) {
  for (Form<Ball>& form : forms) {
    for (PolynomialOver<Ball>& column : form.columns) {
      std::vector<Ball>& c = column.coefficients;
      if (strip.base[0] && !c.empty()) c.erase(c.begin());
      if (strip.base[1] && !c.empty()) {
        c.pop_back();
        for (std::size_t i = 1; i < c.size(); ++i) c[i] += c[i - 1];
      }
    }
  }
  return forms;
}

}  // namespace canal::detail::offsets
