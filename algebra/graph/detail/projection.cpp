#include <canal/algebra/graph/detail/projection.hpp>

#include <canal/algebra/graph/detail/subresultant.hpp>

namespace canal::detail::graphs {
namespace {

MultiPolynomial leading_in(const MultiPolynomial& p, int variable) { return p.coefficients(variable).back(); }

/// The equations in the variables (u, l, t), where t is whichever of z, y and x completes them.
Equations in_coordinates(Equations curve, const Frame& frame, const MultiPolynomial& l) {
  const Vec3<Algebraic> a = frame.forms[0].map([](const Rational& c) { return Algebraic(c); });
  const Vec3<Algebraic> b{derivative(l, 0).leading(), derivative(l, 1).leading(), derivative(l, 2).leading()};
  const Vec3<Algebraic> ray = cross(a, b);
  int third = 2;
  while (third >= 0 && ray[third] == 0) --third;
  if (third < 0) throw UnluckyFrame();
  Vec3<Algebraic> c;
  c[third] = 1;

  const auto [u, s, t] = MultiPolynomial::variables<3>();
  const Vec3<Algebraic> by_u = cross(b, c) / ray[third], by_l = cross(c, a) / ray[third];
  const Algebraic offset = l({0, 0, 0});
  std::vector<MultiPolynomial> point(3);
  for (int i = 0; i < 3; ++i) point[i] = by_u[i] * u + by_l[i] * (s - offset) + ray[i] / ray[third] * t;
  for (MultiPolynomial& p : curve) p = compose(p, point);
  return curve;
}

/// Eliminates t. Zeros that are no images are common zeros of the leading coefficients, so one of those must
/// be `harmless`.
template <class Harmless>
MultiPolynomial eliminate(const Equations& curve, const Harmless& harmless, const Budget& budget) {
  MultiPolynomial image = curve[0];
  if (curve.size() == 2) {
    if (curve[0].degree(2) == 0 && curve[1].degree(2) == 0) throw UnluckyFrame();
    if (!harmless(leading_in(curve[0], 2)) && !harmless(leading_in(curve[1], 2))) throw UnluckyFrame();
    image = subresultant(curve[0], curve[1], 2, 0, budget);
  }
  if (leading_in(image, 1).degree() > 0) throw UnluckyFrame();
  return image;
}

/// Requires a constant leading coefficient in variable 1.
MultiPolynomial reduced(const MultiPolynomial& p, const Equations& curve) {
  return curve.size() == 1 ? p : shortest_multiple(p / gcd(p, derivative(p, 1)));
}

std::array<MultiPolynomial, 2> split_levels(const Equations& curve, const MultiPolynomial& image) {
  MultiPolynomial levels;
  const std::vector<MultiPolynomial> coefficients = image.coefficients(0);
  for (auto c = coefficients.rbegin(); c != coefficients.rend(); ++c) levels = gcd(levels, *c);
  return {levels, reduced(image / levels, curve)};
}

}  // namespace

MultiPolynomial shortest_multiple(const MultiPolynomial& p) {
  const auto bits = [](const MultiPolynomial& q) {
    long sum = 0;
    for (const IntegerTerm& term : integer_terms(q)) sum += term.coefficient.bits();
    return sum;
  };
  const MultiPolynomial other = monic(p);
  return bits(other) < bits(p) ? other : p;
}

MultiPolynomial linear_form(const Vec3<Rational>& coefficients) {
  const auto [x, y, z] = MultiPolynomial::variables<3>();
  return coefficients.x * x + coefficients.y * y + coefficients.z * z;
}

MultiPolynomial project(const Equations& curve, const Frame& frame, const MultiPolynomial& l,
                        const Budget& budget) {
  return eliminate(
      in_coordinates(curve, frame, l), [](const MultiPolynomial& c) { return c.degree(0) == 0; }, budget);
}

MultiPolynomial shadow(const Equations& curve, const Frame& frame, std::size_t side, const Budget& budget) {
  const Equations moved = in_coordinates(curve, frame, linear_form(frame.forms[side + 1]));
  return reduced(eliminate(
                     moved, [](const MultiPolynomial& c) { return c.degree() == 0; }, budget),
                 curve);
}

Profile::Profile(const Equations& curve, const Frame& frame, int axis, const Budget& budget)
    : Profile(split_levels(curve, project(curve, frame, MultiPolynomial::variable(axis), budget)), budget) {}

// Adding the polynomial to its derivative keeps their common roots, and gives a constant leading coefficient.
Profile::Profile(const std::array<MultiPolynomial, 2>& parts, const Budget& budget)
    : levels(parts[0]),
      sloping(parts[1]),
      values(sloping),
      slopes(values.derivative()),
      tangents(sloping, sloping + derivative(sloping, 0), budget) {}

}  // namespace canal::detail::graphs
