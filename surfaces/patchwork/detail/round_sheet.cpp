#include <canal/surfaces/patchwork/detail/round_sheet.hpp>

#include <canal/algebra/bernstein.hpp>
#include <canal/surfaces/nurbs/detail/bezier.hpp>
#include <canal/surfaces/nurbs/detail/round_net.hpp>

namespace canal::detail {
namespace {

constexpr int most_halvings = 40;
constexpr std::size_t most_patches = 20'000;
constexpr long highest_degree = 200;
/// With so many bits, a weight that is still not told from zero is taken to vanish.
constexpr long ample_precision = 1536;

/// The Bernstein coefficients of x, y, z and the weight, each row after row.
struct BallNet {
  std::array<int, 2> degree{};
  std::array<std::vector<Ball>, 4> values{};

  /// The place of point i on a line in the direction `axis`.
  std::size_t index(int axis, int line, int i) const {
    return axis == 0 ? i * (degree[1] + 1) + line : line * (degree[1] + 1) + i;
  }

  /// Calls f with each line of each coordinate, and keeps what it leaves there.
  template <class F>
  void change_lines(int axis, const F& f) {
    std::vector<Ball> c(degree[axis] + 1);
    for (std::vector<Ball>& grid : values) {
      for (int line = 0; line <= degree[1 - axis]; ++line) {
        for (int i = 0; i <= degree[axis]; ++i) c[i] = std::move(grid[index(axis, line, i)]);
        f(c);
        for (int i = 0; i <= degree[axis]; ++i) grid[index(axis, line, i)] = std::move(c[i]);
      }
    }
  }
};

/// Row k holds the Bernstein coefficients of a^k b^(n - k), where the parameter is a(s) / b(s).
std::vector<std::vector<Ball>> powers_over(const ParameterRange& range, int n, long precision) {
  // In the basis s^i (1 - s)^(n - i), a product is a convolution.
  const PolynomialOver<Rational> a{{range.from[0], range.to[0]}}, b{{range.from[1], range.to[1]}};
  std::vector<PolynomialOver<Rational>> of_b{{{1}}};
  for (int k = 0; k < n; ++k) of_b.push_back(of_b.back() * b);
  const std::vector<Rational> binomial = binomials<Rational>(n);
  std::vector<std::vector<Ball>> rows(n + 1);
  PolynomialOver<Rational> of_a{{1}};
  for (int k = 0; k <= n; ++k, of_a = of_a * a) {
    const PolynomialOver<Rational> product = of_a * of_b[n - k];
    for (int i = 0; i <= n; ++i) rows[k].emplace_back(product[i] / binomial[i], precision);
  }
  return rows;
}

BallNet net_over(const BallSurface& surface, const ParameterBox& box, long precision, const Budget& budget) {
  long n = 0;
  for (const auto& [p, weight] : surface)
    n = std::max({n, p.x.degree(), p.y.degree(), p.z.degree(), weight.degree()});
  const long m = std::ssize(surface) - 1;
  if (std::min(n, m) < 1)
    throw InputError("the parametrization is not a surface: it lacks one of its two parameters");
  if (std::max(n, m) > highest_degree) {
    throw InputError("the degree of a surface in each parameter is above the limit of " +
                     std::to_string(highest_degree));
  }
  BallNet net{{static_cast<int>(n), static_cast<int>(m)}};
  for (long i = 0; i <= n; ++i) {
    for (const auto& [p, weight] : surface) {
      for (int k = 0; k < 4; ++k) net.values[k].push_back(k < 3 ? p[k][i] : weight[i]);
    }
  }
  for (const int axis : {0, 1}) {
    const auto powers = powers_over(axis == 0 ? box.u : box.v, net.degree[axis], precision);
    net.change_lines(axis, [&](std::vector<Ball>& c) {
      budget.check();
      std::vector<Ball> sum(c.size());
      for (std::size_t k = 0; k < c.size(); ++k) {
        if (magnitude(c[k]) == 0) continue;
        for (std::size_t i = 0; i < c.size(); ++i) {
          if (is_nonzero(powers[k][i])) sum[i] += c[k] * powers[k][i];
        }
      }
      c = std::move(sum);
    });
  }
  return net;
}

/// Makes `net` its lower half, and returns the upper one.
BallNet halve(BallNet& net, int axis, long precision) {
  BallNet upper = net;
  const Ball half = Ball::from_double(0.5, precision);
  std::vector<std::vector<Ball>> rests;
  net.change_lines(axis, [&](std::vector<Ball>& c) {
    std::vector<Ball>& row = rests.emplace_back(c);
    for (std::size_t level = 1; level < c.size(); ++level) {
      for (std::size_t i = 0; i + level < c.size(); ++i) row[i] = half * (row[i] + row[i + 1]);
      c[level] = row[0];
    }
  });
  auto rest = rests.begin();
  upper.change_lines(axis, [&](std::vector<Ball>& c) { c = std::move(*rest++); });
  return upper;
}

/// Are the weights of a line positive and near a geometric sequence of a modest ratio? If not, the weight has a
/// complex zero nearby: control points lie far out, and the quadrature rules of CAD systems fail.
bool is_even(const BallNet& net, const std::vector<double>& weights, int axis, int line) {
  const int n = net.degree[axis];
  const double first = weights[net.index(axis, line, 0)], last = weights[net.index(axis, line, n)];
  if (!(first > 0 && last > 0)) return false;
  const double ratio = std::pow(last / first, 1.0 / n);
  double expected = first;
  for (int i = 1; i < n; ++i) {
    expected *= ratio;
    const double share = weights[net.index(axis, line, i)] / expected;
    if (!(share > 0.3 && share < 3)) return false;
  }
  return ratio > 0.3 && ratio < 1 / 0.3;
}

std::string value_text(const ParameterRange& range, const Rational& s) {
  const Rational a = (1 - s) * range.from[0] + s * range.to[0], b = (1 - s) * range.from[1] + s * range.to[1];
  if (abs(b) * 100'000'000'000 <= abs(a)) return "infinity";
  return abs(a) * 100'000'000'000 <= abs(b) ? "0" : to_decimal(a / b, 8);
}

class BoxRounder {
 public:
  BoxRounder(const ParameterBox& box, long precision, const Budget& budget)
      : box_(box), precision_(precision), budget_(budget) {}

  /// Empty if the balls are too wide.
  std::vector<SheetPatch> run(BallNet net) && {
    for (int k = 0; k < 3; ++k) {
      for (const Ball& x : net.values[k]) numerator_size_ = std::max(numerator_size_, magnitude(x));
    }
    if (!subdivide(std::move(net), {}, {})) patches_.clear();
    return std::move(patches_);
  }

 private:
  using Part = std::array<Interval, 2>;

  /// Reports a zero of the weight at a corner.
  [[noreturn]] void refuse(const BallNet& net, const Part& part, int i, int j) const {
    double numerator = 0;
    for (int k = 0; k < 3; ++k) {
      numerator =
          std::max(numerator, magnitude(net.values[k][net.index(0, j * net.degree[1], i * net.degree[0])]));
    }
    const std::string place =
        "(u, v) = (" + value_text(box_.u, part[0].at(i)) + ", " + value_text(box_.v, part[1].at(j)) + ")";
    throw VanishingWeight(numerator > 1e-10 * numerator_size_
                              ? "the surface has a pole at or very near " + place +
                                    ": choose a domain without it"
                              : "the formula has a base point, where it is 0/0, at or very near " + place +
                                    ": choose a domain without it, or other parameters");
  }

  /// Follows a change of the weight's sign between two corners down to a pole.
  std::optional<int> axis_of_sign_change(const BallNet& net, int& line) const {
    for (const int axis : {0, 1}) {
      for (const int side : {0, net.degree[1 - axis]}) {
        const std::vector<Ball>& w = net.values[3];
        line = side;
        if (is_negative(w[net.index(axis, side, 0)] * w[net.index(axis, side, net.degree[axis])])) return axis;
      }
    }
    return std::nullopt;
  }

  /// The direction in which to halve, if any. Halving brings the inner lines near those on the edge, so these
  /// come first.
  static std::optional<int> uneven_axis(const BallNet& net, const std::vector<double>& weights,
                                        const std::array<int, 2>& depth) {
    const int longer = depth[1] < depth[0] ? 1 : 0;
    for (const bool on_edge : {true, false}) {
      for (const int axis : {longer, 1 - longer}) {
        const int last = net.degree[1 - axis];
        for (int line = 0; line <= last; line += on_edge ? last : 1) {
          if (!is_even(net, weights, axis, line)) return axis;
        }
      }
    }
    return std::nullopt;
  }

  bool subdivide(BallNet net, Part part, std::array<int, 2> depth) {
    budget_.check();
    const std::vector<Ball>& w = net.values[3];
    for (const int corner : {0, 1, 2, 3}) {
      const int i = corner / 2, j = corner % 2;
      if (is_nonzero(w[net.index(0, j * net.degree[1], i * net.degree[0])])) continue;
      if (precision_ < ample_precision || !w[0].is_finite()) return false;
      refuse(net, part, i, j);
    }
    int line = 0;
    std::optional<int> axis = axis_of_sign_change(net, line);
    const bool has_pole = axis.has_value();
    if (!has_pole) {
      if (w[0].accuracy() < 60) return false;
      const Ball scale = 1 / w[0];
      std::vector<double> weights;
      weights.reserve(w.size());
      for (const Ball& x : w) weights.push_back(to_double(scale * x));
      axis = uneven_axis(net, weights, depth);
      if (!axis) return round(net, scale, part);
    }
    if (++depth[*axis] > most_halvings) {
      const int side = has_pole && line > 0 ? 1 : 0;
      refuse(net, part, *axis == 0 ? 0 : side, *axis == 0 ? side : 0);
    }
    BallNet upper = halve(net, *axis, precision_);
    Part upper_part = part;
    upper_part[*axis].lower = part[*axis].upper = part[*axis].midpoint();
    if (has_pole && axis_of_sign_change(upper, line)) return subdivide(std::move(upper), upper_part, depth);
    return subdivide(std::move(net), part, depth) && subdivide(std::move(upper), upper_part, depth);
  }

  bool round(const BallNet& balls, const Ball& scale, const Part& part) {
    NurbsSurface net = bezier_patch(balls.degree);
    double coordinate_error = 0, weight_error = 0;
    for (std::size_t k = 0; k < balls.values[3].size(); ++k) {
      const RoundedBall w = round_ball(scale * balls.values[3][k]);
      if (!(w.value > 0)) return false;
      weight_error = std::max(weight_error, w.error / w.value);
      net.weights.push_back(w.value);
      Vec3<double>& point = net.points.emplace_back();
      for (int axis = 0; axis < 3; ++axis) {
        const RoundedBall x = round_ball(balls.values[axis][k] / balls.values[3][k]);
        point[axis] = x.value;
        coordinate_error = std::max(coordinate_error, x.error);
      }
    }
    const auto error = rounding_error(net, coordinate_error, weight_error);
    if (!error) return false;
    if (patches_.size() == most_patches) {
      throw VanishingWeight("the surface has a pole, or nearly one, about (u, v) = (" +
                            value_text(box_.u, part[0].lower) + ", " + value_text(box_.v, part[1].lower) +
                            "): its nets would be too many");
    }
    patches_.push_back({0, 0, part, std::move(net), *error});
    return true;
  }

  const ParameterBox& box_;
  long precision_;
  const Budget& budget_;
  double numerator_size_ = 0;
  std::vector<SheetPatch> patches_;
};

}  // namespace

std::vector<SheetPatch> round_box(const SurfaceEnclosure& surface, const ParameterBox& box,
                                  const Budget& budget) {
  for (const ParameterRange& range : {box.u, box.v}) {
    if (range.from[0] * range.to[1] == range.from[1] * range.to[0]) {
      throw InputError("a range of parameters needs two different ends");
    }
  }
  for (long precision = 192; precision <= budget.precision; precision *= 2) {
    budget.check();
    const auto balls = surface(precision);
    if (!balls) continue;
    auto patches = BoxRounder(box, precision, budget).run(net_over(*balls, box, precision, budget));
    if (!patches.empty()) return patches;
  }
  throw BudgetError("the precision limit was reached while rounding a patch");
}

}  // namespace canal::detail
