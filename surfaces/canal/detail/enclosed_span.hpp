#pragma once
// A span and its hodograph with coefficients in a ring T.

#include <canal/algebra/detail/enclose.hpp>
#include <canal/surfaces/curves/detail/hodograph.hpp>

namespace canal::detail {

template <class T>
struct EnclosedHodograph {
  Vec3<PolynomialOver<T>> tangent;
  PolynomialOver<T> slope;

  long degree() const {
    return std::max({tangent.x.degree(), tangent.y.degree(), tangent.z.degree(), slope.degree()});
  }
  PolynomialOver<T> discriminant() const { return dot(tangent, tangent) - slope * slope; }
};

template <class T>
struct EnclosedSpan {
  Vec3<PolynomialOver<T>> centre;
  PolynomialOver<T> radius, denominator;

  template <class F>
  EnclosedSpan map(const F& f) const {
    return {centre.map(f), f(radius), f(denominator)};
  }

  /// The numerators of (m', r'), with any common factor still in.
  EnclosedHodograph<T> velocity() const {
    const auto numerator = [&](const PolynomialOver<T>& p) {
      if (denominator.degree() == 0) return derivative(p);
      PolynomialOver<T> result = denominator * derivative(p) - derivative(denominator) * p;
      if (p.degree() == denominator.degree()) result.coefficients.pop_back();  // the leading terms cancel
      return result;
    };
    return {centre.map(numerator), numerator(radius)};
  }
};

template <class T>
EnclosedHodograph<T> enclose(const Hodograph& v, long precision) {
  const auto balls = [&](const Polynomial& p) { return enclose<T>(p, precision); };
  return {v.tangent.map(balls), balls(v.slope)};
}

template <class T>
EnclosedSpan<T> enclose(const TubeSpan& span, long precision) {
  const auto balls = [&](const Polynomial& p) { return enclose<T>(p, precision); };
  return {span.centre.map(balls), balls(span.radius), balls(span.denominator)};
}

/// The same for tube.span(i), which is not built unless the radius has a denominator.
template <class T>
EnclosedSpan<T> enclose(const Tube& tube, std::size_t i, long precision) {
  const auto balls = [&](const Polynomial& p) { return enclose<T>(p, precision); };
  const Span& span = tube.spine().spans()[i];
  const auto with_radius = [&](const RationalFunction& r) -> EnclosedSpan<T> {
    if (!r.is_polynomial()) return enclose<T>(tube.span(i), precision);
    PolynomialOver<T> denominator = balls(span.denominator);
    return {span.numerator.map(balls), balls(r.numerator()) * denominator, std::move(denominator)};
  };
  const auto& formula = tube.radius_formula();
  return formula && formula->is_constant() ? with_radius(*formula) : with_radius(tube.span_radius(i));
}

}  // namespace canal::detail
