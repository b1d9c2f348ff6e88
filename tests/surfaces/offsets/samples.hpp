#pragma once
// Points of rounded nets, for checks that use nothing else of the library's construction.

#include "support/test.hpp"

#include <canal/surfaces/offsets/offset_family.hpp>

namespace canal::test {

/// Corners, edges and inner points of every net.
inline std::vector<Vec3<double>> net_samples(const OffsetSurface& surface) {
  std::vector<Vec3<double>> points;
  for (const SheetPatch& patch : surface.patchwork.patches()) {
    for (const double s : {0.0, 0.37, 1.0}) {
      for (const double u : {0.0, 0.61, 1.0}) points.push_back(patch.net(s, u));
    }
  }
  return points;
}

/// Of a fine mesh on f(s, u), over the unit square.
template <class F>
double mesh_area(const F& f, int steps = 16) {
  double sum = 0;
  const auto at = [&](int i, int j) {
    return f(static_cast<double>(i) / steps, static_cast<double>(j) / steps);
  };
  for (int i = 0; i < steps; ++i) {
    for (int j = 0; j < steps; ++j)
      sum += length(cross(at(i + 1, j + 1) - at(i, j), at(i, j + 1) - at(i + 1, j))) / 2;
  }
  return sum;
}

inline double net_area(const OffsetSurface& surface) {
  double sum = 0;
  for (const SheetPatch& patch : surface.patchwork.patches()) sum += mesh_area(patch.net);
  return sum;
}

/// The equation at the points of a formula, which is zero if they satisfy it.
inline MultiPolynomial residual(const MultiPolynomial& equation, const HomogeneousSurface& x) {
  MultiPolynomial sum;
  for (const MultiPolynomial::Term& term : equation.terms()) {
    const auto& n = term.exponents;
    sum += term.coefficient * pow(x.point.x, n[0]) * pow(x.point.y, n[1]) * pow(x.point.z, n[2]) *
           pow(x.weight, equation.degree() - n[0] - n[1] - n[2]);
  }
  return sum;
}

}  // namespace canal::test
