// A proof that a patch P/W is within e of the set f = 0.
//
// Take any polynomial vector N with |N| < W. If f is positive on all of (P + e N)/W and negative on all of
// (P - e N)/W, it has a zero between the two, within e of P/W. Floating point makes N/W nearly the unit normal.
// The three inequalities are then read off Bernstein coefficients, which are enclosed in balls.

#include <canal/surfaces/implicit/detail/shell.hpp>

#include <canal/algebra/bernstein.hpp>
#include <canal/core/detail/parallel.hpp>
#include <canal/surfaces/clearance/detail/double_ball.hpp>
#include <canal/surfaces/curves/detail/short_numbers.hpp>
#include <canal/surfaces/implicit/detail/field.hpp>

#include <atomic>

namespace canal::detail::implicit {
namespace {

using proximity::DoubleBall;

/// The sum of c[i][j] s^i (1 - s)^(n - i) u^j (1 - u)^(m - j), so that a product is a convolution.
struct BallForm {
  int n = 0, m = 0;
  std::vector<DoubleBall> c = std::vector<DoubleBall>((n + 1) * (m + 1));

  /// The coefficients of 1.
  static BallForm one(int n, int m) {
    return BallForm{n, 0, binomials<DoubleBall>(n)} * BallForm{0, m, binomials<DoubleBall>(m)};
  }
  /// Requires equal degrees.
  void add(DoubleBall factor, const BallForm& g) {
    for (std::size_t k = 0; k < c.size(); ++k) c[k] = c[k] + factor * g.c[k];
  }
  friend BallForm operator*(const BallForm& f, const BallForm& g) {
    // A sum of K products errs by at most (K + 1) 2^-53 times the sum of their sizes.
    const double rounding = (g.c.size() + 2.0) * 0x1p-53;
    BallForm h{f.n + g.n, f.m + g.m};
    for (int k = 0; k < std::ssize(g.c); ++k) {
      const double mid = g.c[k].mid, size = std::abs(mid) + g.c[k].rad, doubt = g.c[k].rad + rounding * size;
      for (int i = 0; i <= f.n; ++i) {
        DoubleBall* out = &h.c[(i + k / (g.m + 1)) * (h.m + 1) + k % (g.m + 1)];
        const DoubleBall* in = &f.c[i * (f.m + 1)];
        for (int j = 0; j <= f.m; ++j) {
          out[j].mid += in[j].mid * mid;
          out[j].rad += in[j].rad * size + std::abs(in[j].mid) * doubt;
        }
      }
    }
    for (DoubleBall& x : h.c) x.rad = x.rad * (1 + 0x1p-30) + 0x1p-500;
    return h;
  }
};

/// Lower bounds on Bernstein coefficients.
struct LowerNet {
  std::array<int, 2> degree;
  std::vector<double> c;

