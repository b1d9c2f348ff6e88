#pragma once

#include <canal/surfaces/curves/spine.hpp>

namespace canal::detail {

/// An exact affine map, by the images of the axes and of the origin. Its rotations are exactly rigid, so that
/// circles stay circles; it is their angles that are rounded, by 1e-13 at most.
struct Placement {
  Point x{1, 0, 0}, y{0, 1, 0}, z{0, 0, 1}, origin{};

  static Placement translation(const Point& by) { return {.origin = by}; }
  static Placement scaling(const Algebraic& x, const Algebraic& y, const Algebraic& z = 1) {
    return {{x, 0, 0}, {0, y, 0}, {0, 0, z}};
  }
  /// About the z axis.
  static Placement rotation(const Rational& degrees);
  /// The rotation that takes the z axis to `normal`, and the x axis as near as it can to `towards`.
  static Placement frame(const Vec3<double>& normal, const Vec3<double>& towards);

  Point direction(const Point& v) const { return v.x * x + v.y * y + v.z * z; }
  Point operator()(const Point& p) const { return origin + direction(p); }
  NurbsCurve operator()(NurbsCurve curve) const;
  /// First b, then a.
  friend Placement operator*(const Placement& a, const Placement& b) {
    return {a.direction(b.x), a.direction(b.y), a.direction(b.z), a(b.origin)};
  }
};

double to_radians(const Rational& degrees);

}  // namespace canal::detail
