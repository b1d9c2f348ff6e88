#pragma once

#include <canal/surfaces/canal/canal_surface.hpp>

#include <iosfwd>
#include <span>

namespace canal {

/// Writes the result file of docs/formats.md, which `canal verify` checks. Requires at least one surface.
void write_result(std::ostream& out, std::span<const CanalSurface> surfaces);

}  // namespace canal