  double& at(int axis, int along, int across) {
    return c[axis == 0 ? along * (degree[1] + 1) + across : across * (degree[1] + 1) + along];
  }
  /// Becomes one half, and returns the other.
  LowerNet split(int axis) {
    double largest = 0;
    for (const double x : c) largest = std::max(largest, std::abs(x));
    LowerNet first = *this;
    for (int level = 1; level <= degree[axis]; ++level) {
      for (int line = 0; line <= degree[1 - axis]; ++line) {
        for (int i = 0; i + level <= degree[axis]; ++i)
          at(axis, i, line) = (at(axis, i, line) + at(axis, i + 1, line)) / 2;
        first.at(axis, level, line) = at(axis, 0, line);
      }
    }
    const double error = (degree[axis] + 2) * 0x1p-52 * largest + 0x1p-1000;
    for (std::size_t k = 0; k < c.size(); ++k) c[k] -= error, first.c[k] -= error;
    return first;
  }
  /// The largest second difference, which says how far the coefficients may be from the values.
  double bend(int axis) {
    double largest = 0;
    for (int line = 0; line <= degree[1 - axis]; ++line) {
      for (int i = 1; i < degree[axis]; ++i)
        largest =
            std::max(largest, std::abs(at(axis, i - 1, line) - 2 * at(axis, i, line) + at(axis, i + 1, line)));
    }
    return degree[axis] * largest;
  }
};

/// Is sign * f > 0 on the unit square? False means "not proved".
bool has_sign(const BallForm& f, int sign, const Budget& budget) {
  const BallForm binomial = BallForm::one(f.n, f.m);
  std::vector<LowerNet> open{{{f.n, f.m}, std::vector<double>(f.c.size())}};
  for (std::size_t k = 0; k < f.c.size(); ++k) {
    const DoubleBall x = (sign > 0 ? f.c[k] : -f.c[k]) / binomial.c[k];
    if (!x.is_finite()) return false;
    open[0].c[k] = lower_end(x).mid;
  }
  for (int cells = 0; !open.empty(); ++cells) {
    budget.check();
    LowerNet& net = open.back();
    if (std::ranges::min(net.c) > 0) {
      open.pop_back();
      continue;
    }
    if (cells > 4000 || std::min({net.c.front(), net.c[f.m], net.at(0, f.n, 0), net.c.back()}) <= 0)
      return false;
    open.push_back(net.split(net.bend(0) > net.bend(1) ? 0 : 1));
  }
  return true;
}

/// W^d f(P/W), by Horner's scheme in x and y.
BallForm composed(const MultiPolynomial& f, const Vec3<BallForm>& p, const BallForm& w, const Budget& budget) {
  const long d = f.degree();
  std::vector<std::vector<BallForm>> powers{{BallForm{0, 0, {1}}}};  // z^k w^(level - k)
  for (long level = 1; level <= d; ++level) {
    budget.check();
    std::vector<BallForm> row{powers.back()[0] * w};
    for (long k = 0; k < std::min(level, f.degree(2)); ++k) row.push_back(powers.back()[k] * p.z);
    powers.push_back(std::move(row));
  }
  const std::vector<MultiPolynomial::Term> terms = f.terms();  // by falling powers of x, then y
  auto term = terms.begin();
  std::optional<BallForm> outer;
  for (long i = f.degree(0); i >= 0; --i) {
    budget.check();
    std::optional<BallForm> inner;
    for (long j = term != terms.end() && term->exponents[0] == i ? term->exponents[1] : -1; j >= 0; --j) {
      const std::vector<BallForm>& row = powers[d - i - j];
      inner = inner ? *inner * p.y : BallForm{row[0].n, row[0].m};
      for (; term != terms.end() && term->exponents[0] == i && term->exponents[1] == j; ++term)
        inner->add(DoubleBall(to_ball(term->coefficient, 80)), row[term->exponents[2]]);
    }
    outer = outer ? *outer * p.x : inner;
    if (inner && i < f.degree(0)) outer->add(1, *inner);
  }
  return *outer;
}

/// One Bezier patch of a net, or a part of one.
class Shell {
 public:
  Shell(const Field& field, const NurbsSurface& net, std::size_t column)
      : field_(field), n_(net.degree[0]), m_(net.degree[1]) {
    for (int i = 0; i <= n_; ++i) {
      for (int j = 0; j <= m_; ++j) {
        const DoubleBall weight(net.weight(i, column + j), 0);
        for (int axis = 0; axis < 3; ++axis) {
          const DoubleBall arm =
              DoubleBall(net.point(i, column + j)[axis], 0) - DoubleBall(field.origin()[axis], 0);
          control_[axis].push_back(weight * arm);
        }
        control_[3].push_back(weight);
      }
    }
  }

  /// The largest distance at some samples.
  double estimate() const {
    const std::array steps{std::max(12, 4 * n_), std::max(12, 4 * m_)};
    double largest = 0;
    for (const Vector& start : places(steps)) {
      Vector x = start;
      for (int round = 0; round < 4; ++round) {
        const Field::Value f = field_(x);
        if (!(length(f.gradient) > 0)) break;
        x = x - f.height() * normalized(f.gradient);
        if (std::abs(f.height()) < 1e-4 * field_.unit()) break;
      }
      largest = std::max(largest, length(x - start));
    }
    return largest;
  }

