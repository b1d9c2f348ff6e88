#pragma once

#include <canal/core/budget.hpp>
#include <canal/surfaces/canal/detail/transport.hpp>

namespace canal::detail {

/// A transport from which only simple roots remain to be removed, none of them real.
struct SimpleRest {
  Transport<Algebraic> transport;
  Polynomial discriminant;  ///< squarefree
};

/// Removes the square factors of the discriminant exactly, without finding their roots or leaving the field of
/// the input. Requires a discriminant of twice the hodograph's degree that is nowhere negative.
///
/// Balls could not do this: a repeated root can force a step on the column of higher degree, and that keeps
/// the degrees low only because a certain entry is exactly zero.
SimpleRest remove_repeated_roots(const Hodograph& v, const Budget& budget);

}  // namespace canal::detail
