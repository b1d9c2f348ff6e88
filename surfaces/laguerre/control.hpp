#pragma once
// Control structures of PH curves and PN surfaces [Peternell & Pottmann 1998, sections 1.1 and 2].

#include <canal/surfaces/laguerre/ph_curve.hpp>
#include <canal/surfaces/laguerre/pn_surface.hpp>

namespace canal {

/// A Bernstein coefficient of a dual form, in the order constant, normal, length: a hyperplane of the
/// cyclographic model. The frame plane between two neighbours is their sum.
///
/// Changing the first coordinate translates the plane, and by Theorem 1.3 gives another PH curve or PN surface
/// with the same normals.
using BezierPlane = std::array<Algebraic, 5>;

std::vector<BezierPlane> dual_bezier(const PhCurve& curve, const Interval& interval = {0, 1});
/// The first index runs along u. Throws InputError if the surface has a symbolic constant.
std::vector<std::vector<BezierPlane>> dual_bezier(const PnSurface& surface, const Interval& u = {0, 1},
                                                  const Interval& v = {0, 1});
/// The way back, with parameters from 0 to 1. Each throws as the constructor does.
PhCurve from_dual_bezier(const std::vector<BezierPlane>& lines);
PnSurface from_dual_bezier(const std::vector<std::vector<BezierPlane>>& planes);

/// A point of z = 0, and a direction there.
struct LineElement {
  Point point, direction;

  /// With the normal to the left. Throws InputError if the direction is zero or either leaves z = 0.
  OrientedPlane<Algebraic> line() const;
};

/// Theorem 2.2: oriented lines that control a PH curve as a polygon controls a Bezier curve, in a way that
/// Laguerre transformations keep.
struct ControlLines {
  std::vector<OrientedPlane<Algebraic>> control;  ///< the first and the last are the end tangents
  std::vector<OrientedPlane<Algebraic>> frame;    ///< one between each two of those

  /// The lines of a curve on an interval. Throws InputError if one of them is undefined; a shorter interval
  /// mends that.
  static ControlLines of(const PhCurve& curve, const Interval& interval = {0, 1});

  /// The curve, on [0, 1]. Of a frame line and its two neighbours, no two may be parallel with the same
  /// normal unless all three are. Such a triple leaves one coefficient free, which is set to zero.
  PhCurve curve() const;
  /// The cycle that touches frame line i and its two neighbours; none if they are parallel.
  std::optional<Cycle<Algebraic>> cycle(std::size_t i) const;
  ControlLines transformed(const LaguerreMap& map) const;
};

}  // namespace canal
