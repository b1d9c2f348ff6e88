#pragma once

#include <canal/core/verdict.hpp>
#include <canal/surfaces/certify/spheres.hpp>
#include <canal/surfaces/curves/tube.hpp>

namespace canal {

/// The two curves middle +- sqrt(radicand) * spread, along which the normal of a canal surface is orthogonal to
/// a direction. Each corresponds in parameter with the spine. [Bizzarri 2014, (4.26)]
struct Contour {
  Curve middle, spread;
  /// Squarefree. It is zero if the branches coincide.
  Polynomial radicand;

  /// Are both branches real rational curves in this parameter? [ibid., Proposition 4.8]
  bool is_rational() const { return radicand.degree() < 1 && sign(radicand[0]) >= 0; }
  /// Are they real all over the range? A witness is a t near which they are not.
  Verdict<Rational> is_real(const Interval& range, const Budget& budget = {}) const;
  /// The one with + and the one with -. Throws InputError unless is_rational().
  std::array<Curve, 2> branches() const;
};

/// The contour for the direction v, which may have any length. The radius need not be rational.
/// Throws InputError if v is zero or the spine is a line along it.
Contour contour_of(const SphereFamily& spheres, const Point& v);
/// The same on one span of a tube, in the spine's parameter t.
Contour contour_of(const Tube& tube, const Point& v, std::size_t span = 0);

}  // namespace canal
