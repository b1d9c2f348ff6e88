#include <canal/surfaces/blend/hermite.hpp>

#include <canal/algebra/bernstein.hpp>
#include <canal/core/error.hpp>
#include <canal/surfaces/blend/detail/shape_tests.hpp>
#include <canal/surfaces/curves/detail/hodograph.hpp>

namespace canal {

using namespace detail::blending;

namespace {

/// A quaternion, as what turns and stretches a vector.
struct Turn {
  Algebraic scalar;
  Point vector;
};

/// The vector part of A d conj(B), which is symmetric in A and B.
Point turned(const Turn& a, const Point& d, const Turn& b) {
  return (a.scalar * b.scalar - dot(a.vector, b.vector)) * d + dot(a.vector, d) * b.vector +
         dot(b.vector, d) * a.vector + cross(a.scalar * b.vector + b.scalar * a.vector, d);
}

/// The A of least angle with A d conj(A) = e. A half turn is about `axis`, which is orthogonal to d.
Turn least_turn(const Point& d, const Point& e, const Point& axis) {
  const Algebraic square = dot(d, d), lengths = sqrt(square * dot(e, e)), sum = lengths + dot(d, e);
  if (sum == 0) return {0, sqrt(lengths / (square * dot(axis, axis))) * axis};
  const Algebraic scalar = sqrt(sum / (2 * square));
  return {scalar, scalar * ((1 / sum) * cross(d, e))};
}

Arc<Algebraic> arc_with_contour(BlendMethod method, const SphereEnd& from, const SphereEnd& to,
                                const std::vector<Rational>& shape, const Point& direction) {
  require_parameters(method, shape);
  const Arcs<Algebraic> arcs = interpolate(method, from, to, shape, require_view(from, to, direction));
  if (arcs.empty()) throw InputError("no real MPH quintic has these derivatives");
  return arcs.front();
}

}  // namespace

SphereEnd SphereEnd::of(const Tube& tube, const Rational& t) {
  const TubeSpan span = tube.span(tube.spine().span_at(t));
  const Algebraic s = (t - span.interval.lower) / span.interval.width();
  const Algebraic weight = span.denominator(s), change = derivative(span.denominator)(s);
  const auto value = [&](const Polynomial& p) { return p(s) / weight; };
  const auto rate = [&](const Polynomial& p) {
    return (derivative(p)(s) - value(p) * change) / (weight * span.interval.width());
  };
  SphereEnd end{span.centre.map(value), value(span.radius), span.centre.map(rate), rate(span.radius)};
  if (end.tangent == Point{} && end.slope == 0) {  // as where a control point is repeated
    const Hodograph limit = hodograph(span);
    end.tangent = limit.tangent.map([&](const Polynomial& p) { return p(s); });
    end.slope = limit.slope(s);
  }
  return end.radius < 0 ? SphereEnd{end.centre, -end.radius, end.tangent, -end.slope} : end;
}

Tube ferguson_cubic(const SphereEnd& from, const SphereEnd& to) {
  return to_tube(interpolate(BlendMethod::cubic, from, to, {1, 1}));
}

Tube quadratic_biarc(const SphereEnd& from, const SphereEnd& to, const Rational& join) {
  const std::vector<Rational> shape{1, 1, join};
  require_parameters(BlendMethod::biarc, shape);
  return to_tube(interpolate(BlendMethod::biarc, from, to, shape));
}

Curve ph_quintic(const Point& from, const Point& from_derivative, const Point& to, const Point& to_derivative) {
  // The derivative is A d conj(A) for a quadratic A [Farouki & Neff 1995], here with A(0) = 1.
  const Point &d = from_derivative, &e = to_derivative, step = to - from;
  if (d == Point{} || e == Point{}) throw InputError("a PH quintic needs derivatives that are not zero");
  Point axis;
  for (const Point& side : {e, step, Point{0, 1, 0}, Point{1, 0, 0}}) {
    if (axis == Point{}) axis = cross(d, side);
  }
  const Turn first{1, {}}, last = least_turn(d, e, axis);
  const Point mixed = turned(first, d, last);
  const Turn sum = least_turn(d, Algebraic(120) * step - Algebraic(15) * (d + e) + Algebraic(10) * mixed, axis);
  const Turn inner{(sum.scalar - 3 * (1 + last.scalar)) / 4, (sum.vector - Algebraic(3) * last.vector) / 4};
  const std::array legs{d, turned(first, d, inner), (mixed + Algebraic(2) * turned(inner, d, inner)) / 3,
                        turned(inner, d, last), e};
  Curve curve;
  for (int i = 0; i < 3; ++i) {
    Bernstein<Algebraic> points{{from[i]}};
    for (const Point& leg : legs) points.coefficients.push_back(points.coefficients.back() + leg[i] / 5);
    curve[i] = to_polynomial(points);
  }
  return curve;
}

MphInterpolant mph_quintic(const SphereEnd& from, const SphereEnd& to, const Point& direction) {
  const Arc<Algebraic> arc = arc_with_contour(BlendMethod::mph, from, to, {1, 1}, direction);
  const Polynomial length = exact_polynomial(arc.spoke_length);
  return {to_tube({arc}),
          (arc.spoke_length * arc.centre + arc.factor * arc.spoke).map([&](const PolynomialOver<Algebraic>& p) {
            return RationalFunction(exact_polynomial(p), length);
          })};
}

ReInterpolant re_quintic(const SphereEnd& from, const SphereEnd& to, const Rational& first_speed,
                         const Rational& last_speed, const Point& direction) {
  const Arc<Algebraic> arc = arc_with_contour(BlendMethod::re, from, to, {first_speed, last_speed}, direction);
  return {to_spheres(arc), exact_curve(arc.centre + arc.factor * arc.spoke)};
}

}  // namespace canal
