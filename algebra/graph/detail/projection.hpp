#pragma once
// Plane curves that a curve maps to. All have the sweep coordinate u as their variable 0.

#include <canal/algebra/graph/detail/fibre.hpp>

namespace canal::detail::graphs {

/// Thrown if something that holds for almost every frame could not be proved for this one.
struct UnluckyFrame {};

/// One squarefree equation in the plane, or two coprime ones in space.
using Equations = std::vector<MultiPolynomial>;

/// p or monic(p), whichever has the shorter coefficients once its fractions are cleared.
MultiPolynomial shortest_multiple(const MultiPolynomial& p);

/// The linear polynomial with these coefficients.
MultiPolynomial linear_form(const Vec3<Rational>& coefficients);

/// A polynomial in (u, l) that vanishes on the image of the curve, for a polynomial l of degree 1. Its leading
/// coefficient in l is constant, and its other zeros are whole lines l = constant.
MultiPolynomial project(const Equations& curve, const Frame& frame, const MultiPolynomial& l,
                        const Budget& budget);

/// The squarefree polynomial of exactly the curve's image in (u, v) for side 0, or in (u, w) for side 1.
MultiPolynomial shadow(const Equations& curve, const Frame& frame, std::size_t side, const Budget& budget);

/// The image in (u, x), (u, y) or (u, z). Its horizontal tangents are the curve's critical points.
struct Profile {
  Profile(const Equations& curve, const Frame& frame, int axis, const Budget& budget);

  MultiPolynomial levels;   ///< the horizontal lines, which hold the components with a constant coordinate
  MultiPolynomial sloping;  ///< the rest, squarefree
  Family values, slopes;    ///< that polynomial, and its derivative by u
  CommonRoots tangents;     ///< of the two

 private:
  Profile(const std::array<MultiPolynomial, 2>& parts, const Budget& budget);
};

}  // namespace canal::detail::graphs
