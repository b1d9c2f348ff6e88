#include <canal/io/graph_output.hpp>

#include <canal/core/error.hpp>
#include <canal/io/detail/graph_picture.hpp>
#include <canal/io/detail/json_writer.hpp>
#include <canal/io/files.hpp>
#include <canal/io/write.hpp>

namespace canal {
namespace {

void write_json(std::ostream& out, const CurveGraph& graph, long digits, const Budget& budget) {
  std::vector<Vec3<Ball>> boxes;  // first, so that nothing is written if the budget ends
  boxes.reserve(graph.vertices.size());
  for (const CurveGraph::Vertex& vertex : graph.vertices)
    boxes.push_back(enclose_digits(vertex, digits, budget));

  detail::JsonWriter json(out);
  const auto coordinates = [&](const char* key, const auto& coordinate) {
    json.key(key).array([&] {
      for (int axis = 0; axis < graph.dimension; ++axis) json.value(coordinate(axis));
    });
  };
  json.object([&] {
    json.field("evidence", "certified");
    json.field("dimension", graph.dimension);
    json.field("components", graph.components);
    if (graph.shared_factor != 1) json.field("shared_factor", graph.shared_factor);
    json.key("vertices").array([&] {
      for (std::size_t i = 0; i < boxes.size(); ++i) {
        const CurveGraph::Vertex& vertex = graph.vertices[i];
        json.object([&] {
          coordinates("point", [&](int axis) { return vertex.position[axis]; });
          json.field("kinds", vertex.kinds);
          json.field("degree", vertex.edges.size());
          json.field("component", vertex.component);
          coordinates("lower",
                      [&](int k) { return to_decimal(boxes[i][k].bounds().lower, digits, Rounding::down); });
          coordinates("upper",
                      [&](int k) { return to_decimal(boxes[i][k].bounds().upper, digits, Rounding::up); });
        });
      }
    });
    json.key("edges").array([&] {
      for (const CurveGraph::Edge& edge : graph.edges) json.value(std::array{edge.from, edge.to});
    });
    json.key("unbounded_edges").array([&] {
      for (std::size_t i = 0; i < graph.edges.size(); ++i) {
        if (graph.edges[i].unbounded) json.value(i);
      }
    });
  });
}

}  // namespace

Vec3<Ball> enclose_digits(const CurveGraph::Vertex& vertex, long digits, const Budget& budget) {
  long extra = 8;
  for (int axis = 0; axis < 3; ++axis) {
    const double x = vertex.position[axis];
    if (std::isfinite(x)) extra = std::max<long>(extra, x == 0 ? 256 : 8 - std::ilogb(x));
  }
  return vertex.point.enclose(bits_for_digits(digits) + extra, budget);
}

GraphFormat graph_format_of(const std::filesystem::path& path, int dimension) {
  const std::string extension = extension_of(path);
  if (extension == ".json") return GraphFormat::json;
  if (extension == ".png") return GraphFormat::png;
  if (extension == ".html" || extension == ".htm") return GraphFormat::html;
  if (extension == ".svg" && dimension == 2) return GraphFormat::svg;
  throw InputError("cannot write '" + path.string() + "': the graph of a " +
                   (dimension == 2 ? "plane curve goes to .json, .svg," : "space curve goes to .json,") +
                   " .png or .html");
}

void write(std::ostream& out, GraphFormat format, const CurveGraph& graph, long digits, const Budget& budget) {
  if (format == GraphFormat::json) return write_json(out, graph, digits, budget);
  if (format == GraphFormat::svg) return detail::write_svg(out, graph, budget);
  write(out, format == GraphFormat::png ? Format::png : Format::html, detail::to_scene(graph, budget));
}

}  // namespace canal
