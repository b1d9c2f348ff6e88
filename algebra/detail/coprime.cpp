// A common factor that holds a variable makes the resultant in it zero. So it is enough that, for each
// variable, the resultant has an image modulo a prime that is not.

#include <canal/algebra/detail/coprime.hpp>

#include <canal/algebra/detail/field_polynomial.hpp>
#include <canal/algebra/detail/sparse_terms.hpp>

#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>
#include <flint/ulong_extras.h>

namespace canal::detail {
namespace {

void init_residues(nmod_poly_struct* p) { nmod_poly_init(p, 2); }
void clear_residues(nmod_poly_struct* p) { nmod_poly_clear(p); }
void init_roots(nmod_poly_factor_struct* f) { nmod_poly_factor_init(f); }
void clear_roots(nmod_poly_factor_struct* f) { nmod_poly_factor_clear(f); }
using Residues = Scoped<nmod_poly_struct, init_residues, clear_residues>;

/// An integer multiple of p modulo the prime, with `point` in place of all variables but one.
Residues image(const fmpq_mpoly_struct* p, int variable, const Exponents& point, nmod_t prime) {
  Residues result;
  result->mod = prime;
  Exponents exponents;
  for (long i = 0; i < fmpq_mpoly_length(p, ring()); ++i) {
    fmpq_mpoly_get_term_exp_ui(exponents.data(), p, i, ring());
    const long power = static_cast<long>(std::exchange(exponents[variable], 0));
    ulong term = fmpz_fdiv_ui(p->zpoly->coeffs + i, prime.n);
    for (std::size_t j = 0; j < point.size(); ++j)
      term = nmod_mul(term, nmod_pow_ui(point[j], exponents[j], prime), prime);
    nmod_poly_set_coeff_ui(result, power, nmod_add(nmod_poly_get_coeff_ui(result, power), term, prime));
  }
  return result;
}

/// The numerator of p modulo the prime.
Residues image(const fmpq_poly_struct* p, nmod_t prime) {
  Residues result;
  result->mod = prime;
  for (long i = 0; i < p->length; ++i) nmod_poly_set_coeff_ui(result, i, fmpz_fdiv_ui(p->coeffs + i, prime.n));
  return result;
}

/// A prime, and a root of the generator's minimal polynomial modulo that.
std::pair<nmod_t, ulong> image_of_generator(const FieldData& field) {
  nmod_t prime;
  for (ulong n = n_nextprime(1UL << 30, 0);; n = n_nextprime(n, 0)) {
    nmod_init(&prime, n);
    const Residues minimal = image(field.modulus, prime);
    if (nmod_poly_degree(minimal) < field.degree()) continue;
    Scoped<nmod_poly_factor_struct, init_roots, clear_roots> roots;
    nmod_poly_roots(roots, minimal, 0);
    if (roots->num > 0) return {prime, nmod_neg(nmod_poly_get_coeff_ui(roots->p, 0), prime)};
  }
}

}  // namespace

bool are_coprime_modulo_a_prime(const Polynomial& p, const Polynomial& q) {
  const Field field = field_of({p, q});
  const auto [prime, root] = image_of_generator(*field);
  std::array<Residues, 2> images;
  for (const int k : {0, 1}) {
    const Polynomial& f = k == 0 ? p : q;
    images[k]->mod = prime;
    for (long i = 0; i <= f.degree(); ++i) {
      const FmpqPoly c = coordinates(f[i], field);
      const ulong denominator = fmpz_fdiv_ui(c->den, prime.n);
      if (denominator == 0) return false;
      nmod_poly_set_coeff_ui(images[k], i,
                             nmod_div(nmod_poly_evaluate_nmod(image(c, prime), root), denominator, prime));
    }
    if (nmod_poly_degree(images[k]) < f.degree()) return false;
  }
  return nmod_poly_resultant(images[0], images[1]) != 0;
}

bool are_coprime_modulo_a_prime(const MultiPolynomial& p, const MultiPolynomial& q) {
  const InCommonField both(p, q);
  Exponents point;
  for (std::size_t i = 0; i < point.size(); ++i)
    point[i] = n_powmod(48271, static_cast<long>((i + 2) * (i + 3)), 999'999'937);

  const auto [prime, root] = image_of_generator(*both.field);
  point.back() = root;

  for (int i = 0; i < p.variable_count(); ++i) {
    if (p.degree(i) < 1 || q.degree(i) < 1) continue;
    const Residues a = image(raw(both.first), i, point, prime), b = image(raw(both.second), i, point, prime);
    if (nmod_poly_degree(a) < p.degree(i) || nmod_poly_degree(b) < q.degree(i) ||
        nmod_poly_resultant(a, b) == 0)
      return false;
  }
  return true;
}

}  // namespace canal::detail
