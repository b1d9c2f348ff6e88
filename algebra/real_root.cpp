// Refinement of one isolated root.

#include <canal/algebra/detail/flint_polynomial.hpp>
#include <canal/algebra/roots.hpp>
#include <canal/core/error.hpp>

namespace canal {
namespace {

/// A positive multiple of p(x), either exactly zero or with `accuracy` correct bits.
Ball value_at(const Polynomial& p, const Rational& x, long accuracy = 1) {
  const auto* poly = detail::raw(p);
  const long exact_cost = p.degree() * x.bits() + p.bits();
  for (long precision = x.bits() + accuracy + 64; precision < exact_cost; precision *= 2) {
    Ball value(x, precision);
    _arb_fmpz_poly_evaluate_arb(detail::raw(value), poly->coeffs, poly->length, detail::raw(Ball(x, precision)),
                                precision);
    if (value.accuracy() >= accuracy) return value;
  }
  Rational value;
  _fmpz_poly_evaluate_fmpq(&detail::raw(value)->num, &detail::raw(value)->den, poly->coeffs, poly->length,
                           &detail::raw(x)->num, &detail::raw(x)->den);
  return {value, accuracy + 64};
}

int sign_at(const Polynomial& p, const Rational& x) {
  const Ball value = value_at(p, x);
  return static_cast<int>(is_positive(value)) - static_cast<int>(is_negative(value));
}

/// Keeps the side of x that holds the root. `lower_sign` is the sign of p at the lower end.
void cut(const Polynomial& p, Interval& interval, int lower_sign, const Rational& x) {
  if (x <= interval.lower || x >= interval.upper) return;
  const int sign = sign_at(p, x);
  if (sign != lower_sign) interval.upper = x;
  if (sign != -lower_sign) interval.lower = x;
}

}  // namespace

RealRoot::RealRoot(Polynomial squarefree, Interval interval, long multiplicity)
    : squarefree_(std::move(squarefree)), interval_(std::move(interval)), multiplicity_(multiplicity) {
  if (!squarefree_.is_rational()) throw InputError("a RealRoot needs a rational polynomial");
  const int lower = sign_at(squarefree_, interval_.lower), upper = sign_at(squarefree_, interval_.upper);
  if (is_exact() ? lower != 0 : lower * upper >= 0) {
    throw InputError("the polynomial does not change sign on " + to_string(interval_));
  }
}

void RealRoot::refine(const Rational& width, const Budget& budget) {
  if (sign(width) <= 0) throw InputError("the width of an interval must be positive");
  if (interval_.width() <= width) return;
  // Quadratic interval refinement [Abbott 2014]: the secant picks one of 2^bits cells, and signs confirm it.
  const int lower_sign = sign_at(squarefree_, interval_.lower);
  for (long bits = 2; interval_.width() > width;) {
    budget.check();
    bits = std::min(bits, ceil(interval_.width() / width).bits() + 1);
    const Ball lower = value_at(squarefree_, interval_.lower, bits + 4);
    const Ball upper = value_at(squarefree_, interval_.upper, bits + 4);
    const Rational cells = pow(Rational(2), bits), cell = interval_.width() / cells;
    const Rational secant = (lower / (lower - upper)).midpoint().bounds().lower;
    const Rational guess = interval_.lower + cell * floor(secant * cells + Rational(1, 2));
    cut(squarefree_, interval_, lower_sign, guess);
    cut(squarefree_, interval_, lower_sign, guess == interval_.lower ? guess + cell : guess - cell);
    if (interval_.width() <= cell) {
      bits *= 2;
    } else {
      bits = std::max(bits / 2, 1L);
    }
  }
}

void RealRoot::refine_bits(long precision, const Budget& budget) {
  if (compare(0) == 0) return;
  refine(std::min(abs(interval_.lower), abs(interval_.upper)) * pow(Rational(2), -precision), budget);
  if (is_exact()) return;
  // By the rational root theorem, the denominator of a root divides the leading coefficient.
  const Rational candidate = simplest_between(interval_.lower, interval_.upper);
  const auto* poly = detail::raw(squarefree_);
  if (fmpz_divisible(poly->coeffs + poly->length - 1, &detail::raw(candidate)->den) &&
      sign_at(squarefree_, candidate) == 0) {
    interval_ = {candidate, candidate};
  }
}

int RealRoot::compare(const Rational& x) {
  if (interval_.contains(x) && sign_at(squarefree_, x) == 0) interval_ = {x, x};
  for (long bits = 1; !is_exact() && interval_.contains(x); bits *= 2) {
    refine(interval_.width() * pow(Rational(2), -bits));
  }
  return sign(interval_.lower - x);
}

Algebraic RealRoot::value() const {
  if (is_exact()) return interval_.lower;
  std::vector<Rational> coefficients;
  for (const Algebraic& c : squarefree_.coefficients()) coefficients.push_back(c.rational());
  return Algebraic::root(coefficients, interval_);
}

Ball to_ball(RealRoot root, long precision) {
  root.refine_bits(precision);
  return {root.interval(), precision};
}

double to_double(const RealRoot& root) { return to_double(to_ball(root, 80)); }

}  // namespace canal
