#include <canal/algebra/detail/field_polynomial.hpp>

namespace canal::detail {
namespace {

/// p as one polynomial in theta, with theta^stride for its variable: Kronecker's substitution.
FmpqPoly pack(const Polynomial& p, const Field& field, long stride) {
  FmpqPoly result;
  for (long i = 0; i <= p.degree(); ++i) {
    FmpqPoly term = coordinates(p[i], field);
    fmpq_poly_shift_left(term, term, i * stride);
    fmpq_poly_add(result, result, term);
  }
  return result;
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
  FmpqPoly sum;
  for (const auto& [p, q] : pairs) fmpq_poly_addmul(sum, pack(p, field, stride), pack(q, field, stride));

  std::vector<Algebraic> coefficients;
  for (long first = 0; first < sum->length; first += stride) {
    FmpqPoly value;
    fmpq_poly_get_slice(value, sum, first, first + stride);
    fmpq_poly_shift_right(value, value, first);
    if (field) fmpq_poly_rem(value, value, field->modulus);
    coefficients.push_back(FieldElement::make(field, std::move(value)));
  }
  return Polynomial::from_coefficients(std::move(coefficients));
}

}  // namespace canal::detail
