#pragma once
// Among the exact parametrizations F(x, A(x) (a, b)) of a field F of spokes, one with even lines.

#include <canal/surfaces/canal/detail/frame.hpp>
#include <canal/surfaces/ringed/detail/ring_parametrization.hpp>
#include <canal/surfaces/ringed/detail/spokes.hpp>

namespace canal::detail::ringed {

/// Where the line u = 0 should run on one span. It only guides the choice.
struct LineGuide {
  FrameField frames;
  /// The spoke points against the frame where this is negative, so that lines cross the axis at a pinch.
  Polynomial side;
  /// Is there no other circle that the last must agree with?
  bool is_free = false;
};

/// The frames that turn least, continued from each span to the next.
std::vector<LineGuide> line_guides(const std::vector<ReducedRings>& spans, bool closed);

/// The pieces of one span. Throws BudgetError if the precision or the resolution of doubles does not suffice.
std::vector<RingPiece> even_pieces(std::size_t span, const ReducedRings& rings, const SpokeSource& source,
                                   const LineGuide& guide, double max_twist, const Budget& budget);

}  // namespace canal::detail::ringed
