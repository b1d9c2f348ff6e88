#include <canal/surfaces/blend/detail/ring_jet.hpp>

#include <canal/core/error.hpp>
#include <canal/surfaces/blend/detail/swept.hpp>

namespace canal::detail::ringing {
namespace {

/// The cone that touches the sphere. [Bizzarri 2014, (2.35)]
ExactJet cone_jet(const SphereEnd& end) {
  const Algebraic speed_squared = dot(end.tangent, end.tangent), rate = end.radius * end.slope;
  const Algebraic offset = -rate / speed_squared;
  return {end.centre + offset * end.tangent,
          end.tangent,
          end.radius * end.radius + offset * rate,
          end.tangent,
          {},
          2 * rate};
}

using BallPolynomial = PolynomialOver<Ball>;
constexpr long tilt_precision = 128;

BallPolynomial enclosed(const Polynomial& p) { return to_balls(p, tilt_precision); }

std::optional<double> where_tilt_wins_in_balls(const Rings& rings, const Vec3<BallPolynomial>& normal,
                                               const BallPolynomial& height, const Vec3<BallPolynomial>& tilt,
                                               const Interval& range) {
  const Ball middle(range.midpoint(), tilt_precision), level = height(middle);
  if (!is_positive(level)) return to_double(range.midpoint());
  const Ball size = length(normal.map([&](const BallPolynomial& p) { return p(middle); }));
  const auto scaled_by = [&](const Ball& factor) {
    return [&range, factor](const BallPolynomial& p) {
      return proximity::Model<DoubleBall>(centred(p, range, factor).coefficients, 64);
    };
  };
  const BallPolynomial square = enclosed(rings.radius_squared.numerator());
  const Ball radius = sqrt(square(middle));
  const auto h = scaled_by(1 / level)(height);
  const auto n = normal.map(scaled_by(1 / size)), b = tilt.map(scaled_by(radius / (level * size)));
  // Where this is positive the height cannot change its sign.
  const auto found =
      lowest(h * h * dot(n, n) - scaled_by(1 / (radius * radius))(square) * dot(b, b), DoubleBall(1e-6, 0));
  if (found.positive) return std::nullopt;
  return to_double(range.lower) + (found.where.mid + 1) / 2 * to_double(range.width());
}

}  // namespace

ExactJet to_jet(const BlendEnd& end, const std::string& name) {
  const auto refuse = [&](const std::string& cause) { return InputError(name + ": " + cause); };
  if (std::visit([](const auto& e) { return e.radius == 0; }, end)) throw refuse("the radius is zero");
  if (std::visit([](const auto& e) { return e.tangent == Point{}; }, end)) throw refuse("the tangent is zero");
  if (const auto* sphere = std::get_if<SphereEnd>(&end)) {
    ExactJet jet = cone_jet(*sphere);
    if (jet.square <= 0)
      throw refuse("there is no real circle, since the radius changes as fast as the centre or faster");
    return jet;
  }
  const auto& circle = std::get<CircleEnd>(end);
  if (circle.normal == Point{}) throw refuse("the orientation is zero");
  const Algebraic advance = dot(circle.normal, circle.tangent), side = sign(advance);
  const Point tilt = cross(circle.normal, circle.normal_derivative);
  const Algebraic square = circle.radius * circle.radius;
  if (advance == 0) throw refuse("the directrix moves within the plane of the circle");
  if (advance * advance * dot(circle.normal, circle.normal) <= square * dot(tilt, tilt)) {
    throw refuse("the orientation turns so fast that a part of the circle runs backwards");
  }
  return {circle.centre,
          side * circle.normal,
          square,
          circle.tangent,
          side * circle.normal_derivative,
          2 * circle.radius * circle.slope};
}

Vec3<Polynomial> polynomials_of(const Curve& curve) {
  return curve.map([](const RationalFunction& f) { return f.numerator(); });
}

ExactJet jet_of(const Rings& rings, const Rational& t) {
  const auto value = [&](const RationalFunction& f) { return f(t); };
  const auto slope = [&](const RationalFunction& f) {
    return f.is_polynomial() ? derivative(f.numerator())(t) : derivative(f)(t);
  };
  return {rings.directrix.map(value), rings.orientation.map(value), value(rings.radius_squared),
          rings.directrix.map(slope), rings.orientation.map(slope), slope(rings.radius_squared)};
}

std::optional<Algebraic> sphere_offset(const ExactJet& jet) {
  Algebraic offset = -jet.growth / (2 * dot(jet.normal, jet.tangent));
  if (cross(jet.tangent - offset * jet.turn, jet.normal) != Point{}) return std::nullopt;
  return offset;
}

// At the spoke s the surface has the normal A s - B n, with A = n . d' - n' . s and B = d' . s + R'/2. So the
// quadratic A1 B2 - A2 B1 must vanish on the circle: its linear part, and the rest in two directions and
// between.
bool have_g1_contact(const ExactJet& a, const ExactJet& b) {
  if (a == b) return true;
  const Point& n = a.normal;
  if (a.centre != b.centre || a.square != b.square || cross(n, b.normal) != Point{}) return false;
  const Algebraic scale = dot(n, n) / dot(n, b.normal);
  if (scale < 0) return false;
  const Point turn = scale * b.turn;
  const Algebraic advance_a = dot(n, a.tangent), advance_b = dot(n, b.tangent);
  const Algebraic constant = (advance_a * b.growth - advance_b * a.growth) / 2;
  const Point linear =
      advance_a * b.tangent - advance_b * a.tangent + a.growth / 2 * turn - b.growth / 2 * a.turn;
  const auto form = [&](const Point& x, const Point& y) {
    return dot(turn, x) * dot(a.tangent, y) - dot(a.turn, x) * dot(b.tangent, y);
  };
  const Point e = cross(n, n.x == 0 && n.y == 0 ? Point{1, 0, 0} : Point{0, 0, 1}), f = cross(n, e);
  const auto vanishes_along = [&](const Point& x) { return form(x, x) * a.square + constant * dot(x, x) == 0; };
  return cross(linear, n) == Point{} && vanishes_along(e) && vanishes_along(f) && form(e, f) + form(f, e) == 0;
}

std::optional<double> where_tilt_wins(const Rings& rings, const Polynomial& height,
                                      const Vec3<Polynomial>& tilt, const Interval& range) {
  return where_tilt_wins_in_balls(rings, polynomials_of(rings.orientation).map(enclosed), enclosed(height),
                                  tilt.map(enclosed), range);
}

std::optional<double> where_circles_retreat(const Rings& rings) {
  const auto n = polynomials_of(rings.orientation).map(enclosed),
             d = polynomials_of(rings.directrix).map(enclosed);
  return where_tilt_wins_in_balls(rings, n, dot(n, derivative(d)), cross(n, derivative(n)), rings.interval);
}

}  // namespace canal::detail::ringing
