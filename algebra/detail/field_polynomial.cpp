#include <canal/algebra/detail/field_polynomial.hpp>

namespace canal::detail {
namespace {

/// A polynomial over a denominator, not in lowest terms: those would cost more than the products.
struct Packed {
  FmpzPoly numerator;
  Integer denominator = 1;
};

/// p as one polynomial in theta, with theta^stride for its variable: Kronecker's substitution.
Packed pack(const Polynomial& p, const Field& field, long stride) {
  std::vector<FmpqPoly> terms(p.degree() + 1);
  Packed result;
  for (long i = 0; i <= p.degree(); ++i) {
    terms[i] = coordinates(p[i], field);
    fmpz_lcm(raw(result.denominator), raw(result.denominator), terms[i]->den);
  }
  Integer factor, value;
  for (long i = p.degree(); i >= 0; --i) {
    fmpz_divexact(raw(factor), raw(result.denominator), terms[i]->den);
    for (long j = 0; j < terms[i]->length; ++j) {
      fmpz_mul(raw(value), raw(factor), terms[i]->coeffs + j);
      fmpz_poly_set_coeff_fmpz(result.numerator, i * stride + j, raw(value));
    }
  }
  return result;
}

void add_packed_product(Packed& sum, const Packed& p, const Packed& q) {
  const Integer denominator = p.denominator * q.denominator;
  Integer common, factor;
  fmpz_lcm(raw(common), raw(sum.denominator), raw(denominator));
  fmpz_divexact(raw(factor), raw(common), raw(sum.denominator));
  fmpz_poly_scalar_mul_fmpz(sum.numerator, sum.numerator, raw(factor));
  FmpzPoly product;
  fmpz_poly_mul(product, p.numerator, q.numerator);
  fmpz_divexact(raw(factor), raw(common), raw(denominator));
  fmpz_poly_scalar_addmul_fmpz(sum.numerator, product, raw(factor));
  sum.denominator = std::move(common);
}

}  // namespace

Polynomial embed(const Polynomial& p, const Field& field) {
  auto coefficients = p.coefficients();
  for (Algebraic& c : coefficients) c = FieldElement::make(field, coordinates(c, field));
  return Polynomial::from_coefficients(std::move(coefficients));
}

Complex<Polynomial> embed(const Complex<Polynomial>& p, const Field& field) {
  return {embed(p.re, field), embed(p.im, field)};
}

Field field_of(const std::vector<Polynomial>& polynomials) {
  Field field;
  for (const Polynomial& p : polynomials) {
    if (!p.is_rational()) field = join(field, common_field(p.coefficients()));
  }
  return field;
}

Polynomial sum_of_products(const std::vector<std::pair<Polynomial, Polynomial>>& pairs) {
  Field field;
  for (const auto& [p, q] : pairs) field = join(field, field_of({p, q}));
  const long stride = field ? 2 * field->degree() - 1 : 1;
  Packed sum;
  for (const auto& [p, q] : pairs) add_packed_product(sum, pack(p, field, stride), pack(q, field, stride));

  std::vector<Algebraic> coefficients;
  for (long first = 0; first < sum.numerator->length; first += stride) {
    FmpqPoly value;
    for (long i = std::min(first + stride, sum.numerator->length) - 1; i >= first; --i)
      fmpq_poly_set_coeff_fmpz(value, i - first, sum.numerator->coeffs + i);
    if (field) fmpq_poly_rem(value, value, field->modulus);
    fmpq_poly_scalar_div_fmpz(value, value, raw(sum.denominator));
    coefficients.push_back(FieldElement::make(field, std::move(value)));
  }
  return Polynomial::from_coefficients(std::move(coefficients));
}

}  // namespace canal::detail
