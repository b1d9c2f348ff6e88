// The claim "dual": the oriented tangent planes of each sheet of a patchwork. See docs/laguerre.md.

#include <canal/checker/detail/kinds.hpp>
#include <canal/checker/detail/sheets.hpp>

#include <algorithm>

namespace canal::checker::detail {

Finding check_dual(const Document& document, const Options&) {
  const Sheets file(document);
  const auto& forms = document.root.at("dual").elements(file.sheets.size());
  for (std::size_t i = 0; i < forms.size(); ++i) {
    const auto &x = file.sheets[i].point, &n = file.sheets[i].normal;
    if (!x || !n) throw MalformedError("a sheet with a dual form needs the keys 'point' and 'normal'");
    const auto part = [&](int k) { return read_bivariate(file.field, forms[i].elements(5)[k]); };
    const BivariateVector normal{part(1), part(2), part(3)};
    const Bivariate length = part(4);
    if (!is_nonzero(file.field, length) ||
        !std::ranges::all_of(n->weight * normal - length * n->point, &Bivariate::is_zero)) {
      return refuted("the dual form does not have the unit normal of sheet " + std::to_string(i));
    }
    if (!(part(0) * x->weight + dot(normal, x->point)).is_zero()) {
      return refuted("the planes of the dual form miss the points of sheet " + std::to_string(i));
    }
  }
  return {};
}

}  // namespace canal::checker::detail
