// The claim `implicit`: every point of every net is within `distance` of the set f = 0.
//
// For a patch P/W and any polynomial vector N with |N| < W, let f be positive on (P + e N)/W and negative on
// (P - e N)/W. Then each point of the patch has a zero of f within e. Floating point only suggests N. The claim
// is refuted at a point where f outweighs the rest of its Taylor series on the ball of that radius.

#include <canal/checker/detail/envelope.hpp>
#include <canal/checker/detail/kinds.hpp>
#include <canal/checker/detail/limits.hpp>

#include <algorithm>
#include <cmath>
#include <map>

namespace canal::checker::detail::implicit {
namespace {

using Powers = std::array<int, 3>;
/// The coefficients of a polynomial in x, y and z.
using Terms = std::map<Powers, Enclosure, std::greater<>>;
/// Three coordinates and a weight.
using Quad = std::array<double, 4>;

constexpr long highest_equation_degree = 24;

int total(const Powers& powers) { return powers[0] + powers[1] + powers[2]; }

double choose(int n, int k) { return k == 0 ? 1 : choose(n - 1, k - 1) * n / k; }

Enclosure exactly(double x, long precision) { return {{0, 0}, std::array{x}, {}, precision}; }

/// The terms of W^d f(P/W + h) in h, for constant P and W.
Terms about(Terms f, int degree, const Vector& point, const Enclosure& weight) {
  for (auto& [powers, c] : f) {
    for (int i = total(powers); i < degree; ++i) c = c * weight;
  }
  for (int axis = 0; axis < 3; ++axis) {
    Terms moved;
    for (const auto& [powers, c] : f) {
      check_time();
      std::vector<Enclosure> row{c};  // times (P + W h)^n
      for (int n = 0; n < powers[axis]; ++n) {
        row.emplace_back();
        for (int k = n + 1; k >= 0; --k)
          row[k] = row[k] * point[axis] + (k > 0 ? row[k - 1] * weight : Enclosure());
      }
      Powers lower = powers;
      for (lower[axis] = 0; lower[axis] <= powers[axis]; ++lower[axis])
        moved[lower] = moved[lower] + row[lower[axis]];
    }
    f = std::move(moved);
  }
  return f;
}

/// A constant as a double, roughly; 0 if it is too small to tell.
double roughly(const Enclosure& x) {
  const int sign = x.sign();
  for (int exponent = 0; sign != 0 && exponent <= 1000; exponent += 200) {
    const auto share = share_of(sign > 0 ? x : -x, exactly(std::ldexp(1, exponent), 64));
    if (share) return sign * std::ldexp(*share, exponent);
  }
  return 0;
}

/// One Bezier patch, with f expanded about its first point.
class ShellPatch {
 public:
  ShellPatch(const std::map<Powers, Real>& equation, const Net& net, std::size_t column, double distance)
      : degree_(net.degree), distance_(distance) {
    double size = 1e-300, reach = 0;
    for (std::size_t row = 0; row < net.rows; ++row) {
      for (int j = 0; j <= degree_[around]; ++j) {
        const std::size_t k = row * net.columns + column + j;
        Quad& p = control_.emplace_back(Quad{0, 0, 0, net.weights[k]});
        is_polynomial_ = is_polynomial_ && p[3] == 1;
        for (int i = 0; i < 3; ++i) {
          const double x = net.coordinates[i][k], offset = x - net.coordinates[i][column];
          p[i] = p[3] * offset;
          size = std::max(size, std::abs(offset));
          reach = std::max(reach, std::abs(x));
        }
      }
    }
    for (const auto& term : equation) order_ = std::max(order_, total(term.first));
    const double lost = order_ * std::log2(2 + reach / size),
                 wanted = std::log2(1 + size / (distance + 1e-30 * size));
    precision_ = std::lround(std::min<double>(85 + lost + wanted, limits::precision));
    patch_ = make_arc(net, column, precision_);
    Vector origin;
    for (int i = 0; i < 3; ++i) {
      origin[i] = exactly(net.coordinates[i][column], precision_);
      patch_.point[i] = patch_.point[i] - origin[i] * patch_.weight;
    }
    for (const auto& [powers, c] : equation) f_[powers] = Enclosure(c, precision_);
    f_ = about(f_, order_, origin, Enclosure(1, precision_));
    for (const auto& [powers, c] : f_) rough_.emplace_back(powers, roughly(c));
  }

