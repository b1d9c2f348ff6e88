#pragma once
// One rational spine and a radius that may hold a square root, for the symbolic commands.

#include "command.hpp"

#include <canal/algebra/surd.hpp>
#include <canal/surfaces/certify/spheres.hpp>

namespace canal::cli {

struct SphereInput {
  Curve spine;
  Interval interval;
  std::optional<Surd> given_radius;

  /// Both throw InputError if there is no radius.
  const Surd& radius() const;
  SphereFamily spheres() const { return {spine, to_rational_function(radius().square(), 0)}; }
};

Options sphere_options();

/// --spine, or one span of the only path in FILE.
SphereInput read_spheres(const Arguments& arguments);

}  // namespace canal::cli
