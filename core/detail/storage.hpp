#pragma once

#include <cstddef>
#include <vector>

namespace canal::detail {

/// Room for a FLINT struct, so that values live inline while FLINT's headers stay private.
template <std::size_t Words>
struct Storage {
  alignas(long) std::byte bytes[Words * sizeof(long)];
};

/// Opens that room; see raw() in flint.hpp.
struct Access;

/// What holds the coefficients of a polynomial: a std::vector, for all but the library's own hardware balls.
template <class T>
struct Coefficients {
  using Type = std::vector<T>;
};

}  // namespace canal::detail
