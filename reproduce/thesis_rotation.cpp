// Canal surfaces from one curve on them.

#include <canal/reproduce/example.hpp>
#include <canal/surfaces/certify/pythagorean.hpp>
#include <canal/surfaces/ringed/ringed_surface.hpp>

namespace canal::reproduce::thesis_rotation {
namespace {

RingedSurface rotated(Sheet& sheet, const char* spine, const char* curve, const Interval& interval) {
  const Curve m = parse_curve(spine), c = parse_curve(curve);
  RingedSurface surface = rotate_curves({Rings::of({m, dot(c - m, c - m)}, interval)}, {c}, sheet.budget());
  sheet.picture = [surface] { return to_scene(to_solids(surface, Cap::none)); };
  return surface;
}

void example_3_12(Sheet& sheet) {
  const RingedSurface surface = rotated(sheet, "t^3, t, t", "t^3, 0, t", {0, 1});
  sheet.confirm("surface",
                "(9t^7 + t^3 (u^2 - 4) + 2t u)/(9t^4 + u^2 + 2), 2(9t^5 + t)/(9t^4 + u^2 + 2), "
                "t (u - 3t^2)^2/(9t^4 + u^2 + 2)",
                *surface.formula(0));
}

void example_4_1(Sheet& sheet) {
  const RingedSurface surface = rotated(sheet, "t, 0, t", "t, 1, 1", {-1, 3});
  const RationalSurface x = *surface.formula(0);
  sheet.confirm("squared radius", "t^2 - 2t + 2", surface.spans()[0].spheres->radius_squared);
  sheet.confirm("surface",
                "(t u^2 - 2u + 2)/(u^2 + 2), (2(t - 1) u + u^2 - 2)/(u^2 + 2), (2t + u^2 + 2u)/(u^2 + 2)", x);
  const SquareVerdict pn = is_pn(x, sheet.budget());
  sheet.confirm("is PN", "no", pn.proved());
  if (pn.refuted()) sheet.confirm("EG - F^2", "4(t^2 - 2t + 2)/(u^2 + 2)^2", pn.witness().value);
}

const Registration registration{
    {Source::thesis, "3.12", "A curve turned about the tangents of a spine", example_3_12},
    {Source::thesis, "4.1", "A rational canal surface that is not PN", example_4_1}};

}  // namespace
}  // namespace canal::reproduce::thesis_rotation
