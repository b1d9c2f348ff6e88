#pragma once
// Proofs that the solids of polynomial families of discs keep apart.

#include <canal/checker/detail/rings.hpp>
#include <canal/checker/detail/work.hpp>

namespace canal::checker::detail {

using SpaceCurve = std::array<Polynomial, 3>;

/// The discs about `centre` over a range of t; or the balls, if there is no normal.
struct Sweep {
  SpaceCurve centre;
  std::optional<SpaceCurve> normal;
  Polynomial radius_squared;
  Range range;
};

/// Proves that they have no point in common, or finds one. `failure` says what is the case then.
Finding check_apart(const Sweep& a, const Sweep& b, const std::string& failure);

/// Proves that height > radius * |tilt| / |normal| over the range of the discs.
Finding check_height(const Sweep& discs, const Polynomial& height, const SpaceCurve& tilt,
                     const std::string& failure);

}  // namespace canal::checker::detail
