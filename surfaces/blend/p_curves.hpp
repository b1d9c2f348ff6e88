#pragma once
// Hermite interpolation by planar P-curves: polynomial curves whose distance from the origin is a polynomial
// too. Points of the plane are complex numbers. [Bizzarri 2014, section 5.2]

#include <canal/algebra/polynomial.hpp>

#include <array>

namespace canal {

/// The curve x = factor * preimage^2, over an interval of t.
struct PCurveArc {
  Complex<Algebraic> factor;
  Complex<Polynomial> preimage;
  Interval interval{0, 1};

  Complex<Polynomial> curve() const;
  /// |x|, which takes the square root of |factor|^2.
  Polynomial norm() const;
};

/// The values and derivatives of a curve at t = 0 and t = 1.
struct PCurveEnds {
  Complex<Algebraic> start, start_tangent, end, end_tangent;
};

/// Which of the two interpolants: the one that goes round the origin the short way, or the other. Between
/// opposite points, the short way is anticlockwise.
enum class Winding { shorter, longer };

/// The C1 interpolant of degree 6. [ibid., (5.47)] Its coefficients need two nested square roots at most.
/// Throws InputError if an end is the origin.
PCurveArc interpolate_p_curve(const PCurveEnds& ends, Winding winding = Winding::shorter);

/// The same by two arcs of degree 4, which are C1 at t = join. [ibid., (5.51)]
/// Throws InputError also unless 0 < join < 1.
std::array<PCurveArc, 2> interpolate_p_biarc(const PCurveEnds& ends, const Rational& join = Rational(1) / 2,
                                             Winding winding = Winding::shorter);

}  // namespace canal
