#include <canal/surfaces/nurbs/detail/reduce.hpp>

#include <canal/algebra/bernstein.hpp>
#include <canal/core/error.hpp>

#include <limits>

namespace canal::detail {
namespace {

/// A ball whose constants too have the bits that a change of basis of high degree consumes.
struct Wide : Ball {
  static constexpr long bits = 960;
  Wide(long n = 0) : Ball(Rational(n), bits) {}
  Wide(Ball x) : Ball(std::move(x)) {}
};

Wide wide(double x) { return Ball::from_double(x, Wide::bits); }

/// w * (point - origin) and w, down one column.
using Column = std::array<Bernstein<Wide>, 4>;

Column column_of(const NurbsSurface& net, std::size_t j, const Vec3<double>& origin) {
  Column column;
  for (std::size_t i = 0; i < net.rows(); ++i) {
    const Wide w = wide(net.weight(i, j));
    for (int axis = 0; axis < 3; ++axis) {
      column[axis].coefficients.emplace_back(w * (wide(net.point(i, j)[axis]) - wide(origin[axis])));
    }
    column[3].coefficients.push_back(w);
  }
  return column;
}

/// s (s - 1) T(2s - 1) of degree + 1, for a Chebyshev polynomial T. The remainder on division by it
/// interpolates at both ends, and is close to the best approximation that does.
PolynomialOver<Wide> nodal_polynomial(int degree) {
  const PolynomialOver<Wide> x{{-1, 2}};
  PolynomialOver<Wide> before{{1}}, chebyshev = x;
  for (int i = 2; i < degree; ++i) before = std::exchange(chebyshev, Wide(2) * x * chebyshev - before);
  return PolynomialOver<Wide>{{0, -1, 1}} * chebyshev;
}

Bernstein<Wide> remainder(const Bernstein<Wide>& p, const PolynomialOver<Wide>& divisor) {
  std::vector<Wide> c = to_power_basis(p).coefficients;
  const long n = divisor.degree();
  for (; std::ssize(c) > n; c.pop_back()) {
    const Ball quotient = (c.back() / divisor[n]).midpoint();
    for (long i = 0; i < n; ++i) c[c.size() - 1 - n + i] -= quotient * divisor.coefficients[i];
  }
  return to_bernstein(PolynomialOver<Wide>{std::move(c)});
}

std::vector<Column> columns_over(const NurbsSurface& net, double from, double to) {
  std::vector<Column> columns;
  for (std::size_t j = 0; j < net.columns(); ++j) {
    for (Bernstein<Wide>& p : columns.emplace_back(column_of(net, j, net.points[0]))) {
      if (to < 1) p = p.split(wide(to)).first;
      if (from > 0) p = p.split(Wide(wide(from) / wide(to))).second;
    }
  }
  return columns;
}

/// With X = N/W and Y = M/V about the origin, X - Y = (N - M + (V - W) Y) / W. That is a quotient of sums
/// over one positive basis, so it is at most the largest quotient of their coefficients.
double distance(const std::vector<Column>& exact, const NurbsSurface& net, const Vec3<double>& origin) {
  if (!std::ranges::all_of(net.weights, [](double w) { return w > 0; })) {
    return std::numeric_limits<double>::infinity();
  }
  double reach = 0, bound = 0;
  for (const Vec3<double>& p : net.points) reach = std::max(reach, length(p - origin));
  for (std::size_t j = 0; j < exact.size(); ++j) {
    Column rounded = column_of(net, j, origin);
    const long degree = exact[j][3].degree();
    for (Bernstein<Wide>& p : rounded) {
      if (p.degree() < degree) p = to_bernstein(to_power_basis(p), degree);
    }
    for (long i = 0; i <= degree; ++i) {
      const auto change = [&](int k) {
        return magnitude((exact[j][k].coefficients[i] - rounded[k].coefficients[i]) /
                         exact[j][3].coefficients[i]);
      };
      bound = std::max(bound, std::hypot(change(0), change(1), change(2)) + reach * change(3));
    }
  }
  // Printing 17 digits changes each number by at most 5e-17 of itself. The factor covers the sums above.
  return (bound + 1e-16 * (largest_coordinate(net) + reach)) * (1 + 1e-12);
}

void copy_row(const NurbsSurface& from, std::size_t row, NurbsSurface& to, std::size_t place) {
  const std::size_t n = from.columns();
  std::copy_n(from.points.begin() + row * n, n, to.points.begin() + place * n);
  std::copy_n(from.weights.begin() + row * n, n, to.weights.begin() + place * n);
}

/// The part over [from, to] at `degree`. It begins with the last row of `before`, if that is given.
BoundedNet approximate(const NurbsSurface& net, double from, double to, int degree,
                       const NurbsSurface* before) {
  const Vec3<double>& origin = net.points[0];
  const std::vector<Column> exact = columns_over(net, from, to);
  std::vector<Column> columns = exact;
  if (degree < net.degree[0]) {
    const PolynomialOver<Wide> divisor = nodal_polynomial(degree);
    for (Column& column : columns) {
      for (Bernstein<Wide>& p : column) p = remainder(p, divisor);
    }
  }
  NurbsSurface result{{degree, net.degree[1]}, {std::vector<double>(degree + 1, 0), net.knots[1]}, {}, {}};
  result.knots[0].resize(2 * degree + 2, 1);
  for (int i = 0; i <= degree; ++i) {
    for (const Column& column : columns) {
      const Wide& w = column[3].coefficients[i];
      Vec3<double>& p = result.points.emplace_back();
      for (int axis = 0; axis < 3; ++axis) {
        p[axis] = to_double(column[axis].coefficients[i] / w + wide(origin[axis]));
      }
      result.weights.push_back(to_double(w));
    }
  }
  if (from == 0) copy_row(net, 0, result, 0);
  if (before) copy_row(*before, before->degree[0], result, 0);
  if (to == 1) copy_row(net, net.degree[0], result, degree);
  const double error = distance(exact, result, origin);
  return {std::move(result), error};
}

}  // namespace

double largest_coordinate(const NurbsSurface& net) {
  Vec3<double> largest;
  for (const auto& [x, y, z] : net.points)
    largest = {std::max(largest.x, std::abs(x)), std::max(largest.y, std::abs(y)),
               std::max(largest.z, std::abs(z))};
  return std::max({largest.x, largest.y, largest.z});
}

BoundedNet part(const NurbsSurface& net, double from, double to) {
  return approximate(net, from, to, net.degree[0], nullptr);
}

std::vector<BoundedNet> reduced(const NurbsSurface& net, int degree, double tolerance, const Budget& budget) {
  if (net.degree[0] <= degree) return {{net, 0}};
  tolerance = std::max(tolerance, 4e-15 * largest_coordinate(net));
  std::vector<BoundedNet> parts;
  std::vector<double> ends{1};
  for (double from = 0; !ends.empty();) {
    budget.check();
    const double to = ends.back();
    BoundedNet next = approximate(net, from, to, degree, parts.empty() ? nullptr : &parts.back().net);
    if (next.error <= tolerance) {
      parts.push_back(std::move(next));
      from = to;
      ends.pop_back();
    } else if (to - from > 1e-6) {
      ends.push_back((from + to) / 2);
    } else {
      throw BudgetError("a patch of degree " + std::to_string(net.degree[0]) + " could not be reduced to " +
                        std::to_string(degree));
    }
  }
  return parts;
}

}  // namespace canal::detail
