#include <canal/algebra/polynomial.hpp>

#include <canal/algebra/detail/coprime.hpp>
#include <canal/algebra/detail/flint_polynomial.hpp>
#include <canal/core/detail/number_field.hpp>
#include <canal/core/detail/sum_text.hpp>
#include <canal/core/error.hpp>

#include <functional>

namespace canal {

using detail::raw;

namespace {

PolynomialOver<Algebraic> dense(const Polynomial& p) { return {p.coefficients()}; }
Polynomial from_dense(PolynomialOver<Algebraic> p) {
  return Polynomial::from_coefficients(std::move(p.coefficients));
}

/// FLINT's operation over Q, or the general one.
template <class General>
Polynomial apply(void (*over_q)(fmpq_poly_struct*, const fmpq_poly_struct*, const fmpq_poly_struct*),
                 const General& general, const Polynomial& p, const Polynomial& q) {
  if (!p.is_rational() || !q.is_rational()) return from_dense(general(dense(p), dense(q)));
  Polynomial result;
  over_q(raw(result), raw(p), raw(q));
  return result;
}

/// The least common multiple. Of decimal denominators, one mostly divides the other.
void raise_to_multiple(fmpz* multiple, const fmpz* n) {
  if (COEFF_IS_MPZ(*multiple) || COEFF_IS_MPZ(*n) || std::max(*multiple, *n) % std::min(*multiple, *n) != 0)
    return fmpz_lcm(multiple, multiple, n);
  *multiple = std::max(*multiple, *n);
}

}  // namespace

Polynomial::Polynomial(long constant) {
  fmpq_poly_init(raw(*this));
  if (constant != 0) fmpq_poly_set_si(raw(*this), constant);
}

Polynomial::Polynomial(const Rational& constant) : Polynomial() {
  fmpq_poly_set_fmpq(raw(*this), raw(constant));
}

Polynomial::Polynomial(const Algebraic& constant) : Polynomial() {
  if (constant.is_rational()) {
    fmpq_poly_set_fmpq(raw(*this), raw(constant.rational()));
  } else {
    irrational_ = {constant};
  }
}

Polynomial::Polynomial(const Polynomial& other) : Polynomial() {
  fmpq_poly_set(raw(*this), raw(other));
  irrational_ = other.irrational_;
}

Polynomial::Polynomial(Polynomial&& other) noexcept
    : storage_(other.storage_), irrational_(std::move(other.irrational_)) {
  fmpq_poly_init(raw(other));
}

Polynomial::~Polynomial() { fmpq_poly_clear(raw(*this)); }

Polynomial& Polynomial::operator=(Polynomial other) noexcept {
  std::swap(storage_, other.storage_);
  irrational_.swap(other.irrational_);
  return *this;
}

Polynomial Polynomial::variable() {
  Polynomial t;
  fmpq_poly_set_coeff_si(raw(t), 1, 1);
  return t;
}

Polynomial Polynomial::from_coefficients(std::vector<Algebraic> coefficients) {
  while (!coefficients.empty() && coefficients.back() == 0) coefficients.pop_back();
  Polynomial result;
  if (const auto field = detail::common_field(coefficients)) {
    for (Algebraic& c : coefficients) c = detail::FieldElement::make(field, coordinates(c, field));
    result.irrational_ = std::move(coefficients);
    return result;
  }
  // Over the least common denominator the coefficients are in FLINT's canonical form.
  fmpq_poly_struct* p = raw(result);
  fmpq_poly_fit_length(p, std::ssize(coefficients));
  for (const Algebraic& c : coefficients) fmpz_lcm(p->den, p->den, &raw(c.rational())->den);
  for (const Algebraic& c : coefficients) {
    fmpz* numerator = p->coeffs + p->length++;
    fmpz_divexact(numerator, p->den, &raw(c.rational())->den);
    fmpz_mul(numerator, numerator, &raw(c.rational())->num);
  }
  return result;
}

long Polynomial::degree() const { return (is_rational() ? raw(*this)->length : std::ssize(irrational_)) - 1; }

Algebraic Polynomial::operator[](long i) const {
  if (i < 0 || i > degree()) return 0;
  if (!is_rational()) return irrational_[i];
  Rational c;
  fmpq_poly_get_coeff_fmpq(raw(c), raw(*this), i);
  return c;
}

std::vector<Algebraic> Polynomial::coefficients() const {
  std::vector<Algebraic> result(degree() + 1);
  for (long i = 0; i <= degree(); ++i) result[i] = (*this)[i];
  return result;
}

long Polynomial::bits() const {
  const fmpq_poly_struct* p = raw(*this);
  long result = std::max<long>(std::abs(_fmpz_vec_max_bits(p->coeffs, p->length)), fmpz_bits(p->den));
  for (const Algebraic& c : irrational_) result = std::max(result, c.bits());
  return result;
}

Algebraic Polynomial::operator()(const Algebraic& t) const {
  if (!is_rational() || !t.is_rational()) return dense(*this)(t);
  Rational value;
  fmpq_poly_evaluate_fmpq(raw(value), raw(*this), raw(t.rational()));
  return value;
}

Polynomial operator-(const Polynomial& p) { return 0 - p; }
Polynomial operator+(const Polynomial& p, const Polynomial& q) {
  return apply(fmpq_poly_add, std::plus(), p, q);
}
Polynomial operator-(const Polynomial& p, const Polynomial& q) {
  return apply(fmpq_poly_sub, std::minus(), p, q);
}

Polynomial operator*(const Polynomial& p, const Polynomial& q) {
  return apply(fmpq_poly_mul, std::multiplies(), p, q);
}

Polynomial operator/(const Polynomial& p, const Polynomial& q) {
  auto [quotient, remainder] = divide(p, q);
  if (remainder.degree() >= 0) throw InputError("the division of polynomials leaves a remainder");
  return std::move(quotient);
}

bool operator==(const Polynomial& p, const Polynomial& q) {
  return fmpq_poly_equal(raw(p), raw(q)) && p.irrational_ == q.irrational_;
}

Division divide(const Polynomial& p, const Polynomial& q) {
  if (q.degree() < 0) throw InputError("division by zero");
  if (p.is_rational() && q.is_rational()) {
    Division result;
    fmpq_poly_divrem(raw(result.quotient), raw(result.remainder), raw(p), raw(q));
    return result;
  }
  auto remainder = p.coefficients();
  std::vector<Algebraic> quotient(std::max(p.degree() - q.degree() + 1, 0L));
  const Algebraic scale = 1 / q.leading();
  for (long i = std::ssize(quotient) - 1; i >= 0; --i) {
    quotient[i] = scale * remainder[i + q.degree()];
    for (long j = 0; j <= q.degree(); ++j) remainder[i + j] -= quotient[i] * q[j];
  }
  return {Polynomial::from_coefficients(quotient), Polynomial::from_coefficients(remainder)};
}

Polynomial derivative(const Polynomial& p) {
  if (!p.is_rational()) return from_dense(derivative(dense(p)));
  Polynomial result;
  fmpq_poly_derivative(raw(result), raw(p));
  return result;
}

Polynomial antiderivative(const Polynomial& p) {
  std::vector<Algebraic> coefficients(p.degree() + 2);
  for (long i = 0; i <= p.degree(); ++i) coefficients[i + 1] = p[i] / (i + 1);
  return Polynomial::from_coefficients(std::move(coefficients));
}

Polynomial pow(const Polynomial& p, long n) {
  if (n < 0) throw InputError("a negative power of a polynomial is not a polynomial");
  return detail::power(p, n);
}

Polynomial compose(const Polynomial& p, const Polynomial& q) {
  if (!p.is_rational() || !q.is_rational()) return compose(p, q, 1, p.degree());
  Polynomial result;
  fmpq_poly_compose(raw(result), raw(p), raw(q));
  return result;
}

Polynomial compose(const Polynomial& p, const Polynomial& u, const Polynomial& v, long degree) {
  if (degree < p.degree()) throw InputError("the degree is too low to clear the denominator");
  Polynomial result, power = 1;
  for (long i = degree; i >= 0; --i) {
    result = result * u + p[i] * power;
    power *= v;
  }
  return result;
}

Polynomial restricted(const Polynomial& p, const Interval& range) {
  if (p.degree() < 1 || range == Interval{0, 1}) return p;
  return compose(p, Polynomial::from_coefficients({range.lower, range.width()}));
}

Polynomial combine(const std::vector<Algebraic>& factors, const std::vector<Polynomial>& terms) {
  if (factors.size() != terms.size()) throw InputError("each term needs one factor");
  Polynomial result;
  if (!std::ranges::all_of(factors, &Algebraic::is_rational) ||
      !std::ranges::all_of(terms, &Polynomial::is_rational)) {
    for (std::size_t i = 0; i < terms.size(); ++i) result += factors[i] * terms[i];
    return result;
  }
  // Over one denominator, with one reduction at the end.
  fmpq_poly_struct* sum = raw(result);
  Integer factor_denominator = 1, term_denominator = 1, scale, extra;
  long length = 0;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    raise_to_multiple(raw(factor_denominator), &raw(factors[i].rational())->den);
    raise_to_multiple(raw(term_denominator), raw(terms[i])->den);
    length = std::max(length, raw(terms[i])->length);
  }
  fmpq_poly_fit_length(sum, length);
  sum->length = length;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    fmpz_divexact(raw(scale), raw(factor_denominator), &raw(factors[i].rational())->den);
    fmpz_divexact(raw(extra), raw(term_denominator), raw(terms[i])->den);
    fmpz_mul(raw(scale), raw(scale), raw(extra));
    fmpz_mul(raw(scale), raw(scale), &raw(factors[i].rational())->num);
    _fmpz_vec_scalar_addmul_fmpz(sum->coeffs, raw(terms[i])->coeffs, raw(terms[i])->length, raw(scale));
  }
  fmpz_mul(sum->den, raw(factor_denominator), raw(term_denominator));
  fmpq_poly_canonicalise(sum);
  return result;
}

