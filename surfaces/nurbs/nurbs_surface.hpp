#pragma once

#include <canal/core/vec3.hpp>

#include <array>
#include <vector>

namespace canal {

/// A NURBS surface in doubles. The first index and parameter run along the spine, the second round it.
struct NurbsSurface {
  std::array<int, 2> degree{};
  std::array<std::vector<double>, 2> knots;  ///< full and clamped
  std::vector<Vec3<double>> points;          ///< Cartesian, row after row
  std::vector<double> weights;               ///< positive, in the same order

  std::size_t rows() const { return knots[0].size() - degree[0] - 1; }
  std::size_t columns() const { return knots[1].size() - degree[1] - 1; }
  const Vec3<double>& point(std::size_t row, std::size_t column) const {
    return points[row * columns() + column];
  }
  double weight(std::size_t row, std::size_t column) const { return weights[row * columns() + column]; }

  /// The point at (s, u), evaluated in floating point. Parameters past the knots are moved to the edge.
  Vec3<double> operator()(double s, double u) const;
};

}  // namespace canal
