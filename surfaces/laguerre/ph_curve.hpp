#pragma once
// Rational curves with rational offsets, and with rational arc length.
// Equation numbers are those of [Peternell & Pottmann 1998].

#include <canal/surfaces/curves/spine.hpp>
#include <canal/surfaces/laguerre/models.hpp>

namespace canal {

/// A curve in z = 0 with a Pythagorean hodograph, in dual form: the envelope of a rational family of oriented
/// lines. Its y axis takes the part that the z axis has for a PnSurface.
class PhCurve {
 public:
  /// Removes any common factor. Throws InputError unless the normal lies in z = 0, has that length, and turns.
  explicit PhCurve(const OrientedPlane<Polynomial>& lines);
  explicit PhCurve(const OrientedPlane<RationalFunction>& lines);

  /// Theorem 1.9: the curve that a rational curve of the isotropic plane stands for.
  static PhCurve from_isotropic(const Curve& y);
  /// The dual form (3), (g, 2abf, (a^2 - b^2) f), of length (a^2 + b^2) f.
  static PhCurve from_dual(const Polynomial& a, const Polynomial& b, const Polynomial& f, const Polynomial& g);
  /// Theorem 1.2: the anticaustic of a mirror for light that falls along the y axis.
  static PhCurve from_mirror(const Curve& mirror);
  /// The tangents of x, with the normal to their left just after t = 0. Throws InputError unless x is PH.
  static PhCurve from_points(const Curve& x);

  /// The dual form, without a common factor.
  const OrientedPlane<Polynomial>& lines() const { return lines_; }
  /// The class: the degree of the dual form.
  long dual_degree() const;
  /// The point form. It is constant if all the lines go through one point.
  Curve points() const;
  /// The unit normal.
  Curve normal() const;
  /// The image in the isotropic plane.
  Curve isotropic() const;
  /// Theorem 1.1: their centres trace the evolute, which for from_mirror() is the caustic, and their radius is
  /// its arc length. The curve has a cusp where the radius changes sign.
  Cycle<RationalFunction> osculating_cycles() const;

  /// The curve moved by `distance` along its normal.
  PhCurve offset(const Algebraic& distance) const;
  /// Theorem 1.8: the image under a Laguerre transformation. Throws InputError if that leaves z = 0.
  PhCurve transformed(const LaguerreMap& map) const;
  /// Remark 1.1: the image under the Moebius inversion in a circle, with the same parameter. Throws InputError
  /// if the radius is zero, or the image is a straight line.
  PhCurve inverted(const Point& centre, const Algebraic& radius_squared) const;

 private:
  OrientedPlane<Polynomial> lines_;
};

/// A curve with a unit normal at each point.
struct PrincipalStrip {
  Curve points, normal;
};

/// A rational curve in space whose arc length is a rational function too. The length is signed: it turns back
/// at a cusp.
class ArcLengthCurve {
 public:
  /// Throws InputError unless |points'|^2 = arc_length'^2 is an identity other than 0 = 0.
  ArcLengthCurve(Curve points, RationalFunction arc_length);

  /// Finds the arc length: it grows just after t = 0, and is zero there unless that is a pole. Throws
  /// InputError if it is not rational.
  static ArcLengthCurve from_points(const Curve& points, const Budget& budget = {});
  /// Theorem 1.5, (6) to (9): the curve whose tangent is given by X0 to X3, and whose osculating hyperplanes
  /// are placed by h. Throws InputError if the tangents have a constant slope, as they do for linear X.
  static ArcLengthCurve from_tangents(const std::array<Polynomial, 4>& x, const RationalFunction& h,
                                      const Budget& budget = {});
  /// The theorem's other case: the evolute of `involute`, lifted to the height slope times its arc length.
  static ArcLengthCurve of_constant_slope(const PhCurve& involute, const Algebraic& slope);

  const Curve& points() const { return points_; }
  const RationalFunction& arc_length() const { return arc_length_; }
  /// Theorem 1.6, (10) and (11): the involute, with this curve's unit tangents as its normals, moved along them
  /// by `distance`. It is a line of curvature of every surface that holds it with those normals.
  PrincipalStrip principal_strip(const Algebraic& distance = 0) const;

 private:
  Curve points_;
  RationalFunction arc_length_;
};

}  // namespace canal
