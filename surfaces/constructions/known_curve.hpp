#pragma once
// Canal surfaces in closed form, from one rational curve on them. [PP] is Peternell & Pottmann 1997.

#include <canal/surfaces/certify/pythagorean.hpp>
#include <canal/surfaces/constructions/formulas.hpp>

namespace canal {

/// The curve c, turned about the tangent of the spine m with the parameter phi of rotate(). [Bizzarri 2014,
/// (2.30)] The radius |c - m| need not be rational. Throws InputError unless c corresponds in parameter with m
/// and is off its tangents.
RationalSurface rotate_about_tangent(const Curve& c, const Curve& m,
                                     const RationalFunction& phi = RationalFunction::variable());
/// The same surface from the mirror images of c in the planes through that tangent. [PP, (3.2)]
RationalSurface reflect_about_tangent(const Curve& c, const Curve& m);

/// A canal surface m + r q with a rational unit normal q(t, u).
struct RationalCanal {
  Curve spine;
  RationalFunction radius;
  RationalSurface normal;

  /// The surface, or its offset at a distance.
  RationalSurface surface(const Algebraic& distance = 0) const;
};

/// The whole surface from one unit normal q(t). [PP, (3.2)] Throws InputError unless |q| = 1 and q . m' + r' =
/// 0, or if the circles are points.
RationalCanal canal_from_normal(const Curve& m, const RationalFunction& r, const Curve& q);

/// The spheres about m that touch the plane n . x = offset. The radius is positive on the side that n points
/// to. [PP, (4.1)]
RationalCanal canal_tangent_to_plane(const Curve& m, const Point& n = {0, 0, 1}, const Algebraic& offset = 0);
/// The spheres of radius r that touch a sphere along the curve f on it, from outside where r is positive.
/// [PP, (4.2)] Throws InputError unless f keeps its distance from the centre.
RationalCanal canal_tangent_to_sphere(const Curve& f, const RationalFunction& r, const Point& centre = {});
/// The spheres of radius r that touch the surface x along a curve; -r puts them on its other side. [PP, section
/// 4] Throws InputError unless the unit normal is rational along the curve, as it is on every PN surface.
RationalCanal canal_tangent_to_surface(const RationalSurface& x, const ParameterCurve& along,
                                       const RationalFunction& r);

/// A unit normal field of degree 2 on a polynomial cubic; a constant one if the curve is planar. [PP,
/// section 3.1] In general its coefficients have degree 24 over those of m. Throws InputError for a curve of
/// higher degree.
Weighted<Polynomial> cubic_pipe_normal(const Curve& m);

}  // namespace canal
