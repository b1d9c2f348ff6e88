#pragma once

#include <canal/core/number_field.hpp>
#include <canal/io/detail/json_writer.hpp>
#include <canal/surfaces/patchwork/patchwork.hpp>

namespace canal::detail {

/// The field of a patchwork's result file, in which a further claim may write its numbers too.
NumberField field_of(const Patchwork& surface);

/// A list with a list for each power of u, which holds the coefficient of each power of v.
void write_bivariate(JsonWriter& json, const NumberField& field, const MultiPolynomial& p);

}  // namespace canal::detail
