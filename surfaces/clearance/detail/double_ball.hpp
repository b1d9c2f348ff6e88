#pragma once
// Ball arithmetic in hardware doubles, with the interface of Ball, so that one formula serves both.
// Beside FastBall it has half the digits and a fraction of the cost, and it takes wide balls, as ranges are.

#include <canal/algebra/detail/ball_bounds.hpp>
#include <canal/core/detail/fast_ball.hpp>

#include <cmath>
#include <concepts>

namespace canal::detail::proximity {
struct DoubleBall;
}

/// Enough for the models of a search.
template <>
struct canal::detail::Coefficients<canal::detail::proximity::DoubleBall> {
  using Type = SmallVector<proximity::DoubleBall, 9>;
};

namespace canal::detail::proximity {

using detail::add_product;
using detail::lower_end;
using detail::midpoint;
using detail::plus_minus;
using detail::scaled;
using detail::uncertainty;
using detail::upper_end;
using detail::widen;

/// Every operation encloses its exact result, given IEEE rounding to nearest without contraction. After an
/// overflow or an invalid operation, every predicate is false.
struct DoubleBall {
  double mid = 0, rad = 0;

  DoubleBall() = default;
  DoubleBall(int n) : mid(n) {}
  DoubleBall(std::floating_point auto) = delete;
  DoubleBall(double centre, double radius) : mid(centre), rad(radius) {}
  explicit DoubleBall(const Ball& x) : DoubleBall(rounded(to_double(x), x.radius())) {}
  explicit DoubleBall(const FastBall& x) : DoubleBall(rounded(x.hi, std::abs(x.lo) + x.rad)) {}

  /// `result` is one rounding away from a number whose error is `error`, itself after at most six roundings.
  /// The last term covers underflow, and keeps radii clear of slow subnormal numbers.
  static DoubleBall rounded(double result, double error) {
    return {result, (error + 0x1p-53 * std::abs(result)) * (1 + 0x1p-49) + 0x1p-500};
  }
  static DoubleBall anything() { return {0, HUGE_VAL}; }

  bool is_finite() const { return std::isfinite(mid + rad); }

  friend DoubleBall operator-(DoubleBall x) { return {-x.mid, x.rad}; }
  friend DoubleBall operator+(DoubleBall x, DoubleBall y) { return rounded(x.mid + y.mid, x.rad + y.rad); }
  friend DoubleBall operator-(DoubleBall x, DoubleBall y) { return rounded(x.mid - y.mid, x.rad + y.rad); }
  friend DoubleBall operator*(DoubleBall x, DoubleBall y) {
    return rounded(x.mid * y.mid, (std::abs(x.mid) + x.rad) * y.rad + std::abs(y.mid) * x.rad);
  }
  friend DoubleBall operator/(DoubleBall x, DoubleBall y) {
    const double least = std::abs(y.mid) - y.rad, quotient = x.mid / y.mid;
    if (!(least > 0x1p-500)) return anything();
    return rounded(quotient, (x.rad + (std::abs(quotient) + 0x1p-1000) * y.rad) / least);
  }

  friend bool is_positive(DoubleBall x) { return x.mid > x.rad; }
  friend bool is_negative(DoubleBall x) { return -x.mid > x.rad; }
  friend bool is_nonzero(DoubleBall x) { return std::abs(x.mid) > x.rad; }
  friend double to_double(DoubleBall x) { return x.mid; }
  friend DoubleBall abs(DoubleBall x) { return {std::abs(x.mid), x.rad}; }
  friend DoubleBall midpoint(DoubleBall x) { return {x.mid, 0}; }
  friend DoubleBall uncertainty(DoubleBall x) { return {x.rad, 0}; }
  friend DoubleBall upper_end(DoubleBall x) { return {x.mid + rounded(2 * x.mid, x.rad).rad, 0}; }
  friend DoubleBall lower_end(DoubleBall x) { return -upper_end(-x); }
  friend DoubleBall plus_minus(DoubleBall x) { return rounded(0, std::abs(x.mid) + x.rad); }
  friend void add_product(DoubleBall& sum, DoubleBall x, DoubleBall y) { sum = sum + x * y; }
  friend void widen(DoubleBall& sum, DoubleBall x) {
    sum.rad = rounded(0, sum.rad + std::abs(x.mid) + x.rad).rad;
  }
  /// Requires a result that does not underflow.
  friend DoubleBall scaled(DoubleBall x, long exponent) {
    const double factor = std::ldexp(1, static_cast<int>(exponent));
    return {factor * x.mid, factor * x.rad};
  }
  /// The roots of the points that are not negative.
  friend DoubleBall sqrt(DoubleBall x) {
    if (is_positive(x)) return rounded(std::sqrt(x.mid), x.rad / (std::sqrt(x.mid) + std::sqrt(x.mid - x.rad)));
    const double half = std::sqrt(std::abs(x.mid + x.rad)) / 2;
    return rounded(half, half);
  }
  friend DoubleBall hull(DoubleBall x, DoubleBall y) {
    if (!x.is_finite() || !y.is_finite()) return anything();
    const double centre = (std::min(x.mid - x.rad, y.mid - y.rad) + std::max(x.mid + x.rad, y.mid + y.rad)) / 2;
    return rounded(centre, std::max(std::abs(centre - x.mid) + x.rad, std::abs(centre - y.mid) + y.rad));
  }
};

inline Ball as_ball(const Ball& x, long precision) { return with_precision(x, precision); }
inline Ball as_ball(DoubleBall x, long precision) {
  return Ball::from_double(x.mid, precision) + plus_minus(Ball::from_double(x.rad, precision));
}

/// Is x below y, by their midpoints? This guides a search and proves nothing.
template <class T>
bool seems_below(const T& x, const T& y) {
  return is_negative(midpoint(x) - midpoint(y));
}

/// The point of [-1, 1] nearest to the midpoint of x.
template <class T>
T clamped(const T& x) {
  return !seems_below(x, T(1)) ? T(1) : seems_below(T(-1), x) ? midpoint(x) : T(-1);
}

/// A ball that is all of R.
template <class T>
T unbounded() {
  return T(1) / T(0);
}

}  // namespace canal::detail::proximity
