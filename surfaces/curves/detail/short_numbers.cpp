#include <canal/surfaces/curves/detail/short_numbers.hpp>

#include <canal/core/detail/flint.hpp>
#include <canal/core/error.hpp>

namespace canal::detail {
namespace {

PolynomialOver<double> in_doubles(const Polynomial& p) {
  return PolynomialOver<Algebraic>{p.coefficients()}.map([](const Algebraic& c) { return to_double(c); });
}

}  // namespace

Vec3<double> approximate(const Point& point) {
  return point.map([](const Algebraic& x) { return to_double(x); });
}

double separation(const Point& a, const Point& b) { return length(approximate(a - b)); }

double angle_between(const Vec3<double>& v, const Vec3<double>& w) {
  return std::atan2(length(cross(v, w)), dot(v, w));
}

Rational simplest_near(double x, double error) {
  return simplest_between(Rational::from_double(x - error), Rational::from_double(x + error));
}

Rational decimal_near(double x, double size, int digits) {
  if (x == 0 || !(size > 1e-280 && size < 1e280)) return Rational::from_decimal(x);
  const int places = digits - 1 - static_cast<int>(std::floor(std::log10(size)));
  return Rational::from_double(std::round(x * std::pow(10.0, places))) * pow(Rational(10), -places);
}

Point unit_near(const Vec3<double>& v) {
  // Stereographic projection from the pole of the axis that is furthest from v.
  const Vec3<double> u = normalized(v);
  int axis = 0;
  for (int i = 1; i < 3; ++i) axis = std::abs(u[i]) > std::abs(u[axis]) + 1e-9 ? i : axis;
  const int next = (axis + 1) % 3, last = (axis + 2) % 3;
  const Rational a = simplest_near(u[next] / (1 + std::abs(u[axis])), 1e-14);
  const Rational b = simplest_near(u[last] / (1 + std::abs(u[axis])), 1e-14), norm = 1 + a * a + b * b;
  Point result;
  result[axis] = (u[axis] < 0 ? -1 : 1) * (2 / norm - 1);
  result[next] = 2 * a / norm;
  result[last] = 2 * b / norm;
  return result;
}

std::optional<Rational> rational_root(const Algebraic& x) {
  if (!x.is_rational()) return std::nullopt;
  Integer product = x.rational().numerator() * x.rational().denominator();
  if (!fmpz_is_square(raw(product))) return std::nullopt;
  fmpz_sqrt(raw(product), raw(product));
  return Rational(product, x.rational().denominator());
}

void Extent::add(const Vec3<double>& point) {
  for (int axis = 0; axis < 3; ++axis) {
    lower_[axis] = std::min(lower_[axis], point[axis]);
    upper_[axis] = std::max(upper_[axis], point[axis]);
  }
}

void Extent::add(const Spine& spine) {
  if (spine.nurbs()) {
    for (const Point& point : spine.nurbs()->points) add(approximate(point));
    return;
  }
  for (const Span& span : spine.spans()) {
    const Vec3<double> start = approximate(span(0));
    for (const auto& offset : offsets_along(span, 4)) add(start + offset);
  }
}

std::vector<Vec3<double>> offsets_along(const Span& span, int steps) {
  const Algebraic first = span.denominator[0];
  const auto numerator = span.numerator.map(
      [&](const Polynomial& p) { return in_doubles((p - p[0] / first * span.denominator) / first); });
  const auto denominator = in_doubles(span.denominator / first);
  std::vector<Vec3<double>> points;
  for (int i = 0; i <= steps; ++i) {
    const double s = static_cast<double>(i) / steps;
    points.push_back(numerator.map([&](const auto& p) { return p(s); }) / denominator(s));
  }
  return points;
}

double rough_length(const Span& span) {
  const auto points = offsets_along(span, span.degree() > 1 ? 16 : 1);
  double sum = 0;
  for (std::size_t i = 1; i < points.size(); ++i) sum += length(points[i] - points[i - 1]);
  return sum;
}

}  // namespace canal::detail
