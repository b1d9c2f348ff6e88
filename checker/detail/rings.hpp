#pragma once
// The member `rings` of a result.

#include <canal/checker/detail/expression.hpp>

namespace canal::checker::detail {

/// For each t of the range, the circle that a plane cuts from the sphere |x - centre|^2 = radius_squared.
/// All functions are in t and in lowest terms.
struct RingFamily {
  /// The directrix, or the spine.
  std::array<Fraction, 3> centre;
  /// With a directrix, the plane passes through the centre and has this normal. With a spine there is none, and
  /// the plane is (x - centre) . centre' + radius_squared' / 2 = 0.
  std::optional<std::array<Fraction, 3>> orientation;
  Fraction radius_squared;
  Range range;
};

/// One object with the keys of an element of `rings`. Throws MalformedError.
RingFamily read_ring_family(const Node& node);
/// All of `rings`. A net names its own under the same key, and net_parameter() gives its t(s).
std::vector<RingFamily> read_rings(const Document& document);

}  // namespace canal::checker::detail
