#pragma once
// Surfaces whose areas and volumes are known.

#include <canal/surfaces/patchwork/patchwork.hpp>

#include "support/test.hpp"

namespace canal::test {

inline HomogeneousSurface formula(std::string_view text) { return HomogeneousSurface::of(parse_surface(text)); }

inline Sheet sheet(std::string_view text, const ParameterBox& box = {}) { return {formula(text), {box}}; }

inline ParameterBox box(const char* u0, const char* u1, const char* v0, const char* v1) {
  return {ParameterRange::between(q(u0), q(u1)), ParameterRange::between(q(v0), q(v1))};
}

/// The unit sphere by latitude and longitude.
inline HomogeneousSurface globe() {
  return formula("(1 - u^2)(1 - v^2)/((1 + u^2)(1 + v^2)), (1 - u^2)*2v/((1 + u^2)(1 + v^2)), 2u/(1 + u^2)");
}

inline Sheet sphere_sheet() {
  const auto latitudes = {ParameterRange::between(-1, 0), ParameterRange::between(0, 1)};
  return {globe(), ParameterBox::grid(latitudes, ParameterRange::whole_line()), globe(), true};
}

/// Of radii sqrt(5) and 1.
inline Sheet torus_sheet() {
  return {formula("(sqrt(5) + (1 - u^2)/(1 + u^2))(1 - v^2)/(1 + v^2), (sqrt(5) + (1 - u^2)/(1 + u^2))*2v/(1 + "
                  "v^2), 2u/(1 + u^2)"),
          ParameterBox::grid(ParameterRange::whole_line(), ParameterRange::whole_line()), globe(), true};
}

inline Sheet enneper_sheet() {
  return {formula("u - u^3/3 + u v^2, -v + v^3/3 - v u^2, u^2 - v^2"),
          {box("-1", "1", "-1", "1")},
          formula("2u/(1 + u^2 + v^2), 2v/(1 + u^2 + v^2), (u^2 + v^2 - 1)/(1 + u^2 + v^2)"),
          true};
}

}  // namespace canal::test
