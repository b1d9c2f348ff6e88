// docs/roots.md derives the error bounds.

#include <canal/algebra/detail/float_bernstein.hpp>

#include <canal/core/detail/fast_ball.hpp>  // refuses arithmetic that breaks the bounds

#include <algorithm>
#include <climits>
#include <cmath>

namespace canal::detail::isolation {
namespace {

constexpr double unit = 0x1p-53;
constexpr double underflow = 0x1p-900;  // above all that one pass can lose to underflow
constexpr long top = 900;               // the exponent that the largest term is scaled to

double times_power_of_two(double x, long exponent) {
  return exponent < -1000 ? 0 : std::ldexp(x, static_cast<int>(exponent));
}

}  // namespace

/// The interval [lower, upper] * 2^exponent.
struct Cell {
  Integer lower = 0, upper = 1;
  long exponent = 0;
  double log_upper = 0;

  Cell() = default;
  explicit Cell(const Interval& x) {
    const long lower_twos = fmpz_val2(&raw(x.lower)->den), upper_twos = fmpz_val2(&raw(x.upper)->den);
    const long twos = std::max(lower_twos, upper_twos);
    fmpz_mul_2exp(raw(lower), &raw(x.lower)->num, twos - lower_twos);
    fmpz_mul_2exp(raw(upper), &raw(x.upper)->num, twos - upper_twos);
    long shared = fmpz_val2(raw(upper));
    if (sign(lower) != 0) shared = std::min<long>(shared, fmpz_val2(raw(lower)));
    for (Integer* end : {&lower, &upper}) fmpz_tdiv_q_2exp(raw(*end), raw(*end), shared);
    exponent = shared - twos;
    long bits = 0;
    const double mantissa = fmpz_get_d_2exp(&bits, raw(upper));
    log_upper = std::log2(2 * mantissa) + static_cast<double>(bits - 1);
  }

