#include <canal/algebra/graph/detail/subresultant.hpp>

#include <canal/algebra/detail/sparse_terms.hpp>

#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>
#include <flint/ulong_extras.h>

namespace canal::detail::graphs {
namespace {

using Residues = std::vector<ulong>;

/// Z[scale * theta] for the generator theta of a field: a ring with a monic modulus. Q has the modulus t.
struct Order {
  explicit Order(const Field& field) {
    if (!field) return;
    degree = field->degree();
    modulus.assign(degree + 1, 1);
    fmpz_set(raw(scale), field->modulus->coeffs + degree);
    for (long i = 0; i < degree; ++i) {
      fmpz_mul(raw(modulus[i]), field->modulus->coeffs + i, raw(power(scale, degree - 1 - i, Integer(1))));
    }
    for (;; weight *= 2) {
      Integer excess = 1;
      for (long i = degree - 1; i >= 0; --i) excess = excess * weight - abs(modulus[i]);
      if (excess >= 0) break;
    }
  }

  /// A multiple of p, written with this ring's generator.
  std::vector<IntegerTerm> terms(const MultiPolynomial& p) const {
    std::vector<IntegerTerm> result = integer_terms(p);
    for (IntegerTerm& term : result) {
      term.coefficient *= power(scale, degree - 1 - term.generator_exponent, Integer(1));
    }
    return result;
  }

  /// The bits of the sum of |coefficient| * weight^(generator's exponent). That norm is submultiplicative, as
  /// the weight is so large that reducing by the modulus does not raise it.
  long norm_bits(const std::vector<IntegerTerm>& terms) const {
    Integer sum;
    for (const IntegerTerm& term : terms) sum += power(weight, term.generator_exponent, abs(term.coefficient));
    return sum.bits();
  }

  /// The distinct roots of the modulus in a prime field.
  Residues roots(const nmod_t& mod) const {
    if (degree == 1) return {0};
    nmod_poly_t image;
    nmod_poly_factor_t factors;
    nmod_poly_init(image, mod.n);
    nmod_poly_factor_init(factors);
    for (long i = 0; i <= degree; ++i) nmod_poly_set_coeff_ui(image, i, fmpz_fdiv_ui(raw(modulus[i]), mod.n));
    nmod_poly_roots(factors, image, 0);
    Residues result(factors->num);
    for (long i = 0; i < factors->num; ++i) result[i] = nmod_neg(factors->p[i].coeffs[0], mod);
    nmod_poly_factor_clear(factors);
    nmod_poly_clear(image);
    return result;
  }

  long degree = 1;
  std::vector<Integer> modulus;
  Integer scale = 1, weight = 1;
};

/// Interpolation at fixed points of a prime field.
class Interpolation {
 public:
  Interpolation(const Residues& points, const nmod_t& mod)
      : size_(std::ssize(points)), mod_(mod), weights_(size_), tree_(_nmod_poly_tree_alloc(size_)) {
    _nmod_poly_tree_build(tree_, points.data(), size_, mod);
    _nmod_poly_interpolation_weights(weights_.data(), tree_, size_, mod);
  }
  Interpolation(const Interpolation&) = delete;
  Interpolation& operator=(const Interpolation&) = delete;
  ~Interpolation() { _nmod_poly_tree_free(tree_, size_); }

  /// The coefficients of the polynomial with these values.
  Residues operator()(const ulong* values) const {
    Residues result(size_);
    _nmod_poly_interpolate_nmod_vec_fast_precomp(result.data(), values, tree_, weights_.data(), size_, mod_);
    return result;
  }

