#pragma once
// What the constructions of plane curves share.

#include <canal/core/error.hpp>
#include <canal/surfaces/laguerre/ph_curve.hpp>

namespace canal::detail::laguerre {

inline void require_plane(const Curve& c, const std::string& what) {
  if (c.z != 0) throw InputError(what + " must lie in the plane z = 0");
}

/// The line that (3) gives for f = 1.
template <class T>
OrientedPlane<T> line_of(const T& a, const T& b, const T& g = T()) {
  return {g, {(a + a) * b, a * a - b * b, T()}, a * a + b * b};
}

/// (a, b, 0), not zero, for which line_of(a, b) is parallel to e; see (16). Which of two multiples it is
/// depends only on `upper`, which must hold if the unit normal is (0, 1) and fail if it is (0, -1).
template <class T>
Vec3<T> half_angle(const OrientedPlane<T>& e, bool upper) {
  return upper ? Vec3<T>{e.length + e.normal.y, e.normal.x} : Vec3<T>{e.normal.x, e.length - e.normal.y};
}

/// The multiple whose larger coordinate is 1.
inline Point half_angle(const OrientedPlane<Algebraic>& e) {
  const bool upper = sign(e.normal.y) == sign(e.length);
  const Point z = half_angle(e, upper);
  return z / (upper ? z.x : z.y);
}

/// The determinant of two vectors of the plane.
template <class T>
T area(const Vec3<T>& v, const Vec3<T>& w) {
  return v.x * w.y - v.y * w.x;
}

}  // namespace canal::detail::laguerre
