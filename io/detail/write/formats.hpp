#pragma once
// The writer of each format, and what they share.

#include <canal/io/write.hpp>

#include <bit>
#include <cstring>

namespace canal::detail {

Written write_step(std::ostream& out, const std::vector<Solid>& solids, const WriteOptions& options);
Written write_iges(std::ostream& out, const std::vector<Solid>& solids, const WriteOptions& options);
void write_obj(std::ostream& out, const std::vector<Mesh>& meshes, int jobs);
void write_stl(std::ostream& out, const std::vector<Mesh>& meshes, int jobs);
void write_ply(std::ostream& out, const std::vector<Mesh>& meshes);
void write_gltf(std::ostream& out, Format format, const Scene& scene, const WriteOptions& options);
void write_png(std::ostream& out, const Scene& scene, const WriteOptions& options);
void write_html(std::ostream& out, const Scene& scene);

/// Appends x to 17 significant digits, with the decimal point and the capital E that STEP and IGES ask for.
void append_real(std::string& text, double x);

/// Appends the little-endian bytes of a number, or of an array of numbers.
template <class T>
void append_bytes(std::string& bytes, const T& x) {
  static_assert(std::endian::native == std::endian::little);
  bytes.append(reinterpret_cast<const char*>(&x), sizeof x);
}

inline std::array<float, 3> to_floats(const Vec3<double>& p) {
  return {static_cast<float>(p.x), static_cast<float>(p.y), static_cast<float>(p.z)};
}

std::string base64(const std::string& bytes);

/// The code points of a name, which is read as Latin-1 if it is not UTF-8.
std::u32string code_points(const std::string& name);

/// Hands the text to the stream once there is enough of it.
void spill(std::ostream& out, std::string& text, std::size_t enough = 1 << 16);

struct Box {
  Vec3<double> low{INFINITY, INFINITY, INFINITY}, high{-INFINITY, -INFINITY, -INFINITY};

  void add(const Vec3<double>& p);
  Vec3<double> centre() const { return 0.5 * (low + high); }
  double diagonal() const { return length(high - low); }
  double largest_coordinate() const;
};

/// A box round the solids' control points.
Box box_of(const std::vector<Solid>& solids);
/// The distance below which a CAD system should take points of a model in this box for one.
double resolution(const Box& box);

template <class F>
void for_each_point(const Scene& scene, const F& f) {
  for (const Mesh& mesh : scene.meshes) std::ranges::for_each(mesh.vertices, f);
  for (const Scene::Layer& layer : scene.layers) {
    for (const auto& line : layer.polylines) std::ranges::for_each(line, f);
  }
  for (const Scene::Marker& marker : scene.markers) {
    f(marker.point);
    if (marker.other) f(*marker.other);
  }
}

}  // namespace canal::detail
