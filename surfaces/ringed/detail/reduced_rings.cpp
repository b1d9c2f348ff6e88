#include <canal/surfaces/ringed/detail/reduced_rings.hpp>

#include <canal/algebra/sign.hpp>
#include <canal/core/error.hpp>
#include <canal/surfaces/curves/detail/short_numbers.hpp>
#include <canal/surfaces/curves/detail/spans.hpp>
#include <canal/surfaces/ringed/detail/ring_parametrization.hpp>

namespace canal::detail::ringed {
namespace {

/// A polynomial with the sign of f, on [0, 1] for the interval.
Polynomial sign_on(const RationalFunction& f, const Interval& interval) {
  return restricted(f.numerator() * f.denominator(), interval);
}

void require_finite(const RationalFunction& f, const Interval& interval, const std::string& what) {
  require_no_pole(restricted(f.denominator(), interval), interval, what);
}

/// The parameter of a Substitution for one end, from the nearest change of sign at the distance `room` beyond
/// it. It reaches the root itself if a rational can, since that turns the root into a square.
Rational reach_towards(RealRoot room, const Budget& budget) {
  if (room.compare(0) == 0) return 0;
  room.refine_bits(64, budget);
  const Rational& least = room.interval().lower;
  if (const auto exact = room.is_exact() ? detail::rational_root(least / (1 + least)) : std::nullopt)
    return *exact;
  Rational x(3, 4);
  while (2 * x * x > least * (1 - x * x)) x = x > Rational(1, 2) ? Rational(1, 2) : x / 2;
  return x;
}

/// A map of [0, 1] onto itself that takes all of R to where f is not negative. With a reach of 1 on one side,
/// it is a polynomial that goes to infinity there.
RationalFunction real_parameter(const Polynomial& f, const Budget& budget) {
  const Polynomial x = Polynomial::variable();
  const auto reach = [&](const Polynomial& beyond) -> Rational {
    for (RealRoot root : real_roots(beyond, budget)) {
      if (root.multiplicity() % 2 == 1 && root.compare(0) >= 0) return reach_towards(std::move(root), budget);
    }
    return 1;
  };
  const Substitution map{reach(compose(f, -x)), reach(compose(f, 1 + x))};
  if (map.before == 1 && map.after == 1) return x;
  return {map.numerator(), map.denominator()};
}

}  // namespace

RationalFunction square_factor(const RationalFunction& f) {
  const auto half = [](const Polynomial& p, long round_up) {
    Polynomial root = 1;
    for (const Factor& factor : squarefree_factors(p))
      root *= pow(factor.polynomial, (factor.multiplicity + round_up) / 2);
    return root;
  };
  return {half(f.numerator(), 0), half(f.denominator(), 1)};
}

std::optional<RationalFunction> rational_root(const RationalFunction& f) {
  if (f == 0) return f;
  const RationalFunction root = square_factor(f), rest = f / (root * root);
  if (!rest.is_constant() || rest(0) < 0) return std::nullopt;
  return sqrt(rest(0)) * root;
}

void require_real_rings(const Rings& rings, const Budget& budget) {
  const Interval& interval = rings.interval;
  if (!(interval.lower < interval.upper)) throw InputError("the interval is empty");
  const RationalFunction& square = rings.spheres ? rings.spheres->radius_squared : rings.radius_squared;
  if (square == 0) throw InputError("the radius is zero everywhere");
  const std::string centres = rings.spheres ? "spine" : "directrix";
  for (int i = 0; i < 3; ++i) {
    require_degree(pivot_of(rings)[i].degree(), centres);
    if (!rings.spheres) require_degree(rings.orientation[i].degree(), "orientation");
    require_finite(pivot_of(rings)[i], interval, centres);
  }
  require_degree((square.degree() + 1) / 2, "radius");
  require_finite(square, interval, "radius");

  const auto require_sign = [&](const RationalFunction& f, const char* what, const char* cause) {
    const auto verdict = is_nonnegative(sign_on(f, interval), {0, 1}, budget);
    if (verdict.undecided()) throw BudgetError(verdict.reason());
    if (verdict.refuted())
      throw InputError(what + (" is not real at " + place(interval, verdict.witness())) + cause);
  };
  require_sign(square, "the radius", ": its square is negative there");
  if (rings.radius_squared == 0) {
    throw InputError("the envelope is only a curve: the radius changes exactly as fast as the spine moves");
  }
  if (rings.spheres)
    require_sign(rings.radius_squared, "the envelope", ": the radius changes faster than the spine moves");
  if (degree_of(forward_axis(rings)) == 0 && derivative(rings.directrix) == Curve{} &&
      rings.radius_squared.is_constant()) {
    throw InputError("the circle is the same for every t, so there is no surface");
  }
}

ReducedRings reduce_rings(const Rings& rings, const Budget& budget) {
  require_real_rings(rings, budget);
  ReducedRings result;
  const RationalFunction& t = result.parameter =
      rings.interval.lower +
      rings.interval.width() * real_parameter(sign_on(rings.radius_squared, rings.interval), budget);
  const auto in_x = [&](const RationalFunction& f) { return compose(f, t); };

  const RationalFunction square = in_x(rings.spheres ? rings.spheres->radius_squared : rings.radius_squared);
  RationalFunction scale = square_factor(square);
  result.square = (square / (scale * scale)).numerator();
  if (result.square.degree() == 0) scale *= sqrt(std::exchange(result.square, 1)[0]);
  budget.check();

  const Span pivot = to_span(pivot_of(rings).map(in_x), {0, 1});
  const Polynomial extra = scale.denominator() / gcd(scale.denominator(), pivot.denominator);
  result.pivot = extra * pivot.numerator;
  result.denominator = extra * pivot.denominator;
  result.scale = scale.numerator() * (result.denominator / scale.denominator());

  // The offset has no real pole, as the circles are real. So clearing its denominator keeps the axis's side.
  const Vec3<Polynomial> forward = forward_axis(rings);
  const auto axis = forward.map(
      [&](const Polynomial& p) { return compose(p, t.numerator(), t.denominator(), degree_of(forward)); });
  const RationalFunction offset = dot(to_curve(axis), (pivot_of(rings) - rings.directrix).map(in_x)) / scale;
  result.axis = offset.denominator() * axis;
  result.offset = offset.numerator();
  return result;
}

}  // namespace canal::detail::ringed
