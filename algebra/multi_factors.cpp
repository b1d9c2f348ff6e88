// Divisibility of polynomials in several variables: FLINT over Q, and the classical algorithms over number
// fields.

#include <canal/algebra/multi_polynomial.hpp>

#include <canal/algebra/detail/coprime.hpp>
#include <canal/algebra/detail/sparse_terms.hpp>
#include <canal/core/error.hpp>

#include <map>

namespace canal {

using detail::FmpqMpoly;
using detail::raw;
using detail::ring;
using detail::SparseTerms;
using Monomial = std::array<long, MultiPolynomial::max_variables>;

namespace {

void require_success(int success) {
  if (!success) throw InputError("the exponents of a polynomial are too large");
}

void init_factors(fmpq_mpoly_factor_struct* f) { fmpq_mpoly_factor_init(f, ring()); }
void clear_factors(fmpq_mpoly_factor_struct* f) { fmpq_mpoly_factor_clear(f, ring()); }

template <class Factorize>
std::vector<MultiFactor> factors_over_q(Factorize factorize, const MultiPolynomial& p) {
  detail::Scoped<fmpq_mpoly_factor_struct, init_factors, clear_factors> factors;
  require_success(factorize(factors, raw(p), ring()));
  std::vector<MultiFactor> result;
  for (long i = 0; i < factors->num; ++i) {
    FmpqMpoly factor;
    fmpq_mpoly_make_monic(factor, factors->poly + i, ring());
    result.push_back({SparseTerms::make(std::move(factor)), fmpz_get_si(factors->exp + i)});
  }
  return result;
}

/// p as a polynomial in the other variables, whose coefficients are polynomials in y.
struct OverLine {
  OverLine(const MultiPolynomial& p, int y) {
    std::map<Monomial, Polynomial> coefficients;
    for (auto& term : p.terms()) {
      const long power = std::exchange(term.exponents[y], 0);
      coefficients[term.exponents] += term.coefficient * pow(Polynomial::variable(), power);
    }
    for (const auto& entry : coefficients) content = gcd(content, entry.second);
    leading = coefficients.rbegin()->second / content;
    primitive = p / MultiPolynomial(content, y);
  }

