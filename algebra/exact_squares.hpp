#pragma once

#include <canal/algebra/two_squares.hpp>
#include <canal/core/number_field.hpp>

namespace canal {

/// f = scale * (a^2 + b^2) / denominator^2, with explicit coefficients. The functions below return it only
/// after expanding that identity.
///
/// In a large field the denominator has a constant factor, which keeps the integers in a and b short.
struct ExactSquares {
  Polynomial a, b, denominator = 1;
  /// Positive. It is 1 if field() has radicals; elsewhere its root would double the degree.
  Algebraic scale = 1;

  /// The field of a, b and the denominator.
  NumberField field() const;
  /// a and b for a scale of 1 and a monic denominator, each coefficient to a relative error of 2^-precision.
  SquarePair enclose(long precision) const;
};

/// Expands the identity.
bool is_identity(const ExactSquares& squares, const RationalFunction& f);

/// Is f a sum of two squares over Q? A witness is a factor that rules it out: a constant that is not a sum of
/// two squares, a factor of odd multiplicity that does not split over Q(i), or f itself if it is irrational.
/// It is undecided if the leading coefficient is too hard to factor.
Verdict<Polynomial, ExactSquares> rational_squares(const RationalFunction& f, const Budget& budget = {});

/// The field of an irreducible polynomial of degree 2n has a degree of up to binomial(2n, n): 6, 20, 70, 252.
inline constexpr long default_field_degree = 256;

/// The decomposition with explicit coefficients, in square roots if its field is a tower of them.
/// Throws a BudgetError that names the degree of the field if that may pass `max_degree`, or if time runs out.
ExactSquares exact_squares(const Decomposition& decomposition, long max_degree = default_field_degree,
                           const Budget& budget = {});
/// The same for one decomposition, which is over Q if there is such a one, and otherwise takes the smallest
/// field for each factor. It may be rotated, so b need not have a lower degree than a.
ExactSquares exact_squares(const TwoSquares& classes, long max_degree = default_field_degree,
                           const Budget& budget = {});

}  // namespace canal
