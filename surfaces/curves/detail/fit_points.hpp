#pragma once

#include <canal/surfaces/curves/through_points.hpp>

#include <array>

namespace canal::detail {

/// The spline that CAD programs mean by fit points: a cubic with chord lengths for knots, whose ends have the
/// given tangents or else no curvature.
NurbsCurve fit_point_spline(const PointList& list, const std::array<std::optional<Point>, 2>& tangents);

}  // namespace canal::detail
