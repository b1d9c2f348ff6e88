#pragma once

#include <canal/surfaces/clearance/embedding.hpp>

namespace canal::detail {

/// Is each smooth run of one tube embedded, and do the runs keep clear of each other? They must be in order.
/// Parts of different runs that are within about pi times the radius along the spine are meant to meet at
/// their corner, and are not compared; on a `loop`, that distance may be taken round the end.
Verdict<SelfIntersection> check_runs(const std::vector<Tube>& runs, TubeEnds ends, bool loop,
                                     const Budget& budget);

}  // namespace canal::detail
