#pragma once

#include <canal/surfaces/solid/mesh.hpp>
#include <canal/surfaces/solid/shape.hpp>

namespace canal {

/// Red, green and blue.
using Color = std::array<std::uint8_t, 3>;

/// What a picture shows. Any of its parts may be empty. Curves in the plane z = 0 are seen from above.
struct Scene {
  /// Polylines that look alike. A web page has a switch for each layer.
  struct Layer {
    std::string name;
    std::vector<std::vector<Vec3<double>>> polylines{};
    Color color{30, 40, 60};
    double width = 1;            ///< in pixels
    bool shows_through = false;  ///< is it drawn where a mesh hides it?
  };
  /// A point, or the segment between two, that always shows. A web page lists the labels.
  struct Marker {
    std::string label;
    Vec3<double> point;
    std::optional<Vec3<double>> other{};
    Color color{220, 30, 30};
  };

  std::string title{};
  std::vector<Mesh> meshes{};  ///< those of one name get one colour
  std::vector<Layer> layers{};
  std::vector<Marker> markers{};
};

/// The meshes of the solids, and their parameter lines. `tolerance` is that of to_mesh().
Scene to_scene(const std::vector<Solid>& solids, double tolerance = 0, const Budget& budget = {});
/// The same with the spines, and a marker for each remark.
Scene to_scene(const std::vector<Shape>& shapes, double tolerance = 0, const Budget& budget = {});

/// The solids of all the shapes.
std::vector<Solid> to_solids(const std::vector<Shape>& shapes);

}  // namespace canal
