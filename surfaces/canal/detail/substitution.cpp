#include <canal/surfaces/canal/detail/substitution.hpp>

#include <canal/algebra/roots.hpp>

namespace canal::detail {
namespace {

/// The polynomial P. With the ends exchanged and s reversed, it is Q.
Polynomial rise(const Rational& start, const Rational& end, const Polynomial& s) {
  const Polynomial p = start + (1 - start) * s, q = 1 - (1 - end) * s;
  return p * p - start * start * q * q;
}

/// The x whose reach x^2/(1 - x^2) is well short of `room`. The larger it is, the more nearly linear the map.
Rational reach_within(const Rational& room) {
  if (room == 0) return 0;
  Rational x(3, 4);
  while (2 * x * x / (1 - x * x) > room) x = x > Rational(1, 2) ? Rational(1, 2) : x / 2;
  return x;
}

}  // namespace

Polynomial Substitution::numerator() const { return rise(before, after, Polynomial::variable()); }

Polynomial Substitution::denominator() const {
  return numerator() + rise(after, before, 1 - Polynomial::variable());
}

Polynomial Substitution::operator()(const Polynomial& p, long degree) const {
  return compose(p, numerator(), denominator(), degree);
}

Ball Substitution::inverse(const Rational& t, long precision) const {
  const auto ball = [&](const Rational& x) { return Ball(x, precision); };
  const Ball p = sqrt(ball(t + before * before * (1 - t))), q = sqrt(ball(1 - t + after * after * t));
  return (p - ball(before) * q) / (ball(1 - before) * q + ball(1 - after) * p);
}

RealHodograph real_hodograph(const TubeSpan& span, const Budget& budget) {
  Hodograph v = hodograph(span);
  require_real_envelope(v, span.interval);
  // The room on either side of the span, up to the nearest change of sign.
  std::optional<Rational> before, after;
  if (v.slope != 0) {
    for (RealRoot root : real_roots(v.discriminant(), budget)) {
      if (root.multiplicity() % 2 == 0) continue;
      if (root.compare(0) <= 0) {
        root.refine_bits(3, budget);
        before = -root.interval().upper;
      } else if (!after) {
        while (root.compare(1) > 0 && 8 * root.interval().width() > root.interval().lower - 1) {
          root.refine(root.interval().width() / 16, budget);
        }
        after = root.interval().lower - 1;
      }
    }
  }
  if (!before && !after) return {std::move(v), std::nullopt};

  const Substitution substitution{reach_within(before.value_or(100)), reach_within(after.value_or(100))};
  const auto substitute = [&](const Polynomial& p) { return substitution(p, v.degree()); };
  return {{v.tangent.map(substitute), substitute(v.slope)}, substitution};
}

}  // namespace canal::detail
