#include <canal/surfaces/certify/envelope.hpp>

#include <canal/algebra/sign.hpp>
#include <canal/surfaces/certify/detail/symbolic.hpp>

namespace canal {
namespace {

using Function = MultiRationalFunction;
constexpr int along = 2;  // the variable t

/// The numerator of |x - m(t)|^2 - R(t), without the factors that lack t or have only t.
MultiPolynomial sphere_equation(const RationalSurface& x, const SphereFamily& spheres) {
  const detail::Cleared<MultiPolynomial> point(x), centre(in_variable(spheres.spine, along));
  const Function square = Function::in_variable(spheres.radius_squared, along);
  const MultiPolynomial w = point.denominator * centre.denominator;
  const auto y = centre.denominator * point.numerator - point.denominator * centre.numerator;
  MultiPolynomial equation = dot(y, y) * square.denominator() - square.numerator() * w * w;
  equation /= content(equation, along);
  return equation / content(content(equation, 0), 1);
}

/// Walks over the integer points by growing squares. The discriminant of the equation is not zero, so this
/// ends.
StrayPoint stray_point(const RationalSurface& x, const MultiPolynomial& equation, const Budget& budget) {
  const MultiPolynomial poles = detail::Cleared<MultiPolynomial>(x).denominator;
  for (long sum = 0;; ++sum) {
    for (long i = 0; i <= sum; ++i) {
      budget.check();
      const long u = detail::nth_integer(i), v = detail::nth_integer(sum - i);
      const Polynomial at = to_polynomial(substitute(substitute(equation, 0, u), 1, v), along);
      if (poles({u, v}) == 0 || at.degree() < equation.degree(along) || gcd(at, derivative(at)).degree() > 0)
        continue;
      return {{u, v}, x.map([&](const Function& f) { return f({u, v}); })};
    }
  }
}

Tangency tangency(const MultiPolynomial& equation) {
  if (equation.degree(along) > 1) return {primitive(equation), {}};
  const auto coefficients = equation.coefficients(along);
  return {primitive(equation), Function(-coefficients[0], coefficients[1])};
}

Verdict<RationalFunction> is_zero(const RationalFunction& f) {
  if (f == 0) return Proved{};
  return Refuted<RationalFunction>{f};
}

}  // namespace

Verdict<StrayPoint, Tangency> is_envelope(const RationalSurface& x, const SphereFamily& spheres,
                                          const Budget& budget) try {
  detail::moving_tangent(spheres.spine);
  for (const RationalFunction& f :
       {spheres.spine.x, spheres.spine.y, spheres.spine.z, spheres.radius_squared}) {
    detail::require_bivariate(Function::in_variable(f, 0));
  }
  const detail::SurfaceNormal is_a_surface(x, budget);
  const MultiPolynomial equation = sphere_equation(x, spheres);
  for (const int parameter : {0, 1}) {  // the usual case, which needs no gcd
    budget.check();
    const MultiPolynomial same = MultiPolynomial::variable(parameter);
    if (substitute(equation, along, same) == 0 && substitute(derivative(equation, along), along, same) == 0) {
      return tangency(MultiPolynomial::variable(along) - same);
    }
  }
  const MultiPolynomial repeated = squarefree_part(gcd(equation, derivative(equation, along)));
  if (repeated.degree(along) < 1) return Refuted<StrayPoint>{stray_point(x, equation, budget)};
  budget.check();
  if (!exact_quotient(equation, repeated * repeated)) throw Error("a repeated factor does not divide twice");
  return tangency(repeated);
} catch (const BudgetError& error) {
  return Undecided{error.what()};
}

Verdict<Rational, Rings> is_psn(const SphereFamily& spheres, const Interval& range, const Budget& budget) {
  detail::require_surface(spheres);
  const RationalFunction f = spheres.discriminant();
  const Spine without_poles(spheres.spine, range);
  if (!real_roots(spheres.radius_squared.denominator(), range, budget).empty()) {
    throw InputError("the radius has a pole in " + to_string(range));
  }
  const auto real = is_nonnegative(f.numerator() * f.denominator(), range, budget);
  if (real.undecided()) return Undecided{real.reason()};
  if (real.refuted()) return Refuted<Rational>{real.witness()};
  return Rings::of(spheres, range);
}

Verdict<RationalFunction> corresponds_in_parameter(const Curve& c, const Curve& m) {
  return is_zero(dot(derivative(c), c - m));
}

Verdict<RationalFunction> corresponds_in_parameter(const Curve& c, const SphereFamily& spheres) {
  const Curve y = c - spheres.spine;
  const RationalFunction off_sphere = dot(y, y) - spheres.radius_squared;
  return is_zero(off_sphere != 0 ? off_sphere
                                 : dot(y, derivative(spheres.spine)) + derivative(spheres.radius_squared) / 2);
}

}  // namespace canal
