#pragma once
// Solids that balls or discs sweep, in hardware balls, and the distance between two of them.

#include <canal/surfaces/blend/blend.hpp>
#include <canal/surfaces/clearance/detail/taylor_model.hpp>

namespace canal::detail::ringing {

using proximity::DoubleBall;
using Vector = Vec3<double>;

inline double at_most(DoubleBall x) { return x.is_finite() ? upper_end(x).mid : HUGE_VAL; }

/// p on `range`, in a parameter from -1 to 1, times `factor`.
PolynomialOver<DoubleBall> centred(const PolynomialOver<Ball>& p, const Interval& range,
                                   const Ball& factor = 1);

/// A part of a solid, in a parameter from -1 to 1.
struct SweptSpan {
  struct Quotient {
    PolynomialOver<DoubleBall> numerator, denominator{};  ///< an empty denominator stands for 1
  };
  Vec3<Quotient> centre;
  Quotient radius_squared;
  /// The normal of the discs; empty for balls.
  std::optional<Vec3<PolynomialOver<DoubleBall>>> axis;
  /// The values of t at -1 and 1.
  std::array<double, 2> range{0, 1};
};
using Swept = std::vector<SweptSpan>;

/// In coordinates from `origin`, which should be near, so that rounding errors stay in proportion.
Swept to_swept(const BlendObstacle& solid, const Point& origin);
/// Throws InputError if the solid is empty.
Point some_centre(const BlendObstacle& solid);

struct GapBounds {
  double lower, upper;
  double at;  ///< the t of the first solid that gave the upper bound
};

/// Rigorous bounds on gap(), narrowed until they have the relative `tolerance` and lie on one side of `level`.
/// An infinite tolerance asks for the side alone, and gives up sooner.
GapBounds bound_gap(const Swept& a, const Swept& b, double tolerance, double level, const Budget& budget);

}  // namespace canal::detail::ringing
