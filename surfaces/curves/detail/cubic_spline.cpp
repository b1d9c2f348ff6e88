#include <canal/surfaces/curves/detail/cubic_spline.hpp>

#include <canal/core/error.hpp>
#include <canal/surfaces/curves/detail/short_numbers.hpp>

#include <Eigen/SparseCholesky>

namespace canal::detail {
namespace {

using Matrix = Eigen::SparseMatrix<double>;
using Rows = Eigen::Matrix<double, Eigen::Dynamic, 4, Eigen::RowMajor>;

template <class F>
Sample each(const F& f) {
  return {f(0), f(1), f(2), f(3)};
}

Eigen::Map<Rows> as_rows(std::vector<Sample>& samples) {
  return {samples.front().data(), std::ssize(samples), 4};
}

}  // namespace

CubicSpline::CubicSpline(Nodes nodes, double stiffness)
    : nodes_(std::move(nodes)), bends_(nodes_.values.size()) {
  // With second derivatives g and values y, the first derivative is continuous where R g = Q y.
  const long n = std::ssize(bends_);
  const auto is_end = [&](long i) { return !nodes_.is_closed() && (i == 0 || i == n - 1); };
  const auto is_free = [&](long i) { return is_end(i) && !nodes_.slopes[i != 0]; };
  Matrix r(n, n), q(n, n), shift(n, n);
  for (Matrix* matrix : {&r, &q, &shift}) matrix->reserve(Eigen::VectorXi::Constant(n, 3));
  for (long step = 0; step < std::ssize(nodes_.steps); ++step) {
    const double h = nodes_.steps[step];
    for (const long i : {step, (step + 1) % n}) {
      for (const long j : {step, (step + 1) % n}) {
        if (i == j || (!is_free(i) && !is_free(j))) r.coeffRef(i, j) += i == j ? h / 3 : h / 6;
        if (is_free(i)) continue;
        q.coeffRef(i, j) += i == j ? -1 / h : 1 / h;
        if (stiffness > 0 && !is_end(j)) shift.coeffRef(j, i) = stiffness * q.coeff(i, j);
      }
    }
  }
  Eigen::MatrixXd right = q * as_rows(nodes_.values);
  for (int k = 0; k < 4; ++k) {
    if (nodes_.slopes[0]) right(0, k) -= (*nodes_.slopes[0])[k];
    if (nodes_.slopes[1]) right(n - 1, k) += (*nodes_.slopes[1])[k];
  }
  // The matrix is banded but for its corners, so that its factor has O(n) entries in this order.
  const Matrix left = r + q * shift;
  const Eigen::SimplicialLDLT<Matrix, Eigen::Lower, Eigen::NaturalOrdering<int>> factors(left);
  if (factors.info() != Eigen::Success) throw InputError("the points are too unevenly spaced for a spline");
  const Eigen::MatrixXd bends = factors.solve(right);
  as_rows(bends_) = bends;
  as_rows(nodes_.values) -= Eigen::MatrixXd(shift * bends);
}

Sample CubicSpline::at(std::size_t i, double s) const {
  const std::size_t j = (i + 1) % bends_.size();
  const double sag = std::pow(nodes_.steps[i], 2) * s * (1 - s) / 6;
  return each([&](int k) {
    return (1 - s) * nodes_.values[i][k] + s * nodes_.values[j][k] -
           sag * ((2 - s) * bends_[i][k] + (1 + s) * bends_[j][k]);
  });
}

Sample CubicSpline::slope(std::size_t node) const {
  const bool last = node == nodes_.steps.size();
  const std::size_t other = last ? node - 1 : (node + 1) % bends_.size();
  const double h = last ? -nodes_.steps[other] : nodes_.steps[node];
  return each([&](int k) {
    return (nodes_.values[other][k] - nodes_.values[node][k]) / h -
           h * (2 * bends_[node][k] + bends_[other][k]) / 6;
  });
}

std::vector<Sample> CubicSpline::control_values() const {
  const long n = std::ssize(bends_);
  const bool closed = nodes_.is_closed();
  std::vector<Sample> control;
  for (long i = -1; i <= (closed ? n + 1 : n); ++i) {
    const long node = closed ? (i + n) % n : std::clamp(i, 0L, n - 1);
    const auto step = [&](long j) {
      return closed ? nodes_.steps[(j + n) % n] : j >= 0 && j < n - 1 ? nodes_.steps[j] : 0;
    };
    // The blossom at the knots i - 1, i and i + 1.
    const double before = step(i - 1), after = step(i);
    const Sample d = slope(node);
    control.push_back(each([&](int k) {
      return nodes_.values[node][k] + (after - before) / 3 * d[k] - before * after / 6 * bends_[node][k];
    }));
  }
  return control;
}

std::vector<Rational> Nodes::knots() const {
  const long n = std::ssize(steps);
  std::vector<Rational> knots{0};
  for (long i = -3; i < n + 3; ++i) {
    const double step = is_closed() || (i >= 0 && i < n) ? steps[(i + 3 * n) % n] : 0;
    knots.push_back(knots.back() + Rational::from_double(step));
  }
  const Rational start = knots[3], total = knots[n + 3] - start;
  for (Rational& knot : knots) knot = (knot - start) / total;
  return knots;
}

NurbsCurve CubicSpline::to_nurbs(const Point& origin, const Point& end) const {
  const std::vector<Sample> control = control_values();
  Extent extent;
  for (const Sample& value : control) extent.add(position(value));
  NurbsCurve curve{3, nodes_.knots()};
  for (const Sample& value : control) {
    curve.points.push_back(
        origin + position(value).map([&](double x) { return Algebraic(decimal_near(x, extent.size())); }));
  }
  if (!nodes_.is_closed()) curve.points.back() = end;
  return curve;
}

}  // namespace canal::detail
