#pragma once

#include <canal/core/budget.hpp>
#include <canal/core/detail/flint.hpp>

#include <optional>
#include <vector>

namespace canal::detail::isolation {

struct Cell;

/// A positive multiple of p(lower + width * s), up to a polynomial whose coefficients sum to at most `error`
/// in absolute value. The intervals here have ends 0 <= lower < upper whose denominators are powers of two.
struct Expansion {
  /// The error stands for far less than 2^size in the values of p.
  Expansion(const fmpz_poly_struct* p, const Interval& x, long size, const Budget& budget);

  FmpzPoly local;
  long degree, error;
};

/// The Bernstein coefficients of a positive multiple of a polynomial on an interval, as doubles with rigorous
/// error bounds.
class FloatBernstein {
 public:
  struct Coefficient {
    double mid = 0, rad = 0;
    /// Zero if it is not known.
    int sign() const { return static_cast<int>(mid > rad) - static_cast<int>(mid < -rad); }
  };
  /// Bounds on the number of sign changes, and the first sign that is known not to be zero.
  struct Changes {
    long least = 0, most = 0;
    int first_sign = 0;
  };

  /// In hardware arithmetic alone, so that cancellation shows in the radii. Empty if an end is no double.
  static std::optional<FloatBernstein> quick(const fmpz* p, long length, const Interval& x,
                                             const Budget& budget);
  /// Free of the cancellation that the expansion has removed.
  FloatBernstein(const Expansion& p, const Budget& budget);

  /// Becomes the left half, and returns the right one.
  FloatBernstein split();
  const Coefficient& front() const { return coefficients_.front(); }
  const Coefficient& back() const { return coefficients_.back(); }
  /// Given the exact signs at the two ends.
  Changes changes(int lower_sign, int upper_sign) const;

 private:
  FloatBernstein(const fmpz* p, long length, long degree, const Cell& x, double error, const Budget& budget);

  std::vector<Coefficient> coefficients_;
};

}  // namespace canal::detail::isolation
