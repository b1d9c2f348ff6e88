#include <canal/surfaces/nurbs/detail/bezier.hpp>

#include <algorithm>

namespace canal::detail {
namespace {

/// De Casteljau's scheme: the part after t, of which the first point is the curve's at t.
BezierCurve after(BezierCurve curve, double t) {
  auto& [p, w] = curve;
  for (std::size_t count = p.size() - 1; count > 0 && t > 0; --count) {
    for (std::size_t i = 0; i < count; ++i) {
      w[i] = (1 - t) * w[i] + t * w[i + 1];
      p[i] = t == 1 ? p[i + 1] : p[i] + (t * w[i + 1] / w[i]) * (p[i + 1] - p[i]);
    }
  }
  return curve;
}

}  // namespace

Vec3<double> BezierCurve::operator()(double t) const {
  // Horner's scheme in t / (1 - t), from the nearer end.
  const std::size_t n = points.size() - 1;
  const bool is_low = t <= 0.5;
  const double ratio = is_low ? t / (1 - t) : (1 - t) / t;
  const Vec3<double>& origin = points[is_low ? 0 : n];
  Vec3<double> sum;
  double total = 0;
  for (std::size_t k = 0; k <= n; ++k) {
    const std::size_t i = is_low ? n - k : k;
    const double step = ratio * static_cast<double>(k) / static_cast<double>(n - k + 1);
    sum = step * sum + weights[i] * (points[i] - origin);
    total = step * total + weights[i];
  }
  return origin + sum / total;
}

BezierCurve BezierCurve::part(double from, double to) const {
  return after(after(backwards(), 1 - to).backwards(), from / to);
}

BezierCurve BezierCurve::backwards() const {
  return {{points.rbegin(), points.rend()}, {weights.rbegin(), weights.rend()}};
}

double BezierCurve::locate(const Vec3<double>& p) const {
  const auto distance = [&](double t) { return length((*this)(t)-p); };
  const int parts = 8 + 2 * static_cast<int>(points.size());
  std::vector<double> samples(parts + 1);
  for (int i = 0; i <= parts; ++i) samples[i] = distance(1.0 * i / parts);
  double best = 0, least = INFINITY;
  for (int i = 0; i <= parts; ++i) {
    const int before = std::max(i - 1, 0), next = std::min(i + 1, parts);
    if (samples[i] > samples[before] || samples[i] > samples[next]) continue;
    // A golden section needs no derivative, which may vanish at an end.
    constexpr double golden = 0.3819660112501051;
    double low = 1.0 * before / parts, high = 1.0 * next / parts, t = 1.0 * i / parts, value = samples[i];
    while (high - low > 1e-15) {
      const double trial = t + golden * (high - t > t - low ? high - t : low - t), tried = distance(trial);
      if (tried < value) {
        (trial > t ? low : high) = t;
        t = trial;
        value = tried;
      } else {
        (trial > t ? high : low) = trial;
      }
    }
    if (value >= least) continue;
    least = value;
    best = t;
  }
  return best;
}

NurbsSurface bezier_patch(const std::array<int, 2>& degree) {
  NurbsSurface net{degree, {}, {}, {}};
  for (const int axis : {0, 1}) {
    net.knots[axis].assign(degree[axis] + 1, 0);
    net.knots[axis].resize(2 * degree[axis] + 2, 1);
  }
  return net;
}

BezierCurve line_of(const NurbsSurface& patch, int axis, double at) {
  BezierCurve line;
  for (int i = 0; i <= patch.degree[axis]; ++i) {
    BezierCurve across;
    for (int j = 0; j <= patch.degree[1 - axis]; ++j) {
      across.points.push_back(axis == 0 ? patch.point(i, j) : patch.point(j, i));
      across.weights.push_back(axis == 0 ? patch.weight(i, j) : patch.weight(j, i));
    }
    across = at == 1 ? across.backwards() : after(std::move(across), at);
    line.points.push_back(across.points[0]);
    line.weights.push_back(across.weights[0]);
  }
  return line;
}

NurbsSurface transposed(const NurbsSurface& net) {
  NurbsSurface result{{net.degree[1], net.degree[0]}, {net.knots[1], net.knots[0]}, {}, {}};
  for (std::size_t j = 0; j < net.columns(); ++j) {
    for (std::size_t i = 0; i < net.rows(); ++i) {
      result.points.push_back(net.point(i, j));
      result.weights.push_back(net.weight(i, j));
    }
  }
  return result;
}

std::vector<double> near_one(std::vector<double> weights) {
  const auto [least, most] = std::ranges::minmax(weights);
  const int exponent = (std::ilogb(least) + std::ilogb(most) + 1) / 2;
  for (double& w : weights) w = std::ldexp(w, -exponent);
  return weights;
}

double distance_to_segment(const Vec3<double>& p, const Vec3<double>& a, const Vec3<double>& b) {
  const double square = dot(b - a, b - a);
  return length(p - a - (square > 0 ? std::clamp(dot(p - a, b - a) / square, 0.0, 1.0) : 0) * (b - a));
}

}  // namespace canal::detail
