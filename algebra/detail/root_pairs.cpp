#include <canal/algebra/detail/root_pairs.hpp>

#include <canal/core/detail/conjugates.hpp>
#include <canal/core/error.hpp>

namespace canal::detail {
namespace {

std::vector<ComplexRoot> real_and_upper_roots(const Polynomial& p, long precision, const Budget& budget) {
  if (p.degree() < 1) return {};
  auto roots = complex_roots(p, precision, budget);
  std::erase_if(roots, [](const ComplexRoot& root) { return is_negative(root.value.im); });
  return roots;
}

/// The fine balls in the order of the coarse ones; fewer if one of those meets two.
std::vector<ComplexRoot> matched(const std::vector<ComplexRoot>& coarse, const std::vector<ComplexRoot>& fine) {
  std::vector<ComplexRoot> result;
  for (const ComplexRoot& root : coarse) {
    const auto meets = [&](const ComplexRoot& other) { return overlaps(root.value, other.value); };
    if (std::ranges::count_if(fine, meets) == 1) result.push_back(*std::ranges::find_if(fine, meets));
  }
  return result;
}

}  // namespace

OverSquare::OverSquare(const RationalFunction& f) : sum(f.numerator()) {
  for (const auto& [factor, multiplicity] : squarefree_factors(f.denominator())) {
    denominator *= pow(factor, (multiplicity + 1) / 2);
    if (multiplicity % 2 == 1) sum *= factor;
  }
}

RootPairs::RootPairs(const RationalFunction& f, const Budget& budget) : OverSquare(f) {
  roots_ = real_and_upper_roots(sum, precision_, budget);
  for (const ComplexRoot& root : roots_) {
    if (is_positive(root.value.im)) multiplicities_.push_back(root.multiplicity);
  }
}

std::vector<ComplexRoot> RootPairs::enclose(long precision, const Budget& budget) const {
  const std::scoped_lock lock(mutex_);
  for (long working = precision; precision_ < precision; working *= 2) {
    if (working > 2 * precision + budget.precision) throw BudgetError("the roots could not be told apart");
    auto finer = matched(roots_, real_and_upper_roots(sum, working, budget));
    if (finer.size() < roots_.size()) continue;
    roots_ = std::move(finer);
    precision_ = working;
  }
  return roots_;
}

PolynomialOver<ComplexBall> with_roots(const std::vector<ComplexRoot>& roots) {
  std::vector<ComplexBall> c{1};
  for (const auto& [root, multiplicity] : roots) {
    for (long k = 0; k < multiplicity; ++k) {
      c.insert(c.begin(), 0);
      for (std::size_t i = 0; i + 1 < c.size(); ++i) c[i] = c[i] - root * c[i + 1];
    }
  }
  return {std::move(c)};
}

}  // namespace canal::detail
