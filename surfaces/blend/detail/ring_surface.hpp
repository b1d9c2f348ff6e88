#pragma once

#include <canal/surfaces/blend/detail/ring_search.hpp>

namespace canal::detail::ringing {

/// The exact surface of one shape, with G1 contact proved at its ends and between its arcs.
/// Throws InputError if a speed is not positive, the radius reaches zero or the circles run backwards.
RingedSurface ring_surface(const RingSearch& search, const RingShape<Rational>& shape, const Budget& budget);

}  // namespace canal::detail::ringing
