#pragma once

#include <canal/io/model.hpp>
#include <canal/surfaces/ringed/ringed_surface.hpp>

#include <iosfwd>
#include <span>

namespace canal {

/// Writes the result file of docs/formats.md, which `canal verify` checks. Requires at least one surface.
void write_result(std::ostream& out, std::span<const CanalSurface> surfaces);
void write_result(std::ostream& out, std::span<const RingedSurface> surfaces);
void write_result(std::ostream& out, const Patchwork& surface);
/// The same for the surfaces of a model, with its paths, remarks and failures.
void write_result(std::ostream& out, const Model& model);

}  // namespace canal
