#pragma once
// Exact questions about a family of circles. Each throws the InputError of parametrize() for a family that is
// not real or has a pole.

#include <canal/core/verdict.hpp>
#include <canal/surfaces/ringed/rings.hpp>

namespace canal {

/// The circles of the spheres about a spine with several spans, one family for each. R is in the spine's t.
std::vector<Rings> characteristic_rings(const Spine& spine, const RationalFunction& radius_squared);

/// Why circles are not those of a canal surface.
struct NotCanal {
  enum class Cause {
    residual,    ///< the left side of (2.36) is not zero
    one_sphere,  ///< it is zero, but all circles lie on one sphere
    sliding,  ///< it is zero, but each centre moves within its circle's plane in a way that no sphere follows
  };
  Cause cause = Cause::residual;
  /// ((n . d') d' + R'/2 n') x n. [Bizzarri 2014, (2.36)]
  Curve residual{};
  /// For Cause::residual, a t of the interval where that is not zero.
  Rational at{};
};

std::string to_string(const NotCanal& witness);

/// Are these the characteristic circles of moving spheres? The proof is the spheres, whose spine has a pole
/// where the surface touches a plane along a circle. A surface may be a canal surface through other circles on
/// it.
Verdict<NotCanal, SphereFamily> is_canal(const Rings& rings, const Budget& budget = {});

/// The contour centre +- sqrt(factor_squared) * offset, where the circles are seen edge on. [ibid., (5.64)]
struct RingContour {
  Point direction;
  Curve centre, offset;
  RationalFunction factor_squared;
  /// Both branches, if they are rational in t. [ibid., Proposition 5.14]
  std::optional<std::array<Curve, 2>> branches;
};

/// Throws InputError unless the direction lies in the plane of every circle; it names the one that does, if
/// any.
RingContour ring_contour(const Rings& rings, const Point& direction, const Budget& budget = {});

/// Does each disc move to the same side of its plane at all of its points, or rest there? A witness is a t
/// where it does not, so that the surface folds or crosses itself. Discs that are far apart in t may still
/// meet.
Verdict<Rational> is_advancing(const Rings& rings, const Budget& budget = {});

}  // namespace canal
