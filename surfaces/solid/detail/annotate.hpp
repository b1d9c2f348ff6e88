#pragma once
// What a picture shows besides solids.

#include <canal/surfaces/solid/scene.hpp>

namespace canal::detail {

/// The curves as polylines that show through the solids.
Scene::Layer layer_of(const std::vector<Spine>& curves, std::string name = "spine",
                      Color color = {235, 130, 20});

/// Adds the spines, and a marker for each remark.
void annotate(Scene& scene, const std::vector<Shape>& shapes);

}  // namespace canal::detail
