// A tube whose sections are no circles, as a polynomial spline that is C1 along it and round it.

#include <canal/algebra/bernstein.hpp>
#include <canal/surfaces/detail/numeric.hpp>
#include <canal/surfaces/implicit/detail/fits.hpp>
#include <canal/surfaces/patchwork/detail/enclosed_sheet.hpp>

namespace canal::detail::implicit {
namespace {

constexpr std::size_t sheet_degree = 7;
/// The points or control points of a spline whose segments share their ends.
using Polygon = std::vector<Vector>;

/// The parameter in [0, 1] of point i of a spline: Chebyshev's extrema in each segment.
double node_place(std::size_t i, std::size_t segments) {
  const std::size_t segment = i / sheet_degree;
  return (segment + (1 - std::cos(full_circle / 2 * (i % sheet_degree) / sheet_degree)) / 2) / segments;
}

/// The control points of the segments that interpolate these points, with the mean of the two derivatives at
/// each join.
Polygon interpolating_spline(const Polygon& points, bool is_closed) {
  static const auto lagrange = [] {
    std::vector<Bernstein<long double>> basis;
    for (std::size_t j = 0; j <= sheet_degree; ++j) {
      PolynomialOver<long double> p{{1}};
      for (std::size_t k = 0; k <= sheet_degree; ++k) {
        const long double own = node_place(j, 1), other = node_place(k, 1);
        if (k != j) p = p * PolynomialOver<long double>{{other / (other - own), 1 / (own - other)}};
      }
      basis.push_back(to_bernstein(p));
    }
    return basis;
  }();
  Polygon control = points;
  const std::size_t last = points.size() - 1;
  for (std::size_t first = 0; first < last; first += sheet_degree) {
    for (std::size_t i = 1; i < sheet_degree; ++i) {
      Vector sum;
      for (std::size_t j = 1; j <= sheet_degree; ++j)
        sum = sum + static_cast<double>(lagrange[j].coefficients[i]) * (points[first + j] - points[first]);
      control[first + i] = points[first] + sum;
    }
  }
  for (std::size_t join = is_closed ? 0 : sheet_degree; join < last; join += sheet_degree) {
    Vector &before = control[(join + last - 1) % last], &after = control[join + 1];
    const Vector leg = (after - before) / 2;
    before = control[join] - leg;
    after = control[join] + leg;
  }
  return control;
}

/// Puts each join halfway between its neighbours. That is exact for points on a grid, and makes the spline C1.
Polygon with_exact_joins(Polygon control, bool is_closed) {
  const std::size_t last = control.size() - 1;
  for (std::size_t join = is_closed ? 0 : sheet_degree; join < last; join += sheet_degree)
    control[join] = (control[(join + last - 1) % last] + control[join + 1]) / 2;
  if (is_closed) control[last] = control[0];
  return control;
}

/// Applies an operation on splines to the closed rows of a net, and then to its open columns.
void in_both_directions(std::vector<Polygon>& net,
                        const std::function<Polygon(const Polygon&, bool)>& operation) {
  for (Polygon& row : net) row = operation(row, true);
  Polygon column(net.size());
  for (std::size_t j = 0; j < net[0].size(); ++j) {
    for (std::size_t i = 0; i < net.size(); ++i) column[i] = net[i][j];
    column = operation(column, false);
    for (std::size_t i = 0; i < net.size(); ++i) net[i][j] = column[i];
  }
}

Vector bezier_point(const Vector* control, double t) {
  std::array<Vector, sheet_degree + 1> p;
  std::copy_n(control, p.size(), p.begin());
  for (std::size_t level = sheet_degree; level > 0; --level) {
    for (std::size_t i = 0; i < level; ++i) p[i] = p[i] + t * (p[i + 1] - p[i]);
  }
  return p[0];
}

/// It runs clockwise, so that the normal of a patch points outward.
Vector tube_point(const Sweep& sweep, double tau, double turn) {
  return sweep.point(sweep.oval(tau), -full_circle * turn);
}

/// The fewest segments, from `count` on, with which some curves in one direction keep near the surface.
std::size_t segments_for(const Sweep& sweep, bool is_round, std::size_t count, double distance,
                         const Budget& budget) {
  for (double before = HUGE_VAL;; count = next_count(count)) {
    budget.check();
    double largest = 0;
    for (int line = 0; line <= 12; ++line) {
      Polygon points(count * sheet_degree + 1);
      for (std::size_t i = 0; i < points.size(); ++i) {
        const double place = node_place(i, count);
        points[i] = is_round ? tube_point(sweep, line / 12.0, place) : tube_point(sweep, place, line / 13.0);
      }
      const Polygon control = interpolating_spline(points, is_round);
      for (std::size_t k = 0; k < 20 * count; ++k) {
        const Vector x = bezier_point(&control[k / 20 * sheet_degree], (k % 20 + 0.5) / 20);
        largest = std::max(largest, std::abs(sweep.field(x).height()));
      }
    }
    const bool is_noise = largest < 1e-9 * sweep.radius && largest > std::exchange(before, largest) / 2;
    if (largest <= distance || is_noise || count >= (is_round ? 40 : 90)) return count;
  }
}

Fit sheets_with(const Sweep& sweep, std::size_t spans, std::size_t arcs) {
  std::vector<Polygon> net(spans * sheet_degree + 1, Polygon(arcs * sheet_degree + 1));
  double size = 0;
  for (std::size_t i = 0; i < net.size(); ++i) {
    for (std::size_t j = 0; j < net[i].size(); ++j) {
      net[i][j] = tube_point(sweep, node_place(i, spans), node_place(j, arcs));
      size = std::max(size, length(net[i][j]));
    }
  }
  in_both_directions(net, interpolating_spline);
  const double grid = std::ldexp(1, std::ilogb(size) - 46);
  for (Polygon& row : net) {
    for (Vector& p : row) p = p.map([&](double x) { return std::round(x / grid) * grid; });
  }
  in_both_directions(net, with_exact_joins);

  Fit fit{spans, {}};
  const std::vector<QuadratureNode> nodes = gauss_nodes(2);
  std::vector<double> knots(sheet_degree + 1, 0);
  knots.resize(2 * sheet_degree + 2, 1);
  for (std::size_t k = 0; k < spans * arcs; ++k) {
    NurbsSurface sheet{{sheet_degree, sheet_degree}, {knots, knots}, {}, {}};
    for (std::size_t i = 0; i <= sheet_degree; ++i)
      std::copy_n(&net[k / arcs * sheet_degree + i][k % arcs * sheet_degree], sheet_degree + 1,
                  back_inserter(sheet.points));
    sheet.weights.assign(sheet.points.size(), 1);
    for (const QuadratureNode& u : nodes) {
      std::array<Vector, sheet_degree + 1> line;
      for (std::size_t i = 0; i <= sheet_degree; ++i)
        line[i] = bezier_point(&sheet.points[i * line.size()], u.x);
      for (const QuadratureNode& s : nodes) {
        const double height = std::abs(sweep.field(bezier_point(line.data(), s.x)).height());
        fit.deviation.add({height, height * height}, u.weight * s.weight / (spans * arcs));
      }
    }
    fit.sheets.push_back(std::move(sheet));
  }
  return fit;
}

}  // namespace

Fit fit_sections(const Sweep& sweep, const FitGoal& goal) {
  std::size_t spans = goal.pieces, arcs = 4;
  Fit fit;
  for (const double share : {0.5, 0.1, 0.01}) {
    const std::size_t before = spans * arcs;
    spans = segments_for(sweep, false, spans, share * goal.distance, goal.budget);
    arcs = segments_for(sweep, true, arcs, share * goal.distance, goal.budget);
    if (fit.pieces == 0 || spans * arcs > before) fit = sheets_with(sweep, spans, arcs);
    if (fit.deviation.largest <= std::max(goal.distance, 1e-11 * sweep.radius)) break;
  }
  return fit;
}

Patchwork to_patchwork(const std::vector<NurbsSurface>& sheets, const Budget& budget) {
  const std::vector<long> binomial = binomials<long>(sheet_degree);
  const auto basis = [&](std::size_t i, int variable) {
    const MultiPolynomial t = MultiPolynomial::variable(variable);
    return binomial[i] * pow(t, i) * pow(1 - t, sheet_degree - i);
  };
  std::vector<MultiPolynomial> products((sheet_degree + 1) * (sheet_degree + 1));
  for (std::size_t k = 0; k < products.size(); ++k)
    products[k] = basis(k / (sheet_degree + 1), 0) * basis(k % (sheet_degree + 1), 1);
  std::vector<EnclosedSheet> exact;
  exact.reserve(sheets.size());
  for (const NurbsSurface& net : sheets) {
    budget.check();
    Sheet sheet;
    for (std::size_t k = 0; k < products.size(); ++k) {
      for (int axis = 0; axis < 3; ++axis)
        sheet.point.point[axis] += Rational::from_double(net.points[k][axis]) * products[k];
    }
    exact.push_back(EnclosedSheet::of(std::move(sheet)));
  }
  return {std::move(exact), "sections", Evidence::approximate, budget};
}

}  // namespace canal::detail::implicit
