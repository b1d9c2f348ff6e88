#pragma once
// The member `exact` of a result: explicit surfaces, whose identities are expanded again.

#include <canal/checker/detail/tube.hpp>
#include <canal/checker/detail/work.hpp>

namespace canal::checker::detail {

/// Proves that each piece lies on the envelope of its tube, with the stated unit normal, and that its nets are
/// within error_bound of it. Requires that the nets have passed their own checks.
Finding check_identities(const Document& document, const std::vector<Tube>& tubes, const Options& options);

}  // namespace canal::checker::detail
