#include <canal/surfaces/ringed/detail/spokes.hpp>

#include <canal/algebra/detail/field_polynomial.hpp>
#include <canal/surfaces/canal/detail/exact_transport.hpp>
#include <canal/surfaces/canal/detail/reduced_basis.hpp>
#include <canal/surfaces/canal/detail/span_transport.hpp>
#include <canal/surfaces/contour/directions.hpp>

#include <random>

namespace canal::detail::ringed {
namespace {

Curve with_hodograph(const Vec3<Polynomial>& v) {
  return {antiderivative(v.x), antiderivative(v.y), antiderivative(v.z)};
}

Point coefficient(const Vec3<Polynomial>& v, long i) {
  return v.map([&](const Polynomial& p) { return p[i]; });
}

}  // namespace

Field base_field(const ReducedRings& rings) {
  return field_of({rings.axis.x, rings.axis.y, rings.axis.z, rings.offset, rings.square});
}

ComplexBall complex_sqrt(const ComplexBall& z) {
  const bool is_left = is_negative(z.re.midpoint());
  const Ball large = sqrt((sqrt(norm(z)) + (is_left ? -z.re : z.re)) / 2), small = z.im / (2 * large);
  return is_left ? ComplexBall(small, large) : ComplexBall(large, small);
}

std::vector<bool> sign_pattern(std::size_t count, std::size_t index) {
  std::minstd_rand bits(index + 1);
  bits.discard(3);
  std::vector<bool> signs(count);
  for (std::size_t i = 0; i < count; ++i) signs[i] = (count <= 3 ? (index >> i) + i : bits() >> 8) % 2 == 1;
  return signs;
}

ExactSpokes turned_spokes(const SpokeCurve& curve, const Vec3<Polynomial>& axis) {
  const Vec3<Polynomial>& v = curve.point;
  const Polynomial square = dot(axis, axis);
  const Vec3<Polynomial> quarter = 2 * cross(v, axis), half = 2 * dot(axis, v) * axis - square * v;
  ExactSpokes spokes{{}, {curve.weight, 0, square * curve.weight}};
  for (int i = 0; i < 3; ++i) spokes.point[i] = {v[i], quarter[i], half[i]};
  return spokes;
}

SpokeSource to_source(ExactSpokes spokes) {
  return [spokes = std::move(spokes)](long precision) {
    SpokeField field;
    for (int k = 0; k < 3; ++k) {
      const Ball factor = Ball::from_double(k == 1 ? 0.5 : 1, precision);
      field[k] = spokes.map([&](const CircleForm& p) { return factor * to_balls(p[k], precision); });
    }
    return std::vector{field};
  };
}

std::optional<SpokeCurve> projection_spoke(const Vec3<Polynomial>& axis, const Point& v) {
  Vec3<Polynomial> across = cross(axis, Vec3<Polynomial>{v.x, v.y, v.z});
  if (degree_of(across) < 0) return std::nullopt;
  across = across / gcd(gcd(across.x, across.y), across.z);
  const auto length = rational_root(RationalFunction(dot(across, across)));
  if (!length) return std::nullopt;
  return SpokeCurve{across, length->numerator()};
}

std::optional<SpokeCurve> find_projection_spoke(const Vec3<Polynomial>& axis, const Budget& budget) {
  // If the axes lie in a plane, any v in it serves, and gives its normal. [ibid., (5.13)]
  for (const Point& v : {coefficient(axis, degree_of(axis)), Point{0, 0, 1}, Point{0, 1, 0}, Point{1, 0, 0}}) {
    budget.check();
    if (auto spoke = projection_spoke(axis, v)) return spoke;
  }
  // The other v give the rational contours of a pipe. That search is short only at low degree, and rounded data
  // have no rational one.
  if (degree_of(axis) > 6 || std::max({axis.x.bits(), axis.y.bits(), axis.z.bits()}) > 48) return std::nullopt;
  for (const Direction& direction : contour_directions({with_hodograph(axis), 1}, budget).axes) {
    const Vec3<Ball> v = direction.unit(128);
    const Ball largest =
        std::max({v.x, v.y, v.z}, [](const Ball& a, const Ball& b) { return magnitude(a) < magnitude(b); });
    const Point guess = v.map([&](const Ball& c) {
      const Interval bounds = (c / largest).bounds();
      return Algebraic(simplest_between(bounds.lower, bounds.upper));
    });
    if (auto spoke = projection_spoke(axis, guess)) return spoke;
  }
  return std::nullopt;
}

SpokeSource transported_spokes(const ReducedRings& rings, const Budget& budget) {
  const Tube tube(with_hodograph(rings.axis), antiderivative(rings.offset));
  const SpanTransport transport(tube, 0, budget);
  double x = 0.5;
  for (const Polynomial f = rings.discriminant(); f(Rational::from_double(x)) == 0;) x /= 2;

  return [=](long precision) {
    const Unfinished<Ball> start = transport.start(tube, precision, budget);
    const auto value = [&](const auto& p) { return p(Ball::from_double(x, precision)); };
    const Vec3<Ball> tangent = start.hodograph.tangent.map(value);
    const auto circle = standard_circle(tangent, value(start.hodograph.slope),
                                        is_negative(tangent.z) ? Spinor<Ball>{0, 1} : Spinor<Ball>{1, 0});
    std::vector<SpokeField> fields;
    const std::size_t roots = start.roots.size();
    for (std::size_t i = 0; i < 1U << std::min<std::size_t>(roots, 3); ++i) {
      budget.check();
      const auto finished = transport.finish(start, sign_pattern(roots, i));
      if (!finished) continue;
      const auto to_circle = product(adjugate(map_entries(finished->z, value)), circle);
      fields.push_back(normal_field(product(finished->z, map_entries(to_circle, [](const ComplexBall& c) {
                                              return ComplexPolynomial<Ball>{{c}};
                                            }))));
    }
    return fields;
  };
}

ExactSpokes exact_transported_spokes(const ReducedRings& rings, const FieldBudget& limit) {
  const auto spinors = exact_transport({rings.axis, rings.offset}, base_field(rings), limit);
  const NormalField<Algebraic> field = normal_field(map_entries(spinors, [](const Complex<Polynomial>& p) {
    ComplexPolynomial<Algebraic> terms;
    for (long i = 0; i <= detail::degree_of(p); ++i) terms.coefficients.emplace_back(p.re[i], p.im[i]);
    return terms;
  }));
  ExactSpokes spokes;
  for (int k = 0; k < 3; ++k) {
    const SpokeCurve term = field[k].map([&](const PolynomialOver<Algebraic>& p) {
      return (k == 1 ? 2 : 1) * Polynomial::from_coefficients(p.coefficients);
    });
    for (int i = 0; i < 3; ++i) spokes.point[i][k] = term.point[i];
    spokes.weight[k] = term.weight;
  }
  return spokes;
}

}  // namespace canal::detail::ringed
