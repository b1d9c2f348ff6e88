#include <canal/algebra/graph/detail/abscissa.hpp>

#include <canal/algebra/detail/flint_polynomial.hpp>
#include <canal/algebra/detail/sparse_terms.hpp>
#include <canal/algebra/graph/detail/subresultant.hpp>
#include <canal/core/error.hpp>

#include <limits>

namespace canal::detail::graphs {
namespace {

constexpr long first_precision = 128;

Ball generator_of(const Field& field, long precision) {
  Ball theta(Rational(0), precision);
  if (field) qqbar_get_arb(raw(theta), field->generator, precision);
  return theta;
}

Polynomial modulus_of(const Field& field) {
  Polynomial modulus;
  fmpq_poly_set(raw(modulus), field->modulus);
  return modulus;
}

}  // namespace

long doubled(long precision, const Budget& budget) {
  budget.check();
  if (precision >= budget.precision) {
    throw BudgetError("the graph needs more than " + std::to_string(budget.precision) + " bits of precision");
  }
  return 2 * precision;
}

Abscissa::Abscissa(const Rational& u)
    : Abscissa(std::make_shared<const Polynomial>(Polynomial::variable() - u),
               RealRoot(Polynomial::variable() - u, {u, u})) {}

bool Abscissa::is_root_of(const Polynomial& divisor) const {
  return divisor.degree() > 0 && sign(divisor(isolating_.lower)) * sign(divisor(isolating_.upper)) <= 0;
}

Ball Abscissa::enclose(long precision, const Budget& budget) {
  if (precision > precision_) root_.refine_bits(precision, budget);
  precision_ = std::max(precision, precision_);
  return {root_.interval(), precision};
}

bool separate(Abscissa& a, Abscissa& b, const Budget& budget) {
  for (long bits = 8;; bits *= 2) {
    const Rational width = std::max(a.interval().width(), b.interval().width());
    if (a.interval().upper + width < b.interval().lower) return true;
    if (b.interval().upper + width < a.interval().lower) return false;
    for (Abscissa* x : {&a, &b}) x->root_.refine(width * pow(Rational(2), -bits), budget);
  }
}

Rational between(Abscissa a, Abscissa b, const Budget& budget) {
  if (!separate(a, b, budget)) std::swap(a, b);
  const Interval gap{a.interval().upper, b.interval().lower};
  return simplest_between(gap.at(Rational(15, 32)), gap.at(Rational(17, 32)));
}

bool Univariate::is_zero() const {
  return std::ranges::all_of(parts_, [](const Polynomial& part) { return part.degree() < 0; });
}

long Univariate::bits() const {
  long most = 0;
  for (const Polynomial& part : parts_) most = std::max(most, part.bits());
  return most;
}

Univariate Univariate::derivative() const {
  Univariate result;
  result.field_ = field_;
  for (const Polynomial& part : parts_) result.parts_.push_back(canal::derivative(part));
  return result;
}

template <class T>
T Univariate::value(const Ball& u, const T& generator) const {
  T sum;
  for (long i = std::ssize(parts_) - 1; i >= 0; --i) {
    Ball part(Rational(0), u.precision());
    _arb_fmpz_poly_evaluate_arb(raw(part), raw(parts_[i])->coeffs, raw(parts_[i])->length, raw(u),
                                u.precision());
    sum = sum * generator + T(part);
  }
  return sum;
}

std::vector<Univariate::NormFactor>& Univariate::norm() const {
  if (norm_) return *norm_;
  Polynomial product = parts_.front();
  if (field_) {
    MultiPolynomial sum;
    for (long i = std::ssize(parts_) - 1; i >= 0; --i) {
      sum = sum * MultiPolynomial::variable(1) + MultiPolynomial(parts_[i], 0);
    }
    product = canal::to_polynomial(resultant(MultiPolynomial(modulus_of(field_), 1), sum, 1), 0);
  }
  norm_.emplace();
  for (Factor& factor : squarefree_factors(product)) {
    norm_->push_back({std::make_shared<const Polynomial>(std::move(factor.polynomial)), factor.multiplicity});
  }
  return *norm_;
}

/// The norm's order at u is the sum of those of all conjugates. Balls bound each of these from above, so all
/// are known once the bounds add up to `order`.
long Univariate::own_share(long order, Abscissa& u, const Budget& budget) const {
  if (!field_) return order;
  std::vector<Univariate> derivatives{*this};
  while (std::ssize(derivatives) <= order) derivatives.push_back(derivatives.back().derivative());
  for (long precision = first_precision;; precision = doubled(precision, budget)) {
    const Ball at = u.enclose(precision, budget), theta = generator_of(field_, precision);
    long sum = 0;
    std::vector<long> own;
    for (const ComplexRoot& conjugate : complex_roots(modulus_of(field_), precision, budget)) {
      long bound = 0;
      for (; bound <= order; ++bound) {
        const ComplexBall z = derivatives[bound].value(at, conjugate.value);
        if (is_nonzero(z.re) || is_nonzero(z.im)) break;
      }
      sum += bound;
      if (overlaps(conjugate.value.re, theta) && !is_nonzero(conjugate.value.im)) own.push_back(bound);
    }
    if (own.size() == 1 && (sum == order || own[0] == 0)) return own[0];
  }
}

std::vector<std::pair<Abscissa, long>> Univariate::real_roots(const Budget& budget) const {
  std::vector<std::pair<Abscissa, long>> result;
  for (const NormFactor& factor : norm()) {
    for (RealRoot& root : canal::real_roots(*factor.polynomial, budget)) {
      Abscissa u(factor.polynomial, std::move(root));
      const long order = own_share(factor.multiplicity, u, budget);
      if (order > 0) result.emplace_back(std::move(u), order);
    }
  }
  return result;
}

long Univariate::order_at(Abscissa& u, const Budget& budget) const {
  if (is_zero()) return std::numeric_limits<long>::max();
  // Before the norm is at hand, more precision is the cheaper way to see that u is no root.
  for (long precision = first_precision; precision <= (norm_ ? 1 : 4) * first_precision; precision *= 2) {
    if (is_nonzero(value(u.enclose(precision, budget), generator_of(field_, precision)))) return 0;
  }
  for (NormFactor& factor : norm()) {
    budget.check();
    const auto [entry, is_new] = factor.gcds.try_emplace(u.carrier());
    if (is_new) entry->second = gcd(*factor.polynomial, *u.carrier());
    if (u.is_root_of(entry->second)) return own_share(factor.multiplicity, u, budget);
  }
  return 0;
}

Family::Family(const MultiPolynomial& p) : stride_(std::max(p.degree(1), 0L) + 1) {
  Univariate zero;
  zero.field_ = SparseTerms::of(p).field;
  zero.parts_.resize(zero.field_ ? zero.field_->degree() : 1);
  coefficients_.assign(stride_ * (std::max(p.degree(2), 0L) + 1), zero);
  for (const auto& [coefficient, exponents, generator_exponent] : integer_terms(p)) {
    Polynomial& part = coefficients_[exponents[1] + stride_ * exponents[2]].parts_[generator_exponent];
    fmpq_poly_set_coeff_fmpz(raw(part), exponents[0], raw(coefficient));
  }
}

Family Family::derivative() const {
  Family result = *this;
  for (Univariate& c : result.coefficients_) c = c.derivative();
  return result;
}

std::vector<PolynomialOver<Ball>> Family::rows_at(const Ball& u) const {
  const Ball theta = generator_of(coefficients_.front().field_, u.precision());
  std::vector<PolynomialOver<Ball>> rows(coefficients_.size() / stride_);
  for (std::size_t i = 0; i < coefficients_.size(); ++i) {
    rows[i / stride_].coefficients.push_back(coefficients_[i].value(u, theta));
  }
  return rows;
}

CommonRoots::CommonRoots(MultiPolynomial p, MultiPolynomial q, const Budget& budget)
    : p_(std::move(p)), q_(std::move(q)), resultant_(subresultant(p_, q_, 1, 0, budget)) {}

std::shared_ptr<const Family> CommonRoots::gcd_at(Abscissa& u, long order, const Budget& budget) {
  // The gcd is the first subresultant of full degree, and that degree is at most the order.
  for (long k = 1; k < q_.degree(1); ++k) {
    if (std::ssize(subresultants_) < k) {
      subresultants_.push_back(std::make_shared<const Family>(subresultant(p_, q_, 1, k, budget)));
    }
    const Family& s = *subresultants_[k - 1];
    if (k == order || (s.degree() == k && s[k].order_at(u, budget) == 0)) return subresultants_[k - 1];
  }
  return std::make_shared<const Family>(q_);
}

}  // namespace canal::detail::graphs
