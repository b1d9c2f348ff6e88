#include <canal/core/rational.hpp>

#include <canal/core/detail/flint.hpp>
#include <canal/core/error.hpp>

#include <bit>
#include <cmath>
#include <cstdint>

namespace canal {

using detail::raw;

namespace {

Rational apply(void (*operation)(fmpq*, const fmpq*, const fmpq*), const Rational& x, const Rational& y) {
  Rational result;
  operation(raw(result), raw(x), raw(y));
  return result;
}

Integer to_integer(const fmpz* n) {
  Integer result;
  fmpz_set(raw(result), n);
  return result;
}

/// The double nearest to a/b, for words below 2^62.
double quotient_of_words(std::uint64_t a, std::uint64_t b) {
  // A quotient of 62 or 63 bits, made odd if there is a remainder, rounds as the exact one does.
  const int shift = 62 + std::countl_zero(a) - std::countl_zero(b);
  const __uint128_t scaled = static_cast<__uint128_t>(a) << shift;
  const auto whole = static_cast<std::int64_t>(scaled / b);
  const bool is_inexact = static_cast<__uint128_t>(whole) * b != scaled;
  return static_cast<double>(is_inexact ? whole | 1 : whole) * std::bit_cast<double>((1023UL - shift) << 52);
}

}  // namespace

Rational::Rational(long n) {
  fmpz_init_set_si(&raw(*this)->num, n);
  fmpz_init_set_ui(&raw(*this)->den, 1);
}

Rational::Rational(const Integer& n) : Rational() { fmpz_set(&raw(*this)->num, raw(n)); }

Rational::Rational(const Integer& numerator, const Integer& denominator) : Rational() {
  if (sign(denominator) == 0) throw InputError("division by zero");
  fmpq_set_fmpz_frac(raw(*this), raw(numerator), raw(denominator));
}

Rational::Rational(const Rational& other) : Rational() { fmpq_set(raw(*this), raw(other)); }
Rational::Rational(Rational&& other) noexcept : Rational() { std::swap(storage_, other.storage_); }
Rational::~Rational() { fmpq_clear(raw(*this)); }

Rational& Rational::operator=(Rational other) noexcept {
  std::swap(storage_, other.storage_);
  return *this;
}

Rational Rational::from_double(double x) {
  if (!std::isfinite(x)) throw InputError("a number is not finite");
  detail::Arf value;
  arf_set_d(value, x);
  Rational result;
  arf_get_fmpq(raw(result), value);
  return result;
}

Integer Rational::numerator() const { return to_integer(&raw(*this)->num); }
Integer Rational::denominator() const { return to_integer(&raw(*this)->den); }
bool Rational::is_integer() const { return fmpz_is_one(&raw(*this)->den); }
long Rational::bits() const { return fmpq_height_bits(raw(*this)); }

Rational operator-(const Rational& x) {
  Rational result;
  fmpq_neg(raw(result), raw(x));
  return result;
}

Rational operator+(const Rational& x, const Rational& y) { return apply(fmpq_add, x, y); }
Rational operator-(const Rational& x, const Rational& y) { return apply(fmpq_sub, x, y); }
Rational operator*(const Rational& x, const Rational& y) { return apply(fmpq_mul, x, y); }

Rational operator/(const Rational& x, const Rational& y) {
  if (sign(y) == 0) throw InputError("division by zero");
  return apply(fmpq_div, x, y);
}

bool operator==(const Rational& x, const Rational& y) { return fmpq_equal(raw(x), raw(y)); }
std::strong_ordering operator<=>(const Rational& x, const Rational& y) {
  return fmpq_cmp(raw(x), raw(y)) <=> 0;
}

int sign(const Rational& x) { return fmpq_sgn(raw(x)); }
Rational abs(const Rational& x) { return sign(x) < 0 ? -x : x; }

Rational pow(const Rational& x, long n) {
  if (n < 0 && sign(x) == 0) throw InputError("division by zero");
  Rational result;
  fmpq_pow_si(raw(result), raw(x), n);
  return result;
}

Integer floor(const Rational& x) { return x.numerator() / x.denominator(); }
Integer ceil(const Rational& x) { return -floor(-x); }

Rational simplest_between(const Rational& x, const Rational& y) {
  if (sign(x) * sign(y) <= 0) return 0;
  if (sign(x) < 0) return -simplest_between(-x, -y);
  return apply(fmpq_simplest_between, x, y);
}

double to_double(const Rational& x) {
  if (const auto [num, den] = *raw(x); !COEFF_IS_MPZ(num) && !COEFF_IS_MPZ(den))
    return num < 0 ? -quotient_of_words(-num, den) : quotient_of_words(num, den);
  detail::Arf value;
  arf_set_fmpq(value, raw(x), 53, ARF_RND_NEAR);
  return arf_get_d(value, ARF_RND_NEAR);
}

std::string to_string(const Rational& x) { return detail::take_string(fmpq_get_str(nullptr, 10, raw(x))); }

}  // namespace canal
