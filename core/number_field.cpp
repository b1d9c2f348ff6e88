#include <canal/core/number_field.hpp>

#include <canal/core/detail/number_field.hpp>
#include <canal/core/detail/radicals.hpp>
#include <canal/core/error.hpp>

namespace canal {

using detail::FieldElement;
using detail::raw;

NumberField::NumberField(const std::vector<Algebraic>& numbers) : data_(detail::common_field(numbers)) {}

long NumberField::degree() const { return data_ ? data_->degree() : 1; }

Algebraic NumberField::generator() const { return data_ ? detail::generator(data_) : Algebraic(0); }

std::vector<Rational> NumberField::coordinates(const Algebraic& x) const {
  if (!data_) return {x.rational()};
  // A number may have been computed in a larger field than it needs.
  const auto* element = FieldElement::of(x);
  const bool direct = !element || detail::holds(data_, element->field);
  const auto value = detail::coordinates(direct ? x : detail::from_qqbar(detail::to_qqbar(x)), data_);
  std::vector<Rational> result(degree());
  for (long i = 0; i < degree(); ++i) fmpq_poly_get_coeff_fmpq(raw(result[i]), value, i);
  return result;
}

Algebraic NumberField::element(const std::vector<Rational>& coordinates) const {
  if (!data_) return coordinates.empty() ? Rational(0) : coordinates[0];
  auto value = detail::to_fmpq_poly(coordinates);
  fmpq_poly_rem(value, value, data_->modulus);
  return FieldElement::make(data_, std::move(value));
}

bool NumberField::has_radicals() const { return !data_ || radical_form(*FieldElement::of(generator())); }

std::optional<NumberField> NumberField::in_radicals() const {
  if (has_radicals()) return *this;
  NumberField tower;
  tower.data_ = detail::radical_tower(data_);
  return tower.data_ ? std::optional(tower) : std::nullopt;
}

}  // namespace canal
