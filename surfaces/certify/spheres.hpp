#pragma once

#include <canal/algebra/multi_rational_function.hpp>
#include <canal/surfaces/curves/spine.hpp>

namespace canal {

/// A rational parametrization in the variables 0 and 1. On a canal surface these are t, along the spine, and u.
using RationalSurface = Vec3<MultiRationalFunction>;

/// Reads three coordinates, such as "u, v, u^2 + v^2".
RationalSurface parse_surface(std::string_view text, const VariableNames& names = {"u", "v"});
/// The curve as a function of one of several variables.
Vec3<MultiRationalFunction> in_variable(const Curve& curve, int variable);

/// The spheres |x - m(t)|^2 = R(t), for all t. Their radius sqrt(R) need not be rational.
struct SphereFamily {
  Curve spine;
  RationalFunction radius_squared;

  static SphereFamily with_radius(Curve spine, const RationalFunction& radius) {
    return {std::move(spine), radius * radius};
  }
  /// Reads both from expressions in t, as in SphereFamily::parse("t, 0, t", "sqrt(t^2 - 2t + 2)").
  static SphereFamily parse(std::string_view spine, std::string_view radius);

  /// 4 R |m'|^2 - R'^2. The characteristic circle is real where this is not negative.
  RationalFunction discriminant() const;
};

}  // namespace canal
