#pragma once
// Oriented planes and cycles, the three models of Laguerre geometry, and its transformations.
// Equation numbers are those of [Peternell & Pottmann 1998].
//
// T is a number for one object and a function for a family. Plane geometry is the part where z = 0: an oriented
// line is an oriented plane whose normal has no z.

#include <canal/core/algebraic.hpp>
#include <canal/core/vec3.hpp>

#include <array>

namespace canal {

/// The plane constant + normal . x = 0, with the unit normal normal / length, so that |normal|^2 = length^2.
/// A common factor of all five coordinates, of either sign, changes nothing.
///
/// In the cyclographic model it is the hyperplane constant + normal . x + length * x4 = 0.
template <class T>
struct OrientedPlane {
  T constant{};
  Vec3<T> normal{};
  T length = T(1);

  /// Applies f to each coordinate.
  template <class F>
  auto map(const F& f) const -> OrientedPlane<std::decay_t<decltype(f(constant))>> {
    return {f(constant), normal.map(f), f(length)};
  }
  friend bool operator==(const OrientedPlane&, const OrientedPlane&) = default;
};

/// An oriented sphere: its normals point outward if the radius is positive, and inward if it is negative.
///
/// In the cyclographic model it is the point (centre, radius).
template <class T>
struct Cycle {
  Vec3<T> centre{};
  T radius{};

  friend bool operator==(const Cycle&, const Cycle&) = default;
};

/// Zero if the plane touches the cycle with the same normal; in general, `length` times the distance by which
/// it must move along its normal to do so.
template <class T>
T contact(const OrientedPlane<T>& plane, const Cycle<T>& cycle) {
  return plane.constant + dot(plane.normal, cycle.centre) + plane.length * cycle.radius;
}

/// The point (unit normal, constant) of the Blaschke cylinder x1^2 + x2^2 + x3^2 = 1.
template <class T>
std::array<T, 4> to_blaschke(const OrientedPlane<T>& e) {
  return {e.normal.x / e.length, e.normal.y / e.length, e.normal.z / e.length, e.constant / e.length};
}

/// Requires a point of the Blaschke cylinder.
template <class T>
OrientedPlane<T> from_blaschke(const std::array<T, 4>& b) {
  return {b[3], {b[0], b[1], b[2]}, T(1)};
}

/// The point of the isotropic model, (14). Planes with the unit normal (0, 0, 1) have none: they divide by
/// zero.
template <class T>
Vec3<T> to_isotropic(const OrientedPlane<T>& e) {
  return Vec3<T>{e.normal.x, e.normal.y, e.constant} / (e.length - e.normal.z);
}

/// The plane of the isotropic point y / weight, (15).
template <class T>
OrientedPlane<T> from_isotropic(const Vec3<T>& y, const T& weight = T(1)) {
  const T twice = weight + weight, across = y.x * y.x + y.y * y.y, along = weight * weight;
  return {twice * y.z, {twice * y.x, twice * y.y, across - along}, across + along};
}

/// The anticaustic map (2): the wave front z = 0, travelling down, after its reflection in the mirror
/// constant + normal . x = 0. The normal of the result is the direction of the reflected light.
template <class T>
OrientedPlane<T> anticaustic(const T& constant, const Vec3<T>& normal) {
  const OrientedPlane<T> e = from_isotropic(Vec3<T>{normal.x, normal.y, constant}, normal.z);
  return {e.constant, {e.normal.x, e.normal.y, -e.normal.z}, e.length};
}

/// A Laguerre transformation: a map of cycles, and one of oriented planes, that together keep contact.
///
/// In the cyclographic model it is x -> A x + b, where A multiplies x1^2 + x2^2 + x3^2 - x4^2 by a constant.
class LaguerreMap {
 public:
  using Matrix = std::array<std::array<Algebraic, 4>, 4>;  ///< by rows

  /// The identity.
  LaguerreMap();
  /// Throws InputError unless `linear` multiplies that form by a positive constant.
  explicit LaguerreMap(Matrix linear, Cycle<Algebraic> shift = {});

  /// Adds `distance` to each radius, and moves each plane by it along its normal.
  static LaguerreMap offset(const Algebraic& distance);
  /// x -> linear x + shift, for the rows of an orthogonal matrix. Throws InputError for other rows.
  static LaguerreMap motion(const std::array<Vec3<Algebraic>, 3>& rows, const Vec3<Algebraic>& shift = {});
  /// The Laguerre inversion that fixes the cycles with constant + normal . centre + slope * radius = 0. With
  /// slope 0 it is the reflection in a plane. Throws InputError if |normal|^2 = slope^2.
  static LaguerreMap inversion(const Algebraic& constant, const Vec3<Algebraic>& normal,
                               const Algebraic& slope);

  const Matrix& linear() const { return linear_; }
  const Cycle<Algebraic>& shift() const { return shift_; }

  template <class T>
  Cycle<T> operator()(const Cycle<T>& c) const {
    const Cycle<T> image = times(c.centre, c.radius);
    return {image.centre + shift_.centre.map(lift<T>), image.radius + T(shift_.radius)};
  }
  template <class T>
  OrientedPlane<T> operator()(const OrientedPlane<T>& e) const {
    // (normal, -length) is a null vector of the form, and goes by A.
    const Cycle<T> image = times(e.normal, -e.length);
    return {T(factor_) * e.constant - dot(image.centre, shift_.centre.map(lift<T>)) +
                image.radius * T(shift_.radius),
            image.centre, -image.radius};
  }

  /// First g, then f.
  friend LaguerreMap operator*(const LaguerreMap& f, const LaguerreMap& g);
  friend LaguerreMap inverse(const LaguerreMap& f);
  friend bool operator==(const LaguerreMap&, const LaguerreMap&) = default;

 private:
  template <class T>
  static T lift(const Algebraic& x) {
    return T(x);
  }
  template <class T>
  Cycle<T> times(const Vec3<T>& x, const T& x4) const {
    const auto row = [&](const std::array<Algebraic, 4>& a) {
      return T(a[0]) * x.x + T(a[1]) * x.y + T(a[2]) * x.z + T(a[3]) * x4;
    };
    return {{row(linear_[0]), row(linear_[1]), row(linear_[2])}, row(linear_[3])};
  }

  Matrix linear_{};
  Cycle<Algebraic> shift_;
  Algebraic factor_ = 1;  // by which the form is multiplied
};

}  // namespace canal
