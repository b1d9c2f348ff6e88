#include "inspect.hpp"

#include <canal/algebra/bernstein.hpp>

#include <numbers>

namespace canal::test {
namespace {

using std::numbers::pi;

Ball ball(const Algebraic& x) { return to_ball(x, 256); }

/// m, r, m' and r' at one parameter.
struct Sphere {
  Vec3<Ball> centre, velocity;
  Ball radius, slope;
};

Sphere sphere_at(const Tube& tube, const Patch& patch, const Rational& s) {
  const Span& span = tube.spine().spans()[patch.span];
  const Ball x = ball((parameter_at(patch, s) - span.interval.lower) / span.interval.width());
  const auto jet = [&](const Polynomial& numerator, const Polynomial& denominator) {
    const auto p = to_balls(numerator, 256), w = to_balls(denominator, 256);
    return std::pair(p(x) / w(x), (derivative(p)(x) * w(x) - p(x) * derivative(w)(x)) / (w(x) * w(x)));
  };
  Sphere sphere;
  for (int i = 0; i < 3; ++i)
    std::tie(sphere.centre[i], sphere.velocity[i]) = jet(span.numerator[i], span.denominator);
  const RationalFunction r = tube.span_radius(patch.span);
  std::tie(sphere.radius, sphere.slope) = jet(r.numerator(), r.denominator());
  return sphere;
}

Vec3<double> rounded(const Vec3<Ball>& v) {
  return v.map([](const Ball& x) { return to_double(x); });
}

Vec3<double> reflected(const Vec3<double>& v, const Vec3<double>& normal) {
  const double square = dot(normal, normal);
  return square == 0 ? v : v - (2 * dot(v, normal) / square) * normal;
}

/// The angle of the usual circle of four arcs at u.
double standard_angle(double u) {
  const double quarter = std::floor(4 * u), x = 4 * u - quarter;
  return pi / 2 * quarter + 2 * std::atan2(x * std::sqrt(0.5), 1 - x + x * std::sqrt(0.5));
}

}  // namespace

double largest_coordinate(const CanalSurface& surface) {
  double size = 0;
  for (const Patch& patch : surface.patches()) {
    for (const auto& p : patch.net.points) size = std::max({size, std::abs(p.x), std::abs(p.y), std::abs(p.z)});
  }
  return size;
}

Rational parameter_at(const Patch& patch, const Rational& s) {
  return patch.substitution ? (*patch.substitution)(s).rational() : patch.interval.at(s);
}

Vec3<Rational> net_point(const NurbsSurface& net, const Rational& s, const Rational& u) {
  const auto exact = Rational::from_double;
  std::size_t first = 0;
  while (exact(net.knots[1][first + 3]) < u) first += 2;
  const Rational start = exact(net.knots[1][first + 2]),
                 v = (u - start) / (exact(net.knots[1][first + 3]) - start);
  const std::array<Rational, 3> round{(1 - v) * (1 - v), 2 * v * (1 - v), v * v};
  const int n = net.degree[0];
  const auto choose = binomials<Rational>(n);
  Vec3<Rational> sum;
  Rational total;
  for (int i = 0; i <= n; ++i) {
    for (int j = 0; j < 3; ++j) {
      const Rational w = choose[i] * pow(s, i) * pow(1 - s, n - i) * round[j] * exact(net.weight(i, first + j));
      sum = sum + w * net.point(i, first + j).map(exact);
      total += w;
    }
  }
  return sum / total;
}

void check_envelope(const CanalSurface& surface) {
  const Tube& tube = surface.tube();
  CHECK(surface.error_bound() <= 1e-13 * largest_coordinate(surface));
  Rational reached = tube.spine().interval().lower;
  double worst = 0;
  for (const Patch& patch : surface.patches()) {
    CHECK(parameter_at(patch, 0) == reached);
    CHECK(patch.interval == Interval{reached, parameter_at(patch, 1)});
    reached = patch.interval.upper;
    CHECK(*std::ranges::min_element(patch.net.weights) > 0);
    for (const auto& [s, u] :
         {std::pair("1/1024", "1/16"), {"3/8", "13/32"}, {"23/32", "5/8"}, {"1023/1024", "29/32"}}) {
      const Sphere sphere = sphere_at(tube, patch, q(s));
      const Vec3<Ball> y = net_point(patch.net, q(s), q(u)).map(ball) - sphere.centre;
      const Ball off_sphere = length(y) - abs(sphere.radius);
      const Ball off_plane = (dot(y, sphere.velocity) + sphere.radius * sphere.slope) / length(sphere.velocity);
      worst = std::max(
          {worst, magnitude(off_sphere) / patch.error_bound, magnitude(off_plane) / patch.error_bound});
    }
  }
  CHECK(reached == tube.spine().interval().upper);
  CHECK(worst <= 1);
}

Lines measure_lines(const CanalSurface& surface) {
  constexpr int steps = 24, spokes = 48;
  struct Ring {
    double least, most, length;  // the extreme angles from the frame, and the spine's length so far
  };
  std::vector<Ring> rings;
  Lines lines;
  Vec3<double> centre, tangent, frame;
  double length_so_far = 0, last_angle = 0;
  for (const Patch& patch : surface.patches()) {
    for (int i = 0; i <= steps; ++i) {
      const Sphere sphere = sphere_at(surface.tube(), patch, {i, steps});
      const Vec3<double> next = rounded(sphere.centre), next_tangent = rounded(normalized(sphere.velocity));
      const auto spoke = [&](double u) { return patch.net(static_cast<double>(i) / steps, u) - next; };
      if (rings.empty()) {
        frame = normalized(cross(cross(next_tangent, spoke(0)), next_tangent));
      } else if (i > 0) {
        frame = reflected(reflected(frame, next - centre), next_tangent - reflected(tangent, next - centre));
        length_so_far += length(next - centre);
      }
      centre = next;
      tangent = next_tangent;
      const auto angle = [&](double u) {
        return std::atan2(dot(spoke(u), cross(frame, tangent)), dot(spoke(u), frame));
      };
      last_angle += std::remainder(angle(0) - last_angle, 2 * pi);
      Ring ring{last_angle, last_angle, length_so_far};
      double widest = 0, narrowest = HUGE_VAL;
      for (int j = 0; j < spokes; ++j) {
        const double u = static_cast<double>(j) / spokes, v = (j + 1.0) / spokes;
        const double stray = last_angle + std::remainder(angle(u) - standard_angle(u) - last_angle, 2 * pi);
        const double spacing =
            std::remainder(angle(v) - angle(u), 2 * pi) / (standard_angle(v) - standard_angle(u));
        ring = {std::min(ring.least, stray), std::max(ring.most, stray), length_so_far};
        widest = std::max(widest, spacing);
        narrowest = std::min(narrowest, spacing);
      }
      lines.spacing = std::max(lines.spacing, narrowest > 0 ? widest / narrowest : HUGE_VAL);
      rings.push_back(ring);
    }
  }
  for (const Ring& ring : rings) {
    const double spread = surface.is_closed() ? last_angle * ring.length / length_so_far : 0;
    lines.twist = std::max({lines.twist, (ring.most - spread) * 180 / pi, (spread - ring.least) * 180 / pi});
  }
  return lines;
}

Spine noisy_helix(Random& random, long spans, double noise) {
  NurbsCurve curve;
  for (long i = 0; i < spans + 3; ++i) {
    const double angle = 0.6 * static_cast<double>(i);
    curve.points.push_back(Vec3<double>{5 * std::cos(angle), 5 * std::sin(angle), 0.4 * angle}.map(
        [&](double x) -> Algebraic { return Rational::from_decimal(x + random.real(-noise, noise)); }));
  }
  for (long i = -3; i <= spans + 3; ++i) curve.knots.emplace_back(i);
  return curve;
}

}  // namespace canal::test
