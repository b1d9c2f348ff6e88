#include <canal/surfaces/curves/detail/conic_arcs.hpp>

#include <canal/algebra/bernstein.hpp>
#include <canal/core/error.hpp>
#include <canal/surfaces/curves/detail/short_numbers.hpp>

#include <numbers>

namespace canal::detail {
namespace {

using std::numbers::pi;

/// A multiple of (cos(a/2), sin(a/2)). Its square as a complex number gives the point at the angle a.
struct HalfAngle {
  Algebraic p, q;
};

/// The conic centre + u cos(a) + v sin(a) / sqrt(n). The number n spares v from having the length of u.
struct Conic {
  Point centre, u, v;
  Algebraic n = 1;

  /// Scaled to a length near 1, so that the weights are too.
  HalfAngle balanced(HalfAngle z) const {
    const Algebraic scale = abs(z.p * z.p >= n * z.q * z.q ? z.p : z.q);
    z = {z.p / scale, z.q / scale};
    const double inverse = 1 / std::sqrt(to_double(z.p * z.p + n * z.q * z.q));
    const Rational factor = simplest_near(inverse, inverse / 32);
    return {factor * z.p, factor * z.q};
  }

  /// The direction of the angle a, within `error`.
  HalfAngle at(double a, double error) const {
    const double c = std::cos(a / 2), s = std::sin(a / 2), root = std::sqrt(to_double(n));
    if (std::abs(c) >= std::abs(s))
      return balanced({c < 0 ? -1 : 1, simplest_near(s / std::abs(c) / root, error / root)});
    return balanced({simplest_near(c / std::abs(s) * root, error * root), s < 0 ? -1 : 1});
  }

  /// Between y and z the curve is the square of (1 - s) y + s z, with control points y^2, y z and z^2.
  NurbsCurve arc(const HalfAngle& first, const HalfAngle& last, double start, double sweep) const {
    NurbsCurve curve{2, {0}};
    const auto add = [&](const HalfAngle& y, const HalfAngle& z) {
      const Algebraic weight = y.p * z.p + n * y.q * z.q;
      curve.points.push_back(centre + ((y.p * z.p - n * y.q * z.q) * u + (y.p * z.q + y.q * z.p) * v) / weight);
      curve.weights.push_back(weight);
    };
    const long spans = std::max(1L, std::lround(std::ceil(sweep / (pi / 2) - 0.1)));
    HalfAngle y = first;
    add(y, y);
    for (long i = 1; i <= spans; ++i) {
      const HalfAngle z = i == spans ? last : at(start + sweep * i / spans, 0.002);
      add(y, z);
      add(z, z);
      curve.knots.insert(curve.knots.end(), 2, Rational(i - 1, spans));
      y = z;
    }
    curve.knots.insert(curve.knots.end(), 3, 1);
    return curve;
  }
};

/// A quadratic span by its chord and legs. It is a circle if the legs are equal and `roundness` is 1.
struct Quadratic {
  Point from, to, leg;
  Algebraic roundness;
};

std::optional<Quadratic> with_equal_legs(const Span& span) {
  const auto& [x, y, z] = span.numerator;
  if (span.degree() != 2 || span.denominator.degree() != 2) return std::nullopt;
  if (!x.is_rational() || !y.is_rational() || !z.is_rational() || !span.denominator.is_rational())
    return std::nullopt;
  const auto w = to_bernstein(span.denominator, 2).coefficients;
  const Point from = span(0), to = span(1), chord = to - from;
  const Point middle = span.numerator.map([](const Polynomial& p) { return p[0] + p[1] / 2; });
  const Point leg = middle - w[1] * from, other = w[1] * to - middle;
  if (dot(leg, leg) != dot(other, other) || cross(leg, chord) == Point{} || dot(leg, chord) == 0)
    return std::nullopt;
  // In standard form the middle weight of a circle is the cosine between leg and chord.
  return Quadratic{from, to, leg,
                   w[1] * w[1] * dot(leg, leg) * dot(chord, chord) / (w[0] * w[2] * pow(dot(leg, chord), 2))};
}

Point centre_of(const Point& from, const Point& tangent, const Point& to) {
  const Point chord = to - from, inward = cross(cross(tangent, chord), tangent);
  return from + dot(chord, chord) / (2 * dot(inward, chord)) * inward;
}

}  // namespace

NurbsCurve line_segment(Point from, Point to) { return {1, {0, 0, 1, 1}, {std::move(from), std::move(to)}}; }

NurbsCurve elliptic_arc(const Point& centre, const Point& u, const Point& v, double start, double sweep) {
  if (cross(u, v) == Point{}) throw InputError("its radius is zero");
  const Conic conic{centre, u, v};
  const HalfAngle first = conic.at(start, 1e-14);
  if (sweep > 2 * pi - 1e-9) return conic.arc(first, {-first.p, -first.q}, start, 2 * pi);
  return conic.arc(first, conic.at(start + sweep, 1e-14), start, sweep);
}

NurbsCurve tangent_arc(const Point& from, const Point& tangent, const Point& to) {
  if (cross(tangent, to - from) == Point{}) return line_segment(from, to);
  const Point centre = centre_of(from, tangent, to), u = from - centre, end = to - centre;
  const Conic circle{centre, u, tangent, dot(tangent, tangent) / dot(u, u)};
  const HalfAngle last = circle.balanced({dot(end, tangent), dot(u, u) - dot(end, u)});
  return circle.arc(circle.at(0, 1e-14), last, 0,
                    2 * angle_between(approximate(tangent), approximate(to - from)));
}

NurbsCurve chord_arc(const Point& from, const Point& to, double sweep) {
  const HalfAngle turn = Conic().at(sweep, 1e-14);
  const Point chord = to - from;
  return tangent_arc(from, turn.p * chord + turn.q * Point{chord.y, -chord.x, 0}, to);
}

std::vector<NurbsCurve> rational_biarc(const Point& from, const Point& leaving, const Point& to,
                                       const Point& arriving) {
  // The control points from + a*leaving and to - b*arriving are (a + b)|leaving| apart. That is linear in b.
  const Point d = to - from;
  const Vec3<double> chord = approximate(d), tangent = approximate(leaving);
  const double even =
      length(chord) / length(tangent) / std::pow(2 * std::cos(angle_between(chord, tangent) / 2), 2);
  const Algebraic a = simplest_near(even, even / 100);
  const Algebraic divisor = 2 * (dot(d, arriving) + a * dot(leaving, leaving - arriving));
  const Algebraic b = divisor > 0 ? (dot(d, d) - 2 * a * dot(d, leaving)) / divisor : 0;
  if (b <= 0) return {};
  const Point first = from + a * leaving, second = to - b * arriving,
              joint = (b * first + a * second) / (a + b);
  return {tangent_arc(from, leaving, joint), tangent_arc(joint, second - first, to)};
}

std::optional<CircleData> circle_of(const Span& span) {
  const auto arc = with_equal_legs(span);
  if (!arc || arc->roundness != 1) return std::nullopt;
  return CircleData{centre_of(arc->from, arc->leg, arc->to), cross(arc->leg, arc->to - arc->from)};
}

std::optional<NurbsCurve> intended_arc(const Span& span) {
  const auto arc = with_equal_legs(span);
  if (!arc || arc->roundness == 1 || std::abs(to_double(arc->roundness - 1)) > 1e-9) return std::nullopt;
  return tangent_arc(arc->from, arc->leg, arc->to);
}

}  // namespace canal::detail
