#pragma once

#include <canal/algebra/multi_polynomial.hpp>
#include <canal/surfaces/nurbs/nurbs_surface.hpp>

namespace canal::detail::implicit {

struct NetDistance {
  double value = 0;
  bool is_bound = false;
};

/// A proved bound is at most about this many times the true distance, unless rounding errors outweigh that.
inline constexpr double shell_allowance = 1.3;

/// The largest distance of a point of the nets from f = 0. Each is one Bezier segment in s, and a chain of them
/// in u.
NetDistance distance_from(const MultiPolynomial& f, const std::vector<const NurbsSurface*>& nets,
                          const Budget& budget);

}  // namespace canal::detail::implicit
