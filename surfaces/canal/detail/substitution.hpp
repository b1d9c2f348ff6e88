#pragma once

#include <canal/core/budget.hpp>
#include <canal/surfaces/curves/detail/hodograph.hpp>

namespace canal::detail {

/// A quadratic change of a span's parameter that maps [0, 1] onto itself, and all of R into a slightly larger
/// interval, so that an envelope which is real only there becomes real everywhere.
///
/// It is t = P/(P + Q), with P = p^2 - before^2 q^2, Q = q^2 - after^2 p^2, and (p, q) linear from (before, 1)
/// to (1, after). It reaches x^2/(1 - x^2) past each end, for x = before and x = after.
struct Substitution {
  Rational before, after;  ///< in [0, 1); zero where the envelope closes to a point at that end

  Polynomial numerator() const;
  /// Positive on all of R.
  Polynomial denominator() const;
  /// p(t) times the denominator to the power `degree`.
  Polynomial operator()(const Polynomial& p, long degree) const;
  /// The parameter in [0, 1] that maps to t.
  Ball inverse(const Rational& t, long precision) const;
};

/// A hodograph whose discriminant is not negative on all of R, as every construction needs.
struct RealHodograph {
  Hodograph hodograph;  ///< in the new parameter, if there is a substitution
  std::optional<Substitution> substitution;
};

/// Throws an InputError with the place if the span has a cusp or its envelope is not real.
RealHodograph real_hodograph(const TubeSpan& span, const Budget& budget);

}  // namespace canal::detail
