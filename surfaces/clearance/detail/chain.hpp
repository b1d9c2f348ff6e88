#pragma once
// A tube made ready for searches: its spans in hardware balls, and a hierarchy of boxes round them.

#include <canal/core/budget.hpp>
#include <canal/surfaces/clearance/detail/piece.hpp>
#include <canal/surfaces/curves/detail/hodograph.hpp>

namespace canal::detail::proximity {

/// The order of models in hardware balls.
inline constexpr long fast_order = 8;

/// A point of a spine: a span, and a parameter u in [-1, 1].
struct Place {
  std::size_t span = 0;
  Ball u;
};

/// What is known of a run of spans.
struct Bounds {
  Vec3<DoubleBall> centre;
  Vec3<DoubleBall> tangent;  ///< holds a positive multiple of each tangent
  DoubleBall radius;
};

Bounds join(const Bounds& a, const Bounds& b);
/// A lower bound on the gap between the spheres.
double least_gap(const Bounds& a, const Bounds& b);

class Chain {
 public:
  /// The radius of a span changes sign if it is negative in the middle. Throws InputError at a cusp.
  Chain(Tube tube, const Budget& budget);
  Chain(const Spine& spine, const Budget& budget) : Chain(Tube(spine, 0), budget) {}

  const Spine& spine() const { return tube_.spine(); }
  std::size_t size() const { return pieces_.size(); }
  bool is_closed() const { return closed_; }
  /// Is the radius zero throughout?
  bool is_bare() const { return bare_; }
  /// The span that follows, or size() at the end of an open spine.
  std::size_t next(std::size_t i) const { return closed_ && i + 1 == size() ? 0 : i + 1; }

  TubeSpan span(std::size_t i) const;
  /// A positive multiple of (m', r'), in s, that has no zero on the span.
  Hodograph direction(std::size_t i) const;
  const Piece<DoubleBall>& piece(std::size_t i) const { return pieces_[i]; }
  Piece<Ball> piece(std::size_t i, long precision) const;
  const Bounds& bounds(std::size_t i) const { return tree_[leaves_ + i]; }
  const Bounds& bounds() const { return tree_[1]; }

  /// The first span that ends in a corner, or in a jump or kink of the radius. Throws InputError at a gap.
  std::optional<std::size_t> first_corner(const Budget& budget) const;
  /// The normal of a plane that holds the spine, if there is one and the spine is not straight.
  std::optional<Point> plane_normal() const;

  /// Do a part of span i and a part of span j make one connected arc?
  template <class T>
  bool adjoin(std::size_t i, const Range<T>& a, std::size_t j, const Range<T>& b) const {
    return (i == j && meet(a, b)) || (next(i) == j && a.reaches(1) && b.reaches(-1)) ||
           (next(j) == i && b.reaches(1) && a.reaches(-1));
  }

  /// The spans from `first` on that lie in no run for which skip(bounds) is true.
  std::vector<std::size_t> spans_near(std::size_t first, const std::function<bool(const Bounds&)>& skip) const;

 private:
  Tube tube_;
  bool closed_, bare_ = true;
  std::vector<Piece<DoubleBall>> pieces_;
  std::size_t leaves_;
  std::vector<Bounds> tree_;  // the children of node k are 2k and 2k + 1
};

/// The hodograph with its common factor left in: (m', r') times the square of the denominator.
Hodograph full_hodograph(const TubeSpan& span);
/// That common factor, given the hodograph without it.
Polynomial speed_factor(const TubeSpan& span, const Hodograph& reduced);

inline Vec3<Ball> to_balls(const Point& p, long precision) {
  return p.map([&](const Algebraic& x) { return to_ball(x, precision); });
}

inline Vec3<Polynomial> constant_polynomials(const Point& p) {
  return p.map([](const Algebraic& x) { return Polynomial(x); });
}

/// The midpoint.
Rational representative(const Ball& x);

}  // namespace canal::detail::proximity
