#pragma once
// The papers' formulas, over any ring that has their operations: functions for identities, balls for
// enclosures, doubles for pictures. [PP] is Peternell & Pottmann 1997.

#include <canal/core/vec3.hpp>

#include <array>

namespace canal {

/// The mirror image of v in the plane through the origin that is normal to c. [PP, (3.2)]
template <class T>
Vec3<T> reflect(const Vec3<T>& v, const Vec3<T>& c) {
  return v - T(2) * dot(c, v) / dot(c, c) * c;
}

/// v turned about the axis by the angle 2 atan(|axis| / phi): the half turn at phi = 0, and none at infinity.
/// This is the quaternion product of [Bizzarri 2014, (2.30)].
template <class T>
Vec3<T> rotate(const Vec3<T>& v, const Vec3<T>& axis, const T& phi) {
  return v + T(2) / (phi * phi + dot(axis, axis)) * cross(axis, phi * v + cross(axis, v));
}

/// The point of the unit sphere that (0, 0, 1) projects to (x, y, 0). [PP, (5.5)]
template <class T>
Vec3<T> inverse_stereographic(const T& x, const T& y) {
  const T square = x * x + y * y;
  return Vec3<T>{T(2) * x, T(2) * y, square - T(1)} / (square + T(1));
}

/// The unit normal of a canal surface from m', r' and two squares f1^2 + f2^2 = |m'|^2 - r'^2, by way of the
/// plane, where the normals along a characteristic circle form a circle too. [PP, (5.1) to (5.5)]
template <class T>
Vec3<T> stereographic_normal(const Vec3<T>& dm, const T& dr, const T& f1, const T& f2, const T& u) {
  const T k = dr + dm.z;
  const Vec3<T> centre = Vec3<T>{-dm.x, -dm.y, T(0)} / k, radius = Vec3<T>{f1, f2, T(0)} / k,
                phi = centre + reflect(radius, Vec3<T>{u, T(1), T(0)});
  return inverse_stereographic(phi.x, phi.y);
}

/// The vector / weight.
template <class T>
struct Weighted {
  Vec3<T> vector;
  T weight;
};

/// The same normal without a division, at the parameter u[0] / u[1]. [PP, (6.5)]
template <class T>
Weighted<T> homogeneous_normal(const Vec3<T>& dm, const T& dr, const T& f1, const T& f2,
                               const std::array<T, 2>& u) {
  const T e = dm.x * dm.x + dm.y * dm.y, k = dr + dm.z, g = f1 * dm.x - f2 * dm.y, h = f1 * dm.y + f2 * dm.x;
  const T circle = u[0] * u[0] + u[1] * u[1], cosine = u[0] * u[0] - u[1] * u[1], sine = (u[0] + u[0]) * u[1];
  const T turning = cosine * g + sine * h;
  return {{-(circle * dm.x + cosine * f1 + sine * f2) * k, -(circle * dm.y - cosine * f2 + sine * f1) * k,
           circle * (e - dr * k) + turning},
          circle * (e + dm.z * k) + turning};
}

/// The parameter v / (c (1 - v)), as a pair. As v runs from 0 to 1 it covers half of the circle, and the other
/// half for -c. [Maekawa, Patrikalakis, Sakkalis & Yu 1998, (42)]
template <class T>
std::array<T, 2> half_circle(const T& v, const T& c) {
  return {v, c * (T(1) - v)};
}

}  // namespace canal
