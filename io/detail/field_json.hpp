#pragma once
// Number fields, and polynomials over them, in JSON. See docs/exact.md.

#include <canal/algebra/polynomial.hpp>
#include <canal/core/number_field.hpp>
#include <canal/io/detail/json_writer.hpp>

namespace canal::detail {

/// Writes the member "field" inside an open object, unless the field is Q.
void write_field(JsonWriter& json, const NumberField& field);

/// A list of the coordinates of x, without the zeros at its end.
void write_element(JsonWriter& json, const NumberField& field, const Algebraic& x);

/// A list of such lists, constant term first.
void write_polynomial(JsonWriter& json, const NumberField& field, const Polynomial& p);

}  // namespace canal::detail
