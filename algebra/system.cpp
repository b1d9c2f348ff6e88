#include <canal/algebra/system.hpp>

#include <canal/algebra/detail/ball_bounds.hpp>
#include <canal/algebra/roots.hpp>
#include <canal/core/error.hpp>

namespace canal {
namespace {

using detail::plus_minus;
using detail::recentred;
using detail::scaled;
using detail::uncertainty;

using System = std::array<MultiPolynomial, 2>;
using Region = std::array<Interval, 2>;
using BallBox = std::array<Ball, 2>;

/// A system in ball arithmetic, with the interval Newton step of [Krawczyk 1969].
class NewtonStep {
 public:
  NewtonStep(const System& system, long precision) {
    for (int k = 0; k < 2; ++k) {
      for (const MultiPolynomial& row : system[k].coefficients(0)) {
        rows_[k].push_back(to_balls(to_polynomial(row, 1), precision));
        rows_[k].back().coefficients.resize(system[k].degree(1) + 1);
      }
    }
  }

  struct Result {
    bool empty = false;   // the box holds no solution
    bool unique = false;  // it holds exactly one, which is in `box`
    BallBox box{};
  };

  Result operator()(const BallBox& box) const {
    const Linear f = linearize(rows_[0], box), g = linearize(rows_[1], box);
    if (is_nonzero(f.range) || is_nonzero(g.range)) return {true};
    const Ball det =
        f.slope[0].midpoint() * g.slope[1].midpoint() - f.slope[1].midpoint() * g.slope[0].midpoint();
    if (!is_nonzero(det)) return {};
    Result result{false, true};
    for (int k = 0; k < 2; ++k) {
      const Ball sign(k == 0 ? 1 : -1), a = (sign * g.slope[1 - k].midpoint() / det).midpoint(),
                                        b = (-sign * f.slope[1 - k].midpoint() / det).midpoint();
      const Ball image = -(a * f.value + b * g.value) + plus_minus(1 - a * f.slope[k] - b * g.slope[k]) +
                         plus_minus(a * f.slope[1 - k] + b * g.slope[1 - k]);
      if (is_positive(abs(image) - 1)) return {true};
      result.unique = result.unique && is_negative(abs(image) - 1);
      result.box[k] = box[k].midpoint() + uncertainty(box[k]) * image;
    }
    return result;
  }

 private:
  using Rows = std::vector<PolynomialOver<Ball>>;  // in y, one for each power of x

  /// With the box scaled to [-1, 1]^2: the value at the centre, and the ranges of value and gradient.
  struct Linear {
    Ball value, range;
    BallBox slope;
  };

  static Linear linearize(Rows rows, const BallBox& box) {
    for (auto& row : rows) row = recentred(std::move(row), box[1].midpoint(), uncertainty(box[1]));
    Linear result;
    for (long j = 0; j <= rows[0].degree(); ++j) {
      PolynomialOver<Ball> column;
      for (const auto& row : rows) column.coefficients.push_back(row[j]);
      column = recentred(std::move(column), box[0].midpoint(), uncertainty(box[0]));
      for (long i = 0; i <= column.degree(); ++i) {
        const Ball &c = column.coefficients[i], size = plus_minus(c);
        if (i + j == 0) result.value = c;
        result.range += i + j == 0 ? c : size;
        result.slope[0] += i * (i + j == 1 ? c : size);
        result.slope[1] += j * (i + j == 1 ? c : size);
      }
    }
    return result;
  }

