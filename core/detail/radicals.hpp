#pragma once
// Numbers written in square roots.

#include <canal/core/detail/number_field.hpp>

namespace canal::detail {

/// An equal field whose radicals generate it; null unless it is a tower of square roots of degree at most 16.
Field radical_tower(const Field& field);

/// Takes small square factors out of n, and returns their root.
Integer extract_square(Integer& n);

}  // namespace canal::detail
