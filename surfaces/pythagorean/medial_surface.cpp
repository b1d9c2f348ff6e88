#include <canal/surfaces/pythagorean/medial_surface.hpp>

#include <canal/surfaces/certify/detail/symbolic.hpp>
#include <canal/surfaces/certify/pythagorean.hpp>

namespace canal {
namespace {

RationalSurface area_normal(const RationalSurface& x) { return cross(derivative(x, 0), derivative(x, 1)); }

/// Throws an InputError that starts with `failure` if it was refuted.
MultiRationalFunction proved_root(const SquareVerdict& verdict, const std::string& failure) {
  if (verdict.undecided()) throw BudgetError(verdict.reason());
  if (verdict.proved()) return verdict.proof().root;
  throw InputError(failure + " needs sqrt(" + to_string(verdict.witness().factor, {"u", "v"}) + ")");
}

}  // namespace

MedialSurface mos_surface(const RationalSurface& x, const MultiRationalFunction& radius, const Budget& budget) {
  const MultiRationalFunction area = proved_root(is_pn(x, budget), "the surface is not PN: its unit normal");
  return {x + radius / area * area_normal(x), radius * radius};
}

MedialSurface re_surface(const RationalSurface& x, const MultiRationalFunction& f) {
  const RationalSurface normal = area_normal(x), spoke = f * normal;
  if (normal == RationalSurface{}) throw InputError("the surface is only a curve");
  return {x + spoke, dot(spoke, spoke)};
}

std::array<RationalSurface, 2> envelope_sheets(const MedialSurface& medial, const Budget& budget) {
  const auto& [y, square] = medial;
  for (const MultiRationalFunction& f : {y.x, y.y, y.z, square}) detail::require_bivariate(f);
  const RationalSurface normal = area_normal(y);
  if (normal == RationalSurface{})
    throw InputError("the centres lie on a curve, so the envelope is a canal surface");
  if (square == 0) throw InputError("the radius is zero everywhere");

  // The gradient of R/2 along the medial surface is slope x normal / |normal|^2.
  const RationalSurface slope =
      derivative(square, 0) / 2 * derivative(y, 1) - derivative(square, 1) / 2 * derivative(y, 0);
  const MultiRationalFunction area_squared = dot(normal, normal);
  const MultiRationalFunction sigma = proved_root(is_square(square * area_squared - dot(slope, slope), budget),
                                                  "the envelope is not rational: it");
  const RationalSurface middle = y - cross(slope, normal) / area_squared, side = sigma / area_squared * normal;
  return {middle + side, middle - side};
}

Patchwork envelope_patchwork(const MedialSurface& medial, const ParameterBox& box, const Budget& budget) {
  const std::array<RationalSurface, 2> both = envelope_sheets(medial, budget);
  const std::optional<MultiRationalFunction> radius = square_root(medial.radius_squared);
  std::vector<Sheet> sheets(both[0] == both[1] ? 1 : 2);
  for (std::size_t i = 0; i < sheets.size(); ++i) {
    budget.check();
    if (area_normal(both[i]) == RationalSurface{})
      throw InputError("a sheet of the envelope is only a curve or a point");
    sheets[i] = {HomogeneousSurface::of(both[i]), {box}};
    if (radius) sheets[i].normal = HomogeneousSurface::of((both[i] - medial.centre) / *radius);
  }
  return Patchwork(std::move(sheets), "envelope", budget);
}

}  // namespace canal
