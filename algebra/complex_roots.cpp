#include <canal/algebra/detail/upper_roots.hpp>
#include <canal/core/error.hpp>

#include <algorithm>

namespace canal {

using detail::raw;
using detail::isolation::UpperRoots;

namespace {

bool are_disjoint(const std::vector<ComplexRoot>& roots, const Budget& budget) {
  for (std::size_t i = 0; i < roots.size(); ++i) {
    budget.check();
    for (std::size_t j = 0; j < i; ++j) {
      const ComplexBall &z = roots[i].value, &w = roots[j].value;
      if (overlaps(z.re, w.re) && overlaps(z.im, w.im)) return false;
    }
  }
  return true;
}

/// Sorts by midpoints and adds the lower roots.
std::vector<ComplexRoot> in_order(std::vector<ComplexRoot> roots) {
  std::ranges::sort(roots, [](const ComplexRoot& z, const ComplexRoot& w) {
    if (is_nonzero(z.value.im) != is_nonzero(w.value.im)) return is_nonzero(w.value.im);
    return arf_cmp(arb_midref(raw(z.value.re)), arb_midref(raw(w.value.re))) < 0;
  });
  std::vector<ComplexRoot> result;
  for (const ComplexRoot& root : roots) {
    result.push_back(root);
    if (is_nonzero(root.value.im)) result.push_back({conj(root.value), root.multiplicity});
  }
  return result;
}

}  // namespace

std::vector<ComplexRoot> complex_roots(const Polynomial& p, long precision, const Budget& budget) {
  if (p.degree() < 0) throw InputError("every number is a root of the zero polynomial");
  const std::vector<Factor> factors = squarefree_factors(p);
  std::vector<UpperRoots> solvers;
  solvers.reserve(factors.size());
  for (const Factor& factor : factors) solvers.emplace_back(factor.polynomial, budget);

  const long enough = std::max(precision, 32L) + 32;
  for (long accuracy = enough; accuracy <= 2 * enough + budget.precision; accuracy *= 2) {
    std::vector<ComplexRoot> roots;
    for (std::size_t i = 0; i < factors.size(); ++i) {
      for (RealRoot& root : solvers[i].reals()) {
        root.refine_bits(accuracy, budget);
        roots.push_back({Ball(root.interval(), accuracy), factors[i].multiplicity});
      }
      for (ComplexBall& box : solvers[i].enclose(accuracy))
        roots.push_back({std::move(box), factors[i].multiplicity});
    }
    if (are_disjoint(roots, budget)) return in_order(std::move(roots));
  }
  throw BudgetError("the complex roots could not be separated within the precision limit");
}

}  // namespace canal
