#pragma once
// Contours in result files, formulas and pictures. See docs/contours.md.

#include <canal/io/detail/json_writer.hpp>
#include <canal/io/formula.hpp>
#include <canal/surfaces/contour/contour.hpp>
#include <canal/surfaces/contour/rational_contour.hpp>
#include <canal/surfaces/solid/scene.hpp>

#include <span>

namespace canal::detail {

/// The two branches over an interval, and what is known of them.
struct Branches {
  Contour contour;
  Interval interval;
  std::optional<Rational> not_real_at{};

  static Branches of(Contour contour, const Interval& interval, const Budget& budget);

  /// "rational", "irrational" or "not real".
  std::string nature() const;
  /// Adds `plus` and `minus` if they are rational, and otherwise their three parts. Each name ends in `suffix`.
  void add_to(Formulas& formulas, const std::string& suffix = "") const;
  void write_fields(JsonWriter& json) const;
};

/// As "x + y - sqrt(2)*z".
std::string plane_text(const Point& normal);
void write_directions(JsonWriter& json, const ContourDirections& directions);

/// The direction v, the spine m, the radius r, the unit normal n along the contour c, and the surface x(t, u)
/// of [Bizzarri 2014, (4.32)], for one span. The variables are t and u.
void add_turned_contour(Formulas& formulas, const RationalContour& contour, std::size_t span,
                        const std::string& suffix);

/// Both branches where they are real, for a direction on each span.
Scene::Layer contour_layer(const Tube& tube, const std::function<Direction(std::size_t span)>& direction);
Scene::Layer contour_layer(const RationalContour& contour);
/// The line u = 0 of each surface, which is a contour if that is its method.
Scene::Layer first_line_layer(std::span<const CanalSurface* const> surfaces);
/// Both branches where they are real.
Scene::Layer branches_layer(const Branches& branches, std::string name);
/// Adds the lines to the scene's contours, which are thin where a surface hides them.
void show_contour(Scene& scene, const Scene::Layer& lines);

}  // namespace canal::detail
