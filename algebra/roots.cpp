#include <canal/algebra/roots.hpp>

#include <canal/algebra/detail/flint_polynomial.hpp>
#include <canal/algebra/detail/isolate.hpp>
#include <canal/algebra/detail/modular_roots.hpp>
#include <canal/core/error.hpp>

#include <algorithm>

namespace canal {

using namespace detail::isolation;

namespace {

/// A squarefree rational polynomial with all roots of the factors.
Polynomial rational_carrier(const std::vector<Factor>& factors) {
  Polynomial product = 1;
  for (const Factor& factor : factors) product *= factor.polynomial;
  if (product.is_rational()) return product;
  const Polynomial norm = detail::field_norm(product);
  return norm / gcd(norm, derivative(norm));
}

/// The multiplicity of the one root that the interval can hold; zero if no factor has it.
long multiplicity_in(const std::vector<Factor>& factors, const Interval& x, const Budget& budget) {
  if (factors.size() == 1 && factors[0].polynomial.is_rational()) return factors[0].multiplicity;
  for (const auto& [factor, multiplicity] : factors) {
    budget.check();
    if (sign_at(factor, x.lower, budget) * sign_at(factor, x.upper, budget) <= 0) return multiplicity;
  }
  return 0;
}

/// Adds to the roots of p other numbers, those in the range, and keeps all disjoint and in order.
void merge(std::vector<Bracket>& roots, const std::vector<Rational>& others, const Interval* range,
           PointValues p) {
  for (Bracket& root : roots) {
    for (const Rational& x : others) root.exclude(x, p);
  }
  for (const Rational& x : others) {
    if (!range || range->contains(x)) roots.push_back({{x, x}});
  }
  std::ranges::sort(roots,
                    [](const Bracket& x, const Bracket& y) { return x.interval.lower < y.interval.lower; });
}

std::vector<RealRoot> roots_in(const Polynomial& p, const Interval* range, const Budget& budget) {
  if (p.degree() < 0) throw InputError("every number is a root of the zero polynomial");
  if (p.degree() == 0) return {};
  budget.check();
  if (range && p.is_rational() && has_no_root(p, *range, budget)) return {};

  // Isolate the roots of a squarefree rational multiple, and keep those of p.
  const bool simple = p.is_rational() && is_surely_squarefree(detail::raw(p)->coeffs, p.degree() + 1);
  const auto factors = simple ? std::vector<Factor>() : squarefree_factors(p);
  detail::FmpzPoly rest =
      simple ? detail::integer_multiple(p) : detail::integer_multiple(rational_carrier(factors));
  const std::vector<Rational> rationals = take_rational_roots(rest, budget);
  const auto carrier = std::make_shared<const Carrier>(std::move(rest));
  std::vector<Bracket> brackets = isolate(carrier->polynomial, range, budget);
  if (!rationals.empty()) merge(brackets, rationals, range, PointValues(carrier->polynomial, budget));

  std::vector<RealRoot> roots;
  for (Bracket& found : brackets) {
    const long multiplicity = simple ? 1 : multiplicity_in(factors, found.interval, budget);
    if (multiplicity > 0) roots.push_back(Carrier::root(carrier, std::move(found), multiplicity));
  }
  return roots;
}

}  // namespace

std::vector<RealRoot> real_roots(const Polynomial& p, const Budget& budget) {
  return roots_in(p, nullptr, budget);
}

std::vector<RealRoot> real_roots(const Polynomial& p, const Interval& range, const Budget& budget) {
  if (range.lower > range.upper) throw InputError("the interval " + to_string(range) + " is empty");
  return roots_in(p, &range, budget);
}

}  // namespace canal
