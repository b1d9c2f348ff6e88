#include <canal/surfaces/curves/detail/spans.hpp>

#include <canal/core/detail/parallel.hpp>
#include <canal/core/error.hpp>
#include <canal/core/limits.hpp>

#include <fmt/core.h>

namespace canal::detail {
namespace {

void require_well_formed(const NurbsCurve& curve) {
  const auto& [degree, knots, points, weights] = curve;
  const long count = std::ssize(points);
  if (degree < 1) throw InputError("the degree of a spline must be at least 1");
  require_degree(degree, "spine");
  if (count <= degree) {
    throw InputError(
        fmt::format("a spline of degree {} needs at least {} points, not {}", degree, degree + 1, count));
  }
  if (std::ssize(knots) != count + degree + 1) {
    throw InputError(fmt::format("a spline of degree {} with {} points needs {} knots, not {}", degree, count,
                                 count + degree + 1, knots.size()));
  }
  if (const auto drop = std::ranges::is_sorted_until(knots); drop != knots.end()) {
    throw InputError(fmt::format("the knots must not decrease, but knots[{}] does", drop - knots.begin()));
  }
  if (knots[degree] == knots[count]) throw InputError("the knots leave no interval for the curve");
  if (!weights.empty() && std::ssize(weights) != count) {
    throw InputError(fmt::format("{} points need {} weights, not {}", count, count, weights.size()));
  }
  for (std::size_t i = 0; i < weights.size(); ++i) {
    if (sign(weights[i]) <= 0)
      throw InputError(fmt::format("weights must be positive, but weights[{}] is not", i));
  }
}

/// The B-splines that are not zero on [0, 1], from the 2*degree knots round it [Cox 1972, de Boor 1972].
std::vector<Polynomial> basis_on(const std::vector<Rational>& knots) {
  const long degree = std::ssize(knots) / 2;
  std::vector<Polynomial> basis{1};
  for (long level = 1; level <= degree; ++level) {
    Polynomial carried;
    for (long i = 0; i < level; ++i) {
      const Rational &from = knots[degree - level + i], &to = knots[degree + i];
      const Polynomial rising = basis[i] * Polynomial::from_coefficients({from / (from - to), 1 / (to - from)});
      basis[i] += carried - rising;
      carried = rising;
    }
    basis.push_back(carried);
  }
  return basis;
}

/// Turns knot intervals into spans. It keeps its basis while the knots round them repeat, as uniform ones do.
class SpanMaker {
 public:
  explicit SpanMaker(const NurbsCurve& curve)
      : curve_(curve), local_(2 * curve.degree), factors_(curve.degree + 1) {}

  /// The span that starts at knots[last].
  Span operator()(long last) {
    const auto& [degree, knots, points, weights] = curve_;
    Span span{{knots[last], knots[last + 1]}, {}};
    const Rational width = span.interval.width();
    const long first = last - degree;
    for (long i = 0; i < 2 * degree; ++i) {
      Rational knot = (knots[first + 1 + i] - knots[last]) / width;
      if (knot != local_[i]) basis_.clear();
      local_[i] = std::move(knot);
    }
    if (basis_.empty()) basis_ = basis_on(local_);

    for (int axis = 0; axis < 3; ++axis) {
      for (long i = 0; i <= degree; ++i) {
        factors_[i] = weights.empty() ? points[first + i][axis] : weights[first + i] * points[first + i][axis];
      }
      span.numerator[axis] = combine(factors_, basis_);
    }
    if (!weights.empty())
      span.denominator = combine({weights.begin() + first, weights.begin() + last + 1}, basis_);
    return span;
  }

 private:
  const NurbsCurve& curve_;
  std::vector<Rational> local_;
  std::vector<Algebraic> factors_;
  std::vector<Polynomial> basis_;
};

}  // namespace

std::vector<Span> to_spans(const NurbsCurve& curve, const Budget& budget) {
  require_well_formed(curve);
  std::vector<long> starts;
  for (long i = curve.degree; i < std::ssize(curve.points); ++i) {
    if (curve.knots[i] != curve.knots[i + 1]) starts.push_back(i);
  }
  std::vector<Span> spans = room_for<Span>(starts.size(), budget);
  while (spans.size() < starts.size()) spans.push_back({{}, {}, 0});  // a denominator of 1 would be allocated
  constexpr std::size_t batch = 128;
  parallel_for((spans.size() + batch - 1) / batch, quietly(budget), [&](std::size_t k) {
    SpanMaker make(curve);
    for (std::size_t i = k * batch; i < std::min((k + 1) * batch, spans.size()); ++i)
      spans[i] = make(starts[i]);
  });
  return spans;
}

Span to_span(const Curve& curve, const Interval& interval) {
  Polynomial common = 1;
  for (int axis = 0; axis < 3; ++axis)
    common *= curve[axis].denominator() / gcd(common, curve[axis].denominator());
  return {interval,
          curve.map([&](const RationalFunction& f) { return f.numerator() * (common / f.denominator()); }),
          common};
}

void require_no_pole(const Polynomial& denominator, const Interval& interval, const std::string& what) {
  if (denominator.degree() < 0) throw InputError("the " + what + " has a zero denominator");
  const auto poles = real_roots(denominator, {0, 1});
  if (!poles.empty()) throw InputError("the " + what + " has a pole at " + place(interval, poles.front()));
}

void require_degree(long degree, const std::string& what) {
  if (degree <= limits::spine_degree) return;
  throw InputError(
      fmt::format("the {} has degree {}, above the limit of {}", what, degree, limits::spine_degree));
}

std::string place(const Interval& interval, const Rational& s) {
  return "t = " + to_decimal(interval.at(s), 10);
}

std::string place(const Interval& interval, RealRoot s) {
  s.refine_bits(80);
  return place(interval, s.interval().midpoint());
}

}  // namespace canal::detail
