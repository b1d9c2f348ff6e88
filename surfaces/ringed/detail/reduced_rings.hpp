#pragma once
// A family of circles in the form that every construction starts from.

#include <canal/surfaces/ringed/rings.hpp>

namespace canal::detail::ringed {

/// The points (pivot + scale X) / denominator for the spokes X with |X|^2 = square and axis . X + offset = 0.
/// All are polynomials in x, and the circles are real for every real x.
struct ReducedRings {
  /// t(x), which increases over the interval as x runs from 0 to 1.
  RationalFunction parameter;
  Vec3<Polynomial> pivot;
  Polynomial scale, denominator;
  /// A positive multiple of forward_axis(). It has no factor in common with the offset.
  Vec3<Polynomial> axis;
  Polynomial offset;
  /// Squarefree and positive. It is 1 if the radius of the spheres is rational.
  Polynomial square;

  /// The squared radius of the spokes' circle, times |axis|^2.
  Polynomial discriminant() const { return square * dot(axis, axis) - offset * offset; }
};

/// Throws an InputError, with the place, unless the circles are real and without poles, and sweep a surface.
void require_real_rings(const Rings& rings, const Budget& budget);
/// Throws the same.
ReducedRings reduce_rings(const Rings& rings, const Budget& budget);

/// The S for which f / S^2 is a squarefree polynomial. Its numerator is monic.
RationalFunction square_factor(const RationalFunction& f);
/// A rational function whose square is f, if there is one with real coefficients.
std::optional<RationalFunction> rational_root(const RationalFunction& f);

inline long degree_of(const Vec3<Polynomial>& v) {
  return std::max({v.x.degree(), v.y.degree(), v.z.degree()});
}
inline Curve to_curve(const Vec3<Polynomial>& v) { return {v.x, v.y, v.z}; }

}  // namespace canal::detail::ringed
