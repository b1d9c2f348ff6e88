#include <canal/io/detail/write/shading.hpp>

#include <canal/surfaces/solid/detail/band.hpp>

#include <numbers>

namespace canal::detail {

ShadedMesh shaded(const Mesh& mesh) {
  constexpr std::uint32_t none = -1;
  constexpr double crease = 0.8;  // the cosine of about 37 degrees
  ShadedMesh result{{{}, {}, mesh.name}, {}};
  std::vector<std::uint32_t> first_copy(mesh.vertices.size(), none), next_copy;
  for (const auto& triangle : mesh.triangles) {
    const auto corner = [&](int i) { return mesh.vertices[triangle[i % 3]]; };
    const Vector area = cross(corner(1) - corner(0), corner(2) - corner(0));
    const Vector normal = length(area) > 0 ? normalized(area) : Vector{0, 0, 1};
    auto& copies = result.mesh.triangles.emplace_back();
    for (int i = 0; i < 3; ++i) {
      std::uint32_t copy = first_copy[triangle[i]];
      while (copy != none && dot(result.normals[copy], normal) < crease * length(result.normals[copy])) {
        copy = next_copy[copy];
      }
      if (copy == none) {
        copy = result.normals.size();
        next_copy.push_back(std::exchange(first_copy[triangle[i]], copy));
        result.mesh.vertices.push_back(corner(i));
        result.normals.emplace_back();
      }
      const double angle = angle_between(corner(i + 1) - corner(i), corner(i + 2) - corner(i));
      result.normals[copy] = result.normals[copy] + (angle + 1e-9) * normal;
      copies[i] = copy;
    }
  }
  for (Vector& normal : result.normals) normal = normalized(normal);
  return result;
}

std::vector<Color> colors_of(const Scene& scene) {
  constexpr Color palette[]{{120, 170, 220}, {140, 200, 150}, {225, 190, 120},
                            {200, 150, 200}, {120, 200, 200}, {220, 150, 140}};
  std::map<std::string, std::size_t> order;
  std::vector<Color> colors;
  colors.reserve(scene.meshes.size());
  for (const Mesh& mesh : scene.meshes) {
    colors.push_back(palette[order.emplace(mesh.name, order.size()).first->second % std::size(palette)]);
  }
  return colors;
}

std::array<Vector, 3> View::axes() const {
  const Vector right{std::cos(azimuth), std::sin(azimuth), 0};
  const Vector eye = std::cos(elevation) * Vector{right.y, -right.x, 0} + Vector{0, 0, std::sin(elevation)};
  return {right, cross(eye, right), eye};
}

View view_of(const Scene& scene) {
  constexpr double degree = std::numbers::pi / 180;
  Box box;
  for_each_point(scene, [&](const Vector& p) { box.add(p); });
  if (box.low.x > box.high.x) return {};
  View view{box.centre(), box.diagonal() > 0 ? box.diagonal() / 2 : 1, 0, 90 * degree};
  if (box.low.z == box.high.z) return view;

  std::array<Vector, 3> moments;
  Vector mean;
  double count = 0;
  for_each_point(scene, [&](const Vector& point) {
    const Vector p = view.local(point);
    for (int axis = 0; axis < 3; ++axis) moments[axis] = moments[axis] + p[axis] * p;
    mean = mean + p;
    ++count;
  });
  const auto covariance = [&](const Vector& a, const Vector& b) {
    return dot(a.x * moments[0] + a.y * moments[1] + a.z * moments[2], b) - dot(a, mean) * dot(b, mean) / count;
  };
  View best = view;
  double widest = -INFINITY;
  for (const int elevation : {25, 55}) {
    for (const int azimuth : {25, -25, 65, -65, 115, -115, 155, -155}) {
      view.azimuth = azimuth * degree;
      view.elevation = elevation * degree;
      const auto [x, y, z] = view.axes();
      const double spread = covariance(x, x) * covariance(y, y) - covariance(x, y) * covariance(x, y);
      if (spread <= 1.1 * widest) continue;
      widest = spread;
      best = view;
    }
  }
  return best;
}

}  // namespace canal::detail
