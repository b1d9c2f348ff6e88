// One page that needs no network: the scene as JSON, and the viewer. Names reach the page only as text nodes.

#include <canal/io/detail/json_writer.hpp>
#include <canal/io/detail/write/shading.hpp>
#include <canal/io/detail/write/viewer.hpp>

#include <sstream>

namespace canal::detail {
namespace {

void write_mesh(JsonWriter& json, const View& view, const Mesh& plain) {
  const auto [mesh, normals] = shaded(plain);
  std::string positions, directions, indices;
  for (const Vec3<double>& p : mesh.vertices) append_bytes(positions, to_floats(view.local(p)));
  for (const Vec3<double>& n : normals) {
    for (int axis = 0; axis < 3; ++axis) directions += static_cast<char>(std::lround(127 * n[axis]));
  }
  for (const auto& triangle : mesh.triangles) append_bytes(indices, triangle);
  json.field("positions", base64(positions));
  json.field("normals", base64(directions));
  json.field("indices", base64(indices));
}

void write_layer(JsonWriter& json, const View& view, const Scene::Layer& layer) {
  std::string segments;
  for (const auto& line : layer.polylines) {
    for (std::size_t i = 1; i < line.size(); ++i) {
      append_bytes(segments, std::array{to_floats(view.local(line[i - 1])), to_floats(view.local(line[i]))});
    }
  }
  json.field("name", layer.name);
  json.field("color", layer.color);
  json.field("width", layer.width);
  json.field("through", layer.shows_through);
  json.field("segments", base64(segments));
}

std::string to_json(const Scene& scene) {
  const View view = view_of(scene);
  const std::vector<Color> colors = colors_of(scene);
  std::ostringstream text;
  JsonWriter json(text);
  json.object([&] {
    json.field("title", scene.title.empty() ? "canal" : scene.title);
    json.field("view", std::array{view.azimuth, view.elevation});
    json.key("meshes").array([&] {
      for (std::size_t i = 0; i < colors.size(); ++i) {
        json.object([&] {
          json.field("name", scene.meshes[i].name);
          json.field("color", colors[i]);
          write_mesh(json, view, scene.meshes[i]);
        });
      }
    });
    json.key("layers").array([&] {
      for (const Scene::Layer& layer : scene.layers) json.object([&] { write_layer(json, view, layer); });
    });
    json.key("markers").array([&] {
      for (const Scene::Marker& marker : scene.markers) {
        json.object([&] {
          json.field("label", marker.label);
          json.field("color", marker.color);
          json.field("ends",
                     std::array{view.local(marker.point), view.local(marker.other.value_or(marker.point))});
        });
      }
    });
  });
  return std::move(text).str();
}

}  // namespace

void write_html(std::ostream& out, const Scene& scene) {
  std::string text(page_before_scene);
  for (const char c : to_json(scene)) {
    if (c == '<') {  // no name may end the script element
      text += "\\u003c";
    } else {
      text += c;
    }
    spill(out, text);
  }
  out << text << page_after_scene;
}

}  // namespace canal::detail
