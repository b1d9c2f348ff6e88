#pragma once

#include <canal/surfaces/blend/blend.hpp>

namespace canal::detail::ringing {

/// Proves that no two discs of a ringed blend have a point in common, so that it bounds a solid. Otherwise it
/// returns a t whose disc meets another, or is too near to tell. The spans must be polynomial, and C1 together.
std::optional<double> where_discs_may_meet(const std::vector<Rings>& spans, const Budget& budget);

}  // namespace canal::detail::ringing
