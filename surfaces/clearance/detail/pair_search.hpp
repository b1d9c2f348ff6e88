#pragma once
// Branch and bound over pairs of points: in hardware balls first, and in Arb where those cannot decide.

#include <canal/surfaces/clearance/detail/exact_pairs.hpp>

namespace canal::detail::proximity {

enum class Goal {
  /// The least gap between the spheres of two tubes.
  gap,
  /// The diameter at which two parts of a pipe's body first touch. The lower bound holds for every double
  /// normal, and the upper one comes from any contact; so no double normal has to be isolated.
  contact,
  /// The shortest double normal itself.
  double_normal,
};

struct Nearest {
  Ball lower, upper;  ///< of radius zero; both are exactly zero if the spines cross
  std::optional<PlacePair> pair{};

  bool crossing = false;
};

/// Encloses the least gap to 10^-digits of the distance of the centres, or of the radii if they are larger.
Nearest least_gap(const Chain& a, const Chain& b, long digits, const Budget& budget);
/// Looks only for a gap below the one that is `known`. If there is none, `pair` stays empty.
Nearest smaller_gap(const Chain& a, const Chain& b, const Nearest& known, long digits, const Budget& budget);

/// Looks on a smooth spine for a value below `start`, which for Goal::contact must not be above twice the
/// limits that curvature and the ends set. If there is none, `pair` stays empty.
Nearest shortest_chord(const Chain& chain, Goal goal, const Ball& start, long digits, const Budget& budget);

/// Boxes, one for each pair of spans at most, that hold all double normals up to that length.
std::vector<PairBox> boxes_of_double_normals(const Chain& chain, const Ball& length, const Budget& budget);

/// 10^-digits / 4: the relative width that leaves room to round the ends of an enclosure outward.
Ball tolerance(long digits);

}  // namespace canal::detail::proximity
