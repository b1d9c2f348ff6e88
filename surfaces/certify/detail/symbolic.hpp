#pragma once
// Steps that certificates, elimination and the constructions share.

#include <canal/core/budget.hpp>
#include <canal/core/error.hpp>
#include <canal/surfaces/certify/spheres.hpp>

namespace canal::detail {

/// A vector of rational functions over its least common denominator.
template <class Ring>
struct Cleared {
  template <class Function>
  explicit Cleared(const Vec3<Function>& v) {
    for (int i = 0; i < 3; ++i) denominator *= v[i].denominator() / gcd(denominator, v[i].denominator());
    for (int i = 0; i < 3; ++i) numerator[i] = v[i].numerator() * (denominator / v[i].denominator());
  }

  Vec3<Ring> numerator;
  Ring denominator = 1;
};

/// The derivative. Throws InputError if it is zero.
Curve moving_tangent(const Curve& curve);

/// Throws InputError if the envelope is only a curve, since its circles are points or do not move.
void require_surface(const SphereFamily& spheres);

/// x_u x x_v = scale * direction, where the direction's coordinates have no common factor.
struct SurfaceNormal {
  /// Throws InputError if x has a third variable or too high a degree, or is only a curve.
  SurfaceNormal(const RationalSurface& x, const Budget& budget);

  MultiRationalFunction scale;
  Vec3<MultiPolynomial> direction;
};

/// Throws InputError if f has a variable past the first two, or too high a degree in one of them.
void require_bivariate(const MultiRationalFunction& f);

/// The integers 0, 1, -1, 2, -2, ...
inline long nth_integer(long n) { return n % 2 == 1 ? (n + 1) / 2 : -n / 2; }

/// A vector normal to v, which is not zero unless v is.
template <class T>
Vec3<T> perpendicular(const Vec3<T>& v) {
  return v.x == 0 && v.y == 0 ? Vec3<T>{1, 0, 0} : Vec3<T>{v.y, -v.x, 0};
}

}  // namespace canal::detail
