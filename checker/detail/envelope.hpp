#pragma once
// The claims about one net of a canal or ringed surface. docs/verify.md derives the inequalities.

#include <canal/checker/detail/inequality.hpp>
#include <canal/checker/detail/rings.hpp>
#include <canal/checker/detail/tube.hpp>

namespace canal::checker::detail {

using Vector = std::array<Enclosure, 3>;

inline Enclosure dot(const Vector& x, const Vector& y) { return x[0] * y[0] + x[1] * y[1] + x[2] * y[2]; }

/// The spheres along a net, as functions of s: (m, r) = (centre, radius) / denominator, and (m', r') is a
/// multiple of (tangent, slope).
struct Spheres {
  Vector centre;
  Enclosure radius, denominator;
  Vector tangent;
  Enclosure slope;
  Enclosure speed_squared;  ///< of `tangent`
};

/// One Bezier patch of a net, between two knots in u: its points are point / weight.
struct Arc {
  Vector point;
  Enclosure weight;
};

/// A proof that the arc between two knots is within error_bound of something, as a finding with its bound.
Finding to_finding(const Proof& proof, const char* from, const char* failure, double error_bound,
                   std::array<double, 2> knots);
/// t(s), as the net states it.
Fraction net_parameter(const Net& net);
/// The patch that starts at that column.
Arc make_arc(const Net& net, std::size_t column, long precision);
/// The numerator of x - m over arc.weight * spheres.denominator.
Vector from_centre(const Arc& arc, const Spheres& spheres);

/// Functions of s. Where |width| > |unit|, the sphere's radius exceeds the plane's distance from its centre by
/// more than 4 error_bound. Then no point near both is near the axis.
struct Girth {
  Enclosure width, unit;
};

/// Proves that the rows close, and wind once round the axis wherever their circle is wide enough to tell.
/// The arcs must be known to lie within `bound` of their spheres and planes.
Finding check_rows(const Net& net, const std::vector<Arc>& arcs, const Spheres& spheres, const Girth& girth,
                   const Enclosure& bound, long precision);

/// Proves all that for a well-formed net over a span, where t(s) is the substitution.
Finding check_envelope(const Net& net, const Span& span, const Fraction& substitution, double error_bound);
/// The same over a family of circles.
Finding check_circles(const Net& net, const RingFamily& family, const Fraction& substitution,
                      double error_bound);

}  // namespace canal::checker::detail
