#pragma once
// C2 cubic splines in floating point, solved in linear time.

#include <canal/surfaces/curves/spine.hpp>

#include <array>
#include <optional>

namespace canal::detail {

/// x, y, z and the radius.
using Sample = std::array<double, 4>;

inline Vec3<double> position(const Sample& sample) { return {sample[0], sample[1], sample[2]}; }

/// Values at nodes. Step i leads from node i to the next one, so a closed list has a step for each node and
/// an open one has one fewer.
struct Nodes {
  std::vector<Sample> values{};
  std::vector<double> steps{};
  /// Derivatives at the start and the end. Without one, the second derivative is zero there.
  std::array<std::optional<Sample>, 2> slopes{};

  bool is_closed() const { return steps.size() == values.size(); }
  /// The knots of a cubic on [0, 1], whose differences are exactly in the ratios of the steps.
  std::vector<Rational> knots() const;
};

class CubicSpline {
 public:
  /// Minimizes the sum of squared misses plus `stiffness` times the integral of |m''|^2 [Reinsch 1967], with
  /// the ends of an open list held. With no stiffness it interpolates.
  explicit CubicSpline(Nodes nodes, double stiffness = 0);

  const Nodes& nodes() const { return nodes_; }
  /// The value at the fraction s of step i.
  Sample at(std::size_t i, double s) const;
  Sample slope(std::size_t node) const;

  /// The B-spline coefficients: clamped if the list is open, and with three repeated if it is closed.
  std::vector<Sample> control_values() const;
  /// The curve from `origin`, with control points of 15 digits. An open one ends exactly at `origin` and `end`.
  NurbsCurve to_nurbs(const Point& origin, const Point& end) const;

 private:
  Nodes nodes_;
  std::vector<Sample> bends_;  // second derivatives
};

}  // namespace canal::detail
