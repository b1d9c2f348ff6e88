#pragma once
// The limits on a pipe's radius, put together.

#include <canal/surfaces/clearance/detail/span_limits.hpp>

namespace canal::detail::proximity {

/// Adds all that limits the surface without caps.
void add_surface_limits(const Chain& chain, Least& least, const Budget& budget);
/// Adds what flat caps add to that.
void add_cap_limits(const Chain& chain, Least& least, const Budget& budget);

/// The exact square of the least value, given a best candidate that is not zero and at least 20 digits:
/// hardware balls then rule out no span that ties. Throws InputError if its number field would be too large.
Algebraic exact_square(const Chain& chain, const Least& least, const Budget& budget);

/// The spine's parameter t, rounded.
Rational rounded(const Chain& chain, const Place& place, long digits);
/// The best candidate, for the public interface.
std::optional<RadiusLimit> to_limit(const Chain& chain, const Least& least);

/// A decimal of a few more than `digits` digits near x; 0 if x is tiny beside `scale`.
Rational rounded(const Ball& x, long digits, const Ball& scale = 0);
Vec3<Rational> rounded(const Vec3<Ball>& x, long digits);
/// Rounded outward to decimals, by less than 10^-digits / 100 of each end.
Interval rounded_outward(const Ball& lower, const Ball& upper, long digits);

}  // namespace canal::detail::proximity
