#pragma once
// From the side of a tube to closed shells.

#include <canal/surfaces/solid/detail/piece.hpp>
#include <canal/surfaces/solid/solid.hpp>

namespace canal::detail {

/// The side of a tube, without caps.
struct Sleeve {
  Shell side;
  std::array<End, 2> ends;
};

/// The patches over the spans first <= span < end. They are cut wherever the circle shrinks to a point, and
/// such a row is exactly one point.
std::vector<Band> bands_of(const CanalSurface& surface, std::size_t first, std::size_t end);

/// The start of a tube, and its end.
std::array<End, 2> ends_of(const Tube& tube);
Sleeve sleeve_of(const CanalSurface& surface);
Sleeve sleeve_of(const RingedSurface& surface);
/// Throws InputError unless one band begins in the circle in which the other ends.
void require_same_circle(const Band& before, const Band& after);

/// A quick test that is true of every patch with a circle that is a point, and of few others.
bool may_pinch(const Patch& patch);

/// Caps the sleeve, and the one inside it if there is one. Each point row begins another body.
std::vector<Boundary> close_up(Sleeve outer, std::optional<Sleeve> inner, const std::array<Cap, 2>& caps);

/// A sphere as a shell.
Shell sphere(const Vector& centre, double radius);

}  // namespace canal::detail
