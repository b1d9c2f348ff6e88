#pragma once
// Curves that avoid a square root, from their generating polynomials. A planar curve has z = 0. Equation
// numbers are those of [Bizzarri 2014], or with RE those of [Bizzarri, Lavicka & Kosinka 2016].
//
// What is found by integration vanishes at t = 0. A function throws InputError if a hodograph would be zero.

#include <canal/surfaces/contour/contour.hpp>

namespace canal {

/// A planar curve with a Pythagorean hodograph: curve' = speed * tangent, for a rational unit vector.
/// PhCurve::from_points() gives its dual form.
struct PhPointForm {
  Curve curve, tangent;
  /// It changes sign at a cusp, where the tangent stays continuous.
  RationalFunction speed;

  /// The tangent, turned to the left.
  Curve normal() const { return {-tangent.y, tangent.x, 0}; }
  /// The curve at this distance to the left.
  PhPointForm offset(const Algebraic& distance) const;
};

/// The polynomial curve with the hodograph m (k^2 - l^2, 2kl). (2.9)
PhPointForm ph_curve(const Polynomial& k, const Polynomial& l, const Polynomial& m = 1);
/// The rational curve with the tangent lines 2kl x + (k^2 - l^2) y = g. (2.13)
PhPointForm rational_ph_curve(const Polynomial& k, const Polynomial& l, const RationalFunction& g);

/// A planar medial axis transform with a Minkowski Pythagorean hodograph: |axis'|^2 - radius'^2 = speed^2.
struct MphCurve {
  Curve axis;
  RationalFunction radius, speed;

  SphereFamily circles() const { return SphereFamily::with_radius(axis, radius); }
};

/// The polynomial curve with the hodograph (km - ln, -kn - lm, lm - kn). (2.24)
MphCurve mph_curve(const Polynomial& k, const Polynomial& l, const Polynomial& m, const Polynomial& n);
/// The circles of this radius that touch a PH curve from its left. Every MPH curve arises so. (2.21)
MphCurve mph_curve(const PhPointForm& boundary, const RationalFunction& radius);

/// A medial axis transform with a rational envelope: the circles about x + f (x2', -x1') that touch the planar
/// curve x. Every RE curve arises so. RE (8)
SphereFamily re_curve(const Curve& x, const RationalFunction& f);
/// The polynomial one for x' = h (k, l) and f = g / h. RE (11)
SphereFamily re_curve(const Polynomial& k, const Polynomial& l, const Polynomial& g, const Polynomial& h);

/// The two envelopes of a planar family of circles, which are rational just for an RE curve. (2.18), RE (4)
/// Throws InputError unless the centres move, and in the plane z = 0.
Contour planar_envelope(const SphereFamily& circles);

/// A polynomial curve whose distance from the origin is a polynomial too.
struct PCurve {
  Vec3<Polynomial> curve;
  Polynomial norm;
  /// They have the same norm, and follow the curve in a right-handed orthogonal frame.
  std::array<Vec3<Polynomial>, 2> perpendiculars;
};

/// The spatial P-curve of a quaternion polynomial. (5.4) to (5.7)
PCurve p_curve(const std::array<Polynomial, 4>& x);

}  // namespace canal