  Finding check() const {
    // The sample that seems farthest.
    Place worst;
    double largest = -1;
    for (int k = 0; k < 33 * 33; ++k) {
      const int row = k / 33;
      const double s = row / 32.0, u = k % 33 / 32.0, height = std::abs(probe(value(control_, s, u))[3]);
      if (height > largest) largest = height, worst = {.s = s, .u = u};
    }
    const char* failure = "a point is farther from the implicit surface than 'distance'";
    if (largest > 0.9 * distance_ && is_too_far(*worst.s, *worst.u)) return refuted(failure, worst);
    // A narrow place needs a thin shell.
    std::vector<double> thicknesses{distance_};
    if (1.6 * largest < distance_) thicknesses.push_back(1.6 * largest);
    if (prove_positive(patch_.weight).answer == Answer::proved) {
      if (const auto thickness = bound(thicknesses, 0)) return {.bounds = {{"implicit surface", *thickness}}};
    }
    return {Answer::undecided,
            std::string("no change of sign was found, which leaves it open whether ") + failure, worst};
  }

 private:
  Quad value(const std::vector<Quad>& control, double s, double u) const {
    std::array<std::vector<double>, 2> basis;
    for (const Axis axis : {along, around}) {
      const double t = axis == along ? s : u;
      std::vector<double>& b = basis[axis] = {1};
      for (int n = 0; n < degree_[axis]; ++n) {
        b.push_back(0);
        for (int k = n + 1; k >= 0; --k) b[k] = (1 - t) * b[k] + (k > 0 ? t * b[k - 1] : 0);
      }
    }
    Quad sum{};
    auto p = control.begin();
    for (const double a : basis[along]) {
      for (const double b : basis[around]) {
        for (int i = 0; i < 4; ++i) sum[i] += a * b * (*p)[i];
        ++p;
      }
    }
    return sum;
  }

  /// The unit gradient and f/|grad f| at a weighted point.
  Quad probe(const Quad& p) const {
    std::array<std::array<double, highest_equation_degree + 1>, 3> power{{{1}, {1}, {1}}};
    for (int i = 0; i < 3; ++i) {
      for (int n = 1; n <= order_; ++n) power[i][n] = power[i][n - 1] * p[i] / p[3];
    }
    Quad sum{};
    for (const auto& [e, c] : rough_) {
      sum[3] += c * power[0][e[0]] * power[1][e[1]] * power[2][e[2]];
      for (int i = 0; i < 3; ++i) {
        const int j = (i + 1) % 3, k = (i + 2) % 3;
        if (e[i] > 0) sum[i] += c * e[i] * power[i][e[i] - 1] * power[j][e[j]] * power[k][e[k]];
      }
    }
    const double slope = std::hypot(sum[0], sum[1], sum[2]) + 1e-300;
    for (double& x : sum) x /= slope;
    return sum;
  }

  struct Suggestion {
    /// The coefficients of an N that is near W times the unit gradient, and the weights.
    std::vector<Quad> control;
    /// At samples: the greatest length of N/W, and its least component along the gradient.
    double longest = 1e-300, least = 1;
    /// The greatest step of the unit gradient between samples, in s and in u.
    std::array<double, 2> turn{};
  };

  Suggestion suggestion() const {
    const int n = degree_[along], m = degree_[around];
    std::vector<Quad> control = control_, goals(control.size());
    const auto at_node = [&](const std::vector<Quad>& net, int k) {
      const int row = k / (m + 1);
      return value(net, 1.0 * row / n, 1.0 * (k % (m + 1)) / m);
    };
    for (int k = 0; k < std::ssize(control); ++k) {
      const Quad x = at_node(control_, k), direction = probe(x);
      for (int i = 0; i < 3; ++i) control[k][i] = goals[k][i] = x[3] * direction[i];
    }
    for (int round = 0; round < 8; ++round) {
      const std::vector<Quad> before = control;
      for (int k = 0; k < std::ssize(control); ++k) {
        const Quad reached = at_node(before, k);
        for (int i = 0; i < 3; ++i) control[k][i] += goals[k][i] - reached[i];
      }
    }
    Suggestion found{control};
    std::vector<Quad> line(4 * m + 5);
    for (int row = 0; row <= 4 * n + 4; ++row) {
      for (int j = 0; j <= 4 * m + 4; ++j) {
        const double s = row / (4.0 * n + 4), u = j / (4.0 * m + 4);
        const Quad v = value(control, s, u), g = probe(value(control_, s, u));
        const auto step_from = [&](const Quad& h) { return std::hypot(g[0] - h[0], g[1] - h[1], g[2] - h[2]); };
        found.longest = std::max(found.longest, std::hypot(v[0], v[1], v[2]) / v[3]);
        found.least = std::min((v[0] * g[0] + v[1] * g[1] + v[2] * g[2]) / v[3], found.least);
        if (row > 0) found.turn[along] = std::max(found.turn[along], step_from(line[j]));
        if (j > 0) found.turn[around] = std::max(found.turn[around], step_from(line[j - 1]));
        line[j] = g;
      }
    }
    return found;
  }

