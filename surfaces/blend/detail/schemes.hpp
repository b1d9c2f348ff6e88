#pragma once
// The interpolation schemes, in doubles for a search and in exact numbers for the result.

#include <canal/surfaces/blend/blend.hpp>

namespace canal::detail::blending {

/// A SphereEnd over any ring.
template <class T>
struct EndOver {
  Vec3<T> centre;
  T radius;
  Vec3<T> tangent;
  T slope;
};

/// A polynomial family of spheres over a part of [0, 1], in the parameter t of the whole.
template <class T>
struct Arc {
  Interval interval;
  Vec3<PolynomialOver<T>> centre;
  /// The radius; or, for an RE curve, the radius over the length of the spoke.
  PolynomialOver<T> factor;
  /// For `re` and `mph`: points from the centre to the contour.
  Vec3<PolynomialOver<T>> spoke{};
  /// For `mph`: the length of the spoke.
  PolynomialOver<T> spoke_length{};

  bool has_spoke() const { return spoke.x.degree() >= 0 || spoke.y.degree() >= 0; }
  bool has_root() const { return has_spoke() && spoke_length.degree() < 0; }
  PolynomialOver<T> radius_squared() const {
    return has_root() ? factor * factor * dot(spoke, spoke) : factor * factor;
  }

  template <class F>
  auto map(const F& f) const -> Arc<std::decay_t<decltype(f(factor[0]))>> {
    const auto each = [&](const PolynomialOver<T>& p) { return p.map(f); };
    return {interval, centre.map(each), each(factor), spoke.map(each), each(spoke_length)};
  }
};

template <class T>
using Arcs = std::vector<Arc<T>>;

/// The interpolant of a method with these parameters. `automatic` is the cubic if there are two of them, and
/// a quintic if there are eight. `direction` is a unit vector that is admissible(), for `re` and `mph`.
/// Empty if `mph` has no real solution.
template <class T>
Arcs<T> interpolate(BlendMethod method, const EndOver<T>& from, const EndOver<T>& to,
                    const std::vector<T>& shape, const Vec3<T>& direction);
Arcs<Algebraic> interpolate(BlendMethod method, const SphereEnd& from, const SphereEnd& to,
                            const std::vector<Rational>& shape, const Point& direction = {});

/// Is the contour for this unit vector real, with two separate branches, at that end?
bool is_admissible(const SphereEnd& end, const Point& direction);

/// The unit normal of the surface where the contour of `re` leaves an end. [Bizzarri et al. 2016, (12)]
template <class T>
Vec3<T> contour_normal(const EndOver<T>& end, const Vec3<T>& direction) {
  using std::sqrt;
  const Vec3<T> across = cross(end.tangent, direction);
  const T square = dot(across, across);
  return (T(-1) / square) *
         (end.slope * cross(direction, across) + sqrt(square - end.slope * end.slope) * across);
}

inline Polynomial exact_polynomial(const PolynomialOver<Algebraic>& p) {
  return Polynomial::from_coefficients(p.coefficients);
}
Curve exact_curve(const Vec3<PolynomialOver<Algebraic>>& c);
/// Requires a radius that is a root.
SphereFamily to_spheres(const Arc<Algebraic>& arc);
/// Requires that no radius is a root.
Tube to_tube(const Arcs<Algebraic>& arcs);

}  // namespace canal::detail::blending
