#include <canal/surfaces/clearance/embedding.hpp>

#include <canal/core/error.hpp>
#include <canal/surfaces/clearance/detail/circles.hpp>
#include <canal/surfaces/clearance/detail/pipe_limits.hpp>

namespace canal {
namespace {

using namespace detail::proximity;
using Answer = Verdict<SelfIntersection>;

Rational rounded_down(const Rational& x, long digits) {
  return Rational::parse(to_decimal(x, digits, Rounding::down));
}

std::optional<Algebraic> constant_radius(const Tube& tube) {
  const RationalFunction first = tube.span_radius(0);
  if (!first.is_constant()) return std::nullopt;
  for (std::size_t i = 1; !tube.radius_formula() && i < tube.spine().spans().size(); ++i) {
    if (tube.span_radius(i) != first) return std::nullopt;
  }
  return abs(first(0));
}

Answer is_embedded_pipe(const Spine& spine, const Algebraic& radius, TubeEnds ends, const Budget& budget) {
  if (radius == 0) throw InputError("the radius is zero");
  const Chain chain(spine, budget);
  for (const long digits : {6, 24, 60}) {
    Least least(digits, to_ball(radius, bits_for_digits(digits) + 32));
    add_surface_limits(chain, least, budget);
    if (ends == TubeEnds::capped) add_cap_limits(chain, least, budget);
    const std::optional<RadiusLimit> limit = to_limit(chain, least);
    if (!limit || radius < limit->radius.lower) return Proved{};
    if (radius < limit->radius.upper) {
      if (digits < 60) continue;
      try {
        if (radius * radius < exact_square(chain, least, budget)) return Proved{};
      } catch (const InputError&) {
        break;
      }
    }
    if (least.is_zero()) return Refuted<SelfIntersection>{{limit->contact}};
    const Rational works = rounded_down(limit->radius.lower, 5);
    return Refuted<SelfIntersection>{
        {limit->contact, rounded_down(works / to_ball(radius, 64).bounds().upper, 5), works}};
  }
  return Undecided{"the radius agrees with the limit to 60 digits"};
}

Tube with_scaled_radius(const Tube& tube, const Rational& scale) {
  if (tube.radius_formula()) return {tube.spine(), scale * *tube.radius_formula()};
  std::vector<RationalFunction> radii;
  for (std::size_t i = 0; i < tube.spine().spans().size(); ++i) radii.push_back(scale * tube.span_radius(i));
  return Tube::with_span_radii(tube.spine(), std::move(radii));
}

/// A factor that is proved to work, close to one that is not.
std::optional<Rational> working_scale(const Tube& tube, const Budget& budget) {
  std::optional<Rational> good;
  try {
    for (Rational bad = 1; good ? bad > *good * Rational(103, 100) : bad > pow(Rational(10), -9);) {
      const double lower = to_double(good ? *good : bad * bad / 4);
      const Rational scale = rounded_down(Rational::from_double(std::sqrt(lower * to_double(bad))), 3);
      if (circles_are_disjoint(Chain(with_scaled_radius(tube, scale), budget), 2'000, budget).proved()) {
        good = scale;
      } else {
        bad = scale;
      }
    }
  } catch (const BudgetError&) {
    // The refutation stands, with the best factor so far.
  }
  return good;
}

Answer is_embedded_canal(const Tube& tube, const Budget& budget) {
  const Verdict<Contact> verdict = circles_are_disjoint(Chain(tube, budget), 50'000, budget);
  if (verdict.proved()) return Proved{};
  if (verdict.undecided()) return Undecided{verdict.reason()};
  const ContactKind kind = verdict.witness().kind;
  return Refuted<SelfIntersection>{
      {verdict.witness(), kind == ContactKind::corner ? std::nullopt : working_scale(tube, budget)}};
}

}  // namespace

Verdict<SelfIntersection> is_embedded(const Tube& tube, TubeEnds ends, const Budget& budget) {
  try {
    const std::optional<Algebraic> radius = constant_radius(tube);
    return radius ? is_embedded_pipe(tube.spine(), *radius, ends, budget) : is_embedded_canal(tube, budget);
  } catch (const BudgetError& error) {
    return Undecided{error.what()};
  }
}

}  // namespace canal
