#pragma once

#include <canal/surfaces/blend/blend.hpp>

namespace canal::detail::blending {

/// What blend() returns for the method `ringed`.
Blend ringed_blend(const BlendEnd& from, const BlendEnd& to, const BlendOptions& options);

}  // namespace canal::detail::blending
