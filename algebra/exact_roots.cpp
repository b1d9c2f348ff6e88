#include <canal/algebra/exact_roots.hpp>

#include <canal/algebra/detail/flint_polynomial.hpp>
#include <canal/algebra/detail/gaussian.hpp>
#include <canal/algebra/detail/half_factor.hpp>
#include <canal/algebra/exact_squares.hpp>
#include <canal/core/detail/conjugates.hpp>
#include <canal/core/error.hpp>

namespace canal {
namespace {

/// The root of an irreducible rational polynomial in the ball, which must hold exactly one.
Complex<Algebraic> root_in(const Polynomial& p, const ComplexBall& ball, const Budget& budget) {
  detail::FieldBudget{default_field_degree, budget}.require(p.degree() * (p.degree() - 1));
  const Rational lead = detail::to_polynomial(detail::integer_multiple(p)).leading().rational();
  // The conjugates of (z + conj(z), (z - conj(z))/i) come from pairs of roots.
  const auto enclose = [&](long precision) {
    const auto roots = complex_roots(p, precision, budget);
    const Ball scale(lead, precision);
    detail::PointSet set{{}, 0};
    for (const ComplexRoot& first : roots) {
      for (const ComplexRoot& second : roots) {
        if (&first == &second) continue;
        const ComplexBall &z = first.value, &w = second.value;
        set.points.push_back({ComplexBall(0, scale) * (w - z), scale * (z + w)});
        if (detail::overlaps(z, ball) && detail::overlaps(w, conj(ball))) {
          std::swap(set.points.back(), set.points[set.choices++]);
        }
      }
    }
    return set.choices == 1 ? set : detail::PointSet();
  };
  const auto point = detail::make_explicit(enclose, budget);
  return Complex(point.numerator(1), point.numerator(0)) / (2 * lead * point.denominator());
}

}  // namespace

Complex<Algebraic> exact_root(const Polynomial& p, std::size_t index, const Budget& budget) {
  const auto roots = complex_roots(p, 64, budget);
  if (index >= roots.size())
    throw InputError("there are only " + std::to_string(roots.size()) + " distinct roots");
  if (!is_nonzero(roots[index].value.im)) return real_roots(p, budget)[index].value();
  const auto factors = detail::factors_over_q(detail::field_norm(p));
  for (long precision = 64; precision <= budget.precision; precision *= 2) {
    std::vector<std::pair<Polynomial, ComplexBall>> near;
    for (const ComplexRoot& own : complex_roots(p, precision, budget)) {
      if (!detail::overlaps(own.value, roots[index].value)) continue;
      for (const Factor& factor : factors) {
        for (const ComplexRoot& root : complex_roots(factor.polynomial, precision, budget)) {
          if (detail::overlaps(root.value, own.value)) near.emplace_back(factor.polynomial, root.value);
        }
      }
    }
    if (near.size() == 1) return root_in(near[0].first, near[0].second, budget);
  }
  throw BudgetError("the root could not be told from its conjugates within the precision limit");
}

}  // namespace canal
