#pragma once

#include <cstddef>

namespace canal::detail {

/// Room for a FLINT struct, so that values live inline while FLINT's headers stay private.
template <std::size_t Words>
struct Storage {
  alignas(long) std::byte bytes[Words * sizeof(long)];
};

/// Opens that room; see raw() in flint.hpp.
struct Access;

}  // namespace canal::detail
