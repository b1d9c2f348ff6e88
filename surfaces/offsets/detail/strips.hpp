#pragma once
// The domain of a chart whose edges are not parameter lines. Floating point chooses the rims; whatever they
// are, the surface between them is exact.

#include <canal/surfaces/offsets/detail/family.hpp>

namespace canal::detail::offsets {

/// Directions in order across a domain, each less than a half turn after the last. The outer two are its rims.
using Lines = std::vector<Direction>;

/// The domain that is asked for, as x runs from 0 to 1 over a range of u.
struct Guide {
  std::function<Lines(double x)> lines;
  /// Are these near enough to lines(x)?
  std::function<bool(double x, const Lines& lines)> fits;
  /// The part of [0, 1] that can be followed.
  double from = 0, to = 1;
  /// A strip that would have to be narrower than this is left out.
  double narrowest = 0x1p-12;
  /// The ends at which all lines meet in a base point.
  std::array<std::optional<BasePoint>, 2> base{};
  /// Mends the control points next to such an end, for a strip whose parameter moves x at this rate times its
  /// degree.
  std::function<void(int end, double rate, Lines& controls)> aim{};
};

struct Cover {
  std::vector<Strip> strips;
  std::vector<ParameterRange> gaps;  ///< where the rims could not be followed
};

/// Few strips, whose nets for this chart keep to degree 25 if they can.
Cover follow(const Chart<Ball>& chart, const ParameterRange& range, const Guide& guide, const Budget& budget);

/// The warp of the unit square onto a strip. Empty if more bits are needed to prove a base point.
std::optional<Warp> warp_of(const Strip& strip, const Chart<Ball>& chart, long precision);
/// Forms that vanish on each end of a strip that is a base point, without those factors.
Forms<Ball> without_base_points(Forms<Ball> forms, const Strip& strip);

/// The root of q[0] a^2 + q[1] a b + q[2] b^2 at which it has that slope, given the root of its discriminant.
template <class T>
std::array<T, 2> quadratic_root(const std::array<T, 3>& q, const T& root, int slope,
                                double (*value)(const T&)) {
  const T signed_root = slope > 0 ? root : -root;
  const std::array<T, 2> one{q[2] + q[2], signed_root - q[1]}, other{-(signed_root + q[1]), q[0] + q[0]};
  const auto size = [&](const std::array<T, 2>& x) { return std::hypot(value(x[0]), value(x[1])); };
  return size(one) > size(other) ? one : other;
}

/// The parts of the circles over a range on which a chart's level lies in [0, 1].
struct Arcs {
  struct Arc {
    Guide guide;
    bool has_positive_denominator;
  };
  bool is_whole = false;
  std::vector<Arc> arcs{};
};

/// Requires that their arrangement is the same all over the range. `base` says which ends are base points.
/// A rim may miss its level by `tolerance`. Without `has_top`, the level may be any positive number.
Arcs arcs_over(const Chart<Ball>& chart, const ParameterRange& range, double tolerance,
               const std::array<std::optional<BasePoint>, 2>& base = {}, bool has_top = true);

}  // namespace canal::detail::offsets
