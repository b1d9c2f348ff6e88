#pragma once
// Rational Bezier curves and patches in doubles.

#include <canal/surfaces/nurbs/nurbs_surface.hpp>

namespace canal::detail {

struct BezierCurve {
  std::vector<Vec3<double>> points;
  std::vector<double> weights;

  Vec3<double> operator()(double t) const;
  /// The part over from < to, on its own [0, 1].
  BezierCurve part(double from, double to) const;
  BezierCurve backwards() const;
  /// The parameter of the point that is nearest to p, which should be on the curve.
  double locate(const Vec3<double>& p) const;
};

/// The knots of one Bezier patch, without its points.
NurbsSurface bezier_patch(const std::array<int, 2>& degree);
/// The line of a Bezier patch on which parameter `axis` runs, and the other is `at`.
BezierCurve line_of(const NurbsSurface& patch, int axis, double at);
/// With the two parameters exchanged, which turns it inside out.
NurbsSurface transposed(const NurbsSurface& net);

/// Scales by a power of two, which is exact. Readers of IGES drop small weights.
std::vector<double> near_one(std::vector<double> weights);

double distance_to_segment(const Vec3<double>& p, const Vec3<double>& a, const Vec3<double>& b);

}  // namespace canal::detail
