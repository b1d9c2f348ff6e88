#pragma once
// Arcs of circles and ellipses with rational coefficients. A circle here is exactly a circle; it is the angles
// that are rounded. Every span turns by about 90 degrees at most.

#include <canal/surfaces/curves/spine.hpp>

#include <optional>

namespace canal::detail {

NurbsCurve line_segment(Point from, Point to);

/// centre + u cos(a) + v sin(a) for a from `start` to `start + sweep`, each within 1e-13. It closes exactly
/// if the sweep is a whole turn. The sweep is positive.
NurbsCurve elliptic_arc(const Point& centre, const Point& u, const Point& v, double start, double sweep);

/// The circular arc that leaves `from` along `tangent` and ends at `to`; a segment if it is straight.
NurbsCurve tangent_arc(const Point& from, const Point& tangent, const Point& to);

/// The circular arc between two points of a plane z = constant that turns anticlockwise by `sweep`.
NurbsCurve chord_arc(const Point& from, const Point& to, double sweep);

/// Two tangent arcs of about equal length between the given points and tangents, which have equal length.
/// Empty if there are none.
std::vector<NurbsCurve> rational_biarc(const Point& from, const Point& leaving, const Point& to,
                                       const Point& arriving);

struct CircleData {
  Point centre, normal;
};

/// The circle, if the span is a quadratic with rational coefficients that lies exactly on one.
std::optional<CircleData> circle_of(const Span& span);

/// An exact arc with the same ends and tangents, if only the rounding of its weights keeps the span off it.
std::optional<NurbsCurve> intended_arc(const Span& span);

}  // namespace canal::detail