 private:
  long size_;
  nmod_t mod_;
  Residues weights_;
  ulong** tree_;
};

/// The k + 1 coefficients of the k-th subresultant over a prime field, where k < deg g <= deg f.
Residues subresultant_image(Residues f, Residues g, long k, const nmod_t& mod) {
  ulong scale = 1, divisor = 1;  // pseudo-remainders need just one inverse, at the end
  for (;; std::swap(f, g)) {
    const long m = std::ssize(f) - 1, n = std::ssize(g) - 1;
    for (long i = m - n; i >= 0; --i) {
      _nmod_vec_scalar_mul_nmod(f.data(), f.data(), i + n, g[n], mod);
      _nmod_vec_scalar_addmul_nmod(&f[i], g.data(), n, nmod_neg(f[i + n], mod), mod);
    }
    f.resize(n);
    while (!f.empty() && f.back() == 0) f.pop_back();
    const long l = std::ssize(f) - 1;  // f is now the remainder times g[n]^(m - n + 1)

    if ((m - k) * (n - k) % 2 == 1) scale = nmod_neg(scale, mod);
    divisor = nmod_mul(divisor, nmod_pow_ui(g[n], (m - n + 1) * (n - k) - m + std::max(k, l), mod), mod);
    if (k < l) continue;
    if (k < n - 1) scale = k == l ? nmod_mul(scale, nmod_pow_ui(f[l], n - 1 - l, mod), mod) : 0;
    f.resize(k + 1);
    _nmod_vec_scalar_mul_nmod(f.data(), f.data(), k + 1, nmod_div(scale, divisor, mod), mod);
    return f;
  }
}

/// Two polynomials whose other variables are packed into one, as (t, t^stride).
struct Packed {
  std::array<std::vector<IntegerTerm>, 2> terms;
  std::array<long, 2> degrees;  // in `variable`, the higher one first
  int variable;
  long k, stride, length, total_degree;

  /// The images of the coefficients where the generator is `theta`.
  Residues coefficients(int side, ulong theta, const nmod_t& mod) const {
    Residues result;
    for (const IntegerTerm& term : terms[side]) {
      result.push_back(nmod_mul(fmpz_fdiv_ui(raw(term.coefficient), mod.n),
                                nmod_pow_ui(theta, term.generator_exponent, mod), mod));
    }
    return result;
  }

  /// Empty if a degree drops at t.
  Residues value(const std::array<Residues, 2>& coefficients, ulong t, const nmod_t& mod) const {
    Residues low(total_degree + 1, 1), high(total_degree + 1, 1);
    const ulong step = nmod_pow_ui(t, stride, mod);
    for (long i = 1; i <= total_degree; ++i) {
      low[i] = nmod_mul(low[i - 1], t, mod);
      high[i] = nmod_mul(high[i - 1], step, mod);
    }
    std::array<Residues, 2> images;
    for (int side = 0; side < 2; ++side) {
      images[side].resize(degrees[side] + 1);
      for (std::size_t i = 0; i < terms[side].size(); ++i) {
        const auto& exponents = terms[side][i].exponents;
        ulong product = nmod_mul(coefficients[side][i], low[exponents[0]], mod);
        if (variable == 2) product = nmod_mul(product, high[exponents[1]], mod);
        ulong& sum = images[side][exponents[variable]];
        sum = nmod_add(sum, product, mod);
      }
      if (images[side].back() == 0) return {};
    }
    return subresultant_image(std::move(images[0]), std::move(images[1]), k, mod);
  }

  /// The subresultant by powers of `variable` and then of t. Empty if a degree drops too often.
  Residues image(ulong theta, const nmod_t& mod, const Budget& budget) const {
    const std::array<Residues, 2> both{coefficients(0, theta, mod), coefficients(1, theta, mod)};
    Residues points, values((k + 1) * length);
    for (long t = 1; std::ssize(points) < length; ++t) {
      if (t % 256 == 1) budget.check();
      if (t > 3 * length) return {};
      const Residues at = value(both, t, mod);
      if (at.empty()) continue;
      for (long j = 0; j <= k; ++j) values[j * length + std::ssize(points)] = at[j];
      points.push_back(t);
    }
    const Interpolation interpolate(points, mod);
    for (long j = 0; j <= k; ++j) std::ranges::copy(interpolate(&values[j * length]), &values[j * length]);
    return values;
  }

