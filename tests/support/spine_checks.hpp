#pragma once
// Measurements of spines, made from their rational functions alone.

#include "test.hpp"

#include <canal/surfaces/curves/tube.hpp>

#include <numbers>

namespace canal::test {

using std::numbers::pi;

inline Vec3<double> in_doubles(const Point& p) {
  return p.map([](const Algebraic& x) { return to_double(x); });
}

inline Point value_at(const Curve& curve, const Rational& s) {
  return curve.map([&](const RationalFunction& f) { return f(s); });
}

/// The length of a spine, in doubles.
inline double quadrature_length(const Spine& spine) {
  const int parts = spine.spans().size() > 20 ? 4 : 200;
  double sum = 0;
  for (const Span& span : spine.spans()) {
    const Curve velocity = derivative(span.curve());
    for (int i = 0; i < parts; ++i) {
      for (const int node : {-1, 0, 1}) {  // Gauss's rule of three points
        const Rational s = Rational::from_double((i + 0.5 + node * std::sqrt(0.15)) / parts);
        const double speed = length(velocity.map([&](const RationalFunction& f) { return to_double(f(s)); }));
        sum += (node == 0 ? 8 : 5) * speed / (18 * parts);
      }
    }
  }
  return sum;
}

/// The joints at which (m, r) or the direction of (m', r') is not exactly continuous. The ends of a closed
/// spine are one of them.
inline int rough_joints(const Tube& tube) {
  const auto& spans = tube.spine().spans();
  int count = 0;
  for (std::size_t i = 0; i + (tube.spine().is_closed() ? 0 : 1) < spans.size(); ++i) {
    const std::size_t j = (i + 1) % spans.size();
    const RationalFunction r = tube.span_radius(i), next = tube.span_radius(j);
    const Point v = value_at(derivative(spans[i].curve()), 1), w = value_at(derivative(spans[j].curve()), 0);
    const bool tangent =
        cross(v, w) == Point{} && dot(v, w) > 0 && derivative(r)(1) * w == derivative(next)(0) * v;
    count += tangent && spans[i](1) == spans[j](0) && r(1) == next(0) ? 0 : 1;
  }
  return count;
}

inline int rough_joints(const Spine& spine) { return rough_joints(Tube(spine, 1)); }

/// The square of the radius, if the span lies exactly on a circle, and otherwise 0.
inline Algebraic circle_radius_squared(const Span& span) {
  const Point a = span(0) - span(1), b = span(Rational(1, 2)) - span(1), n = cross(a, b);
  if (span.degree() != 2 || n == Point{}) return 0;
  const Point centre = span(1) + cross(dot(a, a) * b - dot(b, b) * a, n) / (2 * dot(n, n));
  const Curve out = span.curve() - centre.map([](const Algebraic& x) { return RationalFunction(x); });
  return dot(out, out).is_constant() ? dot(out, out)(0) : 0;
}

/// A letter for each span: 'l' for a line, 'a' for an exact circular arc, 's' for any other.
inline std::string span_kinds(const Spine& spine) {
  std::string kinds;
  for (const Span& span : spine.spans())
    kinds += span.degree() == 1 ? 'l' : circle_radius_squared(span) > 0 ? 'a' : 's';
  return kinds;
}

inline double miss(const Point& p, const Vec3<double>& expected) { return length(in_doubles(p) - expected); }
inline Point start_of(const Spine& spine) { return spine.spans().front()(0); }
inline Point end_of(const Spine& spine) { return spine.spans().back()(1); }
inline doctest::Approx near(double x, double error = 1e-6) {
  return doctest::Approx(x).epsilon(error).scale(0);
}

}  // namespace canal::test
