#pragma once

#include <cmath>
#include <cstddef>
#include <type_traits>

namespace canal {

/// A point or vector of 3-space over any coefficient ring.
template <class T>
struct Vec3 {
  T x{}, y{}, z{};

  T& operator[](std::size_t i) { return i == 0 ? x : i == 1 ? y : z; }
  const T& operator[](std::size_t i) const { return i == 0 ? x : i == 1 ? y : z; }

  /// Applies f to each coordinate.
  template <class F>
  auto map(const F& f) const -> Vec3<std::decay_t<decltype(f(x))>> {
    return {f(x), f(y), f(z)};
  }

  friend Vec3 operator-(const Vec3& v) { return {-v.x, -v.y, -v.z}; }
  friend Vec3 operator+(const Vec3& v, const Vec3& w) { return {v.x + w.x, v.y + w.y, v.z + w.z}; }
  friend Vec3 operator-(const Vec3& v, const Vec3& w) { return {v.x - w.x, v.y - w.y, v.z - w.z}; }
  friend Vec3 operator*(const T& s, const Vec3& v) { return {s * v.x, s * v.y, s * v.z}; }
  friend Vec3 operator*(const Vec3& v, const T& s) { return s * v; }
  friend Vec3 operator/(const Vec3& v, const T& s) { return {v.x / s, v.y / s, v.z / s}; }
  friend bool operator==(const Vec3& v, const Vec3& w) { return v.x == w.x && v.y == w.y && v.z == w.z; }
};

template <class T>
T dot(const Vec3<T>& v, const Vec3<T>& w) {
  return v.x * w.x + v.y * w.y + v.z * w.z;
}

template <class T>
Vec3<T> cross(const Vec3<T>& v, const Vec3<T>& w) {
  return {v.y * w.z - v.z * w.y, v.z * w.x - v.x * w.z, v.x * w.y - v.y * w.x};
}

template <class T>
T length(const Vec3<T>& v) {
  using std::sqrt;
  return sqrt(dot(v, v));
}

template <class T>
Vec3<T> normalized(const Vec3<T>& v) {
  return (T(1) / length(v)) * v;
}

template <class T>
Vec3<T> derivative(const Vec3<T>& v) {
  return {derivative(v.x), derivative(v.y), derivative(v.z)};
}

}  // namespace canal