  ShellPatch half(Axis axis, Side side) const {
    ShellPatch part = *this;
    for (Enclosure& p : part.patch_.point) p = p.half(axis, side);
    part.patch_.weight = patch_.weight.half(axis, side);
    const int last = degree_[axis], step = axis == along ? degree_[around] + 1 : 1,
              across = axis == along ? 1 : degree_[around] + 1;
    for (int line = 0; line <= degree_[1 - axis]; ++line) {
      const auto at = [&](int k) -> Quad& {
        return part.control_[line * across + (side == Side::upper ? k : last - k) * step];
      };
      for (int level = last; level > 0; --level) {
        for (int k = 0; k < level; ++k) {
          for (int i = 0; i < 4; ++i) at(k)[i] = (at(k)[i] + at(k + 1)[i]) / 2;
        }
      }
    }
    return part;
  }

  /// The first thickness of a shell that holds zeros. The patch is halved until N can follow the gradient.
  std::optional<double> bound(const std::vector<double>& thicknesses, int depth) const {
    check_time();
    const Suggestion near = suggestion();
    if (!(near.least > 0.94 * near.longest) && depth < 12) {
      const Axis axis = near.turn[around] > near.turn[along] ? around : along;
      const auto first = half(axis, Side::lower).bound(thicknesses, depth + 1);
      const auto second = first ? half(axis, Side::upper).bound(thicknesses, depth + 1) : std::nullopt;
      return second ? std::max(first, second) : std::nullopt;
    }
    Vector normal;
    for (int i = 0; i < 3; ++i) {
      std::vector<double> values(near.control.size());
      for (std::size_t k = 0; k < values.size(); ++k) values[k] = 0.99 * near.control[k][i] / near.longest;
      if (!std::ranges::all_of(values, [](double x) { return std::isfinite(x); })) return std::nullopt;
      normal[i] = Enclosure(degree_, values, {}, precision_);
    }
    if (prove_positive(square(patch_.weight) - dot(normal, normal)).answer != Answer::proved)
      return std::nullopt;
    for (const double thickness : thicknesses) {
      if (has_sign(normal, thickness, 1) && has_sign(normal, thickness, -1)) return thickness;
    }
    return std::nullopt;
  }

  /// Has f the sign `side` on that side of the shell?
  bool has_sign(const Vector& normal, double thickness, int side) const {
    Vector p;
    for (int i = 0; i < 3; ++i) p[i] = patch_.point[i] + exactly(side * thickness, precision_) * normal[i];
    // Without weights, the degrees grow only as they must.
    const Enclosure w = is_polynomial_ ? Enclosure(1, precision_) : patch_.weight;
    std::vector<std::vector<Enclosure>> powers{{Enclosure(1, precision_)}};  // z^k w^(level - k)
    for (int level = 1; level <= order_; ++level) {
      std::vector<Enclosure> row{powers.back()[0] * w};
      for (int k = 0; k < level; ++k)
        row.push_back(is_polynomial_ && k + 1 < level ? powers.back()[k + 1] : powers.back()[k] * p[2]);
      powers.push_back(std::move(row));
    }
    Enclosure outer;
    for (int i = order_; i >= 0; --i) {
      Enclosure inner;
      for (int j = order_ - i; j >= 0; --j) {
        if (j < order_ - i) inner = inner * p[1];
        for (int k = 0; k <= order_ - i - j; ++k) {
          if (const auto term = f_.find({i, j, k}); term != f_.end())
            inner = inner + term->second * powers[order_ - i - j][k];
        }
      }
      outer = i < order_ ? outer * p[0] + inner : inner;
    }
    return prove_positive(side > 0 ? outer : -outer).answer == Answer::proved;
  }

