#pragma once

#include <canal/core/verdict.hpp>
#include <canal/surfaces/clearance/clearance.hpp>
#include <canal/surfaces/clearance/detail/chain.hpp>

namespace canal::detail::proximity {

/// Is a canal surface regular, and are its characteristic circles disjoint? A pair of spans gets at most
/// `steps` subdivisions.
Verdict<Contact> circles_are_disjoint(const Chain& chain, long steps, const Budget& budget);

}  // namespace canal::detail::proximity
