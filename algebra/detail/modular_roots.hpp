#pragma once
// Shortcuts that look at an integer polynomial modulo a prime.

#include <canal/core/budget.hpp>
#include <canal/core/detail/flint.hpp>

#include <vector>

namespace canal::detail::isolation {

/// True if p keeps its degree and is squarefree modulo a prime. False means "not proved".
bool is_surely_squarefree(const fmpz* p, long length);

/// If a large share of the roots of a squarefree p are short fractions, divides most of those out and returns
/// them. Each is confirmed by the exact division.
std::vector<Rational> take_rational_roots(FmpzPoly& p, const Budget& budget);

}  // namespace canal::detail::isolation