Polynomial monic(const Polynomial& p) { return p.degree() < 0 ? p : (1 / p.leading()) * p; }

Polynomial gcd(const Polynomial& p, const Polynomial& q) {
  if (p.is_rational() && q.is_rational()) {
    Polynomial result;
    fmpq_poly_gcd(raw(result), raw(p), raw(q));
    return result;
  }
  // Euclid's remainders grow quickly, so they are left for the rare case of a common factor.
  if (p.degree() == 0 || q.degree() == 0) return 1;
  if (p.degree() > 0 && q.degree() > 0 && detail::are_coprime_modulo_a_prime(p, q)) return 1;
  Polynomial a = monic(p), b = monic(q);
  while (b.degree() >= 0) a = std::exchange(b, monic(divide(a, b).remainder));
  return a;
}

std::vector<Factor> squarefree_factors(const Polynomial& p) {
  // [Yun 1976]
  std::vector<Factor> factors;
  if (p.degree() < 1) return factors;
  const Polynomial repeated = gcd(p, derivative(p));
  if (repeated.degree() == 0) return {{monic(p), 1}};
  Polynomial rest = p / repeated, slope = derivative(p) / repeated;
  for (long multiplicity = 1; rest.degree() > 0; ++multiplicity) {
    slope -= derivative(rest);
    const Polynomial factor = gcd(rest, slope);
    rest /= factor;
    slope /= factor;
    if (factor.degree() > 0) factors.push_back({factor, multiplicity});
  }
  return factors;
}

