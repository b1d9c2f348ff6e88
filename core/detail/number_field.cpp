#include <canal/core/detail/number_field.hpp>

#include <canal/core/detail/sum_text.hpp>
#include <canal/core/error.hpp>
#include <canal/core/limits.hpp>

#include <algorithm>
#include <deque>
#include <numeric>

namespace canal::detail {
namespace {

/// A bounded memory of answers about pairs of fields.
template <class Answer>
class PairMemo {
 public:
  template <class Compute>
  Answer get(const Field& first, const Field& second, const Compute& compute) {
    for (const Entry& entry : entries_) {
      if (entry.first == first && entry.second == second) return entry.answer;
    }
    Answer answer = compute();
    if (entries_.size() == 256) entries_.pop_back();
    entries_.push_front({first, second, answer});
    return answer;
  }

 private:
  struct Entry {
    Field first, second;
    Answer answer;
  };
  std::deque<Entry> entries_;
};

/// Writes x as a polynomial in theta. A lattice search proposes it and Calcium verifies it exactly.
bool express(FmpqPoly& result, const qqbar_struct* x, const qqbar_struct* theta, long bits) {
  if (qqbar_degree(theta) % qqbar_degree(x) != 0) return false;
  return qqbar_express_in_field(result, theta, x, bits, 0, bits);
}

/// The same, where x is known to lie in Q(theta).
FmpqPoly express(const qqbar_struct* x, const qqbar_struct* theta) {
  FmpqPoly result;
  for (long bits = 128; !express(result, x, theta, bits); bits *= 2) {
    if (bits > 1L << 20) throw BudgetError("could not express a number in its number field");
  }
  return result;
}

FmpqPoly substitute(const fmpq_poly_struct* element, const fmpq_poly_struct* image, const NumberField& field) {
  FmpqPoly result, term;
  Rational coefficient;
  for (long i = fmpq_poly_degree(element); i >= 0; --i) {
    fmpq_poly_get_coeff_fmpq(raw(coefficient), element, i);
    fmpq_poly_set_fmpq(term, raw(coefficient));
    fmpq_poly_mul(result, result, image);
    fmpq_poly_add(result, result, term);
    fmpq_poly_rem(result, result, field.modulus);
  }
  return result;
}

/// The primitive element alpha + k*beta of the join. The sum fails to be primitive only if it equals
/// alpha' + k*beta' for other conjugates, which balls rule out.
Qqbar primitive_element(const qqbar_struct* alpha, const qqbar_struct* beta) {
  const auto conjugates = [](const qqbar_struct* x) {
    AcbPoly roots;
    acb_poly_fit_length(roots, qqbar_degree(x));
    arb_fmpz_poly_complex_roots(roots->coeffs, QQBAR_POLY(x), 0, 256);
    return roots;
  };
  const AcbPoly alphas = conjugates(alpha), betas = conjugates(beta);
  for (long k = 1; k < 1000; ++k) {
    Qqbar theta;
    qqbar_mul_si(theta, beta, k);
    qqbar_add(theta, theta, alpha);
    Acb enclosure, sum;
    qqbar_get_acb(enclosure, theta, 256);
    int matches = 0;
    for (long i = 0; i < qqbar_degree(alpha); ++i) {
      for (long j = 0; j < qqbar_degree(beta); ++j) {
        acb_set(sum, alphas->coeffs + i);
        acb_addmul_si(sum, betas->coeffs + j, k, 256);
        matches += acb_overlaps(sum, enclosure);
      }
    }
    if (matches == 1) return theta;
  }
  throw BudgetError("could not join two number fields");
}

Field compute_join(const Field& large, const Field& small) {
  if (qqbar_equal(large->generator, small->generator)) return large;
  const auto require_degree = [](long degree) {
    if (degree <= limits::field_degree) return;
    throw InputError("the irrational numbers need a field of degree above the limit of " +
                     std::to_string(limits::field_degree));
  };
  require_degree(std::lcm(large->degree(), small->degree()));
  auto field = std::make_shared<NumberField>(primitive_element(large->generator, small->generator));
  require_degree(field->degree());
  if (field->degree() == large->degree()) return large;
  for (const Field& part : {large, small}) {
    const FmpqPoly image = express(part->generator, field->generator);
    for (const auto& radical : part->radicals) {
      field->radicals.push_back({radical.text, substitute(radical.value, image, *field)});
    }
  }
  return field;
}

/// The rational combination of `basis` that equals `target`, if there is one.
std::optional<std::vector<Rational>> combination(const std::vector<NumberField::Radical>& basis,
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

}  // namespace

NumberField::NumberField(Qqbar theta) : generator(std::move(theta)) {
  fmpq_poly_set_fmpz_poly(modulus, QQBAR_POLY(generator));
  fmpq_poly_make_monic(modulus, modulus);
}

Field join(const Field& first, const Field& second) {
  if (!first || !second || first == second) return first ? first : second;
  thread_local PairMemo<Field> memo;
  return memo.get(first, second, [&] {
    const auto rank = [](const Field& field) { return std::pair(field->degree(), !field->radicals.empty()); };
    return rank(first) >= rank(second) ? compute_join(first, second) : compute_join(second, first);
  });
}

FmpqPoly embed(const fmpq_poly_struct* element, const Field& from, const Field& to) {
  if (from == to) {
    FmpqPoly copy;
    fmpq_poly_set(copy, element);
    return copy;
  }
  thread_local PairMemo<std::shared_ptr<const FmpqPoly>> memo;
  const auto image = memo.get(
      from, to, [&] { return std::make_shared<const FmpqPoly>(express(from->generator, to->generator)); });
  return substitute(element, *image, *to);
}

Algebraic FieldElement::make(Field field, FmpqPoly value) {
  Algebraic result;
  if (fmpq_poly_degree(value) > 0) {
    result.element_ = std::make_shared<const FieldElement>(FieldElement{std::move(field), std::move(value)});
  } else {
    fmpq_poly_get_coeff_fmpq(raw(result.rational_), value, 0);
  }
  return result;
}

FmpqPoly coordinates(const Algebraic& x, const Field& field) {
  if (const auto* element = FieldElement::of(x)) return embed(element->value, element->field, field);
  FmpqPoly result;
  fmpq_poly_set_fmpq(result, raw(x.rational()));
  return result;
}

Field common_field(const std::vector<Algebraic>& numbers) {
  Field field;
  for (const Algebraic& x : numbers) {
    if (const auto* element = FieldElement::of(x)) field = join(field, element->field);
  }
  return field;
}

Qqbar to_qqbar(const Algebraic& x) {
  Qqbar result;
  if (const auto* element = FieldElement::of(x)) {
    qqbar_evaluate_fmpq_poly(result, element->value, element->field->generator);
  } else {
    qqbar_set_fmpq(result, raw(x.rational()));
  }
  return result;
}

Algebraic from_qqbar(Qqbar x) {
  if (qqbar_is_rational(x)) {
    Rational value;
    qqbar_get_fmpq(raw(value), x);
    return value;
  }
  FmpqPoly theta;
  fmpq_poly_set_coeff_si(theta, 1, 1);
  return FieldElement::make(std::make_shared<const NumberField>(std::move(x)), std::move(theta));
}

std::optional<std::string> radical_form(const FieldElement& x) {
  const NumberField& field = *x.field;
  // Each radical outside the span so far doubles the basis.
  std::vector<NumberField::Radical> basis(1);
  fmpq_poly_one(basis[0].value);
  for (const auto& radical : field.radicals) {
    for (std::size_t i = 0, count = basis.size(); i < count; ++i) {
      NumberField::Radical product{i == 0 ? radical.text : basis[i].text + "*" + radical.text, {}};
      fmpq_poly_mul(product.value, basis[i].value, radical.value);
      fmpq_poly_rem(product.value, product.value, field.modulus);
      if (!combination(basis, product.value, field.degree())) basis.push_back(std::move(product));
    }
  }
  const auto coefficients = combination(basis, x.value, field.degree());
  if (!coefficients) return std::nullopt;
  std::string text;
  for (std::size_t i = 0; i < basis.size(); ++i)
    append_term(text, to_string((*coefficients)[i]), basis[i].text);
  return text;
}

}  // namespace canal::detail
