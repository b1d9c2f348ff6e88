#pragma once
// Families of spheres with two parameters whose envelope is rational. Equation numbers are those of
// [Bizzarri, Lavicka & Kosinka 2016].

#include <canal/surfaces/patchwork/patchwork.hpp>

namespace canal {

/// A medial surface transform: the spheres |x - centre|^2 = radius_squared, in the variables 0 and 1.
struct MedialSurface {
  RationalSurface centre;
  MultiRationalFunction radius_squared;
};

/// The MOS surface of the spheres of this radius that touch x, on the side of its unit normal where the radius
/// is positive. That normal is x_u x x_v over the root that is_pn() gives. Throws InputError unless x is PN.
/// (44)
MedialSurface mos_surface(const RationalSurface& x, const MultiRationalFunction& radius,
                          const Budget& budget = {});
/// The RE surface of the spheres about x + f x_u x x_v that touch any rational surface x. (47)
MedialSurface re_surface(const RationalSurface& x, const MultiRationalFunction& f);

/// The two sheets of the envelope. (41), (42) They may coincide. Throws an InputError with the square root that
/// they need if they are not rational, and if the centres do not fill a surface.
std::array<RationalSurface, 2> envelope_sheets(const MedialSurface& medial, const Budget& budget = {});

/// Both sheets over a box, or the one if they coincide. They have unit normals if the radius is rational.
/// Throws InputError also if a sheet has a pole in the box or is only a curve.
Patchwork envelope_patchwork(const MedialSurface& medial, const ParameterBox& box = {},
                             const Budget& budget = {});

}  // namespace canal
