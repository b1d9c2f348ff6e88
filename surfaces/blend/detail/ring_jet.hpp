#pragma once
// A circle of a ringed surface with its first derivatives, and what can be proved of it.

#include <canal/surfaces/blend/blend.hpp>

namespace canal::detail::ringing {

/// (d, n, R) and (d', n', R'), where R is the squared radius. Unlike the radius, R is rational for the circle
/// of a rational sphere.
template <class T>
struct RingJet {
  Vec3<T> centre, normal;
  T square;
  Vec3<T> tangent, turn;
  T growth;

  friend bool operator==(const RingJet&, const RingJet&) = default;
};
using ExactJet = RingJet<Algebraic>;

/// With the normal on the side to which the circle moves. Throws an InputError that begins with `name` unless
/// the circle is real and all of it moves to that side.
ExactJet to_jet(const BlendEnd& end, const std::string& name);
ExactJet jet_of(const Rings& rings, const Rational& t);

/// If the surface touches a sphere along the circle: the e for which its centre is d - e n.
/// [Bizzarri 2014, (2.36)]
std::optional<Algebraic> sphere_offset(const ExactJet& jet);

/// Do both have the same circle, and the same tangent plane at each of its points? Their normals must point
/// the same way.
bool have_g1_contact(const ExactJet& a, const ExactJet& b);

/// Proves in ball arithmetic that over `range` the circles of `rings`, which are polynomials, satisfy
/// height > radius * |tilt| / |n|. Otherwise it returns a t near which that fails, or is too close to tell.
std::optional<double> where_tilt_wins(const Rings& rings, const Polynomial& height,
                                      const Vec3<Polynomial>& tilt, const Interval& range);
/// The same for n . d' > radius * |n x n'| / |n|, which says that each point of each circle moves forward.
std::optional<double> where_circles_retreat(const Rings& rings);

/// Requires a polynomial curve.
Vec3<Polynomial> polynomials_of(const Curve& curve);

}  // namespace canal::detail::ringing
