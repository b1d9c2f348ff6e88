#include <canal/core/detail/number_field.hpp>

#include <canal/core/detail/conjugates.hpp>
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

/// The image of the generator of `small`, if `large` was built from that field or has the same generator.
std::optional<FmpqPoly> known_image(const Field& large, const Field& small) {
  const auto is_small = [&](const Field& field) {
    return field == small || qqbar_equal(field->generator, small->generator);
  };
  if (is_small(large)) return to_fmpq_poly({0, 1});
  for (const auto& [field, image] : large->subfields) {
    if (is_small(field)) return embed(image, large, large);
  }
  return std::nullopt;
}

/// The two generators, each times its generator_scale(), in the field that they generate.
ExplicitPoint compositum(const Field& first, const Field& second, const Budget& budget) {
  const auto enclose = [&](long precision) {
    const Ball first_scale(generator_scale(first), precision), second_scale(generator_scale(second), precision);
    const auto betas = conjugates(second, precision);
    PointSet set;
    for (const ComplexBall& alpha : conjugates(first, precision)) {
      for (const ComplexBall& beta : betas) set.points.push_back({first_scale * alpha, second_scale * beta});
    }
    return set;
  };
  return make_explicit(enclose, budget);
}

/// The image of the generator of `small`; null unless `large` holds it.
std::shared_ptr<const FmpqPoly> image_in(const Field& large, const Field& small) {
  thread_local PairMemo<std::shared_ptr<const FmpqPoly>> memo;
  return memo.get(large, small, [&]() -> std::shared_ptr<const FmpqPoly> {
    if (auto image = known_image(large, small)) return std::make_shared<const FmpqPoly>(std::move(*image));
    if (large->degree() % small->degree() != 0) return nullptr;
    const ExplicitPoint point = compositum(large, small, {});
    if (point.degree() != large->degree()) return nullptr;
    // The new generator is a rational multiple of the old one.
    const Algebraic unit = 1 / point.denominator();
    const auto value = [&](std::size_t j, const Field& field) {
      return point.numerator(j) * unit / Rational(generator_scale(field));
    };
    const Rational ratio = (generator(point.field) / value(0, large)).rational();
    FmpqPoly image = coordinates(value(1, small), point.field);
    fmpq_poly_rescale(image, image, raw(ratio));
    return std::make_shared<const FmpqPoly>(std::move(image));
  });
}

Field compute_join(Field large, Field small, long most, const Budget& budget) {
  const auto rank = [](const Field& field) { return std::pair(field->degree(), !field->radicals.empty()); };
  if (rank(large) < rank(small)) std::swap(large, small);
  if (known_image(large, small)) return large;
  const auto require_degree = [&](long degree) {
    if (degree <= std::max(most, large->degree())) return;
    throw InputError("the irrational numbers need a field of degree above the limit of " +
                     std::to_string(most));
  };
  require_degree(std::lcm(large->degree(), small->degree()));
  ExplicitPoint point = compositum(large, small, budget);
  require_degree(point.degree());
  if (point.degree() == large->degree()) return large;
  point.add_subfield(large, 0);
  point.add_subfield(small, 1);
  return point.field;
}

}  // namespace

FmpqPoly to_fmpq_poly(const std::vector<Rational>& coefficients) {
  FmpqPoly result;
  for (std::size_t i = 0; i < coefficients.size(); ++i)
    fmpq_poly_set_coeff_fmpq(result, i, raw(coefficients[i]));
  return result;
}

FmpqPoly substitute(const fmpq_poly_struct* element, const fmpq_poly_struct* image, const FieldData& field) {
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

FieldData::FieldData(Qqbar theta) : generator(std::move(theta)) {
  fmpq_poly_set_fmpz_poly(modulus, QQBAR_POLY(generator));
  fmpq_poly_make_monic(modulus, modulus);
}

void FieldData::add_subfield(const Field& field, FmpqPoly image) {
  for (const auto& radical : field->radicals) {
    radicals.push_back({radical.text, substitute(radical.value, image, *this)});
  }
  for (const auto& inner : field->subfields) {
    subfields.push_back({inner.field, substitute(inner.image, image, *this)});
  }
  subfields.push_back({field, std::move(image)});
}

Algebraic generator(const Field& field) { return FieldElement::make(field, to_fmpq_poly({0, 1})); }

Algebraic different(const Field& field) {
  FmpqPoly slope;
  fmpq_poly_derivative(slope, field->modulus);
  return FieldElement::make(field, std::move(slope));
}

Field join(const Field& first, const Field& second) {
  if (!first || !second || first == second) return first ? first : second;
  thread_local PairMemo<Field> memo;
  return memo.get(first, second, [&] { return compute_join(first, second, limits::field_degree, {}); });
}

Field join(const Field& first, const Field& second, const Budget& budget) {
  if (!first || !second) return first ? first : second;
  return compute_join(first, second, first->degree() * second->degree(), budget);
}

bool holds(const Field& large, const Field& small) {
  return !small || large == small || (large && image_in(large, small));
}

FmpqPoly embed(const fmpq_poly_struct* element, const Field& from, const Field& to) {
  if (from == to) {
    FmpqPoly copy;
    fmpq_poly_set(copy, element);
    return copy;
  }
  const auto image = image_in(to, from);
  if (!image) throw InputError("the number does not lie in this number field");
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
  if (const auto* element = FieldElement::of(x); element && fmpq_poly_is_gen(element->value)) {
    qqbar_set(result, element->field->generator);
  } else if (element) {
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
  return generator(std::make_shared<const FieldData>(std::move(x)));
}

}  // namespace canal::detail
