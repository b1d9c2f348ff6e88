#pragma once

#include <canal/surfaces/solid/detail/piece.hpp>

namespace canal::detail {

/// A stretch where the envelope is not real, with the folds beside it.
struct Gap {
  Interval interval;
  Vector from, to;
  /// Its largest sphere at a knot, if that is larger than those where the rest of the tube ends. Where the
  /// radius changes that fast, it holds the smaller spheres next to it.
  std::optional<End> ball{};
};

/// Says what and where.
std::string describe(const Gap& gap);

/// Takes the gaps out of the pieces.
std::vector<Gap> remove_gaps(std::vector<TubePiece>& pieces, const Budget& budget);

}  // namespace canal::detail
