#include <canal/surfaces/contour/contour.hpp>

#include <canal/algebra/sign.hpp>
#include <canal/core/error.hpp>
#include <canal/surfaces/contour/detail/span_normals.hpp>

namespace canal {

Verdict<Rational> Contour::is_real(const Interval& range, const Budget& budget) const {
  return is_nonnegative(radicand, range, budget);
}

std::array<Curve, 2> Contour::branches() const {
  if (!is_rational())
    throw InputError("the contour is not rational: it needs sqrt(" + to_string(radicand) + ")");
  const Curve side = RationalFunction(sqrt(radicand[0])) * spread;
  return {middle + side, middle - side};
}

Contour contour_of(const SphereFamily& spheres, const Point& v) {
  if (v == Point{}) throw InputError("the zero vector is no direction");
  // With r r' = R'/2 for the slope, the terms give c - m, but for a factor R in the discriminant.
  const RationalFunction& square = spheres.radius_squared;
  const detail::contour::ContourTerms<RationalFunction> terms(derivative(spheres.spine), derivative(square) / 2,
                                                              {v.x, v.y, v.z});
  if (terms.weight == 0) throw InputError("there is no contour: the spine runs along the direction");
  const RationalFunction discriminant = terms.discriminant + (square - 1) * terms.weight;

  Polynomial radicand = discriminant.numerator().leading();
  RationalFunction root = radicand == 0 ? 0 : 1;
  for (const auto& [factor, multiplicity] : squarefree_factors(discriminant.numerator())) {
    root *= pow(factor, multiplicity / 2);
    radicand *= pow(factor, multiplicity % 2);
  }
  for (const auto& [factor, multiplicity] : squarefree_factors(discriminant.denominator())) {
    root /= pow(factor, (multiplicity + 1) / 2);
    radicand *= pow(factor, multiplicity % 2);
  }
  return {spheres.spine + terms.middle / terms.weight, root / terms.weight * terms.spread, radicand};
}

Contour contour_of(const Tube& tube, const Point& v, std::size_t span) {
  const auto [spine, radius] = detail::contour::span_formulas(tube, span);
  return contour_of(SphereFamily::with_radius(spine, radius), v);
}

}  // namespace canal
