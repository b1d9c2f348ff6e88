// Let a point of the surface be d + s, with s . n = 0 and |s|^2 = R. Whatever the parametrization, its velocity
// has the products A = n . d' - n' . s with n and B = s . d' + R'/2 with s. So the surface's normal is A s - B
// n, and two surfaces touch along the circle exactly if A1 B2 - A2 B1 vanishes on it.

#include <canal/checker/detail/contact.hpp>

#include <algorithm>

namespace canal::checker::detail {
namespace contact {
namespace {

using Triple = std::array<Real, 3>;

Real inner(const Triple& a, const Triple& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }
Triple outer(const Triple& a, const Triple& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}
Triple times(const Real& k, const Triple& a) { return {k * a[0], k * a[1], k * a[2]}; }

/// One over the absolute value of the first coordinate that is not zero; zero for the zero vector.
Real unit_of(const Triple& a) {
  for (const Real& x : a) {
    if (const int sign = x.sign()) return sign * inverse(x);
  }
  return 0;
}

/// The circle of the sphere (m, R), as one of the cone that touches it there.
CircleJet on_cone(const Triple& m, const Real& square, const Triple& velocity, const Real& growth) {
  const Real unit = unit_of(velocity), rate = unit * growth;
  if (unit == 0) return {};
  const Triple n = times(unit, velocity);
  const Real e = rate * inverse(inner(n, n));
  return {{m[0] - e * n[0], m[1] - e * n[1], m[2] - e * n[2]}, n, square - e * rate, n, {}, rate};
}

/// The value and the derivative.
std::array<Real, 2> first_order(const Polynomial& p, const Polynomial& q, const Real& t) {
  const Real weight = inverse(q(t)), value = p(t) * weight;
  return {value, (derivative(p)(t) - value * derivative(q)(t)) * weight};
}

std::array<Triple, 2> first_order(const std::array<Fraction, 3>& curve, const Real& t) {
  std::array<Triple, 2> jet;
  for (int i = 0; i < 3; ++i) {
    const auto both = first_order(curve[i].numerator, curve[i].denominator, t);
    for (const int order : {0, 1}) jet[order][i] = both[order];
  }
  return jet;
}

Triple first_three(const Node& list, std::size_t count) {
  const std::vector<Node>& x = list.elements(count);
  return {parse_constant(x[0].text()), parse_constant(x[1].text()), parse_constant(x[2].text())};
}

/// A and B at s = x e1 + y e2: their constant terms, and their coefficients of x and of y.
struct Motion {
  Triple axial, radial;
  bool advances;  ///< is A positive all round?

