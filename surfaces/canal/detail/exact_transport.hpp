#pragma once
// The transport of circles with explicit coefficients. docs/exact.md derives it.

#include <canal/algebra/detail/half_factor.hpp>
#include <canal/surfaces/canal/detail/spinor.hpp>
#include <canal/surfaces/curves/detail/hodograph.hpp>

namespace canal::detail {

/// A matrix W for which the spinors a W[0] + b W[1], with real a and b, run round each circle of normals.
/// Its field holds `base`, which must hold the hodograph. Requires a discriminant that is nowhere negative.
Matrix<Complex<Polynomial>> exact_transport(const Hodograph& v, const Field& base, const FieldBudget& limit);

}  // namespace canal::detail
