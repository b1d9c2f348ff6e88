#include <canal/core/integer.hpp>

#include <canal/core/detail/flint.hpp>
#include <canal/core/error.hpp>

namespace canal {

using detail::raw;

namespace {

Integer apply(void (*operation)(fmpz*, const fmpz*, const fmpz*), const Integer& x, const Integer& y) {
  Integer result;
  operation(raw(result), raw(x), raw(y));
  return result;
}

const Integer& nonzero(const Integer& divisor) {
  if (sign(divisor) == 0) throw InputError("division by zero");
  return divisor;
}

}  // namespace

Integer::Integer(long n) { fmpz_init_set_si(raw(*this), n); }
Integer::Integer(const Integer& other) : Operators() { fmpz_init_set(raw(*this), raw(other)); }
Integer::Integer(Integer&& other) noexcept : Integer() { std::swap(storage_, other.storage_); }
Integer::~Integer() { fmpz_clear(raw(*this)); }

Integer& Integer::operator=(Integer other) noexcept {
  std::swap(storage_, other.storage_);
  return *this;
}

long Integer::bits() const { return fmpz_bits(raw(*this)); }

long Integer::to_long() const {
  if (!fmpz_fits_si(raw(*this))) throw InputError("the integer does not fit in a machine word");
  return fmpz_get_si(raw(*this));
}

Integer operator-(const Integer& x) { return 0 - x; }
Integer operator+(const Integer& x, const Integer& y) { return apply(fmpz_add, x, y); }
Integer operator-(const Integer& x, const Integer& y) { return apply(fmpz_sub, x, y); }
Integer operator*(const Integer& x, const Integer& y) { return apply(fmpz_mul, x, y); }
Integer operator/(const Integer& x, const Integer& y) { return apply(fmpz_fdiv_q, x, nonzero(y)); }
Integer operator%(const Integer& x, const Integer& y) { return apply(fmpz_fdiv_r, x, nonzero(y)); }
bool operator==(const Integer& x, const Integer& y) { return fmpz_equal(raw(x), raw(y)); }
std::strong_ordering operator<=>(const Integer& x, const Integer& y) { return fmpz_cmp(raw(x), raw(y)) <=> 0; }

int sign(const Integer& x) { return fmpz_sgn(raw(x)); }
Integer abs(const Integer& x) { return sign(x) < 0 ? -x : x; }
Integer gcd(const Integer& x, const Integer& y) { return apply(fmpz_gcd, x, y); }
std::string to_string(const Integer& x) { return detail::take_string(fmpz_get_str(nullptr, 10, raw(x))); }

}  // namespace canal
