// Compares with a search in plain doubles that shares no code with the library's.

#include "spines.hpp"
#include "support/test.hpp"

#include <canal/surfaces/clearance/embedding.hpp>

using namespace canal;
using namespace canal::test;

namespace {

using V = Vec3<double>;

/// A uniform cubic NURBS curve, from its basis functions.
struct Sampled {
  std::vector<V> points;
  std::vector<double> weights;
  bool closed;

  double end() const { return static_cast<double>(points.size()) - 3; }

  Spine spine() const {
    NurbsCurve curve = *uniform_cubic(std::ssize(points) - 3, [&](long i) {
                          return point(points[i].x, points[i].y, points[i].z);
                        }).nurbs();
    for (const double w : weights) curve.weights.emplace_back(Rational::from_decimal(w));
    return curve;
  }

  /// The point and two derivatives.
  std::array<V, 3> operator()(double t) const {
    const long i = std::clamp(static_cast<long>(t), 0L, std::ssize(points) - 4);
    const double s = t - static_cast<double>(i), r = 1 - s;
    const double basis[3][4] = {
        {r * r * r, 3 * s * s * s - 6 * s * s + 4, 3 * r * r * r - 6 * r * r + 4, s * s * s},
        {-3 * r * r, 9 * s * s - 12 * s, 12 * r - 9 * r * r, 3 * s * s},
        {6 * r, 18 * s - 12, 18 * r - 12, 6 * s}};
    V n[3];
    double w[3]{};
    for (int order = 0; order < 3; ++order) {
      for (int k = 0; k < 4; ++k) {
        n[order] = n[order] + basis[order][k] * weights[i + k] * points[i + k];
        w[order] += basis[order][k] * weights[i + k];
      }
    }
    const V m = n[0] / w[0], v = (n[1] - w[1] * m) / w[0];
    return {m, v, (n[2] - 2 * w[1] * v - w[2] * m) / w[0]};
  }
};

/// Calls `found` at each local minimum (side 1) or maximum (side -1) of f inside [0, end].
template <class F, class Found>
void each_extremum(const F& f, double end, double side, const Found& found) {
  const int steps = static_cast<int>(200 * end);
  std::vector<double> values(steps + 1);
  for (int k = 0; k <= steps; ++k) values[k] = side * f(end * k / steps);
  for (int k = 0; k <= steps; ++k) {
    if ((k > 0 && !(values[k] <= values[k - 1])) || (k < steps && !(values[k] <= values[k + 1]))) continue;
    double a = end * std::max(k - 1, 0) / steps, b = end * std::min(k + 1, steps) / steps;
    for (int round = 0; round < 70; ++round) {
      const double third = (b - a) / 3;
      (side * f(a + third) < side * f(b - third) ? b -= third : a += third);
    }
    if (a > 1e-6 && b < end - 1e-6) found(f(a));
  }
}

double curvature_limit(const Sampled& m) {
  const auto radius = [&](double t) {
    const auto [p, v, a] = m(t);
    return std::pow(length(v), 3) / length(cross(v, a));
  };
  double least = std::min(radius(0), radius(m.end()));
  each_extremum(radius, m.end(), 1, [&](double r) { least = std::min(least, r); });
  return least;
}

double end_body_limit(const Sampled& m, double end) {
  const auto radius = [&](double t) {
    const V d = m(t)[0] - m(end)[0];
    return std::abs(t - end) < 1e-3 ? NAN : dot(d, d) / (2 * length(cross(d, normalized(m(end)[1]))));
  };
  double least = HUGE_VAL;
  for (const double side : {1, -1})
    each_extremum(radius, m.end(), side, [&](double r) { least = std::min(least, r); });
  return least;
}

double body_limit(const Sampled& m) {
  double least = HUGE_VAL;
  const int steps = 90;
  for (int k = 0; k < steps * steps; ++k) {
    const int row = k / steps, column = k % steps;
    double s = m.end() * (row + 0.5) / steps, t = m.end() * (column + 0.5) / steps;
    for (int round = 0; round < 12 && 0 <= s && s < t && t <= m.end(); ++round) {
      const auto [p, v, a] = m(s);
      const auto [r, w, b] = m(t);
      const V d = p - r;
      const double f = dot(d, v), g = -dot(d, w), fs = dot(v, v) + dot(d, a), ft = -dot(v, w),
                   gt = dot(w, w) - dot(d, b);
      const double ds = (gt * f - ft * g) / (fs * gt - ft * ft), dt = (fs * g - ft * f) / (fs * gt - ft * ft);
      if (std::abs(ds) + std::abs(dt) > 0.5) break;
      if (std::abs(ds) + std::abs(dt) < 1e-10 && t - s > 1e-3 && t - s < m.end() - 1e-3)
        least = std::min(least, length(d) / 2);
      s -= ds;
      t -= dt;
    }
  }
  return least;
}

/// The least radius at which the normal discs at an end and at a sampled parameter meet.
double disc_limit(const Sampled& m) {
  double least = HUGE_VAL;
  for (const double end : {0.0, m.end()}) {
    const auto [e, v, unused] = m(end);
    for (int k = 0; k <= 2000; ++k) {
      const double t = m.end() * k / 2000;
      if (t == end) continue;
      const auto [p, w, a] = m(t);
      const V n = normalized(cross(v, w)), inward = cross(n, normalized(w)),
              x = p + dot(e - p, v) / dot(inward, v) * inward;
      least = std::min(least, std::max(length(x - p), length(x - e)));
    }
  }
  return least;
}

/// Random points, or a smooth random walk that comes back to itself.
Sampled random_spline(Random& random, int trial) {
  Sampled m{{}, {}, trial % 3 == 0};
  const bool smooth = trial % 2 == 0;
  const auto number = [&](double size) { return std::round(random.real(-size, size) * 1000) / 1000; };
  for (int i = 0; i < (!smooth ? 6 : trial % 6 == 2 ? 9 : 12); ++i) {
    const V shake{number(1), number(1), number(1)};
    m.points.push_back(
        smooth ? shake + V{std::round(5 * std::cos(1.047 * i)), std::round(5 * std::sin(1.047 * i)), 0}
               : shake);
    m.weights.push_back(trial % 4 < 2 ? 1 : 1 + number(0.2));
  }
  for (int i = 0; m.closed && i < 3; ++i) {
    m.points.push_back(m.points[i]);
    m.weights.push_back(m.weights[i]);
  }
  return m;
}

void check_same(const std::optional<RadiusLimit>& limit, double expected) {
  if (expected == HUGE_VAL) return (void)CHECK(!limit);
  REQUIRE(limit);
  CHECK(to_double(limit->radius.upper) == doctest::Approx(expected).epsilon(1e-8).scale(0));
}

}  // namespace

