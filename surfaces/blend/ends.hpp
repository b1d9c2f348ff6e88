#pragma once
// The Hermite data of a blend. Derivatives point the way in which the blend runs, at both of its ends.

#include <canal/surfaces/curves/tube.hpp>

#include <variant>

namespace canal {

/// A sphere (m, r) of a canal surface, and the derivative (m', r') of its family.
struct SphereEnd {
  Point centre;
  Algebraic radius;
  Point tangent;
  Algebraic slope = 0;

  /// The data of a tube at t; of the later span at a knot. A negative radius changes its sign.
  static SphereEnd of(const Tube& tube, const Rational& t);
  SphereEnd reversed() const { return {centre, radius, -tangent, -slope}; }

  friend bool operator==(const SphereEnd&, const SphereEnd&) = default;
};

/// A circle (d, n, rho) of a ringed surface, and the derivative (d', n', rho') of its family.
struct CircleEnd {
  Point centre, normal;
  Algebraic radius;
  Point tangent, normal_derivative{};
  Algebraic slope = 0;
};

using BlendEnd = std::variant<SphereEnd, CircleEnd>;

}  // namespace canal
