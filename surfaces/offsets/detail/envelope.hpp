#pragma once

#include <canal/surfaces/offsets/detail/cone_lines.hpp>

namespace canal::detail::offsets {

/// Gives the family its parts: the whole circles of normals, or if `is_trimmed` the arcs on which the level
/// lies in [0, 1]. What cannot be covered is named in a remark.
void add_envelope(Family& family, const ConeLines& lines, bool is_trimmed, const OffsetOptions& options);

}  // namespace canal::detail::offsets
