#pragma once

#include <canal/algebra/polynomial.hpp>
#include <canal/core/budget.hpp>

namespace canal::detail {

/// For each root of a squarefree rational polynomial in the closed interval `range`, in increasing order: the
/// root itself, or an interval with no other root strictly inside. The ends of such an interval may be roots.
std::vector<Interval> isolate(const Polynomial& squarefree, const Interval& range, const Budget& budget);

/// A power of two above the absolute values of all roots of a rational polynomial.
Rational root_bound(const Polynomial& p);

}  // namespace canal::detail
