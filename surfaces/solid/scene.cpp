#include <canal/surfaces/solid/scene.hpp>

#include <canal/surfaces/solid/detail/annotate.hpp>
#include <canal/surfaces/solid/detail/meshes.hpp>
#include <canal/surfaces/solid/detail/piece.hpp>
#include <canal/surfaces/solid/detail/quilt.hpp>

namespace canal {
namespace {

using namespace detail;
using Polyline = std::vector<Vector>;

/// Continues a polyline that ends at curve(from) up to curve(to), in chords that turn by a few degrees.
template <class F>
void trace(const F& curve, double from, double to, int depth, Polyline& line) {
  const Vector start = line.back(), end = curve(to);
  const auto strays = [&](double part) {
    const Vector p = curve(from + part * (to - from));
    return length(cross(p - start, end - start)) > 0.01 * dot(end - start, end - start) ||
           length(p - start) > 2 * length(end - start);
  };
  if (depth == 0 || !(strays(0.3) || strays(0.7))) return line.push_back(end);
  trace(curve, from, (from + to) / 2, depth - 1, line);
  trace(curve, (from + to) / 2, to, depth - 1, line);
}

/// Lines of constant u at the ends and middles of the arcs, and of constant s about a radius apart.
void add_parameter_lines(const Shell& shell, std::vector<Polyline>& lines) {
  std::optional<Vector> last_ring;
  for (const Band& band : shell.bands) {
    const NurbsSurface& net = band.net;
    const std::size_t halves = net.columns() - 1;
    const auto u_at = [&](std::size_t k) { return (net.knots[1][k + 1] + net.knots[1][k + 2]) / 2; };
    for (std::size_t k = 0; k < halves && band.kind != Band::Kind::flat; ++k) {
      if (band.stands_still(k)) continue;
      const auto curve = [&](double s) { return net(s, u_at(k)); };
      trace(curve, 0, 1, 8, lines.emplace_back(1, curve(0)));
    }
    const double width = length(net.point(0, 0) - net.point(0, halves / 2)) +
                         length(net.point(net.degree[0], 0) - net.point(net.degree[0], halves / 2));
    const int steps = band.kind == Band::Kind::circles ? 16 : 1;
    for (int i = 0; i <= steps; ++i) {
      const double s = static_cast<double>(i) / steps;
      const Vector middle = 0.5 * (net(s, 0) + net(s, 0.5));
      if (steps > 1 && last_ring && length(middle - *last_ring) < 0.3 * width) continue;
      last_ring = middle;
      Polyline& ring = lines.emplace_back(1, net(s, 0));
      for (std::size_t k = 0; k < halves; k += 2) {
        trace([&](double u) { return net(s, u); }, u_at(k), u_at(k + 2), 8, ring);
      }
    }
  }
}

void add_parameter_lines(const Quilt& quilt, std::vector<Polyline>& lines) {
  for (const BezierCurve& curve : quilt.lines) {
    Polyline& line = lines.emplace_back(1, curve(0));
    if (length(curve(0.4) - line[0]) < 1e-9 * quilt.size) continue;
    for (const double from : {0.0, 0.25, 0.5, 0.75}) trace(curve, from, from + 0.25, 6, line);
  }
  std::erase_if(lines, [](const Polyline& line) { return line.size() < 2; });
}

void add_spine(const Spine& spine, std::vector<Polyline>& lines) {
  for (const Span& span : spine.spans()) {
    const auto curve = [&](double s) { return approximate(span(Rational::from_double(s))); };
    if (lines.empty() || lines.back().back() != curve(0)) lines.emplace_back(1, curve(0));
    const int parts = span.degree() > 3 ? 8 : 1;
    for (int i = 0; i < parts; ++i) trace(curve, 1.0 * i / parts, (i + 1.0) / parts, 8, lines.back());
  }
}

}  // namespace

Scene to_scene(const std::vector<Solid>& solids, double tolerance, const Budget& budget) {
  Scene scene{.layers = {{"parameter lines"}}};
  scene.meshes = to_meshes(solids, tolerance, budget);
  for (const Solid& solid : solids) {
    for (const Shell& shell : solid.boundary().shells) add_parameter_lines(shell, scene.layers[0].polylines);
    if (const auto& quilt = solid.boundary().quilt) add_parameter_lines(*quilt, scene.layers[0].polylines);
  }
  return scene;
}

Scene::Layer detail::layer_of(const std::vector<Spine>& curves, std::string name, Color color) {
  Scene::Layer layer{std::move(name), {}, color, 1.5, true};
  for (const Spine& curve : curves) add_spine(curve, layer.polylines);
  return layer;
}

void detail::annotate(Scene& scene, const std::vector<Shape>& shapes) {
  std::vector<Spine> spines;
  for (const Shape& shape : shapes) {
    spines.push_back(shape.tube.spine());
    for (const Remark& remark : shape.remarks)
      scene.markers.push_back({remark.text, remark.place, remark.other});
  }
  scene.layers.push_back(layer_of(spines));
  if (shapes.size() == 1) scene.title = shapes[0].name;
}

Scene to_scene(const std::vector<Shape>& shapes, double tolerance, const Budget& budget) {
  Scene scene = to_scene(to_solids(shapes), tolerance, budget);
  annotate(scene, shapes);
  return scene;
}

std::vector<Solid> to_solids(const std::vector<Shape>& shapes) {
  std::vector<Solid> solids;
  for (const Shape& shape : shapes) solids.insert(solids.end(), shape.solids.begin(), shape.solids.end());
  return solids;
}

}  // namespace canal
