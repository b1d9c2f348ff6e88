#pragma once

#include <canal/surfaces/canal/canal_surface.hpp>

namespace canal {

class Patchwork;
class RingedSurface;

namespace detail {
struct Boundary;
}

/// How an end of a tube is closed.
enum class Cap {
  flat,   ///< by the plane of its last circle; the bore of a hollow tube stays open
  round,  ///< by the rest of its last sphere
  none,
};

/// The boundary of one connected body, in doubles: patches of canal surfaces with their joints and caps.
/// Made by to_solids() or shape(). Nothing here looks for self-intersections. Copies share their data.
class Solid {
 public:
  explicit Solid(detail::Boundary boundary, std::string name = "");
  /// The boundary is built when it is first asked for.
  Solid(std::function<detail::Boundary()> build, bool is_closed, std::string name);

  const std::string& name() const { return name_; }
  /// False if an end was left without a cap, or an edge is free. It is then written as a surface.
  bool is_closed() const { return is_closed_; }
  const detail::Boundary& boundary() const;

 private:
  struct State;
  std::shared_ptr<State> state_;
  bool is_closed_;
  std::string name_;
};

/// The body inside the surface. There are several if the tube narrows to a point between its ends.
std::vector<Solid> to_solids(const CanalSurface& surface, Cap caps = Cap::flat);
/// The same for a ringed surface. Throws InputError if neighbouring spans end in different circles.
std::vector<Solid> to_solids(const RingedSurface& surface, Cap caps = Cap::flat);
/// The patches sewn along their common edges: one for each connected part. A part without a free edge is
/// closed, with outward normals.
std::vector<Solid> to_solids(const Patchwork& surface, const Budget& budget = {});

}  // namespace canal
