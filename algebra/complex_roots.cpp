#include <canal/algebra/detail/flint_polynomial.hpp>
#include <canal/algebra/roots.hpp>
#include <canal/core/error.hpp>

#include <algorithm>

namespace canal {

using detail::raw;

namespace {

/// Arb's iteration on one squarefree factor. It keeps its approximations from one precision to the next.
class UpperRoots {
 public:
  UpperRoots(Factor factor, const Budget& budget)
      : factor_(std::move(factor)), reals_(real_roots(factor_.polynomial, budget)) {
    acb_poly_fit_length(roots_, degree());
  }

  /// Appends the real roots and the upper ones, or returns false if `working` bits do not isolate them.
  bool find(long precision, long working, std::vector<ComplexRoot>& found, const Budget& budget) {
    for (const RealRoot& root : reals_) found.push_back({to_ball(root, working), factor_.multiplicity});
    long missing = (degree() - std::ssize(reals_)) / 2;
    if (missing == 0) return true;
    if (!iterate(working, budget)) return false;
    for (long i = 0; i < degree(); ++i) {
      const acb_struct* root = roots_->coeffs + i;
      if (!arb_is_positive(acb_imagref(root)) || acb_rel_accuracy_bits(root) < precision) continue;
      ComplexBall value(Ball::from_double(0, working), Ball::from_double(0, working));
      arb_set(raw(value.re), acb_realref(root));
      arb_set(raw(value.im), acb_imagref(root));
      found.push_back({value, factor_.multiplicity});
      --missing;
    }
    return missing == 0;
  }

 private:
  long degree() const { return factor_.polynomial.degree(); }

  bool iterate(long working, const Budget& budget) {
    detail::AcbPoly polynomial;
    detail::Acb coefficient;
    long i = 0;
    for (const Ball& c : to_balls(factor_.polynomial, working).coefficients) {
      acb_set_arb(coefficient, raw(c));
      acb_poly_set_coeff_acb(polynomial, i++, coefficient);
    }
    const long steps = 32;  // between looks at the clock
    for (long done = 0; done < working / 2 + 2 * degree(); done += steps) {
      budget.check();
      const acb_struct* start = started_ && is_finite() ? roots_->coeffs : nullptr;
      started_ = true;
      if (acb_poly_find_roots(roots_->coeffs, polynomial, start, steps, working) == degree()) return true;
    }
    return false;
  }

  bool is_finite() const {
    return std::all_of(roots_->coeffs, roots_->coeffs + degree(), [](const acb_struct& z) {
      return arf_is_finite(arb_midref(acb_realref(&z))) && arf_is_finite(arb_midref(acb_imagref(&z)));
    });
  }

  Factor factor_;
  std::vector<RealRoot> reals_;
  detail::AcbPoly roots_;  // used as a vector
  bool started_ = false;
};

bool are_disjoint(const std::vector<ComplexRoot>& roots) {
  for (std::size_t i = 0; i < roots.size(); ++i) {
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
  std::vector<UpperRoots> factors;
  for (Factor& factor : squarefree_factors(p)) factors.emplace_back(std::move(factor), budget);

  const long enough = std::max(precision, 32L) + 32;
  for (long working = std::min(enough, 256L); working <= 2 * enough + budget.precision; working *= 2) {
    std::vector<ComplexRoot> roots;
    bool isolated = true;
    for (UpperRoots& factor : factors) isolated &= factor.find(precision, working, roots, budget);
    if (isolated && working >= enough && are_disjoint(roots)) return in_order(std::move(roots));
  }
  throw BudgetError("the complex roots could not be separated within the precision limit");
}

}  // namespace canal
