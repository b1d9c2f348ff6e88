#pragma once
// Derivatives of surfaces in homogeneous form.

#include <canal/surfaces/laguerre/pn_surface.hpp>

namespace canal::detail::laguerre {

inline OrientedPlane<MultiPolynomial> partial(const OrientedPlane<MultiPolynomial>& e, int variable) {
  return e.map([&](const MultiPolynomial& p) { return derivative(p, variable); });
}

inline bool is_zero(const OrientedPlane<MultiPolynomial>& e) {
  return e == OrientedPlane<MultiPolynomial>{0, {}, 0};
}

/// The partial derivative of x, times the square of its weight.
inline Vec3<MultiPolynomial> direction(const HomogeneousSurface& x, int variable) {
  return x.weight * derivative(x.point, variable) - derivative(x.weight, variable) * x.point;
}

/// Does x trace only a curve or a point?
inline bool is_collapsed(const HomogeneousSurface& x) {
  return cross(direction(x, 0), direction(x, 1)) == Vec3<MultiPolynomial>{};
}

/// Does x_u x x_v point along the normal at one of a grid of exact samples, and against it at another of the
/// same box? That proves a singular curve between them. Requires a sheet with a normal and without poles.
bool is_seen_to_fold(const Sheet& sheet, const Budget& budget);

}  // namespace canal::detail::laguerre
