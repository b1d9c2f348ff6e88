#pragma once

#include <canal/core/verdict.hpp>
#include <canal/surfaces/clearance/clearance.hpp>
#include <canal/surfaces/curves/tube.hpp>

namespace canal {

/// Why a tube is not embedded, and what would be.
struct SelfIntersection {
  /// For a constant radius, the first contact as the radius grows. Otherwise a singular point of the surface.
  Contact contact;
  /// The radius times this factor is proved to work. Empty if no such factor was found, as at a corner.
  std::optional<Rational> scale{};
  /// For a constant radius, one that is proved to work, within 0.02% of the largest.
  std::optional<Rational> radius{};
};

enum class TubeEnds {
  open,    ///< The surface alone.
  capped,  ///< Flat caps count too, if the radius is constant.
};

/// Is the canal surface regular and free of self-intersection? The further the radius is under the limit, the
/// less this costs. The end of the budget gives Undecided. Throws an InputError with the place at a gap or
/// a cusp, or if the envelope is not real.
Verdict<SelfIntersection> is_embedded(const Tube& tube, TubeEnds ends = TubeEnds::open,
                                      const Budget& budget = {});

}  // namespace canal
