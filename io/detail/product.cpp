#include <canal/io/detail/product.hpp>

#include <canal/surfaces/solid/detail/annotate.hpp>

namespace canal::detail {
namespace {

std::vector<Spine> spines_of(const CanalSurface& surface) { return {surface.tube().spine()}; }

std::vector<Spine> spines_of(const RingedSurface& surface) {
  std::vector<Spine> spines;
  for (const Rings& rings : surface.spans()) {
    spines.emplace_back(rings.spheres ? rings.spheres->spine : rings.directrix, rings.interval);
  }
  return spines;
}

template <class Surface>
Product product_of_surfaces(std::span<const Surface> surfaces, const MoreFields& more, Cap caps) {
  return {[=](std::ostream& out) { write_result(out, surfaces, more); },
          [=](const Budget&) {
            std::vector<Solid> solids;
            for (const Surface& surface : surfaces)
              std::ranges::move(to_solids(surface, caps), back_inserter(solids));
            return solids;
          },
          [=](Scene& scene) {
            std::vector<Spine> spines;
            for (const Surface& surface : surfaces)
              std::ranges::move(spines_of(surface), back_inserter(spines));
            scene.layers.push_back(layer_of(spines));
          }};
}

}  // namespace

Product product_of(const Model& model, int jobs) {
  return {[&model, jobs](std::ostream& out) { write_result(out, model, jobs); },
          [&model](const Budget&) { return to_solids(model.shapes); },
          [&model](Scene& scene) { annotate(scene, model.shapes); }, model.unit};
}

Product product_of(std::span<const CanalSurface> surfaces, const MoreFields& more, Cap caps) {
  return product_of_surfaces(surfaces, more, caps);
}

Product product_of(std::span<const RingedSurface> surfaces, const MoreFields& more, Cap caps) {
  return product_of_surfaces(surfaces, more, caps);
}

Product product_of(const Patchwork& surface, const MoreFields& more) {
  return {[&surface, more](std::ostream& out) { write_result(out, surface, more); },
          [&surface](const Budget& budget) { return to_solids(surface, budget); }};
}

Scene to_scene(const Product& product, const WriteOptions& options) {
  Scene scene = canal::to_scene(product.solids(options.budget), options.tolerance, options.budget);
  if (product.annotate) product.annotate(scene);
  return scene;
}

Written write(std::ostream& out, Format format, const Product& product, WriteOptions options) {
  if (format == Format::json) {
    product.result(out);
    return {};
  }
  if (!options.unit) options.unit = product.unit;
  if (is_picture(format)) return canal::write(out, format, to_scene(product, options), options);
  return canal::write(out, format, product.solids(options.budget), options);
}

}  // namespace canal::detail