  Polynomial content, leading;  // the latter of the primitive part
  MultiPolynomial primitive;
};

/// Interpolates the gcds at y = 1, 2, ... until the result divides both [Brown 1971]. Neither is constant.
MultiPolynomial gcd_over_field(const MultiPolynomial& p, const MultiPolynomial& q) {
  const int y = std::max(p.variable_count(), q.variable_count()) - 1;
  const OverLine a(p, y), b(q, y);
  MultiPolynomial common(gcd(a.content, b.content), y), candidate;
  const Polynomial leading = gcd(a.leading, b.leading);
  Polynomial vanishing;
  std::optional<Monomial> lowest;
  for (long at = 1;; ++at) {
    if (leading(at) == 0) continue;
    const MultiPolynomial image = gcd(substitute(a.primitive, y, at), substitute(b.primitive, y, at));
    if (image.degree() == 0) return common;
    const Monomial head = image.terms().front().exponents;
    if (lowest && head > *lowest) continue;  // the images share more than p and q do
    if (head != lowest) {
      lowest = head;
      candidate = 0;
      vanishing = 1;
    }
    const MultiPolynomial miss = leading(at) * image - substitute(candidate, y, at);
    if (miss == 0) {
      const MultiPolynomial divisor = OverLine(candidate, y).primitive;
      if (exact_quotient(p, divisor) && exact_quotient(q, divisor)) return monic(common * divisor);
    }
    candidate += miss * MultiPolynomial(vanishing / vanishing(at), y);
    vanishing *= Polynomial::variable() - at;
  }
}

/// The product of p and its conjugates over `field`.
MultiPolynomial field_norm(const MultiPolynomial& p, const detail::Field& field) {
  FmpqMpoly norm;
  require_success(fmpq_mpoly_resultant(norm, detail::in_generator(field->modulus), raw(p),
                                       detail::generator_variable, ring()));
  return SparseTerms::make(std::move(norm));
}

/// Shifts a squarefree p until its norm is squarefree too; the norm's factors then give its own [Trager 1976].
std::vector<MultiPolynomial> split_over(const MultiPolynomial& p, const detail::Field& field) {
  FmpqMpoly generator;
  fmpq_mpoly_gen(generator, detail::generator_variable, ring());
  const MultiPolynomial theta = SparseTerms::make(std::move(generator), field);
  for (long k = 0;; ++k) {
    const auto shifted = [&](MultiPolynomial q, long direction) {
      for (int i = 0; i < p.variable_count(); ++i) {
        q = substitute(q, i, MultiPolynomial::variable(i) + direction * pow(Rational(k), i + 1) * theta);
      }
      return q;
    };
    const MultiPolynomial moved = shifted(p, 1);
    const auto factors = irreducible_factors(field_norm(moved, field));
    if (std::ranges::any_of(factors, [](const MultiFactor& f) { return f.multiplicity > 1; })) continue;
    if (factors.size() == 1) return {p};
    std::vector<MultiPolynomial> result;
    result.reserve(factors.size());
    for (const MultiFactor& factor : factors) result.push_back(shifted(gcd(moved, factor.polynomial), -1));
    return result;
  }
}

}  // namespace

std::optional<MultiPolynomial> exact_quotient(const MultiPolynomial& p, const MultiPolynomial& q) {
  if (q == 0) throw InputError("division by zero");
  if (q.degree() == 0 || p == 0) return (1 / q.leading()) * p;
  FmpqMpoly quotient;
  if (q.is_rational()) {
    if (!fmpq_mpoly_divides(quotient, raw(p), raw(q), ring())) return std::nullopt;
    return SparseTerms::make(std::move(quotient), SparseTerms::of(p).field);
  }
  for (int i = 0; i < q.variable_count(); ++i) {
    if (p.degree(i) < q.degree(i)) return std::nullopt;
  }
  // A monic divisor and the modulus have coprime leading terms, so the remainder by both is unique.
  const Algebraic scale = 1 / q.leading();
  const detail::InCommonField both(scale * p, scale * q);
  if (both.second.is_rational()) return exact_quotient(both.first, both.second);
  FmpqMpoly modulus = detail::in_generator(both.field->modulus), divisor, unused, remainder;
  fmpq_mpoly_set(divisor, raw(both.second), ring());
  std::array<fmpq_mpoly_struct*, 2> quotients{unused, quotient}, divisors{modulus, divisor};
  fmpq_mpoly_divrem_ideal(quotients.data(), remainder, raw(both.first), divisors.data(), 2, ring());
  if (!fmpq_mpoly_is_zero(remainder, ring())) return std::nullopt;
  return SparseTerms::make(std::move(quotient), both.field);
}

MultiPolynomial gcd(const MultiPolynomial& p, const MultiPolynomial& q) {
  if (p == 0 || q == 0) return monic(p + q);
  if (p.degree() == 0 || q.degree() == 0) return 1;
  const bool rational = p.is_rational() && q.is_rational();
  if (!rational && detail::are_coprime_modulo_a_prime(p, q)) return 1;
  // With the generator as one more variable, this finds at least the rational factors.
  const detail::InCommonField both(p, q);
  FmpqMpoly result;
  require_success(fmpq_mpoly_gcd(result, raw(both.first), raw(both.second), ring()));
  MultiPolynomial common = SparseTerms::make(std::move(result), both.field);
  if (rational) return common;
  if (common.degree() > 0) return monic(common * gcd(p / common, q / common));
  return gcd_over_field(monic(p), monic(q));
}

MultiPolynomial content(const MultiPolynomial& p, int variable) {
  MultiPolynomial result;
  for (const MultiPolynomial& c : p.coefficients(variable)) result = gcd(result, c);
  return result;
}

std::vector<MultiFactor> squarefree_factors(const MultiPolynomial& p) {
  if (p.degree() < 1) return {};
  std::vector<MultiFactor> factors;
  MultiPolynomial repeated = monic(p);
  if (repeated.is_rational()) {
    std::map<long, MultiPolynomial> merged;
    for (const MultiFactor& factor : factors_over_q(fmpq_mpoly_factor_squarefree, repeated)) {
      merged.try_emplace(factor.multiplicity, 1).first->second *= factor.polynomial;
    }
    for (const auto& [multiplicity, factor] : merged) factors.push_back({factor, multiplicity});
    return factors;
  }
  // [Musser 1971]
  for (int i = 0; i < p.variable_count(); ++i) repeated = gcd(repeated, derivative(p, i));
  MultiPolynomial rest = monic(p) / repeated;
  for (long multiplicity = 1; rest.degree() > 0; ++multiplicity) {
    const MultiPolynomial again = gcd(rest, repeated);
    if (again != rest) factors.push_back({rest / again, multiplicity});
    repeated /= again;
    rest = again;
  }
  return factors;
}

MultiPolynomial squarefree_part(const MultiPolynomial& p) {
  MultiPolynomial result = p == 0 ? 0 : 1;
  for (const MultiFactor& factor : squarefree_factors(p)) result *= factor.polynomial;
  return result;
}

std::vector<MultiFactor> irreducible_factors(const MultiPolynomial& p) {
  if (p.degree() < 1) return {};
  const MultiPolynomial q = monic(p);
  if (q.is_rational()) return factors_over_q(fmpq_mpoly_factor, q);
  std::vector<MultiFactor> result;
  for (const MultiFactor& part : squarefree_factors(q)) {
    for (const MultiPolynomial& factor : split_over(part.polynomial, SparseTerms::of(q).field)) {
      result.push_back({factor, part.multiplicity});
    }
  }
  return result;
}

std::optional<MultiPolynomial> square_root(const MultiPolynomial& p) {
  if (sign(p.leading()) < 0) return std::nullopt;
  MultiPolynomial root = 1;
  for (const auto& [factor, multiplicity] : squarefree_factors(p)) {
    if (multiplicity % 2 == 1) return std::nullopt;
    root *= pow(factor, multiplicity / 2);
  }
  return sqrt(p.leading()) * root;
}

MultiPolynomial resultant(const MultiPolynomial& p, const MultiPolynomial& q, int variable) {
  detail::checked_variable(variable);
  if (p == 0 || q == 0) return 0;
  const detail::InCommonField both(p, q);
  FmpqMpoly result;
  require_success(fmpq_mpoly_resultant(result, raw(both.first), raw(both.second), variable, ring()));
  return SparseTerms::make(std::move(result), both.field);
}

}  // namespace canal