  std::array<Rows, 2> rows_;
};

/// Shrinks a box with one solution. False if Newton's method stalls first.
bool refine(const NewtonStep& step, BallBox& box, long precision) {
  const Ball goal = scaled(1, -precision);
  for (int round = 0; round < 64; ++round) {
    const Ball size = uncertainty(box[0]) + uncertainty(box[1]);
    if (is_negative(size - goal)) return true;
    const auto next = step({box[0].midpoint() + plus_minus(size), box[1].midpoint() + plus_minus(size)});
    if (!next.unique) return false;
    box = next.box;
  }
  return false;
}

/// The solutions, if a little subdivision shows that all are simple and off the boundary.
std::optional<std::vector<BallBox>> by_subdivision(const System& system, const Region& region, long precision,
                                                   const Budget& budget) {
  const long working = precision + 64 + 2 * std::max(system[0].degree(), system[1].degree());
  const NewtonStep step(system, working);
  std::vector<BallBox> solutions;
  std::vector<Region> open{region};
  // Resultants cost far more at a high degree, so subdivision gets longer to succeed.
  for (long steps = 2 * system[0].degree() * system[1].degree(); !open.empty(); --steps) {
    budget.check();
    if (steps < 0) return std::nullopt;
    const Region part = std::move(open.back());
    open.pop_back();
    const Rational margin = std::max(part[0].width(), part[1].width()) / 16;
    const auto widened = [&](const Interval& x) { return Ball({x.lower - margin, x.upper + margin}, working); };
    auto result = step({widened(part[0]), widened(part[1])});
    if (result.empty) continue;
    if (result.unique && refine(step, result.box, std::max(precision, 32L))) {
      bool inside = true, outside = false;
      for (int k = 0; k < 2; ++k) {
        const Interval found = result.box[k].bounds();
        inside = inside && part[k].lower < found.lower && found.upper < part[k].upper;
        outside = outside || found.upper < part[k].lower || part[k].upper < found.lower;
      }
      if (!inside && !outside) return std::nullopt;
      if (inside) solutions.push_back(std::move(result.box));
      continue;
    }
    const int k = part[1].width() > part[0].width() ? 1 : 0;
    const Rational cut = part[k].at(Rational(61, 128));  // off the middle, where solutions tend to lie
    open.insert(open.end(), 2, part);
    open.back()[k].upper = open[open.size() - 2][k].lower = cut;
  }
  return solutions;
}

/// A polynomial in variable k that vanishes at each solution of a coprime system, and its roots in range.
struct Projection {
  Projection(const System& system, const Region& region, int k, const Budget& budget) {
    const Polynomial full = to_polynomial(resultant(system[0], system[1], 1 - k), k);
    budget.check();
    squarefree = full / gcd(full, derivative(full));
    roots = real_roots(squarefree, region[k], budget);
  }

