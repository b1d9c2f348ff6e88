#include <canal/core/algebraic.hpp>

#include <canal/core/detail/number_field.hpp>
#include <canal/core/detail/radicals.hpp>
#include <canal/core/detail/sum_text.hpp>
#include <canal/core/error.hpp>

#include <algorithm>

namespace canal {

using detail::Field;
using detail::FieldElement;
using detail::FmpqPoly;
using detail::Qqbar;
using detail::raw;

namespace {

using PolynomialOperation = void (*)(fmpq_poly_struct*, const fmpq_poly_struct*, const fmpq_poly_struct*);

Algebraic in_common_field(PolynomialOperation operation, const Algebraic& x, const Algebraic& y) {
  Field field = detail::common_field({x, y});
  FmpqPoly result;
  operation(result, coordinates(x, field), coordinates(y, field));
  fmpq_poly_rem(result, result, field->modulus);
  return FieldElement::make(std::move(field), std::move(result));
}

Algebraic inverse(const Algebraic& x) {
  const auto* element = FieldElement::of(x);
  if (!element) return 1 / x.rational();
  // The cost grows with the length of the integers, which the different often shortens.
  if (element->field->degree() > 4) {
    const Algebraic scale = detail::different(element->field), scaled = scale * x;
    if (2 * scaled.bits() < x.bits()) return scale * inverse(scaled);
  }
  FmpqPoly one, result, unused;
  fmpq_poly_xgcd(one, result, unused, element->value, element->field->modulus);
  return FieldElement::make(element->field, std::move(result));
}

/// The root of x as the generator of a new field, which remembers the radicals of x and this one.
Algebraic adjoin_root(const Algebraic& x) {
  Qqbar root;
  qqbar_sqrt(root, detail::to_qqbar(x));
  const auto field = std::make_shared<detail::FieldData>(std::move(root));
  const auto* element = FieldElement::of(x);
  if (element && holds(field, element->field)) {
    field->add_subfield(element->field, coordinates(generator(element->field), field));
  }
  if (!element || detail::radical_form(*element)) {
    field->radicals.push_back({"sqrt(" + to_string(x) + ")", detail::to_fmpq_poly({0, 1})});
  }
  const Algebraic result = generator(field);
  return element ? (x + result) - x : result;  // moves it to a field that holds the radicals of x
}

}  // namespace

Algebraic Algebraic::root(const std::vector<Rational>& coefficients, const Interval& interval) {
  const FmpqPoly polynomial = detail::to_fmpq_poly(coefficients);
  detail::FmpzPoly numerator;
  fmpq_poly_get_numerator(numerator, polynomial);
  detail::FmpzPolyFactor factors;
  if (fmpz_poly_degree(numerator) > 0) fmpz_poly_factor(factors, numerator);

  std::vector<Algebraic> found;
  const Qqbar lower = detail::to_qqbar(interval.lower), upper = detail::to_qqbar(interval.upper);
  for (long i = 0; i < factors->num; ++i) {
    const long degree = fmpz_poly_degree(factors->p + i);
    std::vector<Qqbar> roots(degree);
    static_assert(sizeof(Qqbar) == sizeof(qqbar_struct));
    qqbar_roots_fmpz_poly(roots[0], factors->p + i, QQBAR_ROOTS_IRREDUCIBLE | QQBAR_ROOTS_UNSORTED);
    for (Qqbar& x : roots) {
      if (qqbar_is_real(x) && qqbar_cmp_re(lower, x) <= 0 && qqbar_cmp_re(x, upper) <= 0) {
        found.push_back(detail::from_qqbar(std::move(x)));
      }
    }
  }
  if (found.size() != 1) throw InputError(to_string(interval) + " does not hold exactly one root");
  return found.front();
}

const Rational& Algebraic::rational() const {
  if (element_) throw InputError(to_string(*this) + " is not a rational number");
  return rational_;
}

std::vector<Integer> Algebraic::minimal_polynomial() const {
  const Qqbar x = detail::to_qqbar(*this);
  std::vector<Integer> result(qqbar_degree(x) + 1);
  for (std::size_t i = 0; i < result.size(); ++i) fmpz_set(raw(result[i]), QQBAR_COEFFS(x) + i);
  return result;
}

Interval Algebraic::isolating_interval() const {
  if (!element_) return {rational_, rational_};
  const Qqbar x = detail::to_qqbar(*this);
  detail::FmpzPoly slope;
  fmpz_poly_derivative(slope, QQBAR_POLY(x));
  for (long precision = 16;; precision *= 2) {  // until the polynomial is monotone on the interval
    const Interval bounds = to_ball(*this, precision).bounds();
    const Rational margin = pow(Rational(2), -precision) * abs(bounds.lower);
    Interval wider{simplest_between(bounds.lower - margin, bounds.lower),
                   simplest_between(bounds.upper, bounds.upper + margin)};
    Ball value(wider, 2 * precision);
    arb_fmpz_poly_evaluate_arb(raw(value), slope, raw(value), 2 * precision);
    if (is_nonzero(value)) return wider;
  }
}

long Algebraic::bits() const {
  if (!element_) return rational_.bits();
  const auto& value = element_->value;
  const long numerators = std::abs(_fmpz_vec_max_bits(value->coeffs, value->length));
  return std::max<long>(
      {numerators, static_cast<long>(fmpz_bits(value->den)), qqbar_height_bits(element_->field->generator)});
}

Algebraic operator-(const Algebraic& x) { return 0 - x; }

Algebraic operator+(const Algebraic& x, const Algebraic& y) {
  return x.element_ || y.element_ ? in_common_field(fmpq_poly_add, x, y) : x.rational_ + y.rational_;
}

Algebraic operator-(const Algebraic& x, const Algebraic& y) {
  return x.element_ || y.element_ ? in_common_field(fmpq_poly_sub, x, y) : x.rational_ - y.rational_;
}

Algebraic operator*(const Algebraic& x, const Algebraic& y) {
  return x.element_ || y.element_ ? in_common_field(fmpq_poly_mul, x, y) : x.rational_ * y.rational_;
}

Algebraic operator/(const Algebraic& x, const Algebraic& y) { return x * inverse(y); }

bool operator==(const Algebraic& x, const Algebraic& y) {
  if (!x.element_ || !y.element_) return x.element_ == y.element_ && x.rational_ == y.rational_;
  if (x.element_->field == y.element_->field) return fmpq_poly_equal(x.element_->value, y.element_->value);
  return overlaps(to_ball(x, 64), to_ball(y, 64)) && qqbar_equal(detail::to_qqbar(x), detail::to_qqbar(y));
}

std::strong_ordering operator<=>(const Algebraic& x, const Algebraic& y) {
  if (!x.element_ && !y.element_) return x.rational_ <=> y.rational_;
  if (x == y) return std::strong_ordering::equal;
  for (long precision = 64;; precision *= 2) {
    const Ball difference = to_ball(x, precision) - to_ball(y, precision);
    if (is_positive(difference)) return std::strong_ordering::greater;
    if (is_negative(difference)) return std::strong_ordering::less;
  }
}

int sign(const Algebraic& x) {
  if (x.is_rational()) return sign(x.rational());
  return is_positive(to_ball(x, 16)) ? 1 : -1;
}

Algebraic abs(const Algebraic& x) { return sign(x) < 0 ? -x : x; }

Algebraic pow(const Algebraic& x, long n) { return detail::power(n < 0 ? inverse(x) : x, n < 0 ? 0UL - n : n); }

Algebraic sqrt(const Algebraic& x) {
  if (sign(x) < 0) throw InputError("the square root of a negative number is not real");
  if (!x.is_rational()) return adjoin_root(x);
  if (x == 0) return 0;
  Integer radicand = x.rational().numerator() * x.rational().denominator();
  const Rational factor(detail::extract_square(radicand), x.rational().denominator());
  return radicand == 1 ? factor : factor * adjoin_root(Rational(radicand));
}

Ball to_ball(const Algebraic& x, long precision) {
  const auto* element = FieldElement::of(x);
  if (!element) return {x.rational(), precision};
  Ball result = Ball::from_double(0, precision), theta;
  for (long working = precision + 32;; working *= 2) {  // ends, since an irrational number is not zero
    qqbar_get_arb(raw(theta), element->field->generator, working);
    _arb_fmpz_poly_evaluate_arb(raw(result), element->value->coeffs, element->value->length, raw(theta),
                                working);
    arb_div_fmpz(raw(result), raw(result), element->value->den, working);
    if (result.accuracy() >= precision) break;
  }
  arb_set_round(raw(result), raw(result), precision);
  return result;
}

double to_double(const Algebraic& x) {
  return x.is_rational() ? to_double(x.rational()) : to_double(to_ball(x, 128));
}

std::string to_decimal(const Algebraic& x, long digits) {
  if (x.is_rational()) return to_decimal(x.rational(), digits);
  return to_decimal(to_ball(x, bits_for_digits(digits) + 32), digits);
}

std::string to_string(const Algebraic& x) {
  const auto* element = FieldElement::of(x);
  if (!element) return to_string(x.rational());
  if (auto text = detail::radical_form(*element)) return *text;
  const auto coefficients = x.minimal_polynomial();
  std::string polynomial;
  for (long i = std::ssize(coefficients) - 1; i >= 0; --i) {
    detail::append_term(polynomial, to_string(coefficients[i]), detail::power_text("x", i));
  }
  const Interval interval = x.isolating_interval();
  return "root(" + polynomial + ", " + to_string(interval.lower) + ", " + to_string(interval.upper) + ")";
}

}  // namespace canal
