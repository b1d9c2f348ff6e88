#include <canal/surfaces/curves/through_points.hpp>

#include <canal/core/error.hpp>
#include <canal/surfaces/curves/detail/cubic_spline.hpp>
#include <canal/surfaces/curves/detail/fit_points.hpp>
#include <canal/surfaces/curves/detail/join.hpp>
#include <canal/surfaces/curves/detail/short_numbers.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

namespace canal {

using detail::approximate;
using detail::CubicSpline;
using detail::Nodes;
using detail::position;
using detail::Sample;

namespace {

constexpr int knot_bits = 14;  // short knots make short coefficients

/// Lists without repeated points, split where the radius jumps. Only a single one can be closed.
std::vector<PointList> distinct_runs(PointList list) {
  const std::size_t count = list.points.size();
  if (list.radii.size() != count)
    throw InputError(fmt::format("{0} points need {0} radii, not {1}", count, list.radii.size()));
  detail::Extent extent;
  for (const Point& point : list.points) extent.add(approximate(point - list.points.front()));
  if (extent.size() == 0) throw InputError("a curve needs at least 2 different points");
  if (!(extent.size() > 1e-100 && extent.size() < 1e100))
    throw InputError("the size of a list of points must be between 1e-100 and 1e100");
  if (list.closed) {
    list.points.push_back(list.points.front());
    list.radii.push_back(list.radii.front());
  }
  const auto same = [&](const Point& a, const Point& b) {
    return detail::separation(a, b) <= 1e-9 * extent.size();
  };
  const auto alike = [](const Algebraic& a, const Algebraic& b) { return 1'000'000 * abs(a - b) <= abs(a); };
  std::vector<PointList> runs{{{list.points[0]}, {list.radii[0]}}};
  for (std::size_t i = 1; i < list.points.size(); ++i) {
    PointList& run = runs.back();
    if (!same(list.points[i], run.points.back())) {
      run.points.push_back(list.points[i]);
      run.radii.push_back(list.radii[i]);
    } else if (!alike(list.radii[i], run.radii.back())) {
      runs.push_back({{run.points.back()}, {list.radii[i]}});
    }
  }
  std::erase_if(runs, [](const PointList& run) { return run.points.size() < 2; });
  PointList& last = runs.back();
  if (same(last.points.back(), list.points[0])) last.points.back() = list.points[0];
  if (runs.size() == 1 && last.points.size() > 3 && last.points.back() == last.points[0] &&
      alike(last.radii.back(), last.radii[0])) {
    last.points.pop_back();
    last.radii.pop_back();
    last.closed = true;
  }
  return runs;
}

PointList without_radii(const PointList& list) {
  return {list.points, std::vector<Algebraic>(list.points.size()), list.closed};
}

bool has_one_radius(const std::vector<Algebraic>& radii) {
  return std::ranges::adjacent_find(radii, std::ranges::not_equal_to()) == radii.end();
}

/// Sets the steps to the chords over their median, with that many significant bits. Returns the median.
double measure_steps(Nodes& nodes, int bits) {
  const auto& values = nodes.values;
  for (std::size_t i = 0; i < nodes.steps.size(); ++i)
    nodes.steps[i] = length(position(values[(i + 1) % values.size()]) - position(values[i]));
  std::vector<double> sorted = nodes.steps;
  const auto median = sorted.begin() + sorted.size() / 2;
  std::ranges::nth_element(sorted, median);
  for (double& step : nodes.steps) {
    int exponent = 0;
    const double mantissa = std::frexp(step / *median, &exponent);
    step = std::ldexp(std::round(std::ldexp(mantissa, bits)), exponent - bits);
  }
  return *median;
}

/// The values are relative to the first, which keeps their digits, and keeps a constant coordinate constant.
Nodes to_nodes(const PointList& run) {
  Nodes nodes;
  for (std::size_t i = 0; i < run.points.size(); ++i) {
    const auto [x, y, z] = approximate(run.points[i] - run.points[0]);
    nodes.values.push_back({x, y, z, to_double(run.radii[i] - run.radii[0])});
  }
  nodes.steps.resize(run.points.size() - (run.closed ? 0 : 1));
  return nodes;
}

/// Gives each end of an open list the slope of the parabola through its three nearest nodes.
CubicSpline with_parabolic_ends(Nodes nodes) {
  const std::size_t last = nodes.values.size() - 1;
  for (int side = 0; side < 2 && !nodes.is_closed() && last > 1; ++side) {
    const auto value = [&](std::size_t i, int k) { return nodes.values[side == 0 ? i : last - i][k]; };
    const auto step = [&](std::size_t i) { return side == 0 ? nodes.steps[i] : -nodes.steps[last - 1 - i]; };
    Sample& slope = nodes.slopes[side].emplace();
    for (int k = 0; k < 4; ++k) {
      const double near = (value(1, k) - value(0, k)) / step(0), far = (value(2, k) - value(1, k)) / step(1);
      slope[k] = near + (near - far) * step(0) / (step(0) + step(1));
    }
  }
  return CubicSpline(std::move(nodes));
}

double miss(const Sample& a, const Sample& b) {
  return std::max(length(position(a) - position(b)), std::abs(a[3] - b[3]));
}

/// The values of the stiffest smoothing spline that stays within the tolerance, by bisection.
std::vector<Sample> smoothed_values(const Nodes& data, double tolerance, const Budget& budget) {
  std::vector<Sample> best = data.values;
  double low = -6, high = 12;  // powers of ten
  while (high - low > 0.02) {
    budget.check();
    const double middle = (low + high) / 2;
    std::vector<Sample> values = CubicSpline(data, std::pow(10.0, middle)).nodes().values;
    const bool fits = std::ranges::equal(
        values, data.values, [&](const Sample& a, const Sample& b) { return miss(a, b) <= tolerance; });
    if (fits) best = std::move(values);
    (fits ? low : high) = middle;
  }
  return best;
}

/// A spline through few of the nodes that passes within the tolerance of all: a span that misses is halved.
CubicSpline thinned(const Nodes& nodes, double tolerance, const Budget& budget) {
  const std::size_t count = nodes.steps.size();
  std::vector<std::size_t> kept{0, count / 3, 2 * count / 3, count};
  kept.erase(std::unique(kept.begin(), kept.end()), kept.end());
  for (;;) {
    budget.check();
    Nodes few;
    for (std::size_t i = 0; i < kept.size(); ++i) {
      if (kept[i] < nodes.values.size()) few.values.push_back(nodes.values[kept[i]]);
      if (i > 0)
        few.steps.push_back(
            std::accumulate(nodes.steps.begin() + kept[i - 1], nodes.steps.begin() + kept[i], 0.0));
    }
    CubicSpline spline = with_parabolic_ends(few);
    std::vector<std::size_t> more{0};
    for (std::size_t i = 0; i + 1 < kept.size(); ++i) {
      double along = 0, worst = 0;
      for (std::size_t j = kept[i] + 1; j < kept[i + 1]; ++j) {
        along += nodes.steps[j - 1];
        worst = std::max(worst, miss(spline.at(i, along / few.steps[i]), nodes.values[j]));
      }
      if (worst > tolerance) more.push_back((kept[i] + kept[i + 1]) / 2);
      more.push_back(kept[i + 1]);
    }
    if (more.size() == kept.size()) return spline;
    kept = std::move(more);
  }
}

CubicSpline smoothed(Nodes data, double tolerance, const Budget& budget) {
  // Noise lengthens the chords unevenly, so each round takes its steps from the one before.
  Nodes smooth = data;
  for (int round = 0; round < 3; ++round) {
    measure_steps(smooth, knot_bits);
    data.steps = smooth.steps;
    smooth.values = smoothed_values(data, 0.9 * tolerance, budget);
  }
  return thinned(smooth, 0.09 * tolerance, budget);
}

/// Do the spheres lie on one cone or cylinder, in order and but for rounding?
bool is_cone(const Nodes& nodes) {
  const Sample& end = nodes.values.back();
  const Vec3<double> chord = position(end);
  double reached = 0;
  return !nodes.is_closed() && std::ranges::all_of(nodes.values, [&](const Sample& value) {
    const double s = dot(position(value), chord) / dot(chord, chord);
    return s >= std::exchange(reached, s) &&
           miss(value, {s * end[0], s * end[1], s * end[2], s * end[3]}) < 1e-13 * length(chord);
  });
}

Tube polyline_tube(PointList run) {
  Nodes nodes = to_nodes(run);
  measure_steps(nodes, knot_bits);
  const std::vector<Rational> knots = nodes.knots();
  if (run.closed) {
    run.points.push_back(run.points.front());
    run.radii.push_back(run.radii.front());
  }
  return Tube::with_control_radii({1, {knots.begin() + 2, knots.end() - 2}, std::move(run.points)},
                                  std::move(run.radii));
}

/// The radii of a spline, with their slopes limited where they overshoot [Fritsch & Carlson 1980].
Tube spline_tube(const CubicSpline& spline, const PointList& run) {
  NurbsCurve curve = spline.to_nurbs(run.points.front(), run.points.back());
  if (has_one_radius(run.radii)) return {std::move(curve), run.radii[0]};
  const Nodes& nodes = spline.nodes();
  const std::size_t count = nodes.values.size();
  const double first = to_double(run.radii[0]);
  double size = 0;
  bool overshoots = false;
  std::vector<double> slopes;
  for (std::size_t i = 0; i < count; ++i) slopes.push_back(spline.slope(i)[3]);
  for (std::size_t i = 0; i < nodes.steps.size(); ++i) {
    const double a = nodes.values[i][3], b = nodes.values[(i + 1) % count][3];
    const double margin = std::min(std::abs(first + a), std::abs(first + b)) / 10,
                 limit = 3 * (b - a) / nodes.steps[i];
    size = std::max(size, std::abs(b));
    for (int k = 1; k < 16; ++k)
      overshoots =
          overshoots || std::abs(spline.at(i, k / 16.0)[3] - (a + b) / 2) > std::abs(b - a) / 2 + margin;
    for (const std::size_t j : {i, (i + 1) % count})
      slopes[j] = std::clamp(slopes[j], std::min(limit, 0.0), std::max(limit, 0.0));
  }
  const auto radius = [&](const Sample& value) { return run.radii[0] + detail::decimal_near(value[3], size); };
  if (!overshoots) {
    std::vector<Algebraic> radii;
    for (const Sample& value : spline.control_values()) radii.push_back(radius(value));
    return Tube::with_control_radii(std::move(curve), std::move(radii));
  }
  std::vector<RationalFunction> radii;
  for (std::size_t i = 0; i < nodes.steps.size(); ++i) {
    const std::size_t j = (i + 1) % count;
    const auto rate = [&](std::size_t node) {
      return Rational::from_double(nodes.steps[i]) *
             detail::decimal_near(slopes[node], std::abs(slopes[node]), 6);
    };
    const Algebraic start = radius(nodes.values[i]), rise = radius(nodes.values[j]) - start, u = rate(i),
                    v = rate(j);
    radii.emplace_back(Polynomial::from_coefficients({start, u, 3 * rise - 2 * u - v, u + v - 2 * rise}));
  }
  return Tube::with_span_radii(std::move(curve), std::move(radii));
}

Tube run_tube(const PointList& run, const PointOptions& options) {
  if (options.polyline) return polyline_tube(run);
  Nodes nodes = to_nodes(run);
  if (is_cone(nodes))
    return polyline_tube({{run.points.front(), run.points.back()}, {run.radii.front(), run.radii.back()}});
  if (options.smoothing > 0)
    return spline_tube(smoothed(std::move(nodes), options.smoothing, options.budget), run);
  measure_steps(nodes, knot_bits);
  return spline_tube(with_parabolic_ends(std::move(nodes)), run);
}

}  // namespace

Tube tube_through(const PointList& list, const PointOptions& options) {
  if (options.polyline && options.smoothing > 0) throw InputError("a polyline cannot be smoothed");
  std::vector<Tube> tubes;
  for (const PointList& run : distinct_runs(list)) {
    options.budget.check();
    tubes.push_back(run_tube(run, options));
  }
  if (has_one_radius(list.radii)) return {tubes[0].spine(), list.radii[0]};
  if (tubes.size() == 1) return tubes[0];
  std::vector<Span> spans;
  std::vector<RationalFunction> radii;
  for (const Tube& tube : tubes) {
    for (std::size_t i = 0; i < tube.spine().spans().size(); ++i) {
      spans.push_back(tube.spine().spans()[i]);
      radii.push_back(tube.span_radius(i));
    }
  }
  return Tube::with_span_radii(detail::end_to_end(std::move(spans)), std::move(radii));
}

Spine spine_through(const PointList& list, const PointOptions& options) {
  return tube_through(without_radii(list), options).spine();
}

NurbsCurve detail::fit_point_spline(const PointList& list,
                                    const std::array<std::optional<Point>, 2>& tangents) {
  PointList run = distinct_runs(without_radii(list)).front();
  if (run.closed && !list.closed) {  // an open spline that returns to its start has a corner there
    run.points.push_back(run.points.front());
    run.closed = false;
  }
  Nodes nodes = to_nodes(without_radii(run));
  const double step = measure_steps(nodes, 36);
  for (int side = 0; side < 2 && !run.closed; ++side) {
    if (!tangents[side] || *tangents[side] == Point{}) continue;
    const auto [x, y, z] = step * normalized(approximate(*tangents[side]));
    nodes.slopes[side] = {x, y, z, 0};
  }
  return CubicSpline(std::move(nodes)).to_nurbs(run.points.front(), run.points.back());
}

}  // namespace canal
