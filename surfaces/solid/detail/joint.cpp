// Two cylinders of one radius whose axes meet cut one another in an ellipse in the bisecting plane. A mitre
// uses all of it. A round joint uses its inner half, and the sphere at the corner for the outer half.

#include <canal/surfaces/solid/detail/joint.hpp>

#include <numbers>

namespace canal::detail {
namespace {

constexpr double quarter_turn = std::numbers::pi / 2;

/// A wedge thinner than this angle would be a sliver. The mitre in its place is off by 1e-7 radii at most.
bool has_wedge(const Corner& corner, Joint joint) { return joint == Joint::round && corner.angle > 9e-4; }

/// The row of control points at a fraction of the way round the corner.
Row across(const Corner& corner, double radius, Joint joint, double fraction, double weight = 1) {
  const Vector inward = cross(corner.binormal, corner.incoming);
  const Vector cut = radius * inward - corner.setback(radius) * corner.incoming;
  const double angle = fraction * corner.angle;
  const Vector turned = (radius / weight) * (std::cos(angle) * inward - std::sin(angle) * corner.incoming);
  return quarters(corner.place, radius * corner.binormal, cut, has_wedge(corner, joint) ? turned : cut, weight);
}

/// The same curve, starting `arcs` further on.
Row renumbered(Row row, long arcs) {
  const auto turn = [&](auto& values) {
    values.pop_back();
    std::rotate(values.begin(), values.begin() + 2 * ((arcs + 4) % 4), values.end());
    values.push_back(values.front());
  };
  turn(row.points);
  turn(row.weights);
  return row;
}

}  // namespace

Corner::Corner(const End& before, const End& after)
    : place(before.place()),
      incoming(before.direction()),
      binormal(normalized(approximate(cross(before.tangent, after.tangent)))),
      angle(angle_between(incoming, after.direction())) {}

std::vector<Band> leg(const End& from, const End& to, double radius, const std::optional<Corner>& start,
                      const std::optional<Corner>& end, Joint joint) {
  const Vector axis = from.direction();
  const Vector side = radius * (start ? start : end)->binormal, far_side = end ? radius * end->binormal : side;
  Row first = start ? across(*start, radius, joint, 1) : circle_row(from.place(), axis, side);
  const Row last = end ? across(*end, radius, joint, 0) : circle_row(to.place(), axis, side);

  std::vector<Band> bands;
  const double twist = std::atan2(dot(far_side, cross(side, axis)), dot(far_side, side));
  const double misfit = std::abs(std::remainder(twist, quarter_turn));
  if (misfit < 1e-9) {
    first = renumbered(first, std::lround(twist / quarter_turn));
  } else {
    // The arcs of the two corners do not line up, so the leg changes from one set to the other on a circle.
    // If they nearly do, a third set goes between them, which avoids tiny edges.
    std::vector<Vector> sides{far_side};
    if (misfit < 0.02) sides.insert(sides.begin(), (side + cross(side, axis)) / std::numbers::sqrt2);
    const Vector a = from.place() + start->setback(radius) * axis, b = to.place() - end->setback(radius) * axis;
    Vector current = side;
    for (std::size_t i = 0; i < sides.size(); ++i) {
      const Vector centre = a + ((i + 1.0) / (sides.size() + 1.0)) * (b - a);
      bands.push_back(band_of({first, circle_row(centre, axis, current)}, Band::Kind::leg));
      current = sides[i];
      first = circle_row(centre, axis, current);
    }
  }
  bands.push_back(band_of({first, last}, Band::Kind::leg));

  if (!end || !has_wedge(*end, joint)) return bands;
  const int parts = end->angle > 1.2 * quarter_turn ? 2 : 1;
  for (int i = 0; i < parts; ++i) {
    const auto row = [&](double k, double weight) { return across(*end, radius, joint, k / parts, weight); };
    bands.push_back(
        band_of({row(i, 1), row(i + 0.5, std::cos(end->angle / parts / 2)), row(i + 1, 1)}, Band::Kind::wedge));
  }
  return bands;
}

}  // namespace canal::detail
