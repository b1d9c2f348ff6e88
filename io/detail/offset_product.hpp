#pragma once

#include <canal/io/detail/product.hpp>
#include <canal/surfaces/offsets/offset_family.hpp>

namespace canal::detail {

/// It refers to the surface, which must outlive it.
Product product_of(const OffsetSurface& surface, const MoreFields& more = {});

}  // namespace canal::detail
