#pragma once

namespace canal::detail {

/// GMP and FLINT cannot recover from a failed allocation, and abort. From now on they call `stop` first, which
/// should end the process. It holds for the whole process, so it is for a program to choose.
void when_memory_runs_out(void (*stop)());

}  // namespace canal::detail
