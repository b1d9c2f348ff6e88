// Whether neighbouring spans meet in one circle. Floating point may decide this, because whatever mismatch
// passes is measured again, rigorously, when rows are shared.

#include <canal/algebra/detail/enclose.hpp>
#include <canal/core/detail/parallel.hpp>
#include <canal/core/error.hpp>
#include <canal/surfaces/canal/detail/enclosed_span.hpp>
#include <canal/surfaces/canal/detail/parametrization.hpp>
#include <canal/surfaces/curves/detail/spans.hpp>

#include <fmt/core.h>

#include <numbers>

namespace canal::detail {
namespace {

/// The sphere at one end of a span, and the cone of its normals.
struct End {
  Vec3<double> centre, tangent;
  double radius, angle;
};

/// Empty if the balls are too wide.
template <class T>
std::optional<End> end_at(const EnclosedSpan<T>& span, const EnclosedHodograph<T>& v, int s) {
  const auto at_end = [&](const PolynomialOver<T>& p) {
    T sum = p[0];
    for (long i = 1; s == 1 && i <= p.degree(); ++i) sum = sum + p.coefficients[i];
    return sum;
  };
  const Vec3<T> direction = v.tangent.map(at_end);
  const T scale = T(1) / at_end(span.denominator), inverse_speed = T(1) / length(direction);
  const Vec3<T> centre = scale * span.centre.map(at_end), tangent = inverse_speed * direction;
  const T radius = scale * at_end(span.radius), cosine = inverse_speed * at_end(v.slope);
  double error = radius.radius(), size = magnitude(radius);
  for (int axis = 0; axis < 3; ++axis) {
    if (!(tangent[axis].radius() < 1e-20)) return std::nullopt;
    error += centre[axis].radius();
    size += magnitude(centre[axis]);
  }
  if (!(error <= 1e-20 * (size + magnitude(scale / inverse_speed)))) return std::nullopt;
  const auto rounded = [](const T& x) { return to_double(x); };
  const double sine = std::sqrt(std::max(rounded(T(1) - cosine * cosine), 0.0));
  return End{centre.map(rounded), tangent.map(rounded), rounded(radius), std::atan2(sine, rounded(cosine))};
}

std::array<End, 2> ends_of(const Tube& tube, std::size_t i, const Budget& budget) {
  const auto fast = enclose<FastBall>(tube, i, 0);
  const auto velocity = fast.velocity();
  std::array ends{end_at(fast, velocity, 0), end_at(fast, velocity, 1)};
  for (long precision = 256; !ends[0] || !ends[1]; precision *= 2) {
    if (precision > budget.precision) throw BudgetError("the precision limit was reached at the end of a span");
    const TubeSpan span = tube.span(i);
    const auto balls = enclose<Ball>(span, precision);
    const auto v = enclose<Ball>(hodograph(span), precision);
    ends = {end_at(balls, v, 0), end_at(balls, v, 1)};
  }
  return {*ends[0], *ends[1]};
}

double distance(const Vec3<double>& a, const Vec3<double>& b) {
  return std::hypot(a.x - b.x, a.y - b.y, a.z - b.z);
}

/// What is wrong where `a` ends and `b` begins; empty if their circles are within about `tolerance`.
std::string fault(const End& a, const End& b, double tolerance) {
  const double gap = distance(a.centre, b.centre), jump = std::abs(a.radius - b.radius);
  const double turn = std::atan2(length(cross(a.tangent, b.tangent)), dot(a.tangent, b.tangent));
  const double angle_tolerance = std::min(1e-6, tolerance / std::abs(a.radius));
  if (gap > tolerance) return fmt::format("the spine has a gap of {:.3g}", gap);
  if (turn > std::numbers::pi - 1e-9) return "the spine has a cusp";
  if (turn > angle_tolerance)
    return fmt::format("the spine has a corner of {:.3g} degrees", turn * 180 / std::numbers::pi);
  if (jump > tolerance) return fmt::format("the radius jumps by {:.3g}", jump);
  if (std::abs(a.angle - b.angle) > angle_tolerance) return "the slope of the radius jumps";
  return "";
}

}  // namespace

bool require_smooth(const Tube& tube, const Budget& budget) {
  const auto& spans = tube.spine().spans();
  const auto ends =
      parallel_map(spans.size(), quietly(budget), [&](std::size_t i) { return ends_of(tube, i, budget); });
  double size = 0;
  for (const auto& pair : ends) {
    for (const auto& [centre, tangent, radius, angle] : pair) {
      size = std::max({size, std::abs(centre.x), std::abs(centre.y), std::abs(centre.z), std::abs(radius)});
    }
  }
  const double tolerance = 5e-15 * size;
  parallel_for(spans.size(), quietly(budget), [&](std::size_t i) {
    const std::string what = i > 0 ? fault(ends[i - 1][1], ends[i][0], tolerance) : "";
    if (what.empty()) return;
    const Vec3<double>& at = ends[i][0].centre;
    throw InputError(fmt::format("{} at {}, the point ({:.10g}, {:.10g}, {:.10g})", what,
                                 place(spans[i].interval, 0), at.x, at.y, at.z));
  });
  return fault(ends.back()[1], ends.front()[0], tolerance).empty();
}

}  // namespace canal::detail
