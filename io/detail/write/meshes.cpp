// OBJ, STL and PLY.

#include <canal/io/detail/write/formats.hpp>

#include <canal/core/detail/parallel.hpp>
#include <canal/io/detail/encoding.hpp>
#include <canal/io/detail/ordered_output.hpp>

#include <fmt/core.h>

#include <atomic>

namespace canal::detail {
namespace {

using Corners = std::array<Vec3<double>, 3>;

constexpr std::size_t lines_in_task = 256;

/// Would rounding to single precision keep the vertices apart, and move them little next to the triangles?
bool fits_floats(const Mesh& mesh) {
  Box box;
  std::vector<std::array<float, 3>> rounded;
  for (const Vec3<double>& p : mesh.vertices) {
    box.add(p);
    if (length(p) > 1e30) return false;
    rounded.push_back(to_floats(p));
  }
  double shortest_edges = 0;
  for (const auto& [i, j, k] : mesh.triangles) {
    const Vec3<double>&a = mesh.vertices[i], &b = mesh.vertices[j], &c = mesh.vertices[k];
    shortest_edges += std::min({length(a - b), length(b - c), length(c - a)});
  }
  std::ranges::sort(rounded);
  return 6e-8 * box.largest_coordinate() * mesh.triangles.size() <= 0.005 * shortest_edges &&
         std::ranges::adjacent_find(rounded) == rounded.end();
}

Vec3<double> normal_of(const Corners& p) {
  const Vec3<double> area = cross(p[1] - p[0], p[2] - p[0]);
  return length(area) > 0 ? normalized(area) : area;
}

void append_line(std::string& text, const char* keyword, const Vec3<double>& p) {
  fmt::format_to(std::back_inserter(text), "{} {} {} {}\n", keyword, p.x, p.y, p.z);
}

std::size_t triangles_in(const std::vector<Mesh>& meshes) {
  std::size_t count = 0;
  for (const Mesh& mesh : meshes) count += mesh.triangles.size();
  return count;
}

void append_object_line(std::string& text, const std::string& name) {
  text += "o ";
  for (const unsigned char c : as_utf8(name.empty() ? "tube" : name)) {
    text += c <= ' ' || c == '#' || c == '\\' ? '_' : static_cast<char>(c);
  }
  text += '\n';
}

void append_binary_facet(std::string& bytes, const Corners& p) {
  append_bytes(bytes, std::array{to_floats(normal_of(p)), to_floats(p[0]), to_floats(p[1]), to_floats(p[2])});
  append_bytes(bytes, std::uint16_t{0});
}

void append_text_facet(std::string& text, const Corners& p) {
  append_line(text, "facet normal", normal_of(p));
  text += "outer loop\n";
  for (const Vec3<double>& vertex : p) append_line(text, "vertex", vertex);
  text += "endloop\nendfacet\n";
}

}  // namespace

void write_obj(std::ostream& out, const std::vector<Mesh>& meshes, int jobs) {
  OrderedOutput output(out, jobs);
  std::size_t first = 1;
  for (const Mesh& mesh : meshes) {
    const std::size_t vertices = mesh.vertices.size();
    output.add(1 + vertices + mesh.triangles.size(), lines_in_task, [&](std::size_t line, std::string& text) {
      if (line == 0) return append_object_line(text, mesh.name);
      if (line <= vertices) return append_line(text, "v", mesh.vertices[line - 1]);
      const auto& [a, b, c] = mesh.triangles[line - 1 - vertices];
      fmt::format_to(std::back_inserter(text), "f {} {} {}\n", first + a, first + b, first + c);
    });
    first += vertices;
  }
  output.write();
}

void write_stl(std::ostream& out, const std::vector<Mesh>& meshes, int jobs) {
  std::atomic<bool> binary = true;
  parallel_for(meshes.size(), {.jobs = jobs}, [&](std::size_t i) {
    if (binary && !fits_floats(meshes[i])) binary = false;
  });
  std::string head = binary ? fmt::format("{:80}", "canal") : "solid canal\n";
  if (binary) append_bytes(head, static_cast<std::uint32_t>(triangles_in(meshes)));
  const auto append_facet = binary ? append_binary_facet : append_text_facet;
  OrderedOutput output(out, jobs);
  output.write(head);
  for (const Mesh& mesh : meshes) {
    output.add(mesh.triangles.size(), lines_in_task, [&](std::size_t i, std::string& bytes) {
      const auto& [a, b, c] = mesh.triangles[i];
      append_facet(bytes, {mesh.vertices[a], mesh.vertices[b], mesh.vertices[c]});
    });
  }
  output.write(binary ? "" : "endsolid canal\n");
}

void write_ply(std::ostream& out, const std::vector<Mesh>& meshes) {
  std::size_t vertices = 0;
  for (const Mesh& mesh : meshes) vertices += mesh.vertices.size();
  std::string bytes = fmt::format(
      "ply\nformat binary_little_endian 1.0\nelement vertex {}\nproperty double x\nproperty double y\n"
      "property double z\nelement face {}\nproperty list uchar int vertex_indices\nend_header\n",
      vertices, triangles_in(meshes));
  for (const Mesh& mesh : meshes) {
    for (const Vec3<double>& p : mesh.vertices) {
      append_bytes(bytes, std::array{p.x, p.y, p.z});
      spill(out, bytes);
    }
  }
  std::uint32_t first = 0;
  for (const Mesh& mesh : meshes) {
    for (const auto& [a, b, c] : mesh.triangles) {
      bytes += '\3';
      append_bytes(bytes, std::array{first + a, first + b, first + c});
      spill(out, bytes);
    }
    first += mesh.vertices.size();
  }
  spill(out, bytes, 0);
}

}  // namespace canal::detail
