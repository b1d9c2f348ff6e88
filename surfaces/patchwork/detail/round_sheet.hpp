#pragma once

#include <canal/core/error.hpp>
#include <canal/surfaces/patchwork/detail/enclosed_sheet.hpp>

namespace canal::detail {

/// The weight of a sheet vanishes in its domain, or so nearly that no net can be found.
struct VanishingWeight : InputError {
  using InputError::InputError;
};

/// The patches over one box: subdivided until their weights are provably positive, and then rounded.
std::vector<SheetPatch> round_box(const SurfaceEnclosure& surface, const ParameterBox& box,
                                  const Budget& budget);

}  // namespace canal::detail
