#include <canal/algebra/detail/ball_bounds.hpp>

#include <canal/core/detail/flint.hpp>

namespace canal::detail {
namespace {

Ball zero_like(const Ball& x) { return Ball::from_double(0, x.precision()); }

}  // namespace

Ball uncertainty(const Ball& x) {
  Ball result = zero_like(x);
  arb_get_rad_arb(raw(result), raw(x));
  return result;
}

Ball lower_end(const Ball& x) { return -upper_end(-x); }

Ball upper_end(const Ball& x) {
  Ball result = zero_like(x);
  arb_get_ubound_arf(arb_midref(raw(result)), raw(x), x.precision());
  return result;
}

Ball plus_minus(const Ball& x) {
  Ball result = zero_like(x);
  arb_get_mag(arb_radref(raw(result)), raw(x));
  return result;
}

Ball scaled(const Ball& x, long exponent) {
  Ball result = x;
  arb_mul_2exp_si(raw(result), raw(result), exponent);
  return result;
}

Ball with_precision(const Ball& x, long precision) {
  Ball result = Ball::from_double(0, precision);
  arb_set(raw(result), raw(x));
  return result;
}

void add_product(Ball& sum, const Ball& x, const Ball& y) {
  const long precision = std::max(x.precision(), y.precision());
  if (sum.precision() < precision) sum = with_precision(sum, precision);
  arb_addmul(raw(sum), raw(x), raw(y), sum.precision());
}

void widen(Ball& sum, const Ball& x) { arb_add_error(raw(sum), raw(x)); }

}  // namespace canal::detail
