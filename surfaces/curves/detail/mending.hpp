#pragma once
// What the mending of spines and of radii share.

#include <canal/surfaces/curves/mend.hpp>

namespace canal::detail {

/// The start or the end of a span.
struct SpanEnd {
  Point point;
  /// The direction of travel. It is dm/ds if the order is 1, and zero if the span does not move.
  Point tangent{};
  long order = 1;  ///< of the first derivative that is not zero
};

/// `side` is 0 for the start and 1 for the end.
SpanEnd span_end(const Span& span, int side);
bool same_direction(const Point& v, const Point& w);

/// Each i for which span i may not meet the next one smoothly. The last span is followed by the first.
std::vector<std::size_t> doubtful_joints(const Spine& spine);

/// With `keep_spans` each span keeps its interval and its weights, at the price of bending arcs.
Mended<Spine> mend_spine(const Spine& spine, const MendTolerance& tolerance, bool keep_spans,
                         const Budget& budget);

/// Mends the radius alone. Where the spine is smooth, its slope is made so too if the two sides differ by
/// at most `max_kink` radians.
Mended<Tube> mend_radius(const Tube& tube, const MendTolerance& tolerance, double max_kink,
                         const Budget& budget);

}  // namespace canal::detail
