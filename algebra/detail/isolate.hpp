#pragma once

#include <canal/algebra/detail/point_values.hpp>
#include <canal/algebra/roots.hpp>

#include <mutex>
#include <optional>

namespace canal::detail::isolation {

/// The roots of a squarefree polynomial in the closed interval `range`, or on all of R if that is null: in
/// increasing order, in disjoint intervals inside the range. An end is a root only if the bracket is exact.
std::vector<Bracket> isolate(const fmpz_poly_struct* squarefree, const Interval* range, const Budget& budget);

/// A quick filter for a rational polynomial, squarefree or not. False means "not proved".
bool has_no_root(const Polynomial& p, const Interval& range, const Budget& budget);

/// The sign of p(x), without the exact value if p is rational.
int sign_at(const Polynomial& p, const Rational& x, const Budget& budget);

/// The squarefree polynomial that several RealRoots share.
class Carrier {
 public:
  explicit Carrier(FmpzPoly squarefree) : polynomial(std::move(squarefree)) {}

  static RealRoot root(std::shared_ptr<const Carrier> carrier, Bracket bracket, long multiplicity);
  /// The irreducible factors, found on first use.
  const fmpz_poly_factor_struct* factors() const;

  const FmpzPoly polynomial;

 private:
  mutable std::once_flag factored_;
  mutable FmpzPolyFactor factors_;
};

}  // namespace canal::detail::isolation
