#include <canal/algebra/detail/modular_roots.hpp>

#include <canal/algebra/detail/point_values.hpp>

#include <flint/nmod_poly.h>
#include <flint/ulong_extras.h>

namespace canal::detail::isolation {
namespace {

/// A polynomial modulo a number of one word.
class Image {
 public:
  Image(const fmpz* p, long length, ulong modulus) {
    nmod_poly_init2(&p_, modulus, length);
    for (long i = 0; i < length; ++i) nmod_poly_set_coeff_ui(&p_, i, fmpz_fdiv_ui(p + i, modulus));
  }
  Image(const Image&) = delete;
  Image& operator=(const Image&) = delete;
  ~Image() { nmod_poly_clear(&p_); }

  const nmod_poly_struct* get() const { return &p_; }
  ulong operator()(ulong x) const { return nmod_poly_evaluate_nmod(&p_, x); }

  /// Newton's iteration from a root modulo the prime that the modulus is a power of. False if it is multiple.
  bool lift(ulong& x, ulong prime) const {
    for (;;) {
      ulong value = 0, slope = 0;
      for (long i = p_.length - 1; i >= 0; --i) {
        slope = nmod_add(nmod_mul(slope, x, p_.mod), value, p_.mod);
        value = nmod_add(nmod_mul(value, x, p_.mod), p_.coeffs[i], p_.mod);
      }
      if (value == 0) return true;
      if (slope % prime == 0) return false;
      x = nmod_sub(x, nmod_mul(value, n_invmod(slope, p_.mod.n), p_.mod), p_.mod);
    }
  }

 private:
  nmod_poly_struct p_;
};

}  // namespace

bool is_surely_squarefree(const fmpz* p, long length) {
  const Image image(p, length, 268'435'399);
  return image.get()->length == length && nmod_poly_is_squarefree(image.get());
}

// Roots modulo a small prime, lifted to a power of it and read as fractions [Loos 1983].
std::vector<Rational> take_rational_roots(FmpzPoly& p, const Budget& budget) {
  if (p->length < 16) return {};
  const ulong prime = n_nextprime(2 * p->length, 1), stride = prime * 5 / 13;
  const Image image(p->coeffs, p->length, prime);
  std::vector<ulong> residues;
  for (ulong i = 0; i < prime; ++i) {
    if (i == 24 && residues.size() < 3) return {};  // the sample shows too few to be worth it
    if (image(i * stride % prime) == 0) residues.push_back(i * stride % prime);
  }
  ulong power = prime;
  while (power < (UWORD(1) << 62) / prime) power *= prime;
  const Image lifted(p->coeffs, p->length, power);

  std::vector<Rational> roots;
  FmpzPoly quotient;
  for (ulong residue : residues) {
    budget.check();
    Rational x;
    if (lifted.lift(residue, prime) &&
        fmpq_reconstruct_fmpz(raw(x), raw(Integer(static_cast<long>(residue))),
                              raw(Integer(static_cast<long>(power)))) &&
        PointValues(p, budget).is_root(x, quotient)) {
      std::swap(p, quotient);
      roots.push_back(std::move(x));
    }
  }
  return roots;
}

}  // namespace canal::detail::isolation
