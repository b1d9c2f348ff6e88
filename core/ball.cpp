#include <canal/core/ball.hpp>

#include <canal/core/detail/flint.hpp>
#include <canal/core/error.hpp>
#include <canal/core/limits.hpp>

#include <algorithm>

namespace canal {

using detail::raw;

namespace {

Ball zero(long precision) { return Ball::from_double(0, precision); }

Ball apply(void (*operation)(arb_ptr, arb_srcptr, arb_srcptr, slong), const Ball& x, const Ball& y) {
  Ball result = zero(std::max(x.precision(), y.precision()));
  operation(raw(result), raw(x), raw(y), result.precision());
  return result;
}

Rational to_rational(const arf_struct* x) {
  Rational result;
  arf_get_fmpq(raw(result), x);
  return result;
}

}  // namespace

Ball::Ball(long n) {
  arb_init(raw(*this));
  if (n != 0) arb_set_si(raw(*this), n);
}

Ball::Ball(const Rational& x, long precision) : Ball(zero(precision)) {
  arb_set_fmpq(raw(*this), raw(x), precision_);
}

Ball::Ball(const Interval& x, long precision) : Ball(hull({x.lower, precision}, {x.upper, precision})) {}

Ball::Ball(const Ball& other) : Ball() {
  arb_set(raw(*this), raw(other));
  precision_ = other.precision_;
}

Ball::Ball(Ball&& other) noexcept : storage_(other.storage_), precision_(other.precision_) {
  arb_init(raw(other));
}

Ball::~Ball() { arb_clear(raw(*this)); }

Ball& Ball::operator=(Ball other) noexcept {
  std::swap(storage_, other.storage_);
  precision_ = other.precision_;
  return *this;
}

Ball Ball::from_double(double x, long precision) {
  if (precision < 2) throw InputError("a ball needs a precision of at least 2 bits");
  Ball result;
  if (x != 0) arb_set_d(raw(result), x);
  result.precision_ = precision;
  return result;
}

Ball Ball::pi(long precision) {
  Ball result = zero(precision);
  arb_const_pi(raw(result), precision);
  return result;
}

bool Ball::is_finite() const { return arb_is_finite(raw(*this)); }

Ball Ball::midpoint() const {
  Ball result = *this;
  mag_zero(arb_radref(raw(result)));
  return result;
}

double Ball::radius() const { return is_finite() ? mag_get_d(arb_radref(raw(*this))) : HUGE_VAL; }
long Ball::accuracy() const { return arb_rel_accuracy_bits(raw(*this)); }

Interval Ball::bounds() const {
  if (!is_finite()) throw BudgetError("the precision was too low to bound a number");
  detail::Arf lower, upper;
  arb_get_interval_arf(lower, upper, raw(*this), precision_ + 32);
  return {to_rational(lower), to_rational(upper)};
}

bool Ball::contains(const Rational& x) const { return arb_contains_fmpq(raw(*this), raw(x)); }

Ball operator-(const Ball& x) {
  Ball result = x;
  arb_neg(raw(result), raw(result));
  return result;
}

Ball operator+(const Ball& x, const Ball& y) { return apply(arb_add, x, y); }
Ball operator-(const Ball& x, const Ball& y) { return apply(arb_sub, x, y); }
Ball operator*(const Ball& x, const Ball& y) { return apply(arb_mul, x, y); }
Ball operator/(const Ball& x, const Ball& y) { return apply(arb_div, x, y); }

bool is_positive(const Ball& x) { return arb_is_positive(raw(x)); }
bool is_negative(const Ball& x) { return arb_is_negative(raw(x)); }
bool is_nonzero(const Ball& x) { return is_positive(x) || is_negative(x); }
bool overlaps(const Ball& x, const Ball& y) { return arb_overlaps(raw(x), raw(y)); }

Ball abs(const Ball& x) {
  Ball result = x;
  arb_abs(raw(result), raw(result));
  return result;
}

Ball sqrt(const Ball& x) {
  if (is_negative(x)) throw InputError("the square root of a negative number is not real");
  Ball result = x;
  arb_sqrtpos(raw(result), raw(x), x.precision());
  return result;
}

Ball hull(const Ball& x, const Ball& y) { return apply(arb_union, x, y); }

double to_double(const Ball& x) { return arf_get_d(arb_midref(raw(x)), ARF_RND_NEAR); }

double magnitude(const Ball& x) {
  if (!x.is_finite()) return HUGE_VAL;
  detail::Arf bound;
  arb_get_abs_ubound_arf(bound, raw(x), 53);
  return arf_get_d(bound, ARF_RND_UP);
}

std::string to_decimal(const Ball& x, long digits) {
  const Interval bounds = x.bounds();
  return bounds.contains(0) ? "0" : to_decimal(to_rational(arb_midref(raw(x))), digits);
}

std::string to_string(const Ball& x) {
  return detail::take_string(arb_get_str(raw(x), x.precision() * 3 / 10 + 1, 0));
}

long bits_for_digits(long digits) {
  if (digits < 1 || digits > limits::digits) {
    throw InputError("the number of digits must be from 1 to " + std::to_string(limits::digits));
  }
  return digits * 10 / 3 + 8;
}

}  // namespace canal