TEST_CASE("random splines agree with a brute-force search") {
  Random random(4);
  std::array<int, 8> kinds{};
  for (int trial = 0; trial < 24; ++trial) {
    INFO(trial);
    const Sampled m = random_spline(random, trial);
    const Spine spine = m.spine();
    const RadiusLimits limits = radius_limits(spine);
    std::vector<double> expected{curvature_limit(m), body_limit(m)};
    check_same(limits.curvature, expected[0]);
    check_same(limits.body_body, expected[1]);
    for (int end = 0; !m.closed && end < 2; ++end)
      check_same(limits.end_body.at(end), expected.emplace_back(end_body_limit(m, end * m.end())));
    if (limits.end_end) expected.push_back(to_double(limits.end_end->radius.upper));

    const Clearance result = clearance(spine);
    const double surface = std::ranges::min(expected),
                 solid = m.closed ? surface : std::min(surface, disc_limit(m));
    check_same(result.surface, surface);
    CHECK(to_double(result.solid->radius.lower) <= solid * (1 + 1e-8));
    CHECK(to_double(result.solid->radius.upper) >= solid * 0.99);
    ++kinds.at(static_cast<int>(result.surface->contact.kind));

    // A radius that varies a little takes a wholly different route.
    for (const double factor : {0.95, 1.05}) {
      const RationalFunction t = RationalFunction::variable(), rest = Rational::from_double(m.end()) - t;
      const Rational radius = Rational::from_decimal(factor * surface);
      for (const RationalFunction& r :
           {RationalFunction(radius), radius * (1 + t * t * rest * rest / 1'000'000)}) {
        const auto verdict = is_embedded({spine, r});
        CHECK((factor < 1 ? verdict.proved() : verdict.refuted()));
      }
    }
  }
  for (const ContactKind kind : {ContactKind::curvature, ContactKind::body_body, ContactKind::end_body})
    CHECK(kinds.at(static_cast<int>(kind)) > 0);
}
