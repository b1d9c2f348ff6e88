#pragma once
// Chooses rational matrices A(x) for which the spinors W(x) A(x) (a, b) follow the lines of a given surface.

#include <canal/surfaces/canal/detail/spinor.hpp>
#include <canal/surfaces/canal/parametrize.hpp>

namespace canal::detail {

/// A part of a span with its A, which is invertible there.
struct CirclePlan {
  Piece piece;
  Matrix<Polynomial> turn;  ///< constant or linear in the span's parameter x
};

/// `whole` is the span. For Method::even, the lines stay within `max_twist` degrees of those of the guide, and
/// agree with them to below the rounding of a net where the span meets another.
std::vector<CirclePlan> plan_circles(const CanalSurface& guide, const Piece& whole,
                                     const Polynomial& discriminant, const Matrix<Complex<Polynomial>>& w,
                                     const ParametrizeOptions& options);

}  // namespace canal::detail
