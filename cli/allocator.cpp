// Page faults can take a third of a large job, and threads wait for one another in them.

#include "allocator.hpp"

#include <cstdlib>

#if __has_include(<malloc.h>)
#include <malloc.h>
#endif

/// jemalloc finds its settings by this name: use huge pages, and cut any free block for any request.
extern "C" {
const char* malloc_conf = "thp:always,oversize_threshold:0,lg_extent_max_active_fit:63";
}

namespace canal::cli {

void prepare_heap() {
  constexpr int step = 16 << 20;
#ifdef M_TOP_PAD
  mallopt(M_TOP_PAD, step);  // glibc's heap would grow page by page
#endif
  // jemalloc's would begin with mappings too short for huge pages. This one is kept, and is not touched.
  void* volatile first_mapping = std::malloc(step);
  std::free(first_mapping);
}

}  // namespace canal::cli
