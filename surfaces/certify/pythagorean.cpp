#include <canal/surfaces/certify/pythagorean.hpp>

#include <canal/core/limits.hpp>
#include <canal/surfaces/certify/detail/symbolic.hpp>

namespace canal {
namespace {

using Function = MultiRationalFunction;

/// Writes scale^2 * f with a squarefree factor, and expands the identity.
SquareForm square_form(const Function& scale, const Function& f, const Budget& budget) {
  if (f == 0) return {};
  MultiPolynomial factor = 1, above = 1, below = 1;
  for (const auto& [part, multiplicity] : squarefree_factors(f.numerator())) {
    factor *= pow(part, multiplicity % 2);
    above *= pow(part, multiplicity / 2);
  }
  budget.check();
  for (const auto& [part, multiplicity] : squarefree_factors(f.denominator())) {
    factor *= pow(part, multiplicity % 2);
    below *= pow(part, (multiplicity + 1) / 2);
  }
  budget.check();
  const Algebraic leading = f.numerator().leading();
  factor = sign(leading) * primitive(factor);
  const Algebraic constant = leading / factor.leading();
  if (constant * factor * above * above * f.denominator() != f.numerator() * below * below) {
    throw Error("a squarefree factorization does not expand to its polynomial");
  }
  budget.check();
  const Function root = scale * Function(above, below), value = factor * (root * root) * constant;
  budget.check();
  // A refutation needs no new square root: its factor takes the constant.
  if (factor.degree() > 0 && !(constant.is_rational() && sqrt(constant).is_rational())) {
    const Algebraic whole = constant.is_rational() ? constant.rational().denominator() : Rational(1);
    return {value, constant * whole * whole * factor, root / whole};
  }
  return {value, factor, sign(root.numerator().leading()) * sqrt(constant) * root};
}

SquareVerdict verdict(bool proved, SquareForm form) {
  return proved ? SquareVerdict(std::move(form)) : Refuted<SquareForm>{std::move(form)};
}

/// Runs a decision, and turns the end of its budget into the third answer.
template <class Decide>
SquareVerdict within(const Budget& budget, const Decide& decide) {
  try {
    budget.check();
    return decide();
  } catch (const BudgetError& error) {
    return Undecided{error.what()};
  }
}

SquareVerdict decide(const Function& scale, const Function& f, const Budget& budget) {
  return within(budget, [&] {
    const SquareForm form = square_form(scale, f, budget);
    return verdict(form.factor == 1, form);
  });
}

/// weight |y_u x y_v|^2 - |h_u y_v - h_v y_u|^2, which for weight 1 is the Minkowski determinant of (y, h).
SquareVerdict decide_medial(const RationalSurface& y, const Function& weight, const Function& h,
                            const Budget& budget) {
  return within(budget, [&] {
    detail::require_bivariate(h);
    const detail::SurfaceNormal n(y, budget);
    const RationalSurface slope = derivative(h, 0) * derivative(y, 1) - derivative(h, 1) * derivative(y, 0);
    budget.check();
    return decide(1, weight * pow(n.scale, 2) * dot(n.direction, n.direction) - dot(slope, slope), budget);
  });
}

}  // namespace

SquareVerdict is_square(const Function& f, const Budget& budget) { return decide(1, f, budget); }

SquareVerdict is_ph(const Curve& c, const Budget& budget) { return is_mph(c, 0, budget); }

SquareVerdict is_mph(const Curve& m, const RationalFunction& r, const Budget& budget) {
  const Curve tangent = r.is_constant() ? detail::moving_tangent(m) : derivative(m);
  return is_square(Function::in_variable(dot(tangent, tangent) - pow(derivative(r), 2), 0), budget);
}

SquareVerdict is_re(const SphereFamily& spheres, const Budget& budget) {
  detail::moving_tangent(spheres.spine);
  return is_square(Function::in_variable(spheres.discriminant(), 0), budget);
}

SquareVerdict is_pn(const RationalSurface& x, const Budget& budget) {
  return within(budget, [&] {
    const detail::SurfaceNormal n(x, budget);
    return decide(n.scale, dot(n.direction, n.direction), budget);
  });
}

SquareVerdict is_mos(const RationalSurface& y, const Function& r, const Budget& budget) {
  return decide_medial(y, 1, r, budget);
}

SquareVerdict is_re(const RationalSurface& y, const Function& radius_squared, const Budget& budget) {
  return decide_medial(y, radius_squared, radius_squared / 2, budget);
}

ParameterCurve ParameterCurve::lines(int running) {
  if (running != 0 && running != 1) throw InputError("a surface has the parameters 0 and 1");
  return {Function::variable(running), Function::variable(1 - running)};
}

SquareVerdict is_psn(const RationalSurface& x, const ParameterCurve& along, const Budget& budget) {
  detail::require_bivariate(along.u);
  detail::require_bivariate(along.v);
  if (along.u.degree(0) < 1 && along.v.degree(0) < 1)
    throw InputError("the curve does not move: it is a single point");
  return within(budget, [&] {
    const detail::SurfaceNormal n(x, budget);
    const auto on_curve = [&](const MultiPolynomial& p) {
      const auto degree = [&](int i) {
        return p.degree(0) * along.u.degree(i) + p.degree(1) * along.v.degree(i);
      };
      if (std::max(degree(0), 1L) * std::max(degree(1), 1L) > 8 * limits::degree) {
        throw InputError("along the curve, the normal has more terms than the limit of " +
                         std::to_string(8 * limits::degree));
      }
      budget.check();
      return compose(Function(p), {along.u, along.v});
    };
    if (on_curve(detail::Cleared<MultiPolynomial>(x).denominator) == 0) {
      throw InputError("the surface has a pole all along the curve");
    }
    const Function scale = on_curve(n.scale.numerator()) / on_curve(n.scale.denominator());
    if (scale == 0)
      throw InputError("the parametrization is singular all along the curve, so it gives no normal there");
    const RationalSurface direction = n.direction.map(on_curve);
    const SquareForm form = square_form(scale, dot(direction, direction), budget);
    // The value is a sum of squares, so a factor that is constant on each member is not negative.
    return verdict(form.factor.degree(0) == 0, form);
  });
}

}  // namespace canal