  /// The first of the thicknesses that is proved to hold zeros. The patch is halved where its normal turns too
  /// much.
  std::optional<double> bound(const std::vector<double>& thicknesses, int depth, const Budget& budget) const {
    const Aim aim = aimed();
    if (!(aim.least_cosine > 0.94) && depth < 12) {
      const auto first = half(aim.busiest_axis, 0).bound(thicknesses, depth + 1, budget);
      const auto second =
          first ? half(aim.busiest_axis, 1).bound(thicknesses, depth + 1, budget) : std::nullopt;
      return second ? std::max(first, second) : std::nullopt;
    }
    if (!(aim.least_cosine > 0)) return std::nullopt;
    Vec3<BallForm> normal;
    BallForm room = weight() * weight();
    for (int axis = 0; axis < 3; ++axis) {
      normal[axis] = form([&](std::size_t k) { return DoubleBall(aim.normals[k][axis], 0); });
      room.add(-1, normal[axis] * normal[axis]);
    }
    if (!has_sign(room, 1, budget)) return std::nullopt;
    for (const double thickness : thicknesses) {
      const auto has_sign_on = [&](int side) {
        Vec3<BallForm> p;
        for (int axis = 0; axis < 3; ++axis) {
          const DoubleBall unit(field_.unit(), 0);
          p[axis] = form([&](std::size_t k) { return control_[axis][k] / unit; });
          p[axis].add(DoubleBall(side * thickness, 0) / unit, normal[axis]);
        }
        return has_sign(composed(field_.local(), p, weight(), budget), side, budget);
      };
      if (has_sign_on(1) && has_sign_on(-1)) return thickness;
    }
    return std::nullopt;
  }

 private:
  struct Aim {
    /// The coefficients of N.
    std::vector<Vector> normals;
    /// Of N/W along the unit normal, at samples.
    double least_cosine = 1;
    /// The parameter in which the normal turns most, for the degree.
    int busiest_axis = 0;
  };

  Aim aimed() const {
    const std::vector<Vector> x = places({n_, m_}), w = weights({n_, m_});
    std::vector<Vector> goal(x.size());
    for (std::size_t k = 0; k < x.size(); ++k) goal[k] = w[k].x * field_.normal(x[k]);
    Aim aim{goal};
    for (int round = 0; round < 8; ++round) {  // towards interpolation
      const std::vector<Vector> reached = on_grid(aim.normals, {n_, m_});
      for (std::size_t k = 0; k < x.size(); ++k) aim.normals[k] = aim.normals[k] + (goal[k] - reached[k]);
    }
    const std::array steps{4 * n_ + 4, 4 * m_ + 4};
    const std::vector<Vector> fine = on_grid(aim.normals, steps), fine_weights = weights(steps);
    std::vector<Vector> unit = places(steps);
    double longest = 0;
    std::array<double, 2> turn{};
    for (std::size_t k = 0, columns = steps[1] + 1; k < fine.size(); ++k) {
      unit[k] = field_.normal(unit[k]);
      longest = std::max(longest, length(fine[k]) / fine_weights[k].x);
      aim.least_cosine = std::min(dot(fine[k], unit[k]) / fine_weights[k].x, aim.least_cosine);
      if (k >= columns) turn[0] = std::max(turn[0], length(unit[k] - unit[k - columns]));
      if (k % columns > 0) turn[1] = std::max(turn[1], length(unit[k] - unit[k - 1]));
    }
    for (Vector& normal : aim.normals) normal = 0.99 / longest * normal;
    aim.least_cosine /= longest;
    aim.busiest_axis = turn[1] > turn[0] ? 1 : 0;
    return aim;
  }

  Shell half(int axis, int side) const {
    Shell part = *this;
    const int count = (axis == 0 ? n_ : m_) + 1, step = axis == 0 ? m_ + 1 : 1, across = axis == 0 ? 1 : m_ + 1;
    for (std::vector<DoubleBall>& c : part.control_) {
      for (int line = 0; line * count < std::ssize(c); ++line) {
        Bernstein<DoubleBall> curve{std::vector<DoubleBall>(count)};
        for (int i = 0; i < count; ++i) curve.coefficients[i] = c[line * across + i * step];
        const auto halves = curve.split(DoubleBall(0.5, 0));
        for (int i = 0; i < count; ++i)
          c[line * across + i * step] = (side == 0 ? halves.first : halves.second).coefficients[i];
      }
    }
    return part;
  }

  BallForm form(const std::function<DoubleBall(std::size_t)>& coefficient) const {
    BallForm f = BallForm::one(n_, m_);
    for (std::size_t k = 0; k < f.c.size(); ++k) f.c[k] = f.c[k] * coefficient(k);
    return f;
  }
  BallForm weight() const {
    return form([&](std::size_t k) { return control_[3][k]; });
  }

