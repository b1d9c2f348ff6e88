#include <canal/algebra/roots.hpp>

#include <canal/algebra/detail/flint_polynomial.hpp>
#include <canal/algebra/detail/isolate.hpp>
#include <canal/core/error.hpp>

#include <optional>

namespace canal {
namespace {

/// Shrinks an interval with one root strictly inside until neither end is a root.
Interval clear_ends(const Polynomial& p, Interval x) {
  const auto is_root = [&](const Rational& t) { return p(t) == 0; };
  while (x.lower != x.upper && (is_root(x.lower) || is_root(x.upper))) {
    const int lower_sign = sign(is_root(x.lower) ? derivative(p)(x.lower) : p(x.lower));  // just inside
    const Rational middle = x.midpoint();
    const int middle_sign = sign(p(middle));
    if (middle_sign != lower_sign) x.upper = middle;
    if (middle_sign != -lower_sign) x.lower = middle;
  }
  return x;
}

/// The multiplicity of the one root that the interval can hold; zero if no factor has it.
long multiplicity_in(const std::vector<Factor>& factors, const Interval& x) {
  for (const auto& [factor, multiplicity] : factors) {
    if (sign(factor(x.lower)) * sign(factor(x.upper)) <= 0) return multiplicity;
  }
  return 0;
}

std::vector<RealRoot> roots_in(const Polynomial& p, const std::optional<Interval>& range,
                               const Budget& budget) {
  if (p.degree() < 0) throw InputError("every number is a root of the zero polynomial");
  if (p.degree() == 0) return {};
  // Isolate the roots of a squarefree rational multiple, and keep those of p.
  const std::vector<Factor> factors = squarefree_factors(p);
  Polynomial carrier = 1;
  for (const Factor& factor : factors) carrier *= factor.polynomial;
  if (!carrier.is_rational()) {
    carrier = detail::field_norm(carrier);
    carrier /= gcd(carrier, derivative(carrier));
  }
  const auto whole_line = [&] {
    const Rational bound = detail::root_bound(carrier);
    return Interval{-bound, bound};
  };

  std::vector<RealRoot> roots;
  for (const Interval& found : detail::isolate(carrier, range ? *range : whole_line(), budget)) {
    const Interval interval = clear_ends(carrier, found);
    const bool simple = factors.size() == 1 && p.is_rational();
    const long multiplicity = simple ? factors[0].multiplicity : multiplicity_in(factors, interval);
    if (multiplicity == 0) continue;
    RealRoot root(carrier, interval, multiplicity);
    if (!roots.empty()) root.compare(roots.back().interval().upper);  // moves off a shared end
    roots.push_back(std::move(root));
  }
  return roots;
}

}  // namespace

std::vector<RealRoot> real_roots(const Polynomial& p, const Budget& budget) {
  return roots_in(p, std::nullopt, budget);
}

std::vector<RealRoot> real_roots(const Polynomial& p, const Interval& range, const Budget& budget) {
  if (range.lower > range.upper) throw InputError("the interval " + to_string(range) + " is empty");
  return roots_in(p, range, budget);
}

}  // namespace canal
