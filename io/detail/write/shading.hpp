#pragma once
// How a scene is lit, coloured and first seen, in every format that shows it.

#include <canal/io/detail/write/formats.hpp>

namespace canal::detail {

/// A mesh whose vertices are doubled along its creases, with a unit normal at each.
struct ShadedMesh {
  Mesh mesh;
  std::vector<Vec3<double>> normals;
};

ShadedMesh shaded(const Mesh& mesh);

/// One for each mesh.
std::vector<Color> colors_of(const Scene& scene);

/// Turns about the vertical z axis, and then up from the horizon.
struct View {
  Vec3<double> centre;
  double radius = 1;  ///< of a ball round the scene
  double azimuth = 0, elevation = 0;

  /// The directions to the right, upward and towards the eye.
  std::array<Vec3<double>, 3> axes() const;
  /// In units of the radius, from the centre.
  Vec3<double> local(const Vec3<double>& p) const { return (p - centre) / radius; }
};

/// The one of a few oblique views in which the scene spreads widest.
View view_of(const Scene& scene);

}  // namespace canal::detail
