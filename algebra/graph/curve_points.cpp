// Refining the vertices of a graph, and finding points on its edges.

#include <canal/algebra/graph/curve_graph.hpp>

#include <canal/algebra/graph/detail/fibre.hpp>
#include <canal/core/error.hpp>

namespace canal {

namespace graphs = detail::graphs;

namespace {

using graphs::FibrePoint;
using graphs::Ranks;

/// Without overflow or underflow in the squares.
double safe_length(const Vec3<double>& v) { return std::hypot(v.x, v.y, v.z); }

struct Sample {
  FibrePoint point;
  Vec3<double> at;
};

class Tracer {
 public:
  Tracer(double spacing, const std::optional<Window>& window, const Budget& budget)
      : spacing_(spacing), window_(window), budget_(budget) {}

  Sample sample(const FibrePoint& point) const {
    const auto is_sharp = [&](const Vec3<Ball>& p) {
      const double size = std::max({magnitude(p.x), magnitude(p.y), magnitude(p.z), spacing_});
      return std::max({p.x.radius(), p.y.radius(), p.z.radius()}) <= 0x1p-56 * size;
    };
    const Vec3<double> at =
        point.refined(is_sharp, budget_).map([](const Ball& x) { return is_nonzero(x) ? to_double(x) : 0.0; });
    if (!std::isfinite(at.x + at.y + at.z))
      throw InputError("a point of the curve is too far out for a double");
    return {point, at};
  }

  Sample sample(const Sample& near, const Rational& u, const Ranks& ranks) const {
    return sample({std::make_shared<const graphs::Fibre>(near.point.fibre->regular_at(u, budget_)), ranks});
  }

  /// Appends the points after a, up to b, of the arc that has these ranks between the two.
  void fill(const Sample& a, const Sample& b, const Ranks& ranks, std::vector<Vec3<double>>& points) const {
    const double distance = safe_length(b.at - a.at);
    if (distance <= spacing_ || misses_window(a.at, b.at)) return points.push_back(b.at);
    if (distance < 0x1p-48 * safe_length(a.at))
      throw InputError("the spacing is finer than doubles can resolve");
    const Sample middle =
        sample(a, between(a.point.fibre->abscissa(), b.point.fibre->abscissa(), budget_), ranks);
    fill(a, middle, ranks, points);
    fill(middle, b, ranks, points);
  }

  /// The points after an unbounded vertex, away from the stop before it.
  std::vector<Vec3<double>> tail(const Sample& before, Sample end) const {
    std::vector<Vec3<double>> points;
    if (!window_) return points;
    graphs::Abscissa inner = before.point.fibre->abscissa(), outer = end.point.fibre->abscissa();
    Rational u = outer.interval().lower, step = separate(inner, outer, budget_) ? 1 : -1;
    for (Vec3<double> last = before.at; !has_left(last, end.at); step *= 2) {
      u += step;
      Sample next = sample(end, u, end.point.ranks);
      fill(end, next, end.point.ranks, points);
      last = std::exchange(end, std::move(next)).at;
    }
    return points;
  }

 private:
  bool misses_window(const Vec3<double>& a, const Vec3<double>& b) const {
    for (int i = 0; window_ && i < 3; ++i) {
      if (std::max(a[i], b[i]) < window_->lower[i] || std::min(a[i], b[i]) > window_->upper[i]) return true;
    }
    return false;
  }

  /// Is b outside the window, on a side that the arc from a is moving to?
  bool has_left(const Vec3<double>& a, const Vec3<double>& b) const {
    for (int i = 0; i < 3; ++i) {
      if (b[i] > std::max(a[i], window_->upper[i]) || b[i] < std::min(a[i], window_->lower[i])) return true;
    }
    return false;
  }

  double spacing_;
  const std::optional<Window>& window_;
  const Budget& budget_;
};

}  // namespace

Vec3<Ball> CurvePoint::enclose(long precision, const Budget& budget) const {
  const Rational width = pow(Rational(2), -precision);
  const auto is_sharp = [&](const Ball& x) { return x.bounds().width() <= width; };
  Budget room = budget;  // the limit on precision is for decisions, and the digits asked for come on top
  room.precision += 2 * std::max(precision, 0L);
  return point_->refined([&](const Vec3<Ball>& p) { return is_sharp(p.x) && is_sharp(p.y) && is_sharp(p.z); },
                         room);
}

std::vector<Vec3<double>> CurveArc::trace(double spacing, const std::optional<Window>& window,
                                          const Budget& budget) const {
  if (!(spacing > 0)) throw InputError("the spacing of the points must be positive");
  if (window && !std::isfinite(length(window->upper - window->lower)))
    throw InputError("the window must be finite");
  const Tracer tracer(spacing, window, budget);
  std::vector<Sample> stops;
  stops.reserve(path_->stops.size());
  for (const FibrePoint& stop : path_->stops) stops.push_back(tracer.sample(stop));

  std::vector<Vec3<double>> points;
  if (path_->unbounded[0]) points = tracer.tail(stops[1], stops[0]);
  std::ranges::reverse(points);
  points.push_back(stops[0].at);
  for (std::size_t i = 0; i < path_->steps.size(); ++i)
    tracer.fill(stops[i], stops[i + 1], path_->steps[i], points);
  if (path_->unbounded[1]) {
    const std::vector<Vec3<double>> rest = tracer.tail(stops[stops.size() - 2], stops.back());
    points.insert(points.end(), rest.begin(), rest.end());
  }
  return points;
}

}  // namespace canal
