#pragma once

#include <canal/core/number_field.hpp>
#include <canal/surfaces/canal/parametrize.hpp>

namespace canal {

/// p[0] + p[1]*u + p[2]*u^2, where each p[k] is a polynomial in s.
using CircleForm = std::array<Polynomial, 3>;

/// A part of a canal surface with explicit coefficients: whole circles, over part of a span.
///
/// As u runs through the reals to infinity, it goes once round a circle. u = 0, 1, infinity and -1 are the
/// parameters 0, 1/4, 1/2 and 3/4 of the nets.
struct ExactPiece {
  std::size_t span = 0;
  /// The spine's parameter t as an increasing function of s. It is s itself unless the envelope is real only
  /// on a part of the line.
  RationalFunction parameter = RationalFunction::variable();
  /// Patch `first_patch + k` is the part from s = breaks[k] to s = breaks[k + 1].
  std::size_t first_patch = 0;
  std::vector<Rational> breaks{};

  NumberField field{};
  /// The unit normal is normal / weight. The weight is positive on the piece.
  Vec3<CircleForm> normal{};
  CircleForm weight{};
  /// The surface is point / (denominator * weight).
  Vec3<CircleForm> point{};
  Polynomial denominator = 1;
};

/// A canal surface as formulas, and the same parametrization as nets, with Evidence::identity.
struct ExactSurface {
  CanalSurface surface;
  std::vector<ExactPiece> pieces;
};

/// A generic cubic spine needs a field of degree 6 or 12, and a quartic one of degree 20.
inline constexpr long default_surface_field_degree = 48;

/// As parametrize(), with explicit coefficients in a field that is as small as the tube allows, and after
/// expanding the identities of each piece. The parametrization is not the one that parametrize() gives,
/// but for Method::contour.
/// Throws a BudgetError that names the degree of a field if that may pass `max_degree`, or if time runs out.
ExactSurface parametrize_exact(const Tube& tube, const ParametrizeOptions& options = {},
                               long max_degree = default_surface_field_degree);

/// The formulas of a surface from parametrize_exact(), or of an offset of one. Empty for any other surface.
std::optional<ExactSurface> exact_form(const CanalSurface& surface);

/// Expands x = m + r*q, dot(q, q) = 1 and dot(q, m') + r' = 0 for the piece's point x and normal q. They put x
/// on the sphere and on the characteristic plane.
bool is_identity(const ExactPiece& piece, const Tube& tube);

}  // namespace canal
