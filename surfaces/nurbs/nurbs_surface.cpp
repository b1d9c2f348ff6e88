#include <canal/surfaces/nurbs/nurbs_surface.hpp>

#include <algorithm>

namespace canal {
namespace {

/// The B-splines that are not zero at a parameter, and the index of the first.
struct Basis {
  std::size_t first;
  std::vector<double> values;
};

Basis basis_at(const std::vector<double>& knots, int degree, double t) {
  t = std::clamp(t, knots.front(), knots.back());
  const auto after = std::upper_bound(knots.begin() + degree + 1, knots.end() - degree - 1, t);
  std::vector<double> values(degree + 1);
  values[0] = 1;
  for (int level = 1; level <= degree; ++level) {
    double carried = 0;
    for (int i = 0; i < level; ++i) {
      const double rising = values[i] * (t - after[i - level]) / (after[i] - after[i - level]);
      values[i] += carried - rising;
      carried = rising;
    }
    values[level] = carried;
  }
  return {static_cast<std::size_t>(after - knots.begin() - degree - 1), std::move(values)};
}

}  // namespace

Vec3<double> NurbsSurface::operator()(double s, double u) const {
  const Basis along = basis_at(knots[0], degree[0], s), round = basis_at(knots[1], degree[1], u);
  const Vec3<double>& origin = point(along.first, round.first);  // keeps the digits of a model far from zero
  Vec3<double> sum;
  double total = 0;
  for (int i = 0; i <= degree[0]; ++i) {
    for (int j = 0; j <= degree[1]; ++j) {
      const double w = along.values[i] * round.values[j] * weight(along.first + i, round.first + j);
      sum = sum + w * (point(along.first + i, round.first + j) - origin);
      total += w;
    }
  }
  return origin + sum / total;
}

}  // namespace canal
