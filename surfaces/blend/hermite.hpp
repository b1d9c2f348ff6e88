#pragma once
// Curves over t from 0 to 1 that interpolate first-order Hermite data exactly.
//
// These are the plain interpolants: a radius may cross zero, and an envelope need not be real. blend() chooses
// among them and proves that it is.

#include <canal/surfaces/blend/ends.hpp>
#include <canal/surfaces/certify/spheres.hpp>

namespace canal {

/// The cubic (m, r) with these values and derivatives.
Tube ferguson_cubic(const SphereEnd& from, const SphereEnd& to);

/// Two parabolas (m, r) with these values and derivatives, which meet with one derivative at t = join.
/// [Bizzarri 2014, (4.86)] Throws InputError unless 0 < join < 1.
Tube quadratic_biarc(const SphereEnd& from, const SphereEnd& to, const Rational& join = Rational(1, 2));

/// A quintic with these values and derivatives, whose speed is a polynomial. It is planar for planar data.
/// Its coefficients may need four square roots, which take seconds for long decimals. Throws InputError if a
/// derivative is zero.
Curve ph_quintic(const Point& from, const Point& from_derivative, const Point& to, const Point& to_derivative);

struct MphInterpolant {
  Tube tube;
  Curve contour;  ///< where the normal of the envelope is orthogonal to the direction
};

/// A quintic whose projection along the direction is, with its radius, an MPH curve. One of its end derivatives
/// may be scaled, by less than a millionth. Throws InputError if the contour is not real at an end, or if there
/// is no real solution; shorter derivatives may then give one.
MphInterpolant mph_quintic(const SphereEnd& from, const SphereEnd& to, const Point& direction = {0, 0, 1});

struct ReInterpolant {
  SphereFamily spheres;
  Curve contour;  ///< a cubic
};

/// The spheres whose projection along the direction is an RE curve, where the projected contour has these
/// speeds at its ends. Their end derivatives are multiples of the given ones.
/// [Bizzarri, Lavicka & Kosinka 2016, Algorithm 1] Throws InputError if the contour is not real at an end.
ReInterpolant re_quintic(const SphereEnd& from, const SphereEnd& to, const Rational& first_speed,
                         const Rational& last_speed, const Point& direction = {0, 0, 1});

}  // namespace canal
