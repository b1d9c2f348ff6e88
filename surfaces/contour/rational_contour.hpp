#pragma once

#include <canal/surfaces/canal/canal_surface.hpp>
#include <canal/surfaces/contour/directions.hpp>

namespace canal {

namespace detail::contour {
struct Track;
}

/// One branch of a rational contour along a tube, and the PN surface that it sweeps as it turns about the
/// tangents of the spine. [Bizzarri 2014, (4.32)] Copies share their data.
///
///     const RationalContour contour(Tube::parse("t, t^2, t^3", "1/4"));
///     contour.direction().unit();
///     contour.surface().patches();
///
/// Where there is a choice it takes the direction and branch whose normal moves least. The constructors throw
/// an InputError that says why if there is no rational contour.
class RationalContour {
 public:
  /// For one direction that serves all spans, if there is one, and otherwise for one on each span.
  explicit RationalContour(Tube tube, const Budget& budget = {});
  /// One from contour_directions() of the same tube is not tested again, and needs no number field.
  RationalContour(Tube tube, const Direction& direction, const Budget& budget = {});

  const Tube& tube() const { return tube_; }
  /// Is direction() the same on all spans?
  bool has_one_direction() const { return has_one_direction_; }
  const Direction& direction(std::size_t span = 0) const;
  /// The contour on a span, and the unit normal along it, with explicit coefficients and in the spine's t.
  Curve curve(std::size_t span = 0) const;
  Curve normal(std::size_t span = 0) const;

  RationalContour other_branch() const;
  /// The tube with the spine m + f * direction().vector() has the same silhouette and the same normals along
  /// its contour, which are not computed again. [ibid., (4.92)] There is one f for each span, as a function of
  /// the spine's t. Throws InputError unless has_one_direction().
  RationalContour shifted(const std::vector<RationalFunction>& f) const;

  /// Its line u = 0 is the contour, and the other lines are evenly spaced from there. Neighbouring patches
  /// share their end row if the contour is continuous. Throws what parametrize() throws.
  CanalSurface surface(const Budget& budget = {}) const;

 private:
  friend struct detail::contour::Track;
  Tube tube_;
  bool has_one_direction_ = true;
  std::shared_ptr<const std::vector<detail::contour::Track>> tracks_;
};

}  // namespace canal
