#pragma once
// The stereographic method in a frame that lowers its degree by 2. [Peternell & Pottmann 1997, section 6]
// docs/constructions.md has the proof.

#include <canal/surfaces/canal/detail/enclosed_span.hpp>
#include <canal/surfaces/canal/detail/parametrization.hpp>
#include <canal/surfaces/canal/parametrize.hpp>

namespace canal::detail {

/// The unit vector zeta with zeta . m'(tau) + r'(tau) = 0, for a root tau of |m'|^2 - r'^2. [ibid., (6.3)]
/// There are two, for the sides +1 and -1, unless tau is real: then its imaginary part must be exactly zero.
/// Empty if the balls do not prove that it is unique.
std::optional<Vec3<Ball>> adapted_pole(const EnclosedHodograph<Ball>& v, const ComplexBall& tau, int side);

/// The normals of Method::peternell_pottmann.
std::shared_ptr<const Parametrization> reduced_normals(const Tube& tube, const ParametrizeOptions& options);

}  // namespace canal::detail
