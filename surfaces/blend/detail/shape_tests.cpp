#include <canal/surfaces/blend/detail/shape_tests.hpp>

#include <canal/algebra/sign.hpp>
#include <canal/core/error.hpp>

namespace canal::detail::blending {
namespace {

/// A sphere (m, R) and the derivative (m', R'/2) of its family. It fixes the circle and the tangent planes.
struct SphereJet {
  Point centre;
  Algebraic square;
  Point tangent;
  Algebraic growth;
};

SphereJet jet_of(const SphereEnd& end) {
  return {end.centre, end.radius * end.radius, end.tangent, end.radius * end.slope};
}

SphereJet jet_of(const Arc<Algebraic>& arc, const Algebraic& t) {
  const auto value = [&](const PolynomialOver<Algebraic>& p) { return t == 0 ? p[0] : p(t); };
  const auto slope = [&](const PolynomialOver<Algebraic>& p) { return t == 0 ? p[1] : derivative(p)(t); };
  const Algebraic f = value(arc.factor), df = slope(arc.factor);
  if (!arc.has_root()) return {arc.centre.map(value), f * f, arc.centre.map(slope), f * df};
  const Point spoke = arc.spoke.map(value), arm = f * spoke;
  return {arc.centre.map(value), dot(arm, arm), arc.centre.map(slope),
          dot(arm, df * spoke + f * arc.spoke.map(slope))};
}

std::optional<std::string> contact_flaw(const SphereJet& a, const SphereJet& b, const std::string& where) {
  // Differences, since numbers that are written in two fields are dear to compare.
  if (a.centre - b.centre != Point{} || a.square - b.square != 0 || cross(a.tangent, b.tangent) != Point{} ||
      a.growth * b.tangent - b.growth * a.tangent != Point{}) {
    return "it has no G1 contact at " + where;
  }
  const int side = sign(dot(a.tangent, b.tangent));
  if (side > 0) return std::nullopt;
  return (side < 0 ? "its tangent is reversed at " : "its tangent is zero at ") + where;
}

/// Empty if p is proved positive on the range.
std::optional<Rational> where_not_positive(const PolynomialOver<Algebraic>& p, const Interval& range,
                                           const Budget& budget) {
  const Verdict<Algebraic> verdict = is_positive(exact_polynomial(p), range, budget);
  if (verdict.undecided()) throw BudgetError(verdict.reason());
  if (verdict.proved()) return std::nullopt;
  const Algebraic& t = verdict.witness();
  return t.is_rational() ? t.rational() : to_ball(t, 64).bounds().lower;
}

/// No power of t is negative, so the lower ends of the coefficients give a rational polynomial below p.
std::optional<Rational> where_not_positive(const PolynomialOver<Ball>& p, const Interval& range,
                                           const Budget& budget) {
  return where_not_positive(p.map([](const Ball& x) { return Algebraic(x.bounds().lower); }), range, budget);
}

template <class T>
std::optional<std::string> sign_flaw(const Arc<T>& arc, const Budget& budget) {
  const auto test = [&](const PolynomialOver<T>& p, const std::string& flaw) -> std::optional<std::string> {
    const std::optional<Rational> t = where_not_positive(p, arc.interval, budget);
    return t ? std::optional(flaw + " at t = " + to_decimal(*t, 4)) : std::nullopt;
  };
  if (auto flaw = test(arc.factor, "its radius crosses zero, and is not positive")) return flaw;
  if (arc.has_spoke()) {
    if (auto flaw = test(dot(arc.spoke, arc.spoke), "its contour has a cusp")) return flaw;
  }
  const auto tangent = derivative(arc.centre);
  const auto speed = dot(tangent, tangent);
  if (auto flaw = test(speed, "its spine has a cusp")) return flaw;
  const auto radius = arc.has_root() ? arc.radius_squared() : arc.factor, slope = derivative(radius);
  return test((arc.has_root() ? T(4) * radius * speed : speed) - slope * slope,
              "its radius changes as fast as its spine moves, so that there is no real circle");
}

std::optional<std::string> sign_flaw(const Arc<Algebraic>& arc, const SphereEnd& from, const SphereEnd& to,
                                     const Budget& budget) {
  bool is_rational = true;
  for (const auto* p : {&arc.centre.x, &arc.centre.y, &arc.centre.z, &arc.factor, &arc.spoke.x, &arc.spoke.y})
    is_rational = is_rational && std::ranges::all_of(p->coefficients, &Algebraic::is_rational);
  if (is_rational) return sign_flaw(arc, budget);
  // Roots over a number field are dear. The precision lets a circle at an end be as small as the data allow.
  const long precision = 160 + 2 * std::max(from.slope.bits(), to.slope.bits());
  return sign_flaw(arc.map([&](const Algebraic& x) { return to_ball(x, precision); }), budget);
}

}  // namespace

void require_circles(const SphereEnd& from, const SphereEnd& to) {
  for (const SphereEnd* end : {&from, &to}) {
    const std::string where = end == &from ? " at the start of the blend" : " at the end of the blend";
    if (end->radius <= 0) throw InputError("the radius" + where + " must be positive");
    if (end->tangent == Point{}) throw InputError("the tangent of the spine" + where + " is zero");
    const int side = sign(dot(end->tangent, end->tangent) - end->slope * end->slope);
    if (side < 0)
      throw InputError("the envelope is not real" + where + ": the radius changes faster than the spine moves");
    if (side == 0)
      throw InputError("the circle" + where + " is a point: the radius changes as fast as the spine moves");
  }
}

Point require_view(const SphereEnd& from, const SphereEnd& to, const Point& direction) {
  if (direction == Point{}) throw InputError("the direction is zero");
  Point unit = (1 / sqrt(dot(direction, direction))) * direction;
  for (const SphereEnd* end : {&from, &to}) {
    if (is_admissible(*end, unit)) continue;
    throw InputError(std::string("the direction is too near the tangent at the ") +
                     (end == &from ? "start" : "end") + " of the blend, so that the contour is not real there");
  }
  return unit;
}

void require_parameters(BlendMethod method, const std::vector<Rational>& shape) {
  if (method == BlendMethod::biarc && shape.size() != 3)
    throw InputError("the shape of a biarc is 3 numbers: two speeds, and the t at which its arcs join");
  if (method == BlendMethod::automatic && shape.size() != 2 && shape.size() != 8)
    throw InputError("the shape is 2 numbers, the speeds at the ends, or 8 for a quintic");
  if (method != BlendMethod::biarc && method != BlendMethod::automatic && shape.size() != 2)
    throw InputError("the shape is 2 numbers, the speeds at the ends");
  if (shape[0] <= 0 || shape[1] <= 0)
    throw InputError("the speeds of a shape must be positive, or a tangent would be zero or reversed");
  if (method == BlendMethod::biarc && (shape[2] <= 0 || shape[2] >= 1))
    throw InputError("the arcs of a biarc must join between t = 0 and t = 1");
}

std::optional<std::string> flaw_of(const Arcs<Algebraic>& arcs, const SphereEnd& from, const SphereEnd& to,
                                   const Budget& budget) {
  if (arcs.empty()) return "no real MPH quintic has these speeds";
  for (const Arc<Algebraic>& arc : arcs) {
    if (auto flaw = sign_flaw(arc, from, to, budget)) return flaw;
  }
  if (auto flaw = contact_flaw(jet_of(from), jet_of(arcs.front(), 0), "the start")) return flaw;
  for (std::size_t i = 1; i < arcs.size(); ++i) {
    const Rational& t = arcs[i].interval.lower;
    if (auto flaw = contact_flaw(jet_of(arcs[i - 1], t), jet_of(arcs[i], t), "t = " + to_string(t)))
      return flaw;
  }
  return contact_flaw(jet_of(arcs.back(), 1), jet_of(to), "the end");
}

}  // namespace canal::detail::blending
