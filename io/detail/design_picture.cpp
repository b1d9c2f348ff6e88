#include <canal/io/detail/design_picture.hpp>

#include <canal/algebra/roots.hpp>
#include <canal/core/error.hpp>

#include <numbers>

namespace canal::detail::laguerre {
namespace {

using Place = Vec3<double>;

constexpr Color curve_color{20, 95, 150}, guide_color{235, 130, 20}, faint_color{170, 180, 195};
constexpr long ray_count = 24;

Place place_of(const Point& p) {
  return p.map([](const Algebraic& x) { return to_double(x); });
}

/// The points at the ends of so many equal steps. Requires an interval without a pole.
std::vector<Place> samples_of(const Curve& c, const Interval& interval, long steps) {
  std::vector<Place> places(steps + 1);
  for (int axis = 0; axis < 3; ++axis) {
    const long precision = 256 + 8 * c[axis].degree();
    const auto above = to_balls(c[axis].numerator(), precision),
               below = to_balls(c[axis].denominator(), precision);
    for (long i = 0; i <= steps; ++i) {
      const Ball t(interval.at({i, steps}), precision);
      places[i][axis] = to_double(above(t) / below(t));
      if (!(std::abs(places[i][axis]) < 1e150)) throw InputError("the curve is too large to draw");
    }
  }
  return places;
}

bool has_pole(const Curve& c, const Interval& interval) {
  return !real_roots(c.x.denominator() * c.y.denominator() * c.z.denominator(), interval).empty();
}

Scene::Layer thick_layer(const std::string& name, const Curve& c, const Interval& interval, Color color) {
  if (has_pole(c, interval)) {
    throw InputError("cannot draw the " + name + ": it has a pole in " + to_string(interval));
  }
  return {name, {samples_of(c, interval, 600)}, color, 3};
}

Scene::Layer rays_between(const std::string& name, const std::vector<Place>& from,
                          const std::vector<Place>& to) {
  Scene::Layer layer{name, {}, faint_color};
  for (std::size_t i = 0; i < from.size(); ++i) layer.polylines.push_back({from[i], to[i]});
  return layer;
}

Scene::Layer rays_between(const std::string& name, const Curve& from, const Curve& to,
                          const Interval& interval) {
  return rays_between(name, samples_of(from, interval, ray_count), samples_of(to, interval, ray_count));
}

/// The points of a cycle whose normals have these angles.
std::vector<Place> arc_of(const Cycle<Algebraic>& cycle, double from, double to) {
  const Place centre = place_of(cycle.centre);
  const double radius = to_double(cycle.radius);
  std::vector<Place> arc(97);
  for (std::size_t i = 0; i < arc.size(); ++i) {
    const double angle = std::lerp(from, to, static_cast<double>(i) / 96);
    arc[i] = centre + radius * Place{std::cos(angle), std::sin(angle), 0};
  }
  return arc;
}

double angle_of(const OrientedPlane<Algebraic>& line) {
  const Place n = place_of(line.normal / line.length);
  return std::atan2(n.y, n.x);
}

}  // namespace

Scene scene_of(const PhCurve& curve, const Interval& interval) {
  const Curve x = curve.points();
  const Scene::Layer layer = thick_layer("curve", x, interval, curve_color);
  const std::vector<Place> feet = samples_of(x, interval, ray_count);
  std::vector<Place> tips = samples_of(curve.normal(), interval, ray_count);
  double extent = 0;
  for (const Place& p : feet) extent = std::max(extent, length(p - feet[0]));
  for (std::size_t i = 0; i < tips.size(); ++i) tips[i] = feet[i] + (extent > 0 ? extent / 25 : 1) * tips[i];
  return {"PH curve", {}, {rays_between("normals", feet, tips), layer}};
}

Scene scene_of(const ArcLengthCurve& curve, const PrincipalStrip& strip, const Interval& interval) {
  Scene scene{"Principal strip",
              {},
              {thick_layer("curve", curve.points(), interval, guide_color),
               thick_layer("strip", strip.points, interval, curve_color)}};
  scene.layers.insert(scene.layers.begin(), rays_between("normals", curve.points(), strip.points, interval));
  return scene;
}

void add_guide(Scene& scene, const std::string& name, const Curve& guide, const Interval& interval) {
  if (has_pole(guide, interval)) return;
  scene.layers.push_back(thick_layer(name, guide, interval, guide_color));
  scene.layers.back().width = 1.5;
}

void add_rays(Scene& scene, const std::string& name, const Curve& guide, const Curve& curve,
              const Interval& interval) {
  if (has_pole(guide, interval)) return;
  scene.layers.insert(scene.layers.begin(), rays_between("rays", guide, curve, interval));
  add_guide(scene, name, guide, interval);
}

void add_cycle(Scene& scene, const Cycle<Algebraic>& cycle) {
  scene.layers.push_back({"cycle", {arc_of(cycle, 0, 2 * std::numbers::pi)}, guide_color, 1.5});
}

void add_control(Scene& scene, const ControlLines& lines) {
  constexpr double turn = 2 * std::numbers::pi;
  std::vector<Place> path;
  for (std::size_t i = 0; i < lines.frame.size(); ++i) {
    const auto cycle = lines.cycle(i);
    if (!cycle) continue;
    // Of the two arcs between the control lines, the one that touches the frame line.
    const double from = angle_of(lines.control[i]);
    const auto ahead = [&](const OrientedPlane<Algebraic>& line) {
      return std::fmod(angle_of(line) - from + turn, turn);
    };
    const double end = ahead(lines.control[i + 1]), middle = ahead(lines.frame[i]);
    const std::vector<Place> arc = arc_of(*cycle, from, from + (middle < end ? end : end - turn));
    path.insert(path.end(), arc.begin(), arc.end());
    scene.markers.push_back(
        {"frame line " + std::to_string(i), arc_of(*cycle, from + middle, from + middle)[0], {}, guide_color});
  }
  scene.layers.push_back({"control structure", {path}, guide_color, 1.5});
}

}  // namespace canal::detail::laguerre
