#pragma once

#include <canal/surfaces/clearance/detail/chain.hpp>

namespace canal::detail::proximity {

/// To a relative width of 10^-digits / 2.
Ball arc_length(const Chain& chain, long digits, const Budget& budget);

}  // namespace canal::detail::proximity
