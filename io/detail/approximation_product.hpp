#pragma once

#include <canal/io/detail/product.hpp>
#include <canal/surfaces/implicit/approximate.hpp>

namespace canal::detail {

/// It refers to the approximation, which must outlive it. Pictures show the vertices on the contours.
Product product_of(const Approximation& approximation, Cap caps = Cap::flat);

}  // namespace canal::detail
