#pragma once
// Straight legs of one radius, and the corners between them.

#include <canal/surfaces/solid/detail/piece.hpp>
#include <canal/surfaces/solid/shape.hpp>

namespace canal::detail {

struct Corner {
  /// From the end of one leg to the start of the next. Their tangents must not be parallel.
  Corner(const End& before, const End& after);

  /// How far back along each leg the two cylinders reach into one another.
  double setback(double radius) const { return radius * std::tan(angle / 2); }

  Vector place, incoming, binormal;
  double angle = 0;
};

/// The cylinder between two places, cut to fit the corner at either end, and then the rest of the joint at its
/// far end. At least one corner is given, and their setbacks must leave some length.
std::vector<Band> leg(const End& from, const End& to, double radius, const std::optional<Corner>& start,
                      const std::optional<Corner>& end, Joint joint);

}  // namespace canal::detail
