// OBJ, STL and PLY.

#include <canal/io/detail/write/formats.hpp>

#include <canal/core/detail/parallel.hpp>
#include <canal/io/detail/encoding.hpp>
#include <canal/io/detail/ordered_output.hpp>

#include <fmt/core.h>

#include <atomic>
#include <bit>
#include <numeric>

namespace canal::detail {
namespace {

using Corners = std::array<Vec3<double>, 3>;

constexpr std::size_t lines_in_task = 256;

/// The sum of the shortest edges of all triangles.
double shortest_edges(const Mesh& mesh, const Budget& budget) {
  constexpr std::size_t run = 4096;
  const auto sums = parallel_map(mesh.triangles.size() / run + 1, budget, [&](std::size_t task) {
    double sum = 0;
    for (std::size_t t = task * run; t < std::min((task + 1) * run, mesh.triangles.size()); ++t) {
      const auto& [i, j, k] = mesh.triangles[t];
      const Vec3<double>&a = mesh.vertices[i], &b = mesh.vertices[j], &c = mesh.vertices[k];
      sum += std::sqrt(std::min({dot(a - b, a - b), dot(b - c, b - c), dot(c - a, c - a)}));
    }
    return sum;
  });
  return std::accumulate(sums.begin(), sums.end(), 0.0);
}

bool stay_apart_as_floats(const std::vector<Vec3<double>>& points, const Budget& budget) {
  std::vector<std::vector<std::array<float, 3>>> bins(points.size() / 65536 + 1);
  for (auto& bin : bins) bin.reserve(std::min<std::size_t>(points.size(), 70000));
  for (const Vec3<double>& p : points) {
    const std::array<float, 3> rounded = to_floats(p);
    const float sum = rounded[0] + rounded[1] + rounded[2] + 0.0F;  // equal for equal points, and never -0
    bins[std::bit_cast<std::uint32_t>(sum) * 0x9e3779b1U / 256 % bins.size()].push_back(rounded);
  }
  std::atomic<bool> apart = true;
  parallel_for(bins.size(), budget, [&](std::size_t i) {
    std::ranges::sort(bins[i]);
    if (std::ranges::adjacent_find(bins[i]) != bins[i].end()) apart = false;
  });
  return apart;
}

/// Would rounding to single precision move the vertices little next to the triangles, and keep them apart?
bool fits_floats(const Mesh& mesh, const Budget& budget) {
  Box box;
  for (const Vec3<double>& p : mesh.vertices) box.add(p);
  const double size = box.largest_coordinate();
  return size <= 1e30 && 6e-8 * size * mesh.triangles.size() <= 0.005 * shortest_edges(mesh, budget) &&
         stay_apart_as_floats(mesh.vertices, budget);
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
  const NestedBudgets budgets = divide({.jobs = jobs}, meshes.size(), triangles_in(meshes) / 1000);
  parallel_for(meshes.size(), budgets.outer, [&](std::size_t i) {
    if (binary && !fits_floats(meshes[i], budgets.inner)) binary = false;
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
