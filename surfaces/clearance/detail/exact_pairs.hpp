#pragma once
// Questions on a pair of spans that only algebra settles.

#include <canal/algebra/system.hpp>
#include <canal/surfaces/clearance/detail/chain.hpp>

namespace canal::detail::proximity {

/// A box in the parameters s of two spans.
struct PairBox {
  std::size_t first, second;
  Interval x, y;
};

using PlacePair = std::array<Place, 2>;

/// A common point of two spines in the box.
std::optional<PlacePair> find_crossing(const Chain& a, const Chain& b, const PairBox& box, long precision,
                                       const Budget& budget);

/// The pairs in the box whose chord is normal to the spine at both ends [Maekawa et al. 1998, (12), (13)].
/// A curve of such pairs has chords of one length, and is given by some of its points.
std::vector<PlacePair> double_normals(const Chain& chain, const PairBox& box, long precision,
                                      const Budget& budget);

/// The squared lengths of those chords, other than zero. Chords longer than `longest` may be left out.
std::vector<Algebraic> exact_double_normals(const Chain& chain, const PairBox& box, const Ball& longest,
                                            const Budget& budget);

Ball chord_length(const Chain& chain, const PlacePair& pair, long precision);

}  // namespace canal::detail::proximity
