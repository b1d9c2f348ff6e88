#pragma once
// Spines for the tests and the benchmarks.

#include <canal/surfaces/curves/spine.hpp>

#include <cmath>
#include <numbers>

namespace canal::test {

inline Point point(double x, double y, double z = 0) {
  return {Rational::from_decimal(x), Rational::from_decimal(y), Rational::from_decimal(z)};
}

inline Spine bezier(const std::vector<Vec3<double>>& points, const std::vector<double>& weights = {}) {
  std::vector<Point> exact;
  std::vector<Algebraic> exact_weights;
  exact.reserve(points.size());
  exact_weights.reserve(weights.size());
  for (const auto& [x, y, z] : points) exact.push_back(point(x, y, z));
  for (const double w : weights) exact_weights.emplace_back(Rational::from_decimal(w));
  return Spine::bezier(exact, exact_weights);
}

/// The examples of [Maekawa et al. 1998, section 5]. "5.4p" is 5.4 with its last point as printed; A and B
/// are not from the paper.
inline Spine example(const std::string& name) {
  if (name == "5.1") return bezier({{-1, 1, 0}, {0, -1, 0}, {1, 1, 0}});
  if (name == "5.2") return bezier({{2.9, 3, 4.1}, {0, 1, 2}, {5, -2, 1}, {3, 3.1, 4}});
  if (name == "5.3")
    return bezier({{-0.3, 0.8, 0.1}, {0.3, 0.15, -0.45}, {0, 0, 0.2}, {-0.2, 0.1, 0.8}, {0.3, 0.8, -0.6}},
                  {1, 2, 0.5, 3, 1});
  if (name == "5.4" || name == "5.4p") {
    return bezier({{-0.3, 0.8, 0.1},
                   {0.24, 0.15, -0.45},
                   {0, 0, 0.2},
                   {-0.24, 0.12, 0.96},
                   {name == "5.4" ? -0.2 : -2, 0.6, 0}},
                  {1, 2, 0.5, 2.5, 1});
  }
  if (name == "5.5")
    return bezier({{-0.3, 0.8, 0}, {0.6, 0.3, 0}, {0, 0, 0}, {-0.3, 0.2, 0}, {-0.15, 0.6, 0}}, {1, 1, 2, 3, 1});
  if (name == "A") return bezier({{0, 0, 0}, {3, 8, -1}, {-8, 6, 3}, {-2, -1, 0}});
  return bezier({{0, 0, 0}, {30, 0, 0}, {20, -30, 0}, {-20, -30, 0}, {-21, -9, 0}, {-1, 1, 0}});
}

/// The uniform cubic B-spline whose control points are at(0), at(1), ...; t counts spans.
template <class At>
Spine uniform_cubic(long spans, const At& at) {
  NurbsCurve curve;
  for (long i = 0; i < spans + 3; ++i) curve.points.push_back(at(i));
  for (long i = -3; i < spans + 4; ++i) curve.knots.emplace_back(i);
  return curve;
}

/// Round a helix of radius 1. `noise` moves the control points by up to that much.
inline Spine coil(long spans, double spans_per_turn, double pitch, double noise = 0) {
  return uniform_cubic(spans, [&](long i) {
    const double turns = static_cast<double>(i) / spans_per_turn, angle = 2 * std::numbers::pi * turns;
    const auto shake = [&](long k) { return noise * std::sin(static_cast<double>(i * i * k % 1009)); };
    return point(std::cos(angle) + shake(3), std::sin(angle) + shake(5), pitch * turns + shake(7));
  });
}

/// Closed, with its control points on the unit circle.
inline Spine spline_circle(long spans) {
  return uniform_cubic(spans, [&](long i) {
    const double angle = 2 * std::numbers::pi * static_cast<double>(i % spans) / static_cast<double>(spans);
    return point(std::cos(angle), std::sin(angle));
  });
}

/// Quadratic pieces through every second point; t counts them. One whose three points are not in line has
/// this weight in the middle, which makes a quarter circle of a square's corner.
inline Spine arcs(const std::vector<Point>& points, const Algebraic& weight = sqrt(Algebraic(2)) / 2) {
  NurbsCurve curve{2, {0}, points, std::vector<Algebraic>(points.size(), 1)};
  for (long i = 0; 2 * i < std::ssize(points); ++i) curve.knots.insert(curve.knots.end(), 2, i);
  curve.knots.push_back(curve.knots.back());
  for (std::size_t i = 1; i < points.size(); i += 2) {
    if (cross(points[i] - points[i - 1], points[i + 1] - points[i]) != Point{}) curve.weights[i] = weight;
  }
  return curve;
}

/// The circle centre + a cos + b sin.
inline Spine circle(const Point& centre, const Point& a, const Point& b,
                    const Algebraic& weight = sqrt(Algebraic(2)) / 2) {
  std::vector<Point> points{a, a + b, b, b - a, -a, -a - b, -b, a - b, a};
  for (Point& p : points) p = p + centre;
  return arcs(points, weight);
}

}  // namespace canal::test
