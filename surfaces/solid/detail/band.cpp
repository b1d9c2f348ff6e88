#include <canal/surfaces/solid/detail/band.hpp>

#include <algorithm>
#include <numbers>

namespace canal::detail {

bool Row::is_point() const {
  return std::ranges::all_of(points, [&](const Vector& p) { return p == points[0]; });
}

Row quarters(const Vector& centre, const Vector& side, const Vector& inner, const Vector& outer,
             double weight) {
  constexpr std::array<double, 9> x{1, 1, 0, -1, -1, -1, 0, 1, 1}, y{0, 1, 1, 1, 0, -1, -1, -1, 0};
  Row row;
  for (int j = 0; j < 9; ++j) {
    row.points.push_back(centre + (x[j] * side + y[j] * (y[j] > 0 ? inner : outer)));
    row.weights.push_back(j % 2 == 0 ? weight : weight * std::numbers::sqrt2 / 2);
  }
  return row;
}

Row circle_row(const Vector& centre, const Vector& axis, const Vector& side) {
  return quarters(centre, side, cross(side, axis), cross(side, axis), 1);
}

Circle circle_of(const Row& row) {
  // The ends and the middles of the arcs are less than a quarter turn apart, however the parameter bunches.
  const Vector& origin = row.points[0];
  std::vector<Vector> on;
  for (std::size_t j = 0; j + 1 < row.points.size(); j += 2) {
    const Vector from = row.points[j] - origin, to = row.points[j + 2] - origin;
    const double w = row.weights[j + 1] / std::sqrt(row.weights[j] * row.weights[j + 2]);
    on.insert(on.end(), {(0.5 * (from + to) + w * (row.points[j + 1] - origin)) / (1 + w), to});
  }
  const Vector a = std::ranges::max(on, {}, [](const Vector& p) { return dot(p, p); });
  const Vector b = std::ranges::max(on, {}, [&](const Vector& p) { return length(cross(a, p)); });
  Vector n = cross(a, b), area;
  for (std::size_t k = 0; k + 1 < on.size(); ++k) area = area + cross(on[k], on[k + 1]);
  if (!(length(n) > 0.1 * dot(a, a))) return {origin, {}, 0};
  const Vector centre = cross(dot(a, a) * b - dot(b, b) * a, n) / (2 * dot(n, n));
  if (dot(n, area) > 0) n = -n;
  return {origin + centre, normalized(n), length(centre)};
}

Vector perpendicular(const Vector& v) {
  return normalized(cross(v, std::abs(v.z) < 0.9 * length(v) ? Vector{0, 0, 1} : Vector{1, 0, 0}));
}

Row Band::row(std::size_t i) const {
  const std::size_t n = net.columns();
  return {{net.points.begin() + i * n, net.points.begin() + (i + 1) * n},
          {net.weights.begin() + i * n, net.weights.begin() + (i + 1) * n}};
}

Row Band::at(double s) const {
  if (s == 0) return first();
  if (s == 1) return last();
  const std::size_t n = net.columns();
  std::vector<double> basis{1};
  for (int level = 1; level <= net.degree[0]; ++level) {
    basis.push_back(0);
    for (int i = level; i >= 0; --i) basis[i] = (1 - s) * basis[i] + (i > 0 ? s * basis[i - 1] : 0);
  }
  Row result{std::vector<Vector>(n), std::vector<double>(n)};
  for (std::size_t j = 0; j < n; ++j) {
    Vector sum;
    for (std::size_t i = 0; i < basis.size(); ++i) {
      const double w = basis[i] * net.weight(i, j);
      sum = sum + w * (net.point(i, j) - net.point(0, j));
      result.weights[j] += w;
    }
    result.points[j] = net.point(0, j) + sum / result.weights[j];
  }
  return result;
}

bool Band::stands_still(std::size_t column) const {
  for (std::size_t i = 1; i < net.rows(); ++i) {
    if (net.point(i, column) != net.point(0, column)) return false;
  }
  return true;
}

Band band_of(const std::vector<Row>& rows, Band::Kind kind) {
  NurbsSurface net{{static_cast<int>(rows.size()) - 1, 2}, {}, {}, {}};
  net.knots[0].assign(rows.size(), 0);
  net.knots[0].resize(2 * rows.size(), 1);
  const std::size_t arcs = rows[0].arcs();
  for (std::size_t j = 0; j <= arcs; ++j) {
    net.knots[1].insert(net.knots[1].end(), j % arcs == 0 ? 3 : 2, static_cast<double>(j) / arcs);
  }
  for (const Row& row : rows) {
    net.points.insert(net.points.end(), row.points.begin(), row.points.end());
    net.weights.insert(net.weights.end(), row.weights.begin(), row.weights.end());
  }
  return {std::move(net), kind};
}

std::vector<Band> reversed(std::vector<Band> bands) {
  std::ranges::reverse(bands);
  for (Band& band : bands) {
    std::vector<Row> rows;
    for (int i = band.net.degree[0]; i >= 0; --i) rows.push_back(band.row(i));
    band.net = band_of(rows, band.kind).net;
  }
  return bands;
}

}  // namespace canal::detail
