#pragma once

#include <canal/algebra/roots.hpp>
#include <canal/core/verdict.hpp>

namespace canal {

/// Is p(t) >= 0 on the closed interval? A witness is a t with p(t) < 0.
Verdict<Rational> is_nonnegative(const Polynomial& p, const Interval& range, const Budget& budget = {});
/// The same on all of R.
Verdict<Rational> is_nonnegative(const Polynomial& p, const Budget& budget = {});

/// Is p(t) > 0 on the closed interval? A witness is a t with p(t) <= 0.
Verdict<Algebraic> is_positive(const Polynomial& p, const Interval& range, const Budget& budget = {});
/// The same on all of R.
Verdict<Algebraic> is_positive(const Polynomial& p, const Budget& budget = {});

}  // namespace canal