  /// The values of a polynomial patch at equal steps, row by row.
  std::vector<Vector> on_grid(std::vector<Vector> values, const std::array<int, 2>& steps) const {
    for (const int axis : {1, 0}) {  // each pass evaluates the rows, and transposes
      const std::size_t count = (axis == 0 ? n_ : m_) + 1, rows = values.size() / count;
      const std::vector<double> binomial = binomials<double>(count - 1);
      std::vector<Vector> next((steps[axis] + 1) * rows);
      for (int k = 0; k <= steps[axis]; ++k) {
        const double t = 1.0 * k / steps[axis];
        for (std::size_t j = 0; j < count; ++j) {
          const double basis = binomial[j] * std::pow(t, j) * std::pow(1 - t, count - 1 - j);
          for (std::size_t row = 0; row < rows; ++row)
            next[k * rows + row] = next[k * rows + row] + basis * values[row * count + j];
        }
      }
      values = std::move(next);
    }
    return values;
  }

  /// Each is the first coordinate of a vector.
  std::vector<Vector> weights(const std::array<int, 2>& steps) const {
    std::vector<Vector> w(control_[3].size());
    for (std::size_t k = 0; k < w.size(); ++k) w[k].x = control_[3][k].mid;
    return on_grid(std::move(w), steps);
  }

  std::vector<Vector> places(const std::array<int, 2>& steps) const {
    std::vector<Vector> x(control_[3].size());
    for (std::size_t k = 0; k < x.size(); ++k)
      x[k] = {control_[0][k].mid, control_[1][k].mid, control_[2][k].mid};
    x = on_grid(std::move(x), steps);
    const std::vector<Vector> w = weights(steps);
    for (std::size_t k = 0; k < x.size(); ++k) x[k] = field_.origin() + x[k] / w[k].x;
    return x;
  }

  const Field& field_;
  int n_, m_;
  /// The Bernstein coefficients of P, about the origin of the field, and of W.
  std::array<std::vector<DoubleBall>, 4> control_;
};

}  // namespace

NetDistance distance_from(const MultiPolynomial& f, const std::vector<const NurbsSurface*>& nets,
                          const Budget& budget) {
  std::vector<Field> fields;
  std::vector<Shell> shells;
  fields.reserve(nets.size());
  double noise = 0;
  for (const NurbsSurface* net : nets) {
    budget.check();
    Extent extent;
    Vector centre;
    for (const Vector& p : net->points) {
      extent.add(p);
      centre = centre + p / static_cast<double>(net->points.size());
    }
    if (fields.empty() || length(centre - fields.back().origin()) > extent.size() / 2)
      fields.emplace_back(f, centre, extent.size());
    noise = std::max(noise, 2e-15 * extent.size() + 2e-16 * length(centre));
    for (std::size_t column = 0; column + 1 < net->columns(); column += net->degree[1])
      shells.emplace_back(fields.back(), *net, column);
  }
  std::vector<double> estimates(shells.size()), bounds(shells.size());
  parallel_for(shells.size(), quietly(budget), [&](std::size_t i) { estimates[i] = shells[i].estimate(); });
  const double largest = std::ranges::max(estimates), first = 1.2 * largest + noise;

  std::atomic<bool> has_failed = false;
  parallel_for(shells.size(), budget, [&](std::size_t i) {
    std::vector<double> tries{first};
    if (estimates[i] < largest / 2) tries.push_back(1.5 * estimates[i] + noise);  // for a narrow place
    for (double wider = 1.3 * first; wider < 4 * first || wider < 1e10 * noise;
         wider *= wider < 4 * first ? 2 : 6)
      tries.push_back(wider);
    const std::optional<double> found = has_failed ? std::nullopt : shells[i].bound(tries, 0, budget);
    if (!found) has_failed = true;
    bounds[i] = found.value_or(0);
  });
  // Three digits, with room for another proof that aims a little differently.
  const auto shortened = [](double x) {
    return to_double(Rational::parse(to_decimal(Rational::from_double(x), 3, Rounding::up)));
  };
  if (has_failed) return {shortened(largest), false};
  return {shortened(1.03 * std::ranges::max(bounds)), true};
}

}  // namespace canal::detail::implicit
