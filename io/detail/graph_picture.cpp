#include <canal/io/detail/graph_picture.hpp>

#include <canal/core/detail/parallel.hpp>
#include <canal/core/error.hpp>

#include <fmt/format.h>

#include <map>
#include <ostream>

namespace canal::detail {
namespace {

using Trace = std::vector<Vec3<double>>;

Color component_color(std::size_t component) {
  constexpr std::array<Color, 4> colors{{{30, 40, 60}, {20, 95, 115}, {110, 75, 40}, {95, 60, 120}}};
  return colors[component % colors.size()];
}

/// The kind that gives a vertex its colour.
VertexKind main_kind(const CurveGraph::Vertex& vertex) {
  return vertex.is(VertexKind::singular) ? VertexKind::singular : vertex.kinds.back();
}

Color kind_color(VertexKind kind) {
  constexpr std::array<Color, 8> colors{{{0, 114, 178},
                                         {0, 158, 115},
                                         {230, 159, 0},
                                         {213, 40, 30},
                                         {204, 121, 167},
                                         {110, 110, 110},
                                         {140, 70, 220},
                                         {0, 0, 0}}};
  return colors[static_cast<std::size_t>(kind)];
}

std::string label(const CurveGraph& graph, std::size_t index) {
  const CurveGraph::Vertex& vertex = graph.vertices[index];
  std::string text = fmt::format("{}: ({:.6g}, {:.6g}", index, vertex.position.x, vertex.position.y);
  text += graph.dimension == 3 ? fmt::format(", {:.6g})", vertex.position.z) : ")";
  for (const VertexKind kind : vertex.kinds) text += " " + to_string(kind);
  return text;
}

/// Holds every finite vertex and some of every edge, with room for the unbounded ones to show their course.
Window window_of(const CurveGraph& graph, const Budget& budget) {
  Trace shown;
  for (const CurveGraph::Vertex& vertex : graph.vertices) {
    if (!vertex.is(VertexKind::unbounded)) shown.push_back(vertex.position);
  }
  double margin = 0.08;
  for (const CurveGraph::Edge& edge : graph.edges) {
    if (edge.unbounded) margin = 0.5;
    if (graph.vertices[edge.from].is(VertexKind::unbounded) &&
        graph.vertices[edge.to].is(VertexKind::unbounded)) {
      const double chord = length(graph.vertices[edge.to].position - graph.vertices[edge.from].position);
      shown.push_back(std::ranges::min(edge.arc.trace(chord / 32, {}, budget), {},
                                       [](const Vec3<double>& p) { return dot(p, p); }));
    }
  }
  Window window = shown.empty() ? Window{} : Window{shown[0], shown[0]};
  double size = 0;
  for (const Vec3<double>& p : shown) {
    for (int i = 0; i < 3; ++i) {
      window.lower[i] = std::min(window.lower[i], p[i]);
      window.upper[i] = std::max(window.upper[i], p[i]);
      size = std::max(size, window.upper[i] - window.lower[i]);
    }
  }
  size = size == 0 ? 4 : size;
  size = std::max(size, 1e-9 * length(window.lower));
  if (!(size > 1e-150 && size < 1e150)) throw InputError("the curve is too large or too small to draw");
  for (int i = 0; i < 3; ++i) {
    const double room = margin * size + std::max(0.0, size / 2 - (window.upper[i] - window.lower[i])) / 2;
    window.lower[i] -= room;
    window.upper[i] += room;
  }
  return window;
}

/// The part of each edge in the window. A monotone arc enters it only once.
std::vector<Trace> visible_parts(const CurveGraph& graph, const Window& window, const Budget& budget) {
  const double coarse = length(window.upper - window.lower) / 150;
  std::vector<Trace> parts(graph.edges.size());
  parallel_for(parts.size(), budget, [&](std::size_t index) {
    const CurveGraph::Edge& edge = graph.edges[index];
    const double chord = length(graph.vertices[edge.to].position - graph.vertices[edge.from].position);
    parts[index] =
        edge.arc.trace(edge.unbounded ? coarse : std::clamp(chord / 12, coarse / 8, coarse), window, budget);
    std::erase_if(parts[index], [&](const Vec3<double>& p) {
      for (int i = 0; i < 3; ++i) {
        if (p[i] < window.lower[i] - coarse || p[i] > window.upper[i] + coarse) return true;
      }
      return false;
    });
  });
  return parts;
}

std::string hex(const Color& color) { return fmt::format("#{:02x}{:02x}{:02x}", color[0], color[1], color[2]); }

std::string dot_at(double x, double y, VertexKind kind, const std::string& title) {
  return fmt::format(
      R"(<circle cx="{:.2f}" cy="{:.2f}" r="5" fill="{}" stroke="white"><title>{}</title></circle>)", x, y,
      hex(kind_color(kind)), title);
}

}  // namespace

void write_svg(std::ostream& out, const CurveGraph& graph, const Budget& budget) {
  if (graph.dimension != 2) throw InputError("only a plane curve can be drawn as SVG");
  const Window window = window_of(graph, budget);
  const std::vector<Trace> parts = visible_parts(graph, window, budget);
  const Vec3<double> size = window.upper - window.lower;
  const double scale = 800 / std::max(size.x, size.y), width = scale * size.x, height = scale * size.y;
  const auto across = [&](double x) { return scale * (x - window.lower.x); };
  const auto down = [&](double y) { return scale * (window.upper.y - y); };
  const auto line = [&](const std::string& text) { out << text << '\n'; };

  line(fmt::format(R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0:.0f}" height="{1:.0f}" )"
                   R"(viewBox="0 0 {0:.0f} {1:.0f}" font-family="sans-serif" font-size="13">)",
                   std::max(width, 560.0), height + 56));
  line(R"(<rect width="100%" height="100%" fill="white"/>)");
  if (window.lower.x < 0 && window.upper.x > 0) {
    line(fmt::format(R"(<path d="M{:.2f} 0V{:.2f}" stroke="#ddd"/>)", across(0), height));
  }
  if (window.lower.y < 0 && window.upper.y > 0) {
    line(fmt::format(R"(<path d="M0 {:.2f}H{:.2f}" stroke="#ddd"/>)", down(0), width));
  }
  for (std::size_t i = 0; i < parts.size(); ++i) {
    std::string points;
    for (const Vec3<double>& p : parts[i]) points += fmt::format("{:.2f},{:.2f} ", across(p.x), down(p.y));
    line(fmt::format(R"(<polyline fill="none" stroke="{}" stroke-width="2"{} points="{}"/>)",
                     hex(component_color(graph.vertices[graph.edges[i].from].component)),
                     graph.edges[i].unbounded ? R"( stroke-dasharray="9 3")" : "", points));
  }
  std::map<VertexKind, std::string> legend;
  for (std::size_t i = 0; i < graph.vertices.size(); ++i) {
    const CurveGraph::Vertex& vertex = graph.vertices[i];
    if (vertex.is(VertexKind::unbounded)) continue;
    line(dot_at(across(vertex.position.x), down(vertex.position.y), main_kind(vertex), label(graph, i)));
    legend.emplace(main_kind(vertex), to_string(main_kind(vertex)));
  }

  line(fmt::format(R"(<rect y="{:.2f}" width="100%" height="57" fill="#f4f4f4"/>)", height));
  double x = 16;
  for (const auto& [kind, name] : legend) {
    line(dot_at(x, height + 18, kind, name));
    line(fmt::format(R"(<text x="{}" y="{:.2f}">{}</text>)", x + 10, height + 22, name));
    x += 92;
  }
  line(fmt::format(
      R"(<text x="10" y="{:.2f}" fill="#555">x from {:.4g} to {:.4g}, y from {:.4g} to {:.4g}{}</text>)",
      height + 44, window.lower.x, window.upper.x, window.lower.y, window.upper.y,
      std::ranges::any_of(graph.edges, &CurveGraph::Edge::unbounded) ? "; dashed arcs are unbounded" : ""));
  line("</svg>");
}

Scene to_scene(const CurveGraph& graph, const Budget& budget) {
  Scene scene{"Critical-point graph"};
  for (std::size_t i = 0; i < graph.components; ++i) {
    scene.layers.push_back({fmt::format("component {}", i), {}, component_color(i), 2});
  }
  std::vector<Trace> parts = visible_parts(graph, window_of(graph, budget), budget);
  for (std::size_t i = 0; i < parts.size(); ++i) {
    scene.layers[graph.vertices[graph.edges[i].from].component].polylines.push_back(std::move(parts[i]));
  }
  for (std::size_t i = 0; i < graph.vertices.size(); ++i) {
    const CurveGraph::Vertex& vertex = graph.vertices[i];
    if (vertex.is(VertexKind::unbounded)) continue;
    scene.markers.push_back({label(graph, i), vertex.position, {}, kind_color(main_kind(vertex))});
  }
  return scene;
}

}  // namespace canal::detail