  /// A g with (upper * 2^exponent)^i < 2^(g + 1), and not much above the least. It rises by `exponent` or more.
  long growth(long i) const { return i * exponent + static_cast<long>(std::ceil(i * log_upper)); }
};

// Horner's rule in the Bernstein basis: B = (a(1 - s) + bs) B + p[i]. The weights are not negative, so the same
// rule carries the radii. Step i counts in units of 2^(scale - growth(i)), which keeps it within range.
FloatBernstein::FloatBernstein(const fmpz* p, long length, long degree, const Cell& x, double error,
                               const Budget& budget)
    : coefficients_(degree + 1) {
  long scale = LONG_MIN / 2;
  for (long i = 0; i < length; ++i) {
    if (!fmpz_is_zero(p + i)) scale = std::max(scale, static_cast<long>(fmpz_bits(p + i)) + x.growth(i) - top);
  }
  const double rounding = 8 * unit * static_cast<double>(length + 1);
  const double a = fmpz_get_d(raw(x.lower)), b = fmpz_get_d(raw(x.upper));
  Coefficient* c = coefficients_.data();
  for (long i = length - 1, above = x.growth(length); i >= 0; --i) {
    if (i % 64 == 63) budget.check();
    const long m = degree - i, growth = x.growth(i);
    long bits = 0;
    const double mantissa = fmpz_get_d_2exp(&bits, p + i);
    const double mid = mantissa == 0 ? 0 : times_power_of_two(mantissa, bits + growth - scale);
    const double rad = rounding * std::abs(mid) + underflow + (i == 0 ? times_power_of_two(error, -scale) : 0);
    const double step = times_power_of_two(1, x.exponent + growth - std::exchange(above, growth)) /
                        static_cast<double>(std::max(m, 1L));
    const double left = a * step, right = b * step;
    double stays = 0, rises = static_cast<double>(m);
    for (long j = m; j > 0; --j, ++stays, --rises) {
      const double u = left * stays, v = right * rises;
      c[j] = {u * c[j].mid + v * c[j - 1].mid + mid, u * c[j].rad + v * c[j - 1].rad + rad};
    }
    c[0] = {left * stays * c[0].mid + mid, left * stays * c[0].rad + rad};
  }
}

std::optional<FloatBernstein> FloatBernstein::quick(const fmpz* p, long length, const Interval& x,
                                                    const Budget& budget) {
  const Cell cell(x);
  if (cell.upper.bits() > 53) return std::nullopt;
  return FloatBernstein(p, length, length - 1, cell, 0, budget);
}

// Horner's rule on polynomials in s, in fixed point: R = (lower + width * s) R + p[i]. On a short interval the
// high coefficients of R round to zero, and cost nothing.
Expansion::Expansion(const fmpz_poly_struct* p, const Interval& x, long size, const Budget& budget)
    : degree(p->length - 1), error(4 * (p->length + 1) * (p->length + 1)) {
  const Cell cell(x);
  const Integer width = cell.upper - cell.lower;
  const long last_place = size - 56 - Integer(error).bits();
  fmpz_poly_fit_length(local, p->length + 1);
  fmpz* r = local->coeffs;
  Integer term;
  for (long i = p->length - 1; i >= 0; --i) {
    budget.check();
    const long shift = cell.growth(i + 1) - cell.growth(i) - cell.exponent;
    for (long k = local->length++; k >= 0; --k) {
      fmpz_mul(raw(term), r + k, raw(cell.lower));
      if (k > 0) fmpz_addmul(raw(term), r + k - 1, raw(width));
      fmpz_tdiv_q_2exp(r + k, raw(term), shift);
    }
    const long place = last_place - cell.growth(i);
    (place < 0 ? fmpz_mul_2exp : fmpz_tdiv_q_2exp)(raw(term), p->coeffs + i, std::abs(place));
    fmpz_add(r, r, raw(term));
    _fmpz_poly_normalise(local);
  }
}

FloatBernstein::FloatBernstein(const Expansion& p, const Budget& budget)
    : FloatBernstein(p.local->coeffs, p.local->length, p.degree, Cell(), static_cast<double>(p.error), budget) {
}

// De Casteljau's rule. Each of its levels rounds once, and the radii take all of that in advance.
FloatBernstein FloatBernstein::split() {
  const long n = std::ssize(coefficients_) - 1;
  const double rounding = 2 * unit * static_cast<double>(n + 4);
  for (Coefficient& c : coefficients_) c.rad += rounding * (std::abs(c.mid) + c.rad) + underflow;
  FloatBernstein right = *this;
  Coefficient* c = right.coefficients_.data();
  for (long level = 1; level <= n; ++level) {
    for (long j = 0; j <= n - level; ++j) c[j] = {(c[j].mid + c[j + 1].mid) / 2, (c[j].rad + c[j + 1].rad) / 2};
    coefficients_[level] = c[0];
  }
  return right;
}

FloatBernstein::Changes FloatBernstein::changes(int lower_sign, int upper_sign) const {
  Changes result;
  const long n = std::ssize(coefficients_) - 1;
  long ending_plus = -1, ending_minus = -1;  // the most changes of a choice of signs that ends so
  int previous = 0;
  for (long j = 0; j <= n; ++j) {
    const int sign = j == 0 ? lower_sign : j == n ? upper_sign : coefficients_[j].sign();
    if (sign == 0 && (j == 0 || j == n)) continue;
    const long plus = std::max(ending_plus, ending_minus + 1), minus = std::max(ending_minus, ending_plus + 1);
    ending_plus = sign >= 0 ? plus : -1;
    ending_minus = sign <= 0 ? minus : -1;
    if (sign == 0) continue;
    if (previous == 0) result.first_sign = sign;
    if (previous == -sign) ++result.least;
    previous = sign;
  }
  result.most = std::max({ending_plus, ending_minus, 0L});
  return result;
}

}  // namespace canal::detail::isolation
