// The claim `junction`: the `blends`, whose G1 contact is a claim of its own, end on one sphere in disjoint
// circles. They keep clear of one another and of the rest of the sphere, and their circles move forward.

#include <canal/checker/detail/apart.hpp>
#include <canal/checker/detail/kinds.hpp>

#include <algorithm>

namespace canal::checker::detail {
namespace {

using Arm = std::vector<Sweep>;

Polynomial curve_dot(const SpaceCurve& a, const SpaceCurve& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}
SpaceCurve curve_cross(const SpaceCurve& a, const SpaceCurve& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}
SpaceCurve curve_difference(const SpaceCurve& a, const SpaceCurve& b) {
  return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}
SpaceCurve curve_derivative(const SpaceCurve& a) {
  return {derivative(a[0]), derivative(a[1]), derivative(a[2])};
}

std::vector<Real> read_constants(const Node& node, std::size_t count) {
  std::vector<Real> numbers;
  for (const Node& x : node.elements(count)) numbers.push_back(parse_constant(x.text()));
  return numbers;
}

SpaceCurve constant_curve(const std::vector<Real>& x) {
  return {Polynomial{x[0]}, Polynomial{x[1]}, Polynomial{x[2]}};
}

Sweep discs_of(const RingFamily& family) {
  if (!family.orientation) throw MalformedError("the rings of a junction need a directrix and an orientation");
  const auto polynomial = [](const Fraction& f) {
    if (f.denominator.degree() != 0) throw MalformedError("the rings of a junction must be polynomials");
    return inverse(f.denominator(0)) * f.numerator;
  };
  const auto curve = [&](const std::array<Fraction, 3>& c) {
    return SpaceCurve{polynomial(c[0]), polynomial(c[1]), polynomial(c[2])};
  };
  return {curve(family.centre), curve(*family.orientation), polynomial(family.radius_squared), family.range};
}

Finding check_forward(const Sweep& discs, const std::string& name) {
  const SpaceCurve n = discs.normal.value_or(SpaceCurve{});
  const Polynomial advance = curve_dot(n, curve_derivative(discs.centre));
  return check_height(discs, Real(advance(discs.range.lower).sign()) * advance,
                      curve_cross(n, curve_derivative(n)), "circles of " + name + " run backwards");
}

/// The last part of the arm must lie beyond the plane of its last circle, and the rest outside the ball.
Finding check_spares_sphere(Arm arm, const Sweep& ball, const SpaceCurve& join, const std::string& name) {
  const std::string failure = name + " runs into the sphere";
  const SpaceCurve axis = curve_difference(join, ball.centre);
  Sweep near = arm.back();
  const Polynomial rest{near.range.upper, -1};  // divides both, as the last circle lies in that plane
  const Polynomial height = curve_dot(curve_difference(near.centre, join), axis) / rest;
  SpaceCurve tilt = curve_cross(near.normal.value_or(SpaceCurve{}), axis);
  for (Polynomial& p : tilt) p = p / rest;
  for (int halvings = 0; check_height(near, height, tilt, failure).answer != Answer::proved; ++halvings) {
    if (halvings == 20)
      return {Answer::undecided, "the limit on subdivision leaves it open whether " + failure};
    near.range.lower = (near.range.lower + near.range.upper) * inverse(2);
  }
  arm.back().range.upper = near.range.lower;
  Finding finding;
  for (const Sweep& discs : arm) {
    if (discs.range.lower < discs.range.upper) finding.add(check_apart(discs, ball, failure));
  }
  return finding;
}

/// For the caps beyond a and b, seen from the centre: cos(angle) < cos(angle of a + angle of b).
bool are_caps_disjoint(const SpaceCurve& a, const SpaceCurve& b, const Real& square) {
  const Real first = curve_dot(a, a)(0), second = curve_dot(b, b)(0),
             room = first * second - square * curve_dot(a, b)(0);
  return 0 < room && first * second * (square - first) * (square - second) < room * room;
}

}  // namespace

Finding check_junction(const Document& document, const Options& /*options*/) {
  const Node& claim = document.root.at("junction");
  const std::vector<Node>& blends = document.root.at("blends").elements();
  const std::vector<Node>& joins = claim.at("joins").elements(blends.size());
  const std::vector<Real> sphere = read_constants(claim.at("sphere"), 4);
  const Real square = sphere[3] * sphere[3];
  const Sweep ball{constant_curve(sphere), std::nullopt, {square}, {}};
  const std::vector<RingFamily> rings = read_rings(document);
  std::vector<Arm> arms;
  std::vector<SpaceCurve> offsets;
  long next = 0;
  Finding finding;
  for (std::size_t i = 0; i < blends.size(); ++i) {
    const std::string name = indexed("blends", i);
    const std::vector<Node>& spans = blends[i].at("spans").elements(2);
    spans[0].integer(next, next);
    Arm& arm = arms.emplace_back();
    for (long count = spans[1].integer(1, std::ssize(rings) - next); count > 0; --count)
      arm.push_back(discs_of(rings[next++]));
    if (read_constants(blends[i].at("to").at("point"), 4) != sphere)
      return refuted(name + " does not end on the sphere");
    const std::vector<Real> join = read_constants(joins[i], 3);
    for (int k = 0; k < 3; ++k) {
      if (arm.back().centre[k](arm.back().range.upper) != join[k])
        return refuted(name + " does not end at its join");
    }
    offsets.push_back(curve_difference(constant_curve(join), ball.centre));
    for (std::size_t j = 0; j < i; ++j) {
      if (are_caps_disjoint(offsets[i], offsets[j], square)) continue;
      return refuted("the join circles of " + indexed("blends", j) + " and " + name + " are not disjoint");
    }
    for (const Sweep& discs : arm) finding.add(check_forward(discs, name));
    finding.add(check_spares_sphere(arm, ball, constant_curve(join), name));
    for (std::size_t j = 0; j < i && finding.answer != Answer::refuted; ++j) {
      for (const Sweep& a : arms[j]) {
        for (const Sweep& b : arm)
          finding.add(check_apart(a, b, indexed("blends", j) + " and " + name + " meet"));
      }
    }
    if (finding.answer == Answer::refuted) return finding;
  }
  if (next != std::ssize(rings)) return refuted("some rings belong to no blend of the junction");
  return finding;
}

}  // namespace canal::checker::detail
