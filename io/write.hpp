#pragma once

#include <canal/io/model.hpp>
#include <canal/surfaces/solid/scene.hpp>

#include <iosfwd>

namespace canal {

enum class Format { json, step, iges, obj, stl, ply, gltf, glb, png, html };

/// By the extension, in any letter case. Throws an InputError that lists the known ones.
Format format_of(const std::filesystem::path& path);

struct WriteOptions {
  /// What the coordinates are in. The file states it; STEP and IGES say millimetres if it is empty.
  std::optional<Unit> unit{};
  /// For meshes; see to_mesh().
  double tolerance = 0;
  /// The width and height of a PNG.
  std::array<int, 2> pixels{1200, 900};
  Budget budget{};
};

struct Written {
  /// For STEP and IGES: bounds the distance of the faces that come from canal surfaces from the exact ones,
  /// after any patch has been reduced to degree 25.
  std::optional<double> error_bound{};
  std::size_t faces = 0, triangles = 0;
};

/// Each writes the format that the extension names. If it throws, whatever was at the path is untouched.
/// A surface gets flat caps. JSON is the result file, which needs the surfaces, and STEP and IGES need solids.
/// A mesh format takes only the meshes of a scene.
Written write(const std::filesystem::path& path, const CanalSurface& surface, const WriteOptions& options = {});
Written write(const std::filesystem::path& path, const RingedSurface& surface,
              const WriteOptions& options = {});
Written write(const std::filesystem::path& path, const Patchwork& surface, const WriteOptions& options = {});
Written write(const std::filesystem::path& path, const Shape& shape, const WriteOptions& options = {});
/// The model's own unit is used unless the options give one.
Written write(const std::filesystem::path& path, const Model& model, const WriteOptions& options = {});
Written write(const std::filesystem::path& path, const std::vector<Solid>& solids,
              const WriteOptions& options = {});
Written write(const std::filesystem::path& path, const Scene& scene, const WriteOptions& options = {});

/// The same to a binary stream.
Written write(std::ostream& out, Format format, const Model& model, const WriteOptions& options = {});
Written write(std::ostream& out, Format format, const std::vector<Solid>& solids,
              const WriteOptions& options = {});
Written write(std::ostream& out, Format format, const Scene& scene, const WriteOptions& options = {});

}  // namespace canal