  /// The same with one block for each power of the generator. Empty unless the modulus splits.
  Residues image(const Order& order, const nmod_t& mod, const Budget& budget) const {
    const Residues roots = order.roots(mod);
    if (std::ssize(roots) < order.degree) return {};
    const Interpolation interpolate(roots, mod);
    const long block = (k + 1) * length;
    Residues result(order.degree * block);
    for (long i = 0; i < order.degree; ++i) {
      const Residues part = image(roots[i], mod, budget);
      if (part.empty()) return {};
      Residues unit(order.degree);
      unit[i] = 1;
      const Residues basis = interpolate(unit.data());
      for (long e = 0; e < order.degree; ++e) {
        _nmod_vec_scalar_addmul_nmod(&result[e * block], part.data(), block, basis[e], mod);
      }
    }
    return result;
  }
};

/// The integers of least absolute value with these images.
std::vector<Integer> lift(const std::vector<Residues>& images, const Residues& primes) {
  std::vector<Integer> result(images.front().size());
  Residues column(primes.size());
  fmpz_comb_t comb;
  fmpz_comb_temp_t scratch;
  fmpz_comb_init(comb, primes.data(), std::ssize(primes));
  fmpz_comb_temp_init(scratch, comb);
  for (std::size_t i = 0; i < result.size(); ++i) {
    for (std::size_t j = 0; j < primes.size(); ++j) column[j] = images[j][i];
    if (_nmod_vec_is_zero(column.data(), std::ssize(column))) continue;
    fmpz_multi_CRT_ui(raw(result[i]), column.data(), comb, scratch, 1);
  }
  fmpz_comb_temp_clear(scratch);
  fmpz_comb_clear(comb);
  return result;
}

}  // namespace

std::vector<IntegerTerm> integer_terms(const MultiPolynomial& p) {
  const fmpz_mpoly_struct* integral = raw(p)->zpoly;
  std::vector<IntegerTerm> result(integral->length);
  for (long i = 0; i < integral->length; ++i) {
    std::array<long, generator_variable + 1> exponents{};
    fmpz_mpoly_get_term_exp_si(exponents.data(), integral, i, ring()->zctx);
    fmpz_set(raw(result[i].coefficient), integral->coeffs + i);
    result[i].exponents = {exponents[0], exponents[1], exponents[2]};
    result[i].generator_exponent = exponents[generator_variable];
  }
  return result;
}

MultiPolynomial subresultant(const MultiPolynomial& p, const MultiPolynomial& q, int variable, long k,
                             const Budget& budget) {
  const long m = p.degree(variable), n = q.degree(variable);
  if (m < n) return subresultant(q, p, variable, k, budget);
  if (n <= 0) return pow(q, m);

  const InCommonField both(p, q);
  const Order order(both.field);
  const auto size = [&](int other) {
    return 1 + std::min(p.degree() * q.degree(), n * p.degree(other) + m * q.degree(other));
  };
  const Packed packed{{order.terms(both.first), order.terms(both.second)},
                      {m, n},
                      variable,
                      k,
                      size(0),
                      variable == 2 ? size(0) * size(1) : size(0),
                      std::max(p.degree(), q.degree())};

  // A determinant's norm is at most the product of those of its rows.
  const long bits = (n - k) * order.norm_bits(packed.terms[0]) + (m - k) * order.norm_bits(packed.terms[1]) + 1;
  constexpr long prime_bits = FLINT_BITS - 3;
  Residues primes;
  std::vector<Residues> images;
  for (ulong prime = ulong{1} << prime_bits; std::ssize(primes) * prime_bits <= bits;) {
    budget.check();
    prime = n_nextprime(prime, 1);
    nmod_t mod;
    nmod_init(&mod, prime);
    Residues image = packed.image(order, mod, budget);
    if (image.empty()) continue;
    primes.push_back(prime);
    images.push_back(std::move(image));
  }

  const std::vector<Integer> coefficients = lift(images, primes);
  FmpqMpoly result;
  for (long i = 0; i < std::ssize(coefficients); ++i) {
    if (coefficients[i] == 0) continue;
    const long block = i / packed.length, place = i % packed.length;
    Exponents exponents{};
    exponents[0] = place % packed.stride;
    exponents[1] = place / packed.stride;
    exponents[variable] = block % (k + 1);
    exponents[generator_variable] = block / (k + 1);
    fmpz_mpoly_push_term_fmpz_ui(result->zpoly, raw(power(order.scale, block / (k + 1), coefficients[i])),
                                 exponents.data(), ring()->zctx);
  }
  fmpz_mpoly_sort_terms(result->zpoly, ring()->zctx);
  fmpq_one(result->content);
  fmpq_mpoly_reduce(result, ring());
  return SparseTerms::make(std::move(result), both.field);
}

}  // namespace canal::detail::graphs
