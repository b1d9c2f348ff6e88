#pragma once

#include <canal/core/verdict.hpp>
#include <canal/surfaces/ringed/rings.hpp>

namespace canal {

/// Which sphere touches the surface at which of its points.
struct Tangency {
  /// Zero where sphere t, which is variable 2, touches at x(u, v). Its square divides |x(u, v) - m(t)|^2 -
  /// R(t).
  MultiPolynomial equation;
  /// Its solution t(u, v), if it is linear in t. It is, unless the family passes each sphere more than once.
  std::optional<MultiRationalFunction> parameter;
};

/// A point of the surface that lies on no characteristic circle.
struct StrayPoint {
  std::array<Rational, 2> parameters;
  Point point;
};

/// Does x parametrize the envelope of the spheres, or a part of it? Its parameter lines need not be the
/// circles. The envelope is the whole algebraic surface, for all t. Throws InputError if x is only a curve.
Verdict<StrayPoint, Tangency> is_envelope(const RationalSurface& x, const SphereFamily& spheres,
                                          const Budget& budget = {});

/// Is the envelope PSN along each of its circles over `range`? On the circle at t the unit normal is
/// (x - m(t)) / sqrt(R(t)), which is rational in any rational parameter of the circle. So this holds exactly if
/// the circles are real, and a witness is a t where one is not. Throws InputError if m or R has a pole in the
/// range, or if the envelope is only a curve.
Verdict<Rational, Rings> is_psn(const SphereFamily& spheres, const Interval& range, const Budget& budget = {});

/// Does c(t) lie on the characteristic circle at t of the spheres about m(t) that pass through it? That is,
/// c' . (c - m) = 0 [Bizzarri 2014, (2.32)]. A witness is the left side.
Verdict<RationalFunction> corresponds_in_parameter(const Curve& c, const Curve& m);
/// The same for given spheres. A witness is the left side of |c - m|^2 - R = 0 or else of (c - m) . m' + R'/2 =
/// 0. Two curves correspond in parameter with each other if both pass this test.
Verdict<RationalFunction> corresponds_in_parameter(const Curve& c, const SphereFamily& spheres);

}  // namespace canal
