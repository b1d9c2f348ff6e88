#include <canal/algebra/multi_polynomial.hpp>

#include <canal/algebra/detail/sparse_terms.hpp>
#include <canal/core/detail/sum_text.hpp>
#include <canal/core/error.hpp>

#include <numeric>

namespace canal {

using detail::checked_variable;
using detail::Exponents;
using detail::Field;
using detail::FmpqMpoly;
using detail::generator_variable;
using detail::raw;
using detail::ring;
using detail::SparseTerms;
using Term = MultiPolynomial::Term;

namespace {

MultiPolynomial sum_of(const std::vector<Term>& terms, const Field& field) {
  FmpqMpoly sum;
  Rational c;
  for (const Term& term : terms) {
    if (std::ranges::min(term.exponents) < 0) throw InputError("a polynomial has no negative exponents");
    Exponents exponents{};
    std::ranges::copy(term.exponents, exponents.begin());
    const detail::FmpqPoly element = coordinates(term.coefficient, field);
    for (long i = 0; i < element->length; ++i) {
      exponents.back() = i;
      fmpq_poly_get_coeff_fmpq(raw(c), element, i);
      if (c != 0) fmpq_mpoly_push_term_fmpq_ui(sum, raw(c), exponents.data(), ring());
    }
  }
  fmpq_mpoly_sort_terms(sum, ring());
  fmpq_mpoly_combine_like_terms(sum, ring());
  return SparseTerms::make(std::move(sum), field);
}

/// Gathers the term that starts at FLINT's term `next`, and steps past it.
Term read_term(const SparseTerms& p, long& next) {
  Term term;
  detail::FmpqPoly element;
  Rational c;
  Exponents exponents;
  for (const long first = next; next < fmpq_mpoly_length(p.value, ring()); ++next) {
    fmpq_mpoly_get_term_exp_ui(exponents.data(), p.value, next, ring());
    if (next == first) std::copy_n(exponents.begin(), term.exponents.size(), term.exponents.begin());
    if (!std::equal(term.exponents.begin(), term.exponents.end(), exponents.begin())) break;
    fmpq_mpoly_get_term_coeff_fmpq(raw(c), p.value, next, ring());
    fmpq_poly_set_coeff_fmpq(element, static_cast<long>(exponents.back()), raw(c));
  }
  term.coefficient = detail::FieldElement::make(p.field, std::move(element));
  return term;
}

template <class Operation>
MultiPolynomial apply(Operation operation, const MultiPolynomial& p, const MultiPolynomial& q) {
  const detail::InCommonField both(p, q);
  FmpqMpoly result;
  operation(result, raw(both.first), raw(both.second), ring());
  return SparseTerms::make(std::move(result), both.field);
}

/// Horner's scheme in one variable after another.
MultiPolynomial compose_from(const MultiPolynomial& p, const std::vector<MultiPolynomial>& values, int first) {
  if (first >= std::min<long>(std::ssize(values), p.variable_count())) return p;
  const auto coefficients = p.coefficients(first);
  MultiPolynomial result;
  for (auto c = coefficients.rbegin(); c != coefficients.rend(); ++c) {
    result = result * values[first] + compose_from(*c, values, first + 1);
  }
  return result;
}

}  // namespace

const fmpq_mpoly_ctx_struct* detail::ring() {
  static const fmpq_mpoly_ctx_struct context = [] {
    fmpq_mpoly_ctx_struct result;
    fmpq_mpoly_ctx_init(&result, generator_variable + 1, ORD_LEX);
    return result;
  }();
  return &context;
}

int detail::checked_variable(int variable) {
  if (variable >= 0 && variable < MultiPolynomial::max_variables) return variable;
  throw InputError("a polynomial has at most " + std::to_string(MultiPolynomial::max_variables) +
                   " variables, numbered from 0");
}

FmpqMpoly detail::in_generator(const fmpq_poly_struct* element) {
  FmpqMpoly result;
  fmpq_mpoly_set_fmpq_poly(result, element, generator_variable, ring());
  return result;
}

const SparseTerms& SparseTerms::of(const MultiPolynomial& p) {
  static const SparseTerms zero;
  return p.terms_ ? *p.terms_ : zero;
}

MultiPolynomial SparseTerms::make(FmpqMpoly value, Field field) {
  const auto generator_degree = [&] { return fmpq_mpoly_degree_si(value, generator_variable, ring()); };
  if (field && generator_degree() >= field->degree()) {
    FmpqMpoly quotient, remainder;
    fmpq_mpoly_divrem(quotient, remainder, value, in_generator(field->modulus), ring());
    value = std::move(remainder);
  }
  if (field && generator_degree() < 1) field = nullptr;
  MultiPolynomial result;
  if (!fmpq_mpoly_is_zero(value, ring())) {
    result.terms_ = std::make_shared<const SparseTerms>(SparseTerms{std::move(value), std::move(field)});
  }
  return result;
}

detail::InCommonField::InCommonField(const MultiPolynomial& p, const MultiPolynomial& q)
    : field(join(SparseTerms::of(p).field, SparseTerms::of(q).field)), first(p), second(q) {
  for (MultiPolynomial* x : {&first, &second}) {
    if (!x->is_rational() && SparseTerms::of(*x).field != field) *x = sum_of(x->terms(), field);
  }
}

MultiPolynomial::MultiPolynomial(long constant) {
  if (constant != 0) *this = Rational(constant);
}

MultiPolynomial::MultiPolynomial(const Rational& constant) {
  FmpqMpoly value;
  fmpq_mpoly_set_fmpq(value, raw(constant), ring());
  *this = SparseTerms::make(std::move(value));
}

MultiPolynomial::MultiPolynomial(const Algebraic& constant)
    : MultiPolynomial(constant.is_rational() ? MultiPolynomial(constant.rational())
                                             : from_terms({{constant}})) {}

MultiPolynomial::MultiPolynomial(const Polynomial& p, int variable) {
  checked_variable(variable);
  std::vector<Term> terms;
  for (long i = p.degree(); i >= 0; --i) {
    terms.push_back({p[i]});
    terms.back().exponents[variable] = i;
  }
  *this = from_terms(terms);
}

MultiPolynomial MultiPolynomial::variable(int index) {
  FmpqMpoly value;
  fmpq_mpoly_gen(value, checked_variable(index), ring());
  return SparseTerms::make(std::move(value));
}

MultiPolynomial MultiPolynomial::from_terms(const std::vector<Term>& terms) {
  Field field;
  for (const Term& term : terms) {
    if (const auto* element = detail::FieldElement::of(term.coefficient)) field = join(field, element->field);
  }
  return sum_of(terms, field);
}

long MultiPolynomial::degree() const {
  if (is_rational()) return fmpq_mpoly_total_degree_si(raw(*this), ring());
  ulong result = 0;
  Exponents exponents;
  for (long i = 0; i < fmpq_mpoly_length(raw(*this), ring()); ++i) {
    fmpq_mpoly_get_term_exp_ui(exponents.data(), raw(*this), i, ring());
    result = std::max(result, std::accumulate(exponents.begin(), exponents.end() - 1, ulong{0}));
  }
  return static_cast<long>(result);
}

long MultiPolynomial::degree(int variable) const {
  return fmpq_mpoly_degree_si(raw(*this), checked_variable(variable), ring());
}

int MultiPolynomial::variable_count() const {
  std::array<int, generator_variable + 1> used{};
  fmpq_mpoly_used_vars(used.data(), raw(*this), ring());
  int count = max_variables;
  while (count > 0 && used[count - 1] == 0) --count;
  return count;
}

bool MultiPolynomial::is_rational() const { return !SparseTerms::of(*this).field; }

Algebraic MultiPolynomial::leading() const {
  long first = 0;
  return read_term(SparseTerms::of(*this), first).coefficient;
}

std::vector<Term> MultiPolynomial::terms() const {
  std::vector<Term> result;
  for (long next = 0; next < fmpq_mpoly_length(raw(*this), ring());) result.push_back(read_term(*terms_, next));
  return result;
}

std::vector<MultiPolynomial> MultiPolynomial::coefficients(int variable) const {
  std::vector<MultiPolynomial> result;
  const slong index = variable;
  for (ulong power = 0, count = degree(variable) + 1; power < count; ++power) {
    FmpqMpoly c;
    fmpq_mpoly_get_coeff_vars_ui(c, raw(*this), &index, &power, 1, ring());
    result.push_back(SparseTerms::make(std::move(c), terms_->field));
  }
  return result;
}

long MultiPolynomial::bits() const {
  const fmpq_mpoly_struct* p = raw(*this);  // a rational content times a primitive polynomial
  const long numerators = std::abs(fmpz_mpoly_max_bits(p->zpoly)) + fmpz_bits(&p->content->num) - 1;
  return std::max<long>(numerators, fmpz_bits(&p->content->den));
}

Algebraic MultiPolynomial::operator()(const std::vector<Algebraic>& point) const {
  if (variable_count() > std::ssize(point)) throw InputError("the point has too few coordinates");
  MultiPolynomial rest = *this;
  for (int i = variable_count() - 1; i >= 0; --i) rest = substitute(rest, i, point[i]);
  return rest.leading();
}

MultiPolynomial operator-(const MultiPolynomial& p) { return 0 - p; }
MultiPolynomial operator+(const MultiPolynomial& p, const MultiPolynomial& q) {
  return apply(fmpq_mpoly_add, p, q);
}
MultiPolynomial operator-(const MultiPolynomial& p, const MultiPolynomial& q) {
  return apply(fmpq_mpoly_sub, p, q);
}
MultiPolynomial operator*(const MultiPolynomial& p, const MultiPolynomial& q) {
  return apply(fmpq_mpoly_mul, p, q);
}

MultiPolynomial operator/(const MultiPolynomial& p, const MultiPolynomial& q) {
  if (auto quotient = exact_quotient(p, q)) return *std::move(quotient);
  throw InputError("the division of polynomials leaves a remainder");
}

bool operator==(const MultiPolynomial& p, const MultiPolynomial& q) {
  if (SparseTerms::of(p).field == SparseTerms::of(q).field) return fmpq_mpoly_equal(raw(p), raw(q), ring());
  return std::ranges::equal(p.terms(), q.terms(), [](const Term& a, const Term& b) {
    return a.exponents == b.exponents && a.coefficient == b.coefficient;
  });
}

MultiPolynomial derivative(const MultiPolynomial& p, int variable) {
  FmpqMpoly result;
  fmpq_mpoly_derivative(result, raw(p), checked_variable(variable), ring());
  return SparseTerms::make(std::move(result), SparseTerms::of(p).field);
}

MultiPolynomial pow(const MultiPolynomial& p, long n) {
  if (n < 0) throw InputError("a negative power of a polynomial is not a polynomial");
  return detail::power(p, n);
}

MultiPolynomial substitute(const MultiPolynomial& p, int variable, const MultiPolynomial& value) {
  if (p.degree(variable) < 1) return p;
  if (value.is_rational() && value.degree() < 1) {
    FmpqMpoly result;
    if (fmpq_mpoly_evaluate_one_fmpq(result, raw(p), variable, raw(value.leading().rational()), ring())) {
      return SparseTerms::make(std::move(result), SparseTerms::of(p).field);
    }
  }
  const auto coefficients = p.coefficients(variable);
  MultiPolynomial result;
  for (auto c = coefficients.rbegin(); c != coefficients.rend(); ++c) result = result * value + *c;
  return result;
}

MultiPolynomial compose(const MultiPolynomial& p, const std::vector<MultiPolynomial>& values) {
  return compose_from(p, values, 0);
}

Polynomial to_polynomial(const MultiPolynomial& p, int variable) {
  std::vector<Algebraic> coefficients(p.degree(variable) + 1);
  for (Term& term : p.terms()) {
    coefficients[std::exchange(term.exponents[variable], 0)] = term.coefficient;
    if (std::ranges::max(term.exponents) > 0) throw InputError("the polynomial has another variable");
  }
  return Polynomial::from_coefficients(std::move(coefficients));
}

MultiPolynomial monic(const MultiPolynomial& p) { return p == 0 ? p : (1 / p.leading()) * p; }

MultiPolynomial primitive(const MultiPolynomial& p) {
  if (p == 0) return p;
  const MultiPolynomial q = monic(p);
  Rational common;
  fmpq_mpoly_content(raw(common), raw(q), ring());
  return (1 / common) * q;
}

std::string to_string(const MultiPolynomial& p, const VariableNames& names) {
  if (p.degree() < 1) return to_string(p.leading());
  std::string text;
  for (const Term& term : p.terms()) {
    std::string monomial;
    for (std::size_t i = 0; i < term.exponents.size(); ++i) {
      if (term.exponents[i] == 0) continue;
      if (!monomial.empty()) monomial += '*';
      monomial += detail::power_text(i < names.size() ? names[i] : std::to_string(i).insert(0, 1, 'x'),
                                     term.exponents[i]);
    }
    detail::append_term(text, to_string(term.coefficient), monomial);
  }
  return text;
}

}  // namespace canal
