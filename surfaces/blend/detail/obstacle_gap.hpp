#pragma once

#include <canal/surfaces/blend/gap.hpp>

namespace canal::detail::blending {

/// As gap() to four digits, and further until the enclosure lies on one side of `margin`, if it can.
Interval obstacle_gap(const BlendObstacle& blend, const BlendObstacle& obstacle, const Rational& margin,
                      const Budget& budget);

}  // namespace canal::detail::blending