  Polynomial squarefree;
  std::vector<RealRoot> roots;
};

/// The polynomial whose roots are the solutions where variable k has the given value.
Polynomial fibre(const System& system, int k, const Algebraic& value) {
  const auto on_line = [&](const MultiPolynomial& p) {
    std::vector<Algebraic> coefficients;
    for (const MultiPolynomial& c : p.coefficients(1 - k)) coefficients.push_back(to_polynomial(c, k)(value));
    return Polynomial::from_coefficients(std::move(coefficients));
  };
  return gcd(on_line(system[0]), on_line(system[1]));
}

/// Is a pair of roots of the two projections a solution?
bool is_solution(const System& system, const std::array<Projection, 2>& projections,
                 std::array<RealRoot, 2> roots, const Budget& budget) {
  for (long bits = 64; bits <= 1024 && !roots[0].is_exact() && !roots[1].is_exact(); bits *= 4) {
    BallBox box;
    bool alone = true;  // the box meets no other root of either projection
    for (int k = 0; k < 2; ++k) {
      roots[k].refine(pow(Rational(2), -bits - 4), budget);
      box[k] = Ball(roots[k].interval().midpoint(), 2 * bits) + plus_minus(scaled(1, -bits));
      alone = alone && is_nonzero(to_balls(derivative(projections[k].squarefree), 2 * bits)(box[k]));
    }
    const auto result = NewtonStep(system, 2 * bits)(box);
    if (result.empty || (result.unique && alone)) return !result.empty;
  }
  const int k = roots[1].is_exact() ? 1 : 0;
  Polynomial common = fibre(system, k, roots[k].value());
  common /= gcd(common, derivative(common));
  const Interval& other = roots[1 - k].interval();
  return sign(common(other.lower)) * sign(common(other.upper)) <= 0;
}

std::vector<BallBox> enclosed_points(const System& system, const Region& region, long precision,
                                     const Budget& budget) {
  if (auto simple = by_subdivision(system, region, precision, budget)) return std::move(*simple);
  const std::array<Projection, 2> projections{Projection(system, region, 0, budget),
                                              Projection(system, region, 1, budget)};
  const auto enclose = [&](RealRoot root) {
    root.refine(pow(Rational(2), -precision - 1), budget);
    return Ball(root.interval(), precision + 64 + ceil(abs(root.interval().upper)).bits());
  };
  std::vector<BallBox> points;
  for (const RealRoot& x : projections[0].roots) {
    for (const RealRoot& y : projections[1].roots) {
      if (is_solution(system, projections, {x, y}, budget)) points.push_back({enclose(x), enclose(y)});
    }
  }
  return points;
}

std::vector<std::array<Algebraic, 2>> exact_points(const System& system, const Region& region,
                                                   const Budget& budget) {
  std::vector<std::array<Algebraic, 2>> points;
  for (const RealRoot& root : Projection(system, region, 0, budget).roots) {
    budget.check();
    const Algebraic x = root.value();
    Polynomial common = fibre(system, 0, x);
    common /= gcd(common, derivative(common));
    if (common.degree() == 1) {  // y stays in the field of x
      const Algebraic y = -common[0] / common[1];
      if (y >= region[1].lower && y <= region[1].upper) points.push_back({x, y});
    } else {
      for (const RealRoot& y : real_roots(common, region[1], budget)) points.push_back({x, y.value()});
    }
  }
  return points;
}

/// `finite` solves a system without a common factor.
template <class Number, class Finite>
SystemSolutions<Number> solve(const System& system, const Region& region, const Finite& finite) {
  if (system[0].variable_count() > 2 || system[1].variable_count() > 2)
    throw InputError("a system of two equations may have two variables only");
  for (const Interval& side : region) {
    if (side.lower > side.upper) throw InputError("the interval " + to_string(side) + " is empty");
  }
  const auto add = [&](auto& points, System pair, const MultiPolynomial& common) {
    for (MultiPolynomial& p : pair) p /= common;
    if (pair[0].degree() < 1 || pair[1].degree() < 1) return;
    for (auto& point : finite(pair)) points.push_back(std::move(point));
  };
  const auto [x, y] = MultiPolynomial::variables<2>();
  const MultiPolynomial common = gcd(system[0], system[1]);
  if (common == 0) return {0, {}, finite({x - region[0].lower, y - region[1].lower})};

  SystemSolutions<Number> result;
  add(result.points, system, common);
  if (common.degree() == 0) return result;
  result.curve = squarefree_part(common);
  // A part of the curve reaches the boundary, or else has a leftmost point inside.
  for (const MultiPolynomial& cut : {x - region[0].lower, x - region[0].upper, y - region[1].lower,
                                     y - region[1].upper, derivative(result.curve, 1)}) {
    add(result.curve_points, {result.curve, cut}, gcd(result.curve, cut));
  }
  return result;
}

}  // namespace

SystemSolutions<Ball> solve_system(const MultiPolynomial& f, const MultiPolynomial& g, const Interval& x,
                                   const Interval& y, long precision, const Budget& budget) {
  if (precision < 1) throw InputError("the precision must be at least 1 bit");
  return solve<Ball>({f, g}, {x, y}, [&](const System& pair) {
    return enclosed_points(pair, {x, y}, precision, budget);
  });
}

SystemSolutions<Algebraic> solve_system_exact(const MultiPolynomial& f, const MultiPolynomial& g,
                                              const Interval& x, const Interval& y, const Budget& budget) {
  return solve<Algebraic>({f, g}, {x, y}, [&](const System& pair) {
    return exact_points(pair, {x, y}, budget);
  });
}

}  // namespace canal
