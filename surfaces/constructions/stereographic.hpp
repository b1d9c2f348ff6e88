#pragma once

#include <canal/core/budget.hpp>
#include <canal/core/verdict.hpp>
#include <canal/surfaces/certify/spheres.hpp>
#include <canal/surfaces/constructions/formulas.hpp>

namespace canal {

/// The unit normal of the envelope of any rational spheres, in terms of two squares f1^2 + f2^2 = f that are
/// left as symbols. So it needs no number field, at any degree. [Peternell & Pottmann 1997, (6.5)]
struct StereographicForm {
  /// |m'|^2 - r'^2, over its denominator, which is a square.
  Polynomial f;
  /// In t, u, f1 and f2, which are the variables 0 to 3.
  Weighted<MultiPolynomial> normal;
};

/// Projects from the pole of the z axis, or of another axis if that is a normal for all t. Throws InputError if
/// the spine does not move.
StereographicForm stereographic_form(const Curve& m, const RationalFunction& r);

/// Is the normal q a unit vector with q . m' + r' = 0 in the ring K[t, u, f1, f2] / (f1^2 + f2^2 - f)? A
/// witness is a remainder that is not zero. Throws InputError if the weight is zero in that ring.
Verdict<MultiPolynomial> is_unit_normal(const StereographicForm& form, const Curve& m,
                                        const RationalFunction& r, const Budget& budget = {});

}  // namespace canal
