#pragma once
// PN surfaces whose parameter lines are lines of curvature [Peternell & Pottmann 1998, section 4].

#include <canal/core/verdict.hpp>
#include <canal/surfaces/laguerre/pn_surface.hpp>

namespace canal {

/// Each family is a surface of the isotropic model, made of a first curve, in u, and a second, in v.
enum class PrincipalFamily {
  /// Type 1, (28). From (w, f) and (r, g): (2 r w/(w^2 + 1), r (w^2 - 1)/(w^2 + 1), g + r f).
  profile,
  /// Type 2, (30). From (a, c) and (b, d): (a, b, c + d).
  translational,
  /// (32) and (33). From p = (e, f, h), where (e, f) has the rational arc length s, and (d, g):
  /// p + (d - s) p'/s' + (0, 0, g). The arc length is that of ArcLengthCurve::from_points().
  involute,
};

/// The surface of a family, with is_principal() proved. Throws InputError if the curves give no surface.
PnSurface principal_surface(PrincipalFamily family, const Curve& first, const Curve& second,
                            const Budget& budget = {});

/// Are the parameter lines lines of curvature, on the surface and on all its offsets? A proof is an expanded
/// identity. A witness is a polynomial that vanishes wherever the lines have the principal directions.
Verdict<MultiPolynomial> is_principal(const PnSurface& surface, const Budget& budget = {});

}  // namespace canal
