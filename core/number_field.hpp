#pragma once

#include <canal/core/algebraic.hpp>

#include <optional>

namespace canal {

namespace detail {
struct FieldData;
}

/// Q(theta) for a real algebraic number theta: a number field with a chosen embedding.
///
/// Its elements are Algebraic numbers, and so serve as coefficients of a Polynomial or a RationalFunction.
/// Within one field they add and multiply as polynomials in theta, at any degree. The complex field Q(theta, i)
/// has the elements Complex<Algebraic>, and Complex<Polynomial> and Complex<RationalFunction> over them.
class NumberField {
 public:
  /// Q, with the generator 0.
  NumberField() = default;
  /// A field that holds the numbers: the one they were computed in, which need not be the least.
  explicit NumberField(const std::vector<Algebraic>& numbers);

  long degree() const;
  /// theta. Its minimal_polynomial() and isolating_interval() define the field.
  Algebraic generator() const;
  /// x as a polynomial in theta, with degree() coefficients, constant term first.
  /// Throws InputError if the field does not hold x.
  std::vector<Rational> coordinates(const Algebraic& x) const;
  /// The value of such a polynomial, of any degree, at theta.
  Algebraic element(const std::vector<Rational>& coordinates) const;
  /// Does to_string() write every element in square roots?
  bool has_radicals() const;
  /// The same field with has_radicals(), if it is a tower of square roots of degree at most 16.
  std::optional<NumberField> in_radicals() const;

 private:
  std::shared_ptr<const detail::FieldData> data_;
};

}  // namespace canal
