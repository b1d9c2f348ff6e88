#pragma once
// What the examples of blends share.

#include <canal/core/error.hpp>
#include <canal/reproduce/example.hpp>
#include <canal/surfaces/blend/blend.hpp>
#include <canal/surfaces/blend/hermite.hpp>
#include <canal/surfaces/canal/parametrize.hpp>
#include <canal/surfaces/certify/pythagorean.hpp>

namespace canal::reproduce {

/// (m, r) and then (m', r').
inline Value data_of(const SphereEnd& end) {
  const Point &m = end.centre, &v = end.tangent;
  return {std::vector<MultiRationalFunction>{m.x, m.y, m.z, end.radius, v.x, v.y, v.z, end.slope}, {"t"}};
}

inline bool is_served(const SphereEnd& from, const SphereEnd& to, const BlendOptions& options) {
  try {
    blend(from, to, options);
    return true;
  } catch (const InputError&) {
    return false;
  }
}

/// The blend, with the tubes that it joins.
inline Scene picture_of(const Blend& made, const std::vector<Tube>& tubes) {
  Scene scene = to_scene(std::visit([](const auto& surface) { return to_solids(surface); }, made.surface));
  for (const Tube& tube : tubes) {
    for (Mesh& mesh : to_scene(to_solids(parametrize(tube))).meshes) {
      mesh.name = "joined tubes";
      scene.meshes.push_back(std::move(mesh));
    }
  }
  return scene;
}

}  // namespace canal::reproduce