PolynomialOver<Ball> to_balls(const Polynomial& p, long precision) {
  if (!p.is_rational()) return dense(p).map([&](const Algebraic& c) { return to_ball(c, precision); });
  PolynomialOver<Ball> result{std::vector(p.degree() + 1, Ball::from_double(0, precision))};
  for (long i = 0; i <= p.degree(); ++i) {
    arb_fmpz_div_fmpz(raw(result.coefficients[i]), raw(p)->coeffs + i, raw(p)->den, precision);
  }
  return result;
}

std::string to_string(const Polynomial& p, const std::string& variable) {
  if (p.degree() < 1) return to_string(p[0]);
  std::string text;
  for (long i = p.degree(); i >= 0; --i)
    detail::append_term(text, to_string(p[i]), detail::power_text(variable, i));
  return text;
}

Polynomial detail::field_norm(const Polynomial& p) {
  const Field field = common_field(p.coefficients());
  if (!field) return p;
  // The norm of a value is a resultant with the modulus; interpolate those by Newton's formula.
  Polynomial norm, vanishing = 1;
  for (long t = 0; t <= p.degree() * field->degree(); ++t) {
    Rational value;
    fmpq_poly_resultant(raw(value), field->modulus, coordinates(p(t), field));
    norm += (value - norm(t)) / vanishing(t) * vanishing;
    vanishing *= Polynomial::variable() - t;
  }
  return norm;
}

}  // namespace canal
