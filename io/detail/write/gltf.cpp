// glTF 2.0, as one JSON file or as binary GLB. Each node holds its place and the scale to metres, so that the
// single-precision vertices keep their digits.

#include <canal/io/detail/json_writer.hpp>
#include <canal/io/detail/write/shading.hpp>

#include <numeric>
#include <sstream>

namespace canal::detail {
namespace {

/// A mesh in the buffer: positions, normals and indices, one after another.
struct Stored {
  std::string name;
  Color color;
  Vec3<double> centre;
  Box box;  ///< of the positions as they are stored
  std::array<std::size_t, 3> counts;
};

Stored store(const Mesh& plain, const Color& color, std::string& buffer) {
  const auto [mesh, normals] = shaded(plain);
  Box whole;
  for (const Vec3<double>& p : mesh.vertices) whole.add(p);
  Stored stored{
      mesh.name, color, whole.centre(), {}, {normals.size(), normals.size(), 3 * mesh.triangles.size()}};
  for (const Vec3<double>& p : mesh.vertices) {
    const auto floats = to_floats(p - stored.centre);
    stored.box.add({floats[0], floats[1], floats[2]});
    append_bytes(buffer, floats);
  }
  for (const Vec3<double>& normal : normals) append_bytes(buffer, to_floats(normal));
  for (const auto& triangle : mesh.triangles) append_bytes(buffer, triangle);
  return stored;
}

void describe(JsonWriter& json, const std::vector<Stored>& meshes, double metres) {
  const auto for_each_mesh = [&](const char* key, int parts, const auto& fields) {
    json.key(key).array([&] {
      for (std::size_t i = 0; i < parts * meshes.size(); ++i)
        json.object([&] { fields(meshes[i / parts], i); });
    });
  };
  json.key("asset").object([&] {
    json.field("version", "2.0");
    json.field("generator", "canal");
  });
  json.field("scene", 0);
  std::vector<int> nodes(meshes.size());
  std::iota(nodes.begin(), nodes.end(), 0);
  json.key("scenes").array([&] { json.object([&] { json.field("nodes", nodes); }); });
  for_each_mesh("nodes", 1, [&](const Stored& mesh, std::size_t i) {
    json.field("name", mesh.name);
    json.field("mesh", i);
    json.field("translation", metres * mesh.centre);
    json.field("scale", std::array{metres, metres, metres});
  });
  for_each_mesh("meshes", 1, [&](const Stored& mesh, std::size_t i) {
    json.field("name", mesh.name);
    json.key("primitives").array([&] {
      json.object([&] {
        json.key("attributes").object([&] {
          json.field("POSITION", 3 * i);
          json.field("NORMAL", 3 * i + 1);
        });
        json.field("indices", 3 * i + 2);
        json.field("material", i);
      });
    });
  });
  for_each_mesh("materials", 1, [&](const Stored& mesh, std::size_t) {
    const auto linear = [&](int channel) { return std::pow(mesh.color[channel] / 255.0, 2.2); };
    json.field("doubleSided", true);
    json.key("pbrMetallicRoughness").object([&] {
      json.field("baseColorFactor", std::array{linear(0), linear(1), linear(2), 1.0});
      json.field("metallicFactor", 0);
      json.field("roughnessFactor", 0.5);
    });
  });
  constexpr int unsigned_int = 5125, single = 5126, array_buffer = 34962, element_array_buffer = 34963;
  for_each_mesh("accessors", 3, [&](const Stored& mesh, std::size_t i) {
    json.field("bufferView", i);
    json.field("componentType", i % 3 == 2 ? unsigned_int : single);
    json.field("type", i % 3 == 2 ? "SCALAR" : "VEC3");
    json.field("count", mesh.counts[i % 3]);
    if (i % 3 != 0) return;
    json.field("min", mesh.box.low);
    json.field("max", mesh.box.high);
  });
  std::size_t offset = 0;
  for_each_mesh("bufferViews", 3, [&](const Stored& mesh, std::size_t i) {
    const std::size_t size = mesh.counts[i % 3] * (i % 3 == 2 ? 4 : 12);
    json.field("buffer", 0);
    json.field("byteOffset", std::exchange(offset, offset + size));
    json.field("byteLength", size);
    json.field("target", i % 3 == 2 ? element_array_buffer : array_buffer);
  });
}

}  // namespace

void write_gltf(std::ostream& out, Format format, const Scene& scene, const WriteOptions& options) {
  const std::vector<Color> colors = colors_of(scene);
  std::string buffer;
  std::vector<Stored> meshes;
  for (std::size_t i = 0; i < scene.meshes.size(); ++i) {
    if (!scene.meshes[i].triangles.empty()) meshes.push_back(store(scene.meshes[i], colors[i], buffer));
  }
  std::ostringstream description;
  JsonWriter json(format == Format::glb ? description : out);
  json.object([&] {
    describe(json, meshes, options.unit ? options.unit->millimetres / 1000 : 1);
    json.key("buffers").array([&] {
      json.object([&] {
        json.field("byteLength", buffer.size());
        if (format == Format::gltf) json.field("uri", "data:application/octet-stream;base64," + base64(buffer));
      });
    });
  });
  if (format == Format::gltf) return;

  std::string text = description.str(), head = "glTF";
  text.append(-text.size() % 4, ' ');
  const auto append_size = [&](std::size_t size) { append_bytes(head, static_cast<std::uint32_t>(size)); };
  append_size(2);
  append_size(28 + text.size() + buffer.size());
  append_size(text.size());
  head += "JSON" + text;
  append_size(buffer.size());
  out << head << "BIN" << '\0' << buffer;
}

}  // namespace canal::detail
