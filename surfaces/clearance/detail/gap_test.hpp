#pragma once
// The test on one pair of arcs. With A = (m(x), r(x) + threshold) and B = (m(y), -r(y)), their spheres are
// further apart than the threshold wherever Q(x, y) = <A - B, A - B> is positive.

#include <canal/surfaces/clearance/detail/piece.hpp>

namespace canal::detail::proximity {

template <class T>
struct Finding {
  bool cleared = false;
  /// Rounding, and not the size of the arcs, is what keeps them from being cleared.
  bool noisy = false;
  /// `where` is on a curve along which the gap is stationary in one parameter.
  bool on_valley = false;
  /// The error of the models is what keeps them from being cleared.
  bool wants_order = false;
  /// Where to look for a smaller gap, in [-1, 1]^2.
  std::array<T, 2> where{};
};

template <class T>
struct GapTest {
  T threshold;
  /// How far the least gap known is above the threshold.
  T slack;
  /// Only pairs at which the gap is stationary count.
  bool stationary = false;
  long order = 0;

  Finding<T> operator()(Piece<T> a, Piece<T> b) const;
};

extern template struct GapTest<DoubleBall>;
extern template struct GapTest<Ball>;

}  // namespace canal::detail::proximity
