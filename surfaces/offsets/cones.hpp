#pragma once
// Envelopes of cones and cylinders of revolution [Peternell & Pottmann 1998, section 3.1].
//
// Each function throws an InputError that explains why, if the envelope is developable or has a pole in the
// interval. Where an edge of the part that is asked for is not a rational curve, the nets follow it to about a
// hundredth of the extent; they lie on the exact surface all the same.

#include <canal/surfaces/offsets/offset_family.hpp>

namespace canal {

/// For each t, the cone or cylinder whose tangent planes touch two cycles.
struct ConeFamily {
  Cycle<RationalFunction> first, second;
  Interval interval{0, 1};
};

/// Theorem 3.1: the envelope of the cones, on the parts of the interval where they are real.
///
/// A cone holds the cycles (1 - k) first + k second, and is taken for k in `extent`. Without one the envelope
/// is taken whole if it is bounded, and otherwise for k from 0 to 1.
OffsetFamily cone_envelope(const ConeFamily& cones, const std::optional<Interval>& extent = {},
                           const OffsetOptions& options = {});

/// A cylinder or cone about the z axis, from its tip at z = 0 to its top at z = length.
struct Cutter {
  Algebraic radius, top_radius, length;
};

/// A point x of the moving body is at path(t) + R(t) x, where R is the rotation by a quaternion.
struct RationalMotion {
  Curve path;
  std::array<RationalFunction, 4> quaternion{1, 0, 0, 0};  ///< the real part first; of any length
  Interval interval{0, 1};
};

/// Corollary 3.2: what the flank of the cutter sweeps, on both its sides. A positive distance is outward.
OffsetFamily swept_surface(const Cutter& cutter, const RationalMotion& motion,
                           const OffsetOptions& options = {});

/// Corollary 3.1: the offsets of a surface x(t, v) that is linear in v, which is variable 1, over t in
/// `interval` and v in `extent`. A positive distance is along the cross product of x_t and x_v.
OffsetFamily ruled_offsets(const RationalSurface& x, const Interval& interval = {0, 1},
                           const Interval& extent = {0, 1}, const OffsetOptions& options = {});

}  // namespace canal
