#pragma once

#include <canal/algebra/surd.hpp>
#include <canal/surfaces/certify/spheres.hpp>

namespace canal {

/// An implicit equation in x, y and z, which are the variables 0, 1 and 2.
struct ImplicitEquation {
  /// Irreducible and primitive.
  MultiPolynomial polynomial;
  /// The other factors of the discriminant, such as a sphere at which the family stands still.
  std::vector<MultiFactor> extraneous;
};

/// The equation of the envelope of the spheres about the spine, for all t, by eliminating t. The radius is a
/// function of variable 0, and `distance` is added to it. If it is not rational, the offsets on both sides
/// share one equation.
///
///     implicitize(parse_curve("0, t, t^2"), Surd::parse("t^2/2 + 1/4", {"t"})).polynomial
///
/// Throws InputError if the envelope is not a real surface for any t.
ImplicitEquation implicitize(const Curve& spine, const Surd& radius, const Algebraic& distance = 0,
                             const Budget& budget = {});
/// One equation for the offsets at every distance d, which is variable 3. At finitely many d it may gain
/// extraneous factors.
ImplicitEquation implicitize_offsets(const Curve& spine, const Surd& radius, const Budget& budget = {});

}  // namespace canal