  Motion(const CircleJet& jet, const Triple& n, const Triple& e1, const Triple& e2) {
    const Triple turn = times(inner(n, n) * inverse(inner(jet.normal, n)), jet.normal_derivative);
    axial = {inner(n, jet.velocity), -inner(turn, e1), -inner(turn, e2)};
    radial = {jet.growth, inner(e1, jet.velocity), inner(e2, jet.velocity)};
    const Triple tilt = outer(n, turn);
    advances =
        axial[0].sign() > 0 && jet.radius_squared * inner(tilt, tilt) < axial[0] * axial[0] * inner(n, n);
  }
};

/// Is one motion a constant positive multiple of the other?
bool are_alike(const Motion& a, const Motion& b) {
  const auto product = [](const Motion& p, const Motion& q) {
    return inner(p.axial, q.axial) + inner(p.radial, q.radial);
  };
  const Real mixed = product(a, b);
  return mixed.sign() > 0 && mixed * mixed == product(a, a) * product(b, b);
}

}  // namespace
}  // namespace contact

CircleJet read_end(const Node& node) {
  using namespace contact;
  const auto positive = [](const Node& x) {
    Real radius = parse_constant(x.text());
    if (radius.sign() <= 0) throw MalformedError("the radius of an end must be positive");
    return radius;
  };
  if (const Node* point = node.find("point")) {
    node.allow_only({"point", "tangent"});
    const Node& tangent = node.at("tangent");
    const Real r = positive(point->elements(4)[3]);
    return on_cone(first_three(*point, 4), r * r, first_three(tangent, 4),
                   r * parse_constant(tangent.elements(4)[3].text()));
  }
  node.allow_only({"directrix", "orientation", "radius", "derivatives"});
  const Node& rates = node.at("derivatives");
  const Real r = positive(node.at("radius"));
  return {first_three(node.at("directrix"), 3),
          first_three(node.at("orientation"), 3),
          r * r,
          first_three(rates.at("directrix"), 3),
          first_three(rates.at("orientation"), 3),
          r * parse_constant(rates.at("radius").text())};
}

CircleJet jet_of(const RingFamily& family, const Real& t) {
  const auto centre = contact::first_order(family.centre, t);
  const auto square =
      contact::first_order(family.radius_squared.numerator, family.radius_squared.denominator, t);
  const Real growth = square[1] * inverse(2);
  if (!family.orientation) return contact::on_cone(centre[0], square[0], centre[1], growth);
  const auto normal = contact::first_order(*family.orientation, t);
  return {centre[0], normal[0], square[0], centre[1], normal[1], growth};
}

CircleJet jet_of(const Span& span, const Real& t) {
  Four<std::array<Real, 2>> x;
  for (int i = 0; i < 4; ++i)
    x[i] = contact::first_order(span.numerators[i], span.denominator, t - span.origin);
  return contact::on_cone({x[0][0], x[1][0], x[2][0]}, x[3][0] * x[3][0], {x[0][1], x[1][1], x[2][1]},
                          x[3][0] * x[3][1]);
}

Finding check_contact(const CircleJet& first, const CircleJet& second, const std::string& where) {
  using namespace contact;
  for (const CircleJet* jet : {&first, &second}) {
    if (jet->normal == Triple{} || jet->radius_squared.sign() <= 0)
      return refuted("there is no real circle at " + where);
  }
  if (first.centre != second.centre || first.radius_squared != second.radius_squared ||
      outer(first.normal, second.normal) != Triple{}) {
    return refuted("the circles differ at " + where);
  }
  if (first.normal == second.normal && first.velocity == second.velocity && first.growth == second.growth &&
      first.normal_derivative == second.normal_derivative && first.velocity != Triple{}) {
    return {};  // one jet, whose numbers may be long
  }
  const Triple n =
      times((inner(first.normal, first.velocity).sign() < 0 ? -1 : 1) * unit_of(first.normal), first.normal);
  const Triple e1 = n[0] == 0 ? Triple{1, 0, 0} : Triple{n[1], -n[0], 0}, e2 = outer(n, e1);
  const Motion a(first, n, e1, e2), b(second, n, e1, e2);

  // A1 B2 - A2 B1 must be a multiple of x^2 |e1|^2 + y^2 |e2|^2 - R.
  const auto term = [&](int i, int j) { return a.axial[i] * b.radial[j] - b.axial[i] * a.radial[j]; };
  const auto lacks = [&](int i, int j) { return term(i, j) + term(j, i) == 0; };
  if (!lacks(0, 1) || !lacks(0, 2) || !lacks(1, 2) ||
      term(1, 1) * inner(e2, e2) != term(2, 2) * inner(e1, e1) ||
      term(1, 1) * first.radius_squared + term(0, 0) * inner(e1, e1) != 0) {
    return refuted("the tangent planes differ at " + where);
  }
  if ((a.advances && b.advances) || are_alike(a, b)) return {};
  return refuted("the surface turns back at " + where);
}

Finding check_joins(std::span<const RingFamily> spans) {
  Finding finding;
  for (std::size_t i = 1; i < spans.size(); ++i) {
    const Real& t = spans[i].range.lower;
    finding.add(check_contact(jet_of(spans[i - 1], spans[i - 1].range.upper), jet_of(spans[i], t),
                              "t = " + to_string(t)));
  }
  return finding;
}

}  // namespace canal::checker::detail
