#pragma once
// The one way from any kind of surface to any kind of file.

#include <canal/io/detail/result_json.hpp>
#include <canal/io/write.hpp>

namespace canal::detail {

/// What each format needs. A part is made only if a format asks for it.
struct Product {
  std::function<void(std::ostream&)> result;
  std::function<std::vector<Solid>(const Budget&)> solids;
  /// Adds to the picture of the solids. It may be empty.
  std::function<void(Scene&)> annotate{};
  std::optional<Unit> unit{};
};

/// Each refers to its first argument, which must outlive it. Pictures show the spines or directrices.
Product product_of(const Model& model, int jobs = 1);
Product product_of(std::span<const CanalSurface> surfaces, const MoreFields& more = {}, Cap caps = Cap::flat);
Product product_of(std::span<const RingedSurface> surfaces, const MoreFields& more = {}, Cap caps = Cap::flat);
Product product_of(const Patchwork& surface, const MoreFields& more = {});

inline bool is_picture(Format format) { return format == Format::png || format == Format::html; }

Scene to_scene(const Product& product, const WriteOptions& options = {});
Written write(std::ostream& out, Format format, const Product& product, WriteOptions options);

}  // namespace canal::detail