  /// Is f free of zeros within the distance of the point at (s, u), which are multiples of 1/32?
  bool is_too_far(double s, double u) const {
    const auto at_point = [&](Enclosure g) {
      for (const Axis axis : {along, around}) {
        double t = axis == along ? s : u;
        for (; t != 0 && t != 1; t = t < 0.5 ? 2 * t : 2 * t - 1)
          g = g.half(axis, t < 0.5 ? Side::lower : Side::upper);
        g = g.edge(axis, t == 0 ? Side::lower : Side::upper);
      }
      return g;
    };
    const Enclosure weight = at_point(patch_.weight), radius = exactly(distance_, precision_);
    const Terms series = about(
        f_, order_, {at_point(patch_.point[0]), at_point(patch_.point[1]), at_point(patch_.point[2])}, weight);
    // By Cauchy and Schwarz, the terms of degree k sum to at most |h|^k times the root of sum c^2 /
    // multinomial.
    std::vector<Enclosure> squares(order_ + 1);
    for (const auto& [e, c] : series) {
      const double multinomial = choose(total(e), e[0]) * choose(e[1] + e[2], e[1]);
      Enclosure term = square(c) * exactly((1 + 1e-12) / multinomial, precision_);
      for (int k = 0; k < 2 * total(e); ++k) term = term * radius;
      squares[total(e)] = squares[total(e)] + term;
    }
    const Enclosure head = square(series.at({0, 0, 0}));
    double sum = 0;
    for (int k = 1; k <= order_; ++k) sum += std::sqrt(share_of(squares[k], head).value_or(1));
    return weight.sign() > 0 && head.sign() > 0 && sum < 1 - 1e-9;
  }

  std::array<int, 2> degree_;
  double distance_;
  int order_ = 0;
  long precision_ = 0;
  bool is_polynomial_ = true;
  /// These are relative to the first point.
  std::vector<Quad> control_;
  Arc patch_;
  Terms f_;
  std::vector<std::pair<Powers, double>> rough_;
};

std::map<Powers, Real> read_equation(const Node& node) {
  std::map<Powers, Real> equation;
  for (const Node& term : node.elements()) {
    const std::vector<Node>& parts = term.elements(4);
    Powers powers{};
    for (int i = 0; i < 3; ++i) powers[i] = static_cast<int>(parts[i + 1].integer(0, highest_equation_degree));
    require_at_most(total(powers), highest_equation_degree, "the degree");
    equation[powers] = equation[powers] + parse_constant(parts[0].text());
  }
  if (equation.empty()) throw MalformedError("there are no terms");
  return equation;
}

}  // namespace
}  // namespace canal::checker::detail::implicit

namespace canal::checker::detail {

Finding check_implicit(const Document& document, const Options& options) {
  const Node& claim = document.root.at("implicit");
  const std::string& label = claim.at("distance_is").text();
  if (label == "estimate") return {};
  if (label != "bound") throw MalformedError("'distance_is' must be \"bound\" or \"estimate\"");
  const auto equation = within("equation", [&] { return implicit::read_equation(claim.at("equation")); });
  const double distance = claim.at("distance").number();
  if (!(distance >= 0 && std::isfinite(distance)))
    throw MalformedError("'distance' must be finite and not negative");

  // The check of each kind has shown that a net is one Bezier segment in s, and a chain of them in u.
  return check_nets(document.nets.size(), options, [&](std::size_t i) {
    const Net& net = document.nets[i];
    const std::size_t step = net.degree[around];
    if (step == 0 || net.degree[along] == 0) return Finding{Answer::undecided, "a net has the degree 0"};
    Finding finding;
    for (std::size_t j = 0; j + 1 < net.columns && finding.answer != Answer::refuted; j += step) {
      Finding part = implicit::ShellPatch(equation, net, j, distance).check();
      if (part.place.u)
        part.place.u = std::lerp(net.knots[around][j + step], net.knots[around][j + step + 1], *part.place.u);
      finding.add(part);
    }
    return finding;
  });
}

}  // namespace canal::checker::detail
