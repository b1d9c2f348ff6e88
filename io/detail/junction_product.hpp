#pragma once

#include <canal/io/detail/blend_json.hpp>
#include <canal/surfaces/blend/junction.hpp>

namespace canal::detail {

/// It refers to both arguments. The result is that of the blends, with the key `junction`.
Product product_of(const Junction& junction, const BlendProblem& problem, Cap caps);

}  // namespace canal::detail
