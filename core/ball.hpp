#pragma once

#include <canal/core/complex.hpp>
#include <canal/core/interval.hpp>

namespace canal {

/// A real number known to lie within a radius of a midpoint. Every operation encloses its exact result.
///
/// A ball carries its working precision in bits, and a result takes the higher one of its operands.
/// There are no comparison operators, since "not known" is not "no": ask is_positive(y - x).
class Ball : detail::Operators<Ball> {
 public:
  /// Exactly n, with a precision of 64 bits.
  Ball(long n = 0);
  Ball(std::floating_point auto) = delete;
  Ball(const Rational& x, long precision);
  Ball(const Interval& x, long precision);
  Ball(const Ball& other);
  Ball(Ball&& other) noexcept;
  Ball& operator=(Ball other) noexcept;
  ~Ball();

  /// Exactly the binary value of x.
  static Ball from_double(double x, long precision);
  static Ball pi(long precision);

  long precision() const { return precision_; }
  /// False after a division by a ball that holds zero, or the like: the ball is then all of R.
  bool is_finite() const;
  /// The midpoint, as a ball of radius zero.
  Ball midpoint() const;
  /// An upper bound on the radius.
  double radius() const;
  /// About -log2(radius / |midpoint|).
  long accuracy() const;
  /// Throws BudgetError if the ball is not finite.
  Interval bounds() const;
  bool contains(const Rational& x) const;

  friend Ball operator-(const Ball& x);
  friend Ball operator+(const Ball& x, const Ball& y);
  friend Ball operator-(const Ball& x, const Ball& y);
  friend Ball operator*(const Ball& x, const Ball& y);
  friend Ball operator/(const Ball& x, const Ball& y);

 private:
  friend struct detail::Access;
  detail::Storage<6> storage_;
  long precision_ = 64;
};

using ComplexBall = Complex<Ball>;

/// True if it holds for every point of the ball. False means "not proved".
bool is_positive(const Ball& x);
bool is_negative(const Ball& x);
bool is_nonzero(const Ball& x);
bool overlaps(const Ball& x, const Ball& y);

Ball abs(const Ball& x);
/// The roots of the points that are not negative.
Ball sqrt(const Ball& x);
/// The least ball that holds both.
Ball hull(const Ball& x, const Ball& y);

/// The double nearest to the midpoint.
double to_double(const Ball& x);
/// An upper bound on |x|.
double magnitude(const Ball& x);
/// The midpoint to `digits` significant digits; "0" if the ball holds zero.
std::string to_decimal(const Ball& x, long digits);
/// As "[1.4142 +/- 2e-5]".
std::string to_string(const Ball& x);

/// The bits that `digits` decimal digits need. Throws InputError unless 1 <= digits <= limits::digits.
long bits_for_digits(long digits);

}  // namespace canal
