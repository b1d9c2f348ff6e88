#pragma once

#include <canal/surfaces/curves/tube.hpp>

namespace canal {

/// The direction of (m', r') on a span, as polynomials in s without a common factor. A unit normal q of the
/// envelope satisfies dot(tangent, q) + slope = 0 [Peternell & Pottmann 1997, (3.1)].
struct Hodograph {
  Vec3<Polynomial> tangent;
  Polynomial slope;

  long degree() const;
  /// |tangent|^2 - slope^2. The envelope is real where this is not negative.
  Polynomial discriminant() const { return dot(tangent, tangent) - slope * slope; }
};

/// A positive multiple of (m', r') wherever that is not zero. Throws an InputError with the place if the
/// span does not move or has a cusp.
Hodograph hodograph(const TubeSpan& span);

/// Throws an InputError with the place unless the envelope is real on the whole span and more than a curve.
void require_real_envelope(const Hodograph& hodograph, const Interval& interval);

}  // namespace canal
