#include <canal/surfaces/offsets/cyclide.hpp>

#include <canal/core/error.hpp>
#include <canal/surfaces/offsets/detail/family.hpp>

namespace canal {
namespace {

using CyclideForm = detail::offsets::Form<Algebraic>;

/// The cyclide at distance 0 is point / weight, with the unit normal normal / weight. Its circle at u lies on
/// the sphere at t = u.
detail::offsets::Part cyclide_part(const Vec3<CyclideForm>& point, const Vec3<CyclideForm>& normal,
                                   const CyclideForm& weight, const CyclideForm& support,
                                   const std::vector<ParameterRange>& ranges) {
  detail::offsets::Elements<Algebraic> e{
      .centre = point, .normal = normal, .shared = weight, .support = support};
  e.witnesses = {{"parameter", {CyclideForm::u(), 1}}, {"normal", e.unit_normal()}};
  require_identities(e);
  detail::offsets::Part part(chart_of(e));
  part.boxes = ParameterBox::grid(ranges, ranges);
  return part;
}

}  // namespace

OffsetFamily dupin_cyclides(const Algebraic& a, const Algebraic& c) {
  if (c < 0 || c >= a) throw InputError("a Dupin cyclide needs 0 <= c < a");
  const Algebraic b = sqrt(a * a - c * c);
  // Two angles, each as (cosine, sine) over its weight. The normal joins the points of the two focal conics.
  const CyclideForm u = CyclideForm::u(), v = CyclideForm::v();
  const CyclideForm cos_u = 1 - u * u, sin_u = 2 * u, of_u = 1 + u * u;
  const CyclideForm cos_v = 1 - v * v, sin_v = 2 * v, of_v = 1 + v * v;

  detail::offsets::Family family{"cyclide",
                                 c == 0 ? "torus about a circle of radius " + to_string(a)
                                        : "Dupin cyclide with a = " + to_string(a) + ", c = " + to_string(c)};
  family.state("ellipse", std::vector{a, c});
  family.parts = {cyclide_part({b * b * cos_u * of_v, a * b * sin_u * of_v, -b * c * cos_u * sin_v},
                               {c * of_u * of_v - a * cos_u * cos_v, -b * sin_u * cos_v, b * of_u * sin_v},
                               a * of_u * of_v - c * cos_u * cos_v, -b * b * of_u * cos_v,
                               ParameterRange::whole_line())};
  family.singularity = [a, c](const Algebraic& d) -> std::optional<std::string> {
    if (c == 0 && d == 0) throw InputError("a torus with the distance 0 is only a circle");
    if (abs(d) <= c) return "it is a horn cyclide, which narrows to points, since |d| <= c";
    if (abs(d) >= a) return "it is a spindle cyclide, which passes through itself, since |d| >= a";
    return std::nullopt;
  };
  return OffsetFamily(std::move(family));
}

OffsetFamily parabolic_cyclides(const Algebraic& p, const Interval& interval) {
  if (p <= 0) throw InputError("a parabolic cyclide needs p > 0");
  if (interval.width() <= 0) throw InputError("the interval " + to_string(interval) + " is empty");
  const CyclideForm u = CyclideForm::u(), v = CyclideForm::v();
  detail::offsets::Family family{"cyclide", "parabolic cyclide with p = " + to_string(p)};
  family.state("parabola", std::vector{p});
  family.parts = {cyclide_part({p * (u * u - v * v), p * u * (1 + 2 * v * v), p * v * (1 + 2 * u * u)},
                               {1 - u * u - v * v, -2 * u, 2 * v}, 1 + u * u + v * v, p * (v * v - u * u),
                               {ParameterRange::of(interval)})};
  family.singularity = [p](const Algebraic& d) -> std::optional<std::string> {
    if (2 * abs(d) >= p) return "it is a horn cyclide, which narrows to points, since |d| >= p/2";
    return std::nullopt;
  };
  return OffsetFamily(std::move(family));
}

}  // namespace canal
