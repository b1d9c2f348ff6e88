#include "read_back.hpp"

#include <canal/io/files.hpp>

#include "support/program.hpp"
#include "support/test.hpp"

#include <cstring>
#include <sstream>

namespace canal::test {
namespace {

template <class T>
T value_at(const std::string& bytes, std::size_t offset) {
  T value;
  std::memcpy(&value, &bytes.at(offset + sizeof value - 1) + 1 - sizeof value, sizeof value);
  return value;
}

/// The corners of all triangles, three by three.
std::vector<Vector> corners_in(const std::string& path) {
  const std::string bytes = read_bytes(path);
  std::vector<Vector> corners, vertices;
  if (path.ends_with(".stl") && !bytes.starts_with("solid")) {
    const std::size_t count = value_at<std::uint32_t>(bytes, 80);
    REQUIRE(bytes.size() == 84 + 50 * count);
    for (std::size_t i = 0; i < 3 * count; ++i) {
      const auto p = value_at<std::array<float, 3>>(bytes, 96 + 50 * (i / 3) + 12 * (i % 3));
      corners.push_back({p[0], p[1], p[2]});
    }
  } else if (path.ends_with(".ply")) {
    std::size_t at = bytes.find("end_header\n") + 11;
    vertices.resize(std::stoul(bytes.substr(bytes.find("element vertex") + 15, 12)));
    for (Vector& p : vertices) p = value_at<Vector>(bytes, std::exchange(at, at + 24));
    for (auto n = std::stoul(bytes.substr(bytes.find("element face") + 13, 12)); n > 0; --n, at += 13) {
      for (const int i : value_at<std::array<int, 3>>(bytes, at + 1)) corners.push_back(vertices.at(i));
    }
    REQUIRE(at == bytes.size());
  } else {
    std::istringstream in(bytes);
    for (std::string word; in >> word;) {
      if (word == "v" || word == "vertex") {
        Vector& p = (word == "v" ? vertices : corners).emplace_back();
        in >> p.x >> p.y >> p.z;
      }
      for (std::size_t k = 0, i = 0; word == "f" && k < 3 && in >> i; ++k)
        corners.push_back(vertices.at(i - 1));
    }
  }
  return corners;
}

}  // namespace

Mesh read_mesh(const std::string& path) {
  Mesh mesh;
  std::map<std::tuple<double, double, double>, std::uint32_t> known;
  std::size_t count = 0;
  for (const Vector& p : corners_in(path)) {
    const auto [entry, is_new] = known.try_emplace({p.x, p.y, p.z}, known.size());
    if (is_new) mesh.vertices.push_back(p);
    if (count % 3 == 0) mesh.triangles.emplace_back();
    mesh.triangles.back()[count++ % 3] = entry->second;
  }
  return mesh;
}

bool is_watertight(const Mesh& mesh) {
  std::vector<std::uint64_t> edges, opposites;
  for (const auto& triangle : mesh.triangles) {
    for (int i = 0; i < 3; ++i) {
      const std::uint64_t from = triangle[i], to = triangle[(i + 1) % 3];
      if (from == to) return false;
      edges.push_back(from << 32 | to);
      opposites.push_back(to << 32 | from);
    }
  }
  std::sort(edges.begin(), edges.end());
  std::sort(opposites.begin(), opposites.end());
  return !edges.empty() && edges == opposites && std::adjacent_find(edges.begin(), edges.end()) == edges.end();
}

double volume(const Mesh& mesh) {
  double sum = 0;
  const auto at = [&](std::uint32_t i) { return mesh.vertices[i] - mesh.vertices[0]; };
  for (const auto& [a, b, c] : mesh.triangles) sum += dot(at(a), cross(at(b), at(c))) / 6;
  return sum;
}

void check_solids(const std::vector<Solid>& solids, std::size_t count, double expected, const char* cad,
                  bool adaptive) {
  const Scratch scratch;
  const Written written = write(scratch.path(cad), solids);
  const CadModel model = read_cad(scratch.path(cad), "MM", adaptive);
  CHECK(model.valid);
  CHECK(model.solids == count);
  CHECK(model.faces == written.faces);
  CHECK(std::abs(model.volume / expected - 1) < 1e-6);
  CHECK(model.tolerance < 1e-5 * std::max(1.0, std::cbrt(expected)));
  write(scratch.path("tube.stl"), solids);
  const Mesh mesh = read_mesh(scratch.path("tube.stl"));
  CHECK(is_watertight(mesh));
  CHECK(std::abs(volume(mesh) / expected - 1) < 0.03);
}

}  // namespace canal::test
