#pragma once
// The factor h of a non-negative polynomial with h * conj(h) = monic(p), in an explicit field.

#include <canal/algebra/two_squares.hpp>
#include <canal/core/detail/number_field.hpp>

namespace canal::detail {

/// A monic complex polynomial, as numerator / denominator.
struct HalfFactor {
  Complex<Polynomial> numerator = 1;
  Algebraic denominator = 1;

  Field field() const;
  Complex<Polynomial> value() const;
};

/// How large a field may be.
struct FieldBudget {
  long max_degree;
  const Budget& budget;
  long radical_degree = 16;  ///< the largest field of one factor that is rewritten in square roots

  /// Throws a BudgetError that names the degree if it is too high.
  void require(const Integer& degree) const;
  /// A field that holds both.
  Field join(const Field& first, const Field& second) const;
};

/// The factor that has the roots of the decomposition.
HalfFactor half_factor(const Decomposition& decomposition, const FieldBudget& limit);
/// The one with the smallest field for each factor of p over Q. Requires that p is not negative anywhere.
HalfFactor half_factor(const Polynomial& p, const FieldBudget& limit);

}  // namespace canal::detail
