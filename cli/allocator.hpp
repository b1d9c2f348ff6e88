#pragma once

namespace canal::cli {

/// Sets up the heap for a job that grows quickly and ends soon. Call it before any thread starts.
void prepare_heap();

}  // namespace canal::cli
