#include <canal/core/detail/radicals.hpp>

#include <canal/core/detail/conjugates.hpp>
#include <canal/core/detail/sum_text.hpp>

#include <bit>

namespace canal::detail {
namespace {

/// The rational combination of `basis` that equals `target`, if there is one.
std::optional<std::vector<Rational>> combination(const std::vector<FieldData::Radical>& basis,
                                                 const fmpq_poly_struct* target, long degree) {
  const long count = std::ssize(basis);
  FmpqMatrix system(degree, count + 1), reduced(degree, count + 1);
  for (long row = 0; row < degree; ++row) {
    for (long j = 0; j < count; ++j) fmpq_poly_get_coeff_fmpq(system(row, j), basis[j].value, row);
    fmpq_poly_get_coeff_fmpq(system(row, count), target, row);
  }
  if (fmpq_mat_rref(reduced, system) > count) return std::nullopt;
  std::vector<Rational> result(count);
  for (long j = 0; j < count; ++j) fmpq_set(raw(result[j]), reduced(j, count));
  return result;
}

/// Independent products of the field's radicals, 1 first.
std::vector<FieldData::Radical> radical_basis(const FieldData& field) {
  // Each radical outside the span so far doubles the basis.
  std::vector<FieldData::Radical> basis(1);
  fmpq_poly_one(basis[0].value);
  for (const auto& radical : field.radicals) {
    for (std::size_t i = 0, count = basis.size(); i < count; ++i) {
      FieldData::Radical product{i == 0 ? radical.text : basis[i].text + "*" + radical.text, {}};
      fmpq_poly_mul(product.value, basis[i].value, radical.value);
      fmpq_poly_rem(product.value, product.value, field.modulus);
      if (!combination(basis, product.value, field.degree())) basis.push_back(std::move(product));
    }
  }
  return basis;
}

/// The root of x, with the square factors of its radical form taken out of it.
Algebraic tidy_root(const Algebraic& x) {
  const auto* element = FieldElement::of(x);
  if (!element) return sqrt(x);
  const FieldData& field = *element->field;
  const auto terms = combination(radical_basis(field), element->value, field.degree());
  Rational content;
  for (const Rational& c : terms.value()) fmpq_gcd(raw(content), raw(content), raw(c));
  Integer rest = content.numerator() * content.denominator();
  const Rational factor(extract_square(rest), content.denominator());
  return factor * sqrt(x / (factor * factor));
}

/// False only if the Galois group is not a 2-group, which a factor modulo a prime then shows.
bool may_be_tower(const Field& field) {
  bool possible = std::has_single_bit(static_cast<unsigned long>(field->degree()));
  for (ulong p = 101; p < 300 && possible; p = n_nextprime(p, 1)) {
    nmod_poly_t reduced;
    nmod_poly_factor_t factors;
    nmod_poly_init(reduced, p);
    nmod_poly_factor_init(factors);
    fmpz_poly_get_nmod_poly(reduced, QQBAR_POLY(field->generator));
    nmod_poly_factor(factors, reduced);
    for (long i = 0; i < factors->num; ++i) {
      possible &= std::has_single_bit(static_cast<unsigned long>(nmod_poly_degree(factors->p + i)));
    }
    nmod_poly_factor_clear(factors);
    nmod_poly_clear(reduced);
  }
  return possible;
}

/// The element that may equal `x`, a conjugate of theta, from a short integer relation between the powers of
/// theta and x times the different.
std::optional<Algebraic> guess_element(const Field& field, const ComplexBall& x, long precision) {
  const long degree = field->degree();
  AcbPoly numbers;  // these two are used as vectors
  FmpzPoly relation;
  acb_poly_fit_length(numbers, degree + 1);
  fmpz_poly_fit_length(relation, degree + 1);
  const Algebraic scale = different(field) * Rational(generator_scale(field));
  const Ball theta = to_ball(generator(field), precision);
  for (long i = 0; i < degree; ++i) acb_set_arb(numbers->coeffs + i, raw(power(theta, i)));
  acb_set_arb(numbers->coeffs + degree, raw(-x.re * to_ball(scale, precision)));
  if (!_qqbar_acb_lindep(relation->coeffs, numbers->coeffs, degree + 1, 1, precision)) return std::nullopt;
  Integer divisor;
  fmpz_swap(raw(divisor), relation->coeffs + degree);
  _fmpz_poly_set_length(relation, degree);
  _fmpz_poly_normalise(relation);
  FmpqPoly value;
  fmpq_poly_set_fmpz_poly(value, relation);
  if (divisor == 0 || divisor.bits() > generator_scale(field).bits() + 8) return std::nullopt;
  return FieldElement::make(field, std::move(value)) / (scale * Rational(divisor));
}

/// The images of theta under automorphisms of order 2: one if the degree is above 8, and otherwise all.
std::vector<Algebraic> involutions(const Field& field) {
  const Algebraic theta = generator(field);
  const auto is_involution = [&](const Algebraic& x) {
    const FmpqPoly image = coordinates(x, field);
    return x != theta && fmpq_poly_is_zero(substitute(field->modulus, image, *field)) &&
           fmpq_poly_is_gen(substitute(image, image, *field));
  };
  if (field->degree() > 8 && is_involution(-theta)) return {-theta};
  const long precision = (field->degree() + 2) * (theta.bits() + generator_scale(field).bits() + 32);
  std::vector<Algebraic> found;
  for (const ComplexBall& conjugate : conjugates(field, precision)) {
    if (is_nonzero(conjugate.im) || (field->degree() > 8 && !found.empty())) continue;
    const auto image = guess_element(field, conjugate, precision);
    if (image && is_involution(*image)) found.push_back(*image);
  }
  return found;
}

/// x in the field that it generates.
Algebraic alone(const Algebraic& x) { return from_qqbar(to_qqbar(x)); }

/// The field that an involution fixes. It is generated by the sum and the product of theta and its image.
Field fixed_field(const Field& field, const Algebraic& image) {
  const Algebraic theta = generator(field);
  for (long k = 0;; ++k) {
    Field fixed = common_field({alone(theta * image + k * (theta + image))});
    if (fixed && 2 * fixed->degree() == field->degree()) return fixed;
  }
}

}  // namespace

Integer extract_square(Integer& n) {
  Integer root = 1;
  for (long p = 2; p < 1000; ++p) {
    for (; n % (p * p) == 0; n /= p * p) root *= p;
  }
  if (fmpz_is_square(raw(n))) {
    fmpz_sqrt(raw(n), raw(n));
    root *= std::exchange(n, 1);
  }
  return root;
}

std::optional<std::string> radical_form(const FieldElement& x) {
  const auto basis = radical_basis(*x.field);
  const auto coefficients = combination(basis, x.value, x.field->degree());
  if (!coefficients) return std::nullopt;
  std::string text;
  for (std::size_t i = 0; i < basis.size(); ++i)
    append_term(text, to_string((*coefficients)[i]), basis[i].text);
  return text;
}

// A tower has an involution, and is then a quadratic extension of the field that this fixes, which is a tower
// too. Two such subfields generate it with less nesting.
Field radical_tower(const Field& field) {
  if (field->degree() > 16 || !may_be_tower(field)) return nullptr;
  Field tower;
  std::optional<Algebraic> radicand;
  for (const Algebraic& image : involutions(field)) {
    if (!radicand) radicand = alone(pow(generator(field) - image, 2));
    if (field->degree() == 2) break;
    const Field below = radical_tower(fixed_field(field, image));
    if (!below) return nullptr;
    tower = join(tower, below);
    if (tower->degree() == field->degree()) return tower;
  }
  if (!radicand) return nullptr;
  return join(tower, common_field({tidy_root(FieldElement::make(tower, coordinates(*radicand, tower)))}));
}

}  // namespace canal::detail
