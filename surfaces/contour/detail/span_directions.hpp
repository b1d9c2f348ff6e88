#pragma once

#include <canal/surfaces/contour/detail/locus.hpp>

namespace canal::detail::contour {

/// The directions with a rational contour on one span. Each axis has one; a family may also hold directions
/// whose contour is not real at all.
struct SpanDirections {
  Components parts{};
  std::string obstacle{};  ///< if there are none: why

  bool empty() const { return parts.axes.empty() && parts.families.empty(); }
};

SpanDirections span_directions(const Hodograph& hodograph, const Interval& interval, const Budget& budget);

/// The directions that serve all the spans of the tube.
SpanDirections common_directions(const Tube& tube, const Hodographs& spans, const Budget& budget);

}  // namespace canal::detail::contour
