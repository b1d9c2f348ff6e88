#pragma once
// What is proved of a shape before it becomes a surface.

#include <canal/surfaces/blend/detail/schemes.hpp>

namespace canal::detail::blending {

/// Throws InputError unless the radius is positive and the circle is real and more than a point.
void require_circles(const SphereEnd& from, const SphereEnd& to);
/// The unit vector. Throws InputError unless it is admissible at both ends.
Point require_view(const SphereEnd& from, const SphereEnd& to, const Point& direction);
/// Throws InputError unless the parameters are as many as the method has, and in range.
void require_parameters(BlendMethod method, const std::vector<Rational>& shape);

/// Why the arcs are no blend. Empty if it is proved that the radius is positive, that all circles are real and
/// more than points, and that there is G1 contact at both ends and between the arcs.
std::optional<std::string> flaw_of(const Arcs<Algebraic>& arcs, const SphereEnd& from, const SphereEnd& to,
                                   const Budget& budget);

}  // namespace canal::detail::blending
