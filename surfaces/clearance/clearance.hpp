#pragma once

#include <canal/core/budget.hpp>
#include <canal/surfaces/curves/spine.hpp>

#include <array>
#include <optional>

namespace canal {

/// How a tube fails.
enum class ContactKind {
  curvature,  ///< It folds on the inside of a bend.
  body_body,  ///< Two parts of its body meet. At a radius of zero, the spine crosses itself.
  end_body,   ///< The circle at an end meets the body.
  end_end,    ///< The two end circles meet.
  cap_body,   ///< The body meets the flat cap at an end.
  cap_end,    ///< One end circle meets the other end's cap.
  corner,     ///< The spine has a corner, or the radius a jump or a kink.
  pinch,      ///< A circle of the surface shrinks to a point.
};

/// As "curvature" or "body-body".
std::string to_string(ContactKind kind);

/// Where a tube fails. The numbers are rounded; where contacts tie, or form a curve, this is one of them.
struct Contact {
  ContactKind kind;
  /// The two values of t whose circles meet: equal for a local failure, and the end's first if one is an end.
  std::array<Rational, 2> parameters;
  Vec3<Rational> point;
};

/// A radius from which on a pipe fails, proved to lie in an interval.
struct RadiusLimit {
  Interval radius;
  Contact contact;
};

/// An empty limit means that there is none.
struct Clearance {
  /// The surface without caps is regular and embedded for every smaller radius [Maekawa et al. 1998,
  /// Theorem 3.1]. On a closed spine this is its thickness; on a planar one, its largest two-sided offset.
  std::optional<RadiusLimit> surface;
  /// The same for the solid with flat caps. It may be smaller.
  std::optional<RadiusLimit> solid;
  bool planar = false;
  /// For a closed spine: its length, and that over its thickness unless the thickness is zero.
  std::optional<Interval> length{}, ropelength{};
};

/// The largest radius of a pipe round the spine, in intervals of relative width 10^-digits at most.
/// A corner, unbounded curvature or a crossing gives exactly zero. Throws InputError at a gap or a cusp.
Clearance clearance(const Spine& spine, long digits = 12, const Budget& budget = {});

/// The length of any spine, to the same relative width.
Interval arc_length(const Spine& spine, long digits = 12, const Budget& budget = {});

/// The limits whose least is Clearance::surface, each by itself. A closed spine has none for its ends.
struct RadiusLimits {
  std::optional<RadiusLimit> curvature, end_end, body_body;
  std::array<std::optional<RadiusLimit>, 2> end_body;  ///< for the start and for the end
};

/// Throws InputError at a corner too.
RadiusLimits radius_limits(const Spine& spine, long digits = 12, const Budget& budget = {});

/// Clearance::surface exactly. Throws InputError if its number field would be too large.
std::optional<Algebraic> exact_max_radius(const Spine& spine, const Budget& budget = {});

}  // namespace canal
