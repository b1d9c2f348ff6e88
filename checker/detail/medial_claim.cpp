// The claim `medial`: the sheets are the whole envelope of a family of spheres. See docs/curves.md.

#include <canal/checker/detail/kinds.hpp>
#include <canal/checker/detail/sheets.hpp>

#include <algorithm>

namespace canal::checker::detail {

Finding check_medial(const Document& document, const Options& /*options*/) {
  const Sheets all(document);
  const Node& claim = document.root.at("medial");
  claim.allow_only({"centre", "radius_squared"});
  const auto part = [&](const char* key, std::size_t count, std::size_t i) {
    return read_bivariate(all.field, claim.at(key).elements(count)[i]);
  };
  const auto has_nonzero = [&](const BivariateVector& x) {
    return std::ranges::any_of(x, [&](const Bivariate& p) { return is_nonzero(all.field, p); });
  };
  // y = centre / c and R = p / q; the derivatives of y are over c^2.
  const BivariateVector centre{part("centre", 4, 0), part("centre", 4, 1), part("centre", 4, 2)};
  const Bivariate c = part("centre", 4, 3), p = part("radius_squared", 2, 0), q = part("radius_squared", 2, 1);
  const auto tangent = [&](Axis axis) { return c * derivative(centre, axis) - derivative(c, axis) * centre; };
  const BivariateVector normal = cross(tangent(along), tangent(around));
  if (!is_nonzero(all.field, c * q) || !has_nonzero(normal))
    return refuted("the centres do not fill a surface, or a denominator is zero");
  if (all.sheets.size() > 2) return refuted("an envelope has two sheets at most");

  for (const SheetEntry& sheet : all.sheets) {
    if (!sheet.point) throw MalformedError("each sheet needs its 'point'");
    const Bivariate& w = sheet.point->weight;
    const BivariateVector spoke = c * sheet.point->point - w * centre;  // x - y, over c w
    if (!(q * dot(spoke, spoke) - p * c * c * w * w).is_zero()) return refuted("a sheet is not on its spheres");
    for (const Axis axis : {along, around}) {
      const Bivariate growth = derivative(p, axis) * q - p * derivative(q, axis);
      if (!(2 * q * q * dot(spoke, tangent(axis)) + growth * c * c * c * w).is_zero())
        return refuted("a sheet does not touch its spheres");
    }
    // The other sheet is the mirror image in the tangent plane of the centres.
    if (all.sheets.size() == 1 && !dot(spoke, normal).is_zero()) return refuted("the second sheet is missing");
  }
  const SheetFormula &first = *all.sheets.front().point, &last = *all.sheets.back().point;
  if (all.sheets.size() == 2 && !has_nonzero(last.weight * first.point - first.weight * last.point))
    return refuted("the two sheets are the same");
  return {};
}

}  // namespace canal::checker::detail
