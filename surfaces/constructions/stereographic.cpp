#include <canal/surfaces/constructions/stereographic.hpp>

#include <canal/surfaces/certify/detail/symbolic.hpp>
#include <canal/surfaces/constructions/detail/pole.hpp>

namespace canal {
namespace {

MultiPolynomial in_t(const Polynomial& p) { return {p, 0}; }

/// The normal form of p modulo f1^2 + f2^2 - f, which is linear in f2.
MultiPolynomial reduced(const MultiPolynomial& p, const Polynomial& f) {
  const auto [t, u, f1, f2] = MultiPolynomial::variables<4>();
  const auto coefficients = p.coefficients(3);
  MultiPolynomial result;
  for (long i = 0; i < std::ssize(coefficients); ++i) {
    result += coefficients[i] * pow(in_t(f) - f1 * f1, i / 2) * pow(f2, i % 2);
  }
  return result;
}

}  // namespace

Hodograph detail::cleared_hodograph(const Curve& m, const RationalFunction& r) {
  const Cleared<Polynomial> tangent(moving_tangent(m));
  const RationalFunction slope = derivative(r) * tangent.denominator;
  return {slope.denominator() * tangent.numerator, slope.numerator()};
}

detail::Pole::Pole(const Hodograph& hodograph) {
  while (axis >= 0 && hodograph.tangent[axis] + hodograph.slope == 0) --axis;
  opposite = axis < 0;
  if (opposite) axis = 2;
}

StereographicForm stereographic_form(const Curve& m, const RationalFunction& r) {
  const Hodograph h = detail::cleared_hodograph(m, r);
  const auto [t, u, f1, f2] = MultiPolynomial::variables<4>();
  return {h.discriminant(),
          detail::normal_from_pole(detail::Pole(h), h.tangent.map(in_t), in_t(h.slope), f1, f2, {u, 1})};
}

Verdict<MultiPolynomial> is_unit_normal(const StereographicForm& form, const Curve& m,
                                        const RationalFunction& r, const Budget& budget) {
  const Hodograph h = detail::cleared_hodograph(m, r);
  const auto& [q, weight] = form.normal;
  if (reduced(weight, form.f) == 0) throw InputError("the weight of the normal is zero");
  for (const bool on_sphere : {false, true}) {
    if (budget.expired()) return Undecided{"the time limit was reached"};
    const MultiPolynomial rest = reduced(
        on_sphere ? dot(q, q) - weight * weight : dot(q, h.tangent.map(in_t)) + weight * in_t(h.slope), form.f);
    if (rest != 0) return Refuted<MultiPolynomial>{rest};
  }
  return Proved{};
}

}  // namespace canal
