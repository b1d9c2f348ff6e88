#pragma once
// Dupin cyclides. Those with the same focal conics are offsets of one another, of degree 2 by 2.

#include <canal/surfaces/offsets/offset_family.hpp>

namespace canal {

/// The member at the distance d is the envelope of the spheres about (a cos s, sqrt(a^2 - c^2) sin s, 0) with
/// the radius d - c cos s. It is a ring for c < |d| < a, and a torus for c = 0. Throws InputError unless
/// 0 <= c < a.
OffsetFamily dupin_cyclides(const Algebraic& a, const Algebraic& c);

/// The same for the spheres about p (t^2 - 1/2, 2t, 0) with the radius d + p (t^2 + 1/2): a cubic surface,
/// which is a ring for |d| < p/2. Both its parameters run over `interval`. Throws InputError unless p > 0.
OffsetFamily parabolic_cyclides(const Algebraic& p, const Interval& interval = {-2, 2});

}  // namespace canal
