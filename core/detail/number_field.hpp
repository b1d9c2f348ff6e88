#pragma once

#include <canal/core/algebraic.hpp>
#include <canal/core/budget.hpp>
#include <canal/core/detail/flint.hpp>

#include <optional>

namespace canal::detail {

struct FieldData;
using Field = std::shared_ptr<const FieldData>;

/// Q(theta) for a real algebraic number theta. An element is a polynomial in theta, reduced by the modulus.
struct FieldData {
  /// A square root that the field was built from.
  struct Radical {
    std::string text;
    FmpqPoly value;
  };

  struct Subfield {
    Field field;
    FmpqPoly image;  ///< of its generator
  };

  explicit FieldData(Qqbar theta);
  /// Takes over the radicals and the subfields of `field` too.
  void add_subfield(const Field& field, FmpqPoly image);
  long degree() const { return qqbar_degree(generator); }

  Qqbar generator;
  FmpqPoly modulus;
  std::vector<Radical> radicals;
  std::vector<Subfield> subfields;  ///< those that it was built from
};

/// theta.
Algebraic generator(const Field& field);
/// modulus'(theta). An algebraic integer times this has short coordinates.
Algebraic different(const Field& field);

/// A field that holds both: one of the two if it can. Recent answers are remembered.
Field join(const Field& first, const Field& second);
/// The same without limits::field_degree. The cost grows with the product of the degrees.
Field join(const Field& first, const Field& second, const Budget& budget);
bool holds(const Field& large, const Field& small);

/// The image of an element of `from` in `to`. Throws InputError unless `to` holds `from`.
FmpqPoly embed(const fmpq_poly_struct* element, const Field& from, const Field& to);

/// The irrational part of an Algebraic, and the way in and out of one.
struct FieldElement {
  Field field;
  FmpqPoly value;

  /// Null if x is rational.
  static const FieldElement* of(const Algebraic& x) { return x.element_.get(); }
  static Algebraic make(Field field, FmpqPoly value);
};

/// x as an element of `field`, which must hold it.
FmpqPoly coordinates(const Algebraic& x, const Field& field);

/// A field that holds all the numbers; null if they are rational.
Field common_field(const std::vector<Algebraic>& numbers);

Qqbar to_qqbar(const Algebraic& x);
/// Requires that x is real.
Algebraic from_qqbar(Qqbar x);

/// x as a rational combination of products of its field's radicals, if it is one.
std::optional<std::string> radical_form(const FieldElement& x);

/// Constant term first.
FmpqPoly to_fmpq_poly(const std::vector<Rational>& coefficients);
/// element(image), reduced by the field's modulus.
FmpqPoly substitute(const fmpq_poly_struct* element, const fmpq_poly_struct* image, const FieldData& field);

}  // namespace canal::detail
