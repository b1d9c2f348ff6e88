#include <canal/core/detail/exhaustion.hpp>

#include <canal/core/detail/flint.hpp>

#include <cstdlib>

namespace canal::detail {
namespace {

void (*on_exhaustion)() = nullptr;

void* granted(void* memory, std::size_t bytes) {
  if (memory != nullptr || bytes == 0) return memory;
  on_exhaustion();
  std::abort();
}

void* allocate(std::size_t bytes) { return granted(std::malloc(bytes), bytes); }
void* allocate_zeros(std::size_t count, std::size_t size) {
  return granted(std::calloc(count, size), count * size);
}
void* reallocate(void* old, std::size_t bytes) { return granted(std::realloc(old, bytes), bytes); }

}  // namespace

void when_memory_runs_out(void (*stop)()) {
  on_exhaustion = stop;
  mp_set_memory_functions(
      allocate, [](void* old, std::size_t, std::size_t bytes) { return reallocate(old, bytes); }, nullptr);
  __flint_set_memory_functions(allocate, allocate_zeros, reallocate, std::free);
}

}  // namespace canal::detail
