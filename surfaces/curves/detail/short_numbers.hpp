#pragma once
// From floating point to rationals with few digits, and back.

#include <canal/surfaces/curves/spine.hpp>

#include <limits>
#include <optional>

namespace canal::detail {

Vec3<double> approximate(const Point& point);
/// The distance between two exact points, without cancellation.
double separation(const Point& a, const Point& b);
/// In radians, from 0 to pi.
double angle_between(const Vec3<double>& v, const Vec3<double>& w);

/// The rational of least denominator within `error` of x.
Rational simplest_near(double x, double error);
/// x as a decimal with `digits` digits at the magnitude of `size`.
Rational decimal_near(double x, double size, int digits = 15);
/// A rational vector of length exactly 1, within 1e-13 of the direction of v.
Point unit_near(const Vec3<double>& v);
/// The square root, if it is rational.
std::optional<Rational> rational_root(const Algebraic& x);

/// The box round some points.
class Extent {
 public:
  void add(const Vec3<double>& point);
  void add(const Spine& spine);
  /// The length of its diagonal; 0 if it is empty.
  double size() const { return lower_.x > upper_.x ? 0 : length(upper_ - lower_); }

 private:
  static constexpr double far = std::numeric_limits<double>::infinity();
  Vec3<double> lower_{far, far, far}, upper_{-far, -far, -far};
};

/// The points of a span at s = 0, 1/steps, ..., 1, less the first of them.
std::vector<Vec3<double>> offsets_along(const Span& span, int steps);
/// The length of a span, to a few parts in a thousand.
double rough_length(const Span& span);

}  // namespace canal::detail
