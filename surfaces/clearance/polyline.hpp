#pragma once

#include <canal/core/budget.hpp>
#include <canal/surfaces/curves/spine.hpp>

namespace canal {

/// A polygon inscribed in a spine. That of a closed spine ends with its first point again.
struct Polyline {
  std::vector<Rational> parameters;
  std::vector<Point> points;
  /// A proved bound on the distance of each point of the polygon from the spine, and the other way round.
  Rational deviation;
};

/// A polygon within `tolerance` of the spine, onto which a proved isotopy of space moves the spine, keeping
/// its ends [Maekawa et al. 1998, section 6]. Throws an InputError with the place if no pipe fits round the
/// spine, as at a corner or a crossing.
Polyline polyline(const Spine& spine, const Rational& tolerance, const Budget& budget = {});
/// One isotopy serves all the spines, so their link type is kept too.
std::vector<Polyline> polylines(const std::vector<Spine>& spines, const Rational& tolerance,
                                const Budget& budget = {});

}  // namespace canal
