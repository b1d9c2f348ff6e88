#pragma once

#include <canal/algebra/multi_polynomial.hpp>
#include <canal/core/budget.hpp>

namespace canal {

/// The real solutions of f(x, y) = g(x, y) = 0 in a closed box: those of `curve` = 0, and `points`.
template <class Number>
struct SystemSolutions {
  /// The squarefree part of gcd(f, g): 1 if they have no common factor, and 0 if both are zero.
  MultiPolynomial curve = 1;
  /// Each solution that is left when gcd(f, g) is divided out, once. It may lie on the curve too.
  std::vector<std::array<Number, 2>> points{};
  /// At least one point of each connected part of the curve in the box.
  std::vector<std::array<Number, 2>> curve_points{};
};

/// Finds all solutions in the box x by y, singular ones and those on its boundary included, and encloses each
/// coordinate to an absolute error of 2^-precision. The variables are 0 and 1; any other is an InputError.
///
///     const auto [x, y] = MultiPolynomial::variables<2>();
///     solve_system(x * x + y * y - 1, x - y, {0, 1}, {0, 1}, 100).points;  // (0.7071..., 0.7071...)
SystemSolutions<Ball> solve_system(const MultiPolynomial& f, const MultiPolynomial& g, const Interval& x,
                                   const Interval& y, long precision, const Budget& budget = {});

/// The same with exact coordinates, which suits low degrees.
SystemSolutions<Algebraic> solve_system_exact(const MultiPolynomial& f, const MultiPolynomial& g,
                                              const Interval& x, const Interval& y, const Budget& budget = {});

}  // namespace canal
