#pragma once
// Answers about clearance, in words.

#include <canal/surfaces/clearance/embedding.hpp>

namespace canal {

/// As "two parts of the body meet at t = 0.25 and t = 0.75, at the point (1, 0, 2)".
std::string describe(const Contact& contact, long digits = 6);
/// One sentence without its full stop: the answer, and for a failure the place and the radius that would work.
std::string describe(const Verdict<SelfIntersection>& verdict);

}  // namespace canal
