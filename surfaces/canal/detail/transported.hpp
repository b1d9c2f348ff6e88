#pragma once

#include <canal/surfaces/canal/detail/parametrization.hpp>
#include <canal/surfaces/canal/parametrize.hpp>

namespace canal::detail {

/// The normals of Method::even and Method::minimal.
std::shared_ptr<const Parametrization> transported_normals(const Tube& tube, const ParametrizeOptions& options);

}  // namespace canal::detail
