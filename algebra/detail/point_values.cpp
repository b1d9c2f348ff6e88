#include <canal/algebra/detail/point_values.hpp>

#include <algorithm>

namespace canal::detail::isolation {
namespace {

void set_ball(Ball& ball, const Rational& x, long precision) {
  const fmpz* denominator = &raw(x)->den;
  const long twos = fmpz_val2(denominator);
  if (twos + 1 == static_cast<long>(fmpz_bits(denominator))) {
    arb_set_round_fmpz(raw(ball), &raw(x)->num, precision);
    arb_mul_2exp_si(raw(ball), raw(ball), -twos);
  } else {
    arb_set_fmpq(raw(ball), raw(x), precision);
  }
}

/// The multiple of 2^exponent nearest to where the secant through the ends meets zero.
/// Returns false if the values are too rough to tell.
bool secant(Rational& guess, const Interval& x, const Ball& lower, const Ball& upper, long bits,
            long exponent) {
  const long precision = bits + 32;
  Ball step, start;
  arb_sub(raw(step), raw(lower), raw(upper), precision);
  arb_div(raw(step), raw(lower), raw(step), precision);
  if (mag_cmp_2exp_si(arb_radref(raw(step)), -bits - 4) > 0) return false;
  set_ball(start, x.width(), precision);
  arb_mul(raw(step), raw(step), raw(start), precision);
  const long full = precision + (sign(x.lower) == 0 ? 0 : std::max(scale_of(x.lower) - exponent, 0L));
  set_ball(start, x.lower, full);
  arb_add(raw(step), raw(step), raw(start), full);
  arb_mul_2exp_si(raw(step), raw(step), -exponent);
  Integer cells;
  arf_get_fmpz(raw(cells), arb_midref(raw(step)), ARF_RND_NEAR);
  guess = scaled(cells, exponent);
  return true;
}

}  // namespace

Rational scaled(Rational x, long exponent) {
  if (sign(x) != 0) (exponent < 0 ? fmpq_div_2exp : fmpq_mul_2exp)(raw(x), raw(x), std::abs(exponent));
  return x;
}

long scale_of(const Rational& x) {
  const long twos = fmpz_val2(&raw(x)->den), bits = fmpz_bits(&raw(x)->den);
  return static_cast<long>(fmpz_bits(&raw(x)->num)) - bits - (twos + 1 == bits ? 0 : 1);
}

Rational round_down(const Rational& x, long exponent) { return scaled(floor(scaled(x, -exponent)), exponent); }
Rational round_up(const Rational& x, long exponent) { return -round_down(-x, exponent); }

Ball PointValues::at(const Rational& x, long accuracy, long spare) {
  Ball value, point;
  bool tested = false;
  for (long precision = lost_bits_ + accuracy + spare + 16;;) {
    budget_.check();
    precision = (precision + 63) / 64 * 64;
    set_ball(point, x, precision);
    _arb_fmpz_poly_evaluate_arb_rectangular(raw(value), coefficients_, length_, raw(point), precision);
    if (arb_is_exact(raw(value))) return value;
    const long reached = value.accuracy();
    if (reached >= accuracy) {
      lost_bits_ = std::max(precision - reached, 0L);
      return value;
    }
    if (reached <= 0 && !std::exchange(tested, true) && is_root(x)) return 0;
    precision += reached > 0 ? accuracy - reached + spare + 16 : precision;
  }
}

bool PointValues::is_root(const Rational& x, fmpz_poly_struct* quotient) const {
  // Divides by vt - u. Starting at the end that divides by the larger of u and v keeps the numbers short.
  // They are short anyway for a likely root, whose quotient is asked for, and an integer then needs no
  // division.
  const fmpz *u = &raw(x)->num, *v = &raw(x)->den;
  if (fmpz_is_zero(u) && !fmpz_is_zero(coefficients_)) return false;
  const bool upwards = fmpz_cmpabs(u, v) > 0 && !(quotient && fmpz_is_one(v));
  if (upwards) std::swap(u, v);
  Integer carry, remainder;
  if (quotient) fmpz_poly_truncate(quotient, length_ - 1);
  for (long i = 0; i < length_; ++i) {
    fmpz_mul(raw(carry), raw(carry), u);
    fmpz_add(raw(carry), raw(carry), coefficients_ + (upwards ? i : length_ - 1 - i));
    if (!fmpz_is_one(v)) fmpz_tdiv_qr(raw(carry), raw(remainder), raw(carry), v);
    if (sign(remainder) != 0) return false;
    if (quotient && i + 1 < length_)
      fmpz_poly_set_coeff_fmpz(quotient, upwards ? i : length_ - 2 - i, raw(carry));
  }
  return sign(carry) == 0;
}

void Bracket::cut(const Rational& x, int sign) {
  if (sign != left_sign) interval.upper = x;
  if (sign != -left_sign) interval.lower = x;
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): a reference to an end would move with it
void Bracket::move_off(Rational end, PointValues& p) {
  for (long bits = 2; interval.lower == end || interval.upper == end; bits *= 2) {
    const long exponent = scale_of(interval.width()) - bits;
    const Rational cell = scaled(1, exponent);
    const Rational x =
        interval.lower == end ? round_up(end + cell, exponent) : round_down(end - cell, exponent);
    cut(x, p.sign_at(x));
  }
}

void Bracket::exclude(const Rational& x, PointValues& p) {
  if (interval.lower < x && x < interval.upper) cut(x, p.sign_at(x));
  if (!is_exact() && interval.contains(x)) move_off(x, p);
}

// Quadratic interval refinement [Abbott 2014]: the secant picks one of 2^bits cells, and two signs confirm it.
// The cells lie on a binary grid, and the values that confirm one step are sharp enough to aim the next.
void Bracket::refine(const Rational& width, PointValues& p) {
  if (interval.width() <= width) return;
  const long last = scale_of(width);
  long bits = 3;
  Ball lower = p.at(interval.lower, 1, 8), upper = p.at(interval.upper, 1, 8);
  const auto probe = [&](const Rational& x, long spare) {
    if (x <= interval.lower || x >= interval.upper) return;
    Ball value = p.at(x, 1, spare);
    const int side = sign_of(value);
    cut(x, side);
    (side == left_sign ? lower : upper) = std::move(value);
  };
  for (Rational now = interval.width(), guess; now > width;) {
    const long exponent = std::max(scale_of(now) - bits, last);
    bits = std::max(scale_of(now) - exponent, 1L);
    while (!secant(guess, interval, lower, upper, bits, exponent)) {
      lower = p.at(interval.lower, bits + 8);
      upper = p.at(interval.upper, bits + 8);
    }
    const Rational cell = scaled(1, exponent);
    const long next = std::min(2 * bits, exponent - last);
    probe(guess, bits + next);
    probe(guess <= interval.lower ? guess + cell : guess - cell, next);
    now = interval.width();
    bits = now <= cell ? 2 * bits : std::max(bits / 2, 1L);
  }
}

}  // namespace canal::detail::isolation
