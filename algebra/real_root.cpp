// One isolated root.

#include <canal/algebra/detail/flint_polynomial.hpp>
#include <canal/algebra/detail/isolate.hpp>
#include <canal/core/detail/number_field.hpp>
#include <canal/core/error.hpp>

namespace canal {

using namespace detail::isolation;
using detail::raw;

RealRoot Carrier::root(std::shared_ptr<const Carrier> carrier, Bracket bracket, long multiplicity) {
  RealRoot root;
  root.carrier_ = std::move(carrier);
  root.interval_ = std::move(bracket.interval);
  root.multiplicity_ = multiplicity;
  root.left_sign_ = bracket.left_sign;
  root.lost_bits_ = bracket.lost_bits;
  return root;
}

const fmpz_poly_factor_struct* Carrier::factors() const {
  std::call_once(factored_, [&] { fmpz_poly_factor(factors_, polynomial); });
  return factors_;
}

RealRoot::RealRoot(Polynomial squarefree, Interval interval, long multiplicity)  // NOLINT(performance-*)
    : interval_(std::move(interval)), multiplicity_(multiplicity) {
  if (!squarefree.is_rational()) throw InputError("a RealRoot needs a rational polynomial");
  if (squarefree.degree() < 0) throw InputError("every number is a root of the zero polynomial");
  if (interval_.lower > interval_.upper) throw InputError("the interval " + to_string(interval_) + " is empty");
  left_sign_ = sign_at(squarefree, interval_.lower, {});
  if (is_exact() ? left_sign_ != 0 : left_sign_ * sign_at(squarefree, interval_.upper, {}) >= 0) {
    throw InputError("the polynomial does not change sign on " + to_string(interval_));
  }
  carrier_ = std::make_shared<const Carrier>(detail::integer_multiple(squarefree));
}

/// Lets `step` shrink a copy of the interval, so that the root stays valid if it throws.
template <class Step>
void RealRoot::narrow(const Budget& budget, const Step& step) {
  Bracket bracket{interval_, left_sign_};
  PointValues p(carrier_->polynomial, budget, lost_bits_);
  step(bracket, p);
  interval_ = std::move(bracket.interval);
  lost_bits_ = p.lost_bits();
}

void RealRoot::refine(const Rational& width, const Budget& budget) {
  if (sign(width) <= 0) throw InputError("the width of an interval must be positive");
  if (interval_.width() <= width) return;
  narrow(budget, [&](Bracket& root, PointValues& p) { root.refine(width, p); });
}

void RealRoot::refine_bits(long precision, const Budget& budget) {
  if (is_exact() || compare(0) == 0) return;
  narrow(budget, [&](Bracket& root, PointValues& p) {
    const Interval& x = root.interval;
    root.refine(scaled(std::min(abs(x.lower), abs(x.upper)), -precision), p);
    if (root.is_exact()) return;
    const Rational candidate = simplest_between(x.lower, x.upper);
    if (p.is_root(candidate)) root.cut(candidate, 0);
  });
}

int RealRoot::compare(const Rational& x) {
  if (!interval_.contains(x)) return sign(interval_.lower - x);
  const Rational point = x;  // x may be an end of the interval
  narrow({}, [&](Bracket& root, PointValues& p) { root.exclude(point, p); });
  return sign(interval_.lower - point);
}

Algebraic RealRoot::value() const {
  if (is_exact()) return interval_.lower;
  const Budget unlimited;
  const auto changes_sign = [&](const fmpz_poly_struct* factor) {
    PointValues p(factor, unlimited);
    return p.sign_at(interval_.lower) != p.sign_at(interval_.upper);
  };
  const fmpz_poly_struct* minimal = carrier_->factors()->p;
  while (!changes_sign(minimal)) ++minimal;
  detail::Qqbar x;
  fmpz_poly_primitive_part(QQBAR_POLY(x), minimal);
  if (minimal->length == 2) {
    Rational value;
    fmpq_set_fmpz_frac(raw(value), minimal->coeffs, minimal->coeffs + 1);
    return -value;
  }
  // Calcium needs an enclosure that its own Newton steps can shrink.
  RealRoot root(detail::to_polynomial(minimal), interval_);
  for (long precision = QQBAR_DEFAULT_PREC;; precision *= 2) {
    root.refine_bits(precision);
    detail::Acb enclosure;
    acb_set_arb(enclosure, raw(Ball(root.interval_, precision + 32)));
    if (_qqbar_validate_uniqueness(QQBAR_ENCLOSURE(x), QQBAR_POLY(x), enclosure, 4 * precision)) {
      acb_set(QQBAR_ENCLOSURE(x), enclosure);
      return detail::from_qqbar(std::move(x));
    }
  }
}

Ball to_ball(RealRoot root, long precision) {
  root.refine_bits(precision);
  return {root.interval(), precision};
}

double to_double(const RealRoot& root) { return to_double(to_ball(root, 80)); }

}  // namespace canal
