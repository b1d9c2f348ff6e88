#pragma once
// Is a parametrization Pythagorean? Each question asks whether one rational function is a square over R, and
// each answer is an expanded identity.
//
// A verdict is about the parametrization, not about the curve or surface that it traces: another one may
// differ. All of them throw InputError for a curve that is a point, or a surface that is a curve.

#include <canal/core/verdict.hpp>
#include <canal/surfaces/certify/spheres.hpp>

namespace canal {

/// The identity value = factor * root^2, where the factor is squarefree.
///
/// In a proof the factor is 1, except along a family of curves, where it may depend on the member. In a
/// refutation it is what is not a square: a polynomial, or -1. A curve's parameter is variable 0.
struct SquareForm {
  MultiRationalFunction value;
  MultiPolynomial factor = 1;
  MultiRationalFunction root;
};

using SquareVerdict = Verdict<SquareForm, SquareForm>;

/// Is f the square of a rational function with real coefficients?
SquareVerdict is_square(const MultiRationalFunction& f, const Budget& budget = {});

/// Pythagorean hodograph: is |c'|^2 a square? A plane curve has z = 0.
SquareVerdict is_ph(const Curve& c, const Budget& budget = {});
/// Minkowski Pythagorean hodograph: is |m'|^2 - r'^2 a square?
SquareVerdict is_mph(const Curve& m, const RationalFunction& r, const Budget& budget = {});
/// Rational envelope: is 4 R |m'|^2 - R'^2 a square? [Bizzarri, Lavicka & Kosinka 2016, (5)]
SquareVerdict is_re(const SphereFamily& spheres, const Budget& budget = {});

/// Pythagorean normal: is |x_u x x_v|^2 = EG - F^2 a square?
SquareVerdict is_pn(const RationalSurface& x, const Budget& budget = {});
/// Is EG - F^2 a square in the Minkowski metric, for the medial surface (y, r)? [ibid., (43)]
SquareVerdict is_mos(const RationalSurface& y, const MultiRationalFunction& r, const Budget& budget = {});
/// Is R times that determinant a square, for the medial surface (y, sqrt(R))? [ibid., (46)]
SquareVerdict is_re(const RationalSurface& y, const MultiRationalFunction& radius_squared,
                    const Budget& budget = {});

/// The curve (u(s), v(s)) in a surface's parameters, with s as variable 0. If variable 1 occurs, it is a family
/// of curves, one for each value of that.
struct ParameterCurve {
  MultiRationalFunction u, v;

  /// The lines along which only the given parameter runs. The circles of a canal surface are lines(1).
  static ParameterCurve lines(int running);
};

/// Pythagorean surface normal: is |x_u x x_v|^2 a square along the curve? For a family, the verdict holds for
/// all but finitely many members. Throws InputError if x has a pole or no normal all along the curve.
SquareVerdict is_psn(const RationalSurface& x, const ParameterCurve& along, const Budget& budget = {});

}  // namespace canal
