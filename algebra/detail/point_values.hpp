#pragma once
// Certain signs of an integer polynomial at rational points, and the intervals that they narrow.

#include <canal/core/budget.hpp>
#include <canal/core/detail/flint.hpp>

namespace canal::detail::isolation {

/// x * 2^exponent
Rational scaled(Rational x, long exponent);
/// An e with 2^e <= |x| < 2^(e + 2), for x other than zero.
long scale_of(const Rational& x);
/// The greatest multiple of 2^exponent that is at most x, and the least that is at least x.
Rational round_down(const Rational& x, long exponent);
Rational round_up(const Rational& x, long exponent);

/// The sign of a ball that is exactly zero or does not hold zero.
inline int sign_of(const Ball& x) { return arf_sgn(arb_midref(raw(x))); }

/// Evaluates at the precision that a point needs, starting from what the last point needed.
class PointValues {
 public:
  /// The polynomial, which must not be zero, and the budget must outlive this.
  PointValues(const fmpz* coefficients, long length, const Budget& budget, long lost_bits = 0)
      : coefficients_(coefficients), length_(length), budget_(budget), lost_bits_(lost_bits) {}
  PointValues(const fmpz_poly_struct* p, const Budget& budget, long lost_bits = 0)
      : PointValues(p->coeffs, p->length, budget, lost_bits) {}

  /// Exactly zero, or a ball with `accuracy` correct bits. The first attempt aims at `spare` bits more.
  Ball at(const Rational& x, long accuracy = 1, long spare = 0);
  int sign_at(const Rational& x) { return sign_of(at(x)); }
  /// If so, a `quotient` becomes the polynomial over the primitive linear factor, up to its sign.
  bool is_root(const Rational& x, fmpz_poly_struct* quotient = nullptr) const;
  /// The bits that cancelled at the last point.
  long lost_bits() const { return lost_bits_; }

 private:
  const fmpz* coefficients_;
  long length_;
  const Budget& budget_;
  long lost_bits_;
};

/// A simple root: itself, or an interval with no other root strictly inside.
struct Bracket {
  Interval interval;
  int left_sign = 0;   // of the polynomial, between the lower end and the root
  long lost_bits = 0;  // a hint for PointValues

  bool is_exact() const { return interval.lower == interval.upper; }
  /// Keeps the side of x that holds the root, given the sign at x. Requires x strictly inside.
  void cut(const Rational& x, int sign);
  /// Shrinks the interval until `end`, one of its ends and not the root, lies outside.
  void move_off(Rational end, PointValues& p);
  /// Shrinks the interval until it holds x only if that is the root. Requires that the ends are not roots.
  void exclude(const Rational& x, PointValues& p);
  /// Shrinks the interval to at most `width`. Requires that the ends are not roots.
  void refine(const Rational& width, PointValues& p);
};

}  // namespace canal::detail::isolation
