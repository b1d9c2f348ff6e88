#pragma once
// Pictures of PH curves and principal strips. Each throws InputError at a pole in the interval.

#include <canal/surfaces/laguerre/control.hpp>
#include <canal/surfaces/solid/scene.hpp>

namespace canal::detail::laguerre {

/// The curve, with some of its normals.
Scene scene_of(const PhCurve& curve, const Interval& interval);
/// The curve, the strip, and the tangents that lead from one to the other.
Scene scene_of(const ArcLengthCurve& curve, const PrincipalStrip& strip, const Interval& interval);

/// Adds a curve that the design came from, unless it has a pole in the interval.
void add_guide(Scene& scene, const std::string& name, const Curve& guide, const Interval& interval);
/// The same with segments from it to the points of `curve` that have the same parameter.
void add_rays(Scene& scene, const std::string& name, const Curve& guide, const Curve& curve,
              const Interval& interval);
void add_cycle(Scene& scene, const Cycle<Algebraic>& cycle);
/// Adds each control cycle from one control line to the next, and the lines between and at those arcs.
void add_control(Scene& scene, const ControlLines& lines);

}  // namespace canal::detail::laguerre
