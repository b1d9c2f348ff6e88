// OBJ, STL and PLY.

#include <canal/io/detail/write/formats.hpp>

#include <canal/io/detail/encoding.hpp>

#include <fmt/core.h>

namespace canal::detail {
namespace {

using Corners = std::array<Vec3<double>, 3>;

template <class F>
void for_each_triangle(const std::vector<Mesh>& meshes, const F& f) {
  for (const Mesh& mesh : meshes) {
    for (const auto& [a, b, c] : mesh.triangles)
      f(Corners{mesh.vertices[a], mesh.vertices[b], mesh.vertices[c]});
  }
}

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

}  // namespace

void write_obj(std::ostream& out, const std::vector<Mesh>& meshes) {
  std::string text;
  std::size_t first = 1;
  for (const Mesh& mesh : meshes) {
    text += "o ";
    for (const unsigned char c : as_utf8(mesh.name.empty() ? "tube" : mesh.name)) {
      text += c <= ' ' || c == '#' || c == '\\' ? '_' : static_cast<char>(c);
    }
    text += '\n';
    for (const Vec3<double>& p : mesh.vertices) {
      append_line(text, "v", p);
      spill(out, text);
    }
    for (const auto& [a, b, c] : mesh.triangles) {
      fmt::format_to(std::back_inserter(text), "f {} {} {}\n", first + a, first + b, first + c);
      spill(out, text);
    }
    first += mesh.vertices.size();
  }
  spill(out, text, 0);
}

void write_stl(std::ostream& out, const std::vector<Mesh>& meshes) {
  const bool binary = std::ranges::all_of(meshes, fits_floats);
  std::string bytes = binary ? fmt::format("{:80}", "canal") : "solid canal\n";
  if (binary) append_bytes(bytes, static_cast<std::uint32_t>(triangles_in(meshes)));
  for_each_triangle(meshes, [&](const Corners& p) {
    if (binary) {
      append_bytes(bytes,
                   std::array{to_floats(normal_of(p)), to_floats(p[0]), to_floats(p[1]), to_floats(p[2])});
      append_bytes(bytes, std::uint16_t{0});
    } else {
      append_line(bytes, "facet normal", normal_of(p));
      bytes += "outer loop\n";
      for (const Vec3<double>& vertex : p) append_line(bytes, "vertex", vertex);
      bytes += "endloop\nendfacet\n";
    }
    spill(out, bytes);
  });
  if (!binary) bytes += "endsolid canal\n";
  spill(out, bytes, 0);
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
