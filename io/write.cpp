#include <canal/io/write.hpp>

#include <canal/core/error.hpp>
#include <canal/io/detail/product.hpp>
#include <canal/io/detail/write/formats.hpp>
#include <canal/io/files.hpp>
#include <canal/surfaces/solid/detail/meshes.hpp>

namespace canal {
namespace {

using detail::is_picture;

template <class Content>
Written write_file(const std::filesystem::path& path, const Content& content, const WriteOptions& options) {
  const Format format = format_of(path);
  OutputFiles files;
  const Written written = write(files.add(path), format, content, options);
  files.commit();
  return written;
}

void require_valid(const Scene& scene) {
  detail::for_each_point(scene, [](const Vec3<double>& p) {
    if (!std::isfinite(p.x + p.y + p.z)) throw InputError("a point of the scene is not finite");
  });
  for (const Mesh& mesh : scene.meshes) {
    for (const auto& triangle : mesh.triangles) {
      if (std::ranges::max(triangle) >= mesh.vertices.size())
        throw InputError("a triangle names a missing vertex");
    }
  }
}

}  // namespace

Format format_of(const std::filesystem::path& path) {
  static const std::map<std::string, Format> formats{
      {".step", Format::step}, {".stp", Format::step}, {".iges", Format::iges}, {".igs", Format::iges},
      {".obj", Format::obj},   {".stl", Format::stl},  {".ply", Format::ply},   {".gltf", Format::gltf},
      {".glb", Format::glb},   {".png", Format::png},  {".html", Format::html}, {".htm", Format::html},
      {".json", Format::json}};
  if (const auto found = formats.find(extension_of(path)); found != formats.end()) return found->second;
  throw InputError(
      "cannot tell the format of '" + path.string() +
      "' from its extension: the known ones are .json, .step, .iges, .obj, .stl, .ply, .gltf, .glb, "
      ".png or .html");
}

Written write(const std::filesystem::path& path, const CanalSurface& surface, const WriteOptions& options) {
  return write(path, Shape{"", surface.tube(), {surface}, to_solids(surface)}, options);
}

Written write(const std::filesystem::path& path, const RingedSurface& surface, const WriteOptions& options) {
  return write_file(path, detail::product_of(std::span(&surface, 1)), options);
}

Written write(const std::filesystem::path& path, const Patchwork& surface, const WriteOptions& options) {
  return write_file(path, detail::product_of(surface), options);
}

Written write(const std::filesystem::path& path, const Shape& shape, const WriteOptions& options) {
  return write(path, Model{{shape}}, options);
}

Written write(const std::filesystem::path& path, const Model& model, const WriteOptions& options) {
  return write_file(path, model, options);
}

Written write(const std::filesystem::path& path, const std::vector<Solid>& solids,
              const WriteOptions& options) {
  return write_file(path, solids, options);
}

Written write(const std::filesystem::path& path, const Scene& scene, const WriteOptions& options) {
  return write_file(path, scene, options);
}

Written write(std::ostream& out, Format format, const Model& model, const WriteOptions& options) {
  return write(out, format, detail::product_of(model, options.budget.jobs), options);
}

Written write(std::ostream& out, Format format, const std::vector<Solid>& solids, const WriteOptions& options) {
  if (solids.empty()) throw InputError("there is no solid to write");
  if (options.unit && !(options.unit->millimetres > 0)) throw InputError("a unit must have a positive length");
  if (format == Format::step) return detail::write_step(out, solids, options);
  if (format == Format::iges) return detail::write_iges(out, solids, options);
  if (is_picture(format))
    return write(out, format, to_scene(solids, options.tolerance, options.budget), options);
  return write(out, format, Scene{.meshes = detail::to_meshes(solids, options.tolerance, options.budget)},
               options);
}

Written write(std::ostream& out, Format format, const Scene& scene, const WriteOptions& options) {
  require_valid(scene);
  Written written;
  for (const Mesh& mesh : scene.meshes) written.triangles += mesh.triangles.size();
  if (written.triangles == 0 && !is_picture(format)) throw InputError("there is no triangle to write");
  switch (format) {
    case Format::json:
      throw InputError("a JSON result holds exact surfaces, not solids or meshes");
    case Format::step:
    case Format::iges:
      throw InputError("STEP and IGES hold solids, and a scene has only meshes");
    case Format::obj:
      detail::write_obj(out, scene.meshes, options.budget.jobs);
      break;
    case Format::stl:
      detail::write_stl(out, scene.meshes, options.budget.jobs);
      break;
    case Format::ply:
      detail::write_ply(out, scene.meshes);
      break;
    case Format::gltf:
    case Format::glb:
      detail::write_gltf(out, format, scene, options);
      break;
    case Format::png:
      detail::write_png(out, scene, options);
      break;
    case Format::html:
      detail::write_html(out, scene);
      break;
  }
  return written;
}

}  // namespace canal
