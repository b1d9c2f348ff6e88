#pragma once
// Chooses the parameters of a shape in floating point. What it proposes is still to be proved.

#include <canal/surfaces/blend/detail/schemes.hpp>

namespace canal::detail::blending {

struct Recipe {
  std::vector<Rational> shape;
  Point direction{};  ///< a unit vector for `re` and `mph`, and otherwise zero
};

/// Offers shapes, the best first, until one is accepted. If the options give a shape, no other is offered
/// but what the objective makes of it. For `automatic`, a shape without a flaw is always among them.
void propose_shapes(const SphereEnd& from, const SphereEnd& to, const BlendOptions& options,
                    const std::function<bool(const Recipe&)>& accept);

/// The arcs in floating point, in coordinates from `origin`.
Arcs<double> rough_arcs(Arcs<Algebraic> arcs, const Point& origin);

/// Infinite if the arcs seem to have a flaw.
double objective_of(const Arcs<double>& arcs, BlendObjective objective);

}  // namespace canal::detail::blending
