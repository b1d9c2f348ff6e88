#pragma once
// What can be proved about the points of one fibre.

#include <canal/algebra/graph/detail/projection.hpp>

namespace canal::detail::graphs {

/// Each question refines the fibre until balls answer it. Some have an answer only in a general frame: those
/// throw UnluckyFrame once the precision reaches `patience`.
class Examiner {
 public:
  Examiner(const Equations& curve, const Frame& frame, const std::vector<Slice>& shadows, long patience,
           const Budget& budget);

  /// Proves that both shadows and all profiles are birational images, the latter apart from their levels.
  /// Requires a regular fibre of a space curve.
  void require_birational(Fibre& fibre, const std::vector<Profile>& profiles) const;
  /// The points of a regular fibre, in order of v.
  std::vector<Ranks> real_points(Fibre& fibre) const;
  /// The rank of a slice's repeated root. Proves that it has just one.
  std::size_t repeated_root(Fibre& fibre, std::size_t side) const;
  /// Given singular points of both shadows: are they the images of one singular point?
  bool is_singular(Fibre& fibre, const Ranks& point) const;
  /// Is the coordinate constant along the arc? Requires that no level crosses the profile in this fibre.
  bool is_level(Fibre& fibre, const Ranks& point, const Profile& profile, int axis) const;
  /// Requires a smooth point on an arc that is not level. `order` is that of the profile's resultant.
  bool is_critical(Fibre& fibre, const Ranks& point, Profile& profile, int axis, long order) const;
  /// The signs of a linear polynomial l, given the curve's image in (u, l).
  std::vector<int> signs(Fibre& fibre, const std::vector<Ranks>& points, const MultiPolynomial& l,
                         const Family& image) const;
  /// The index of a point that is known to be among them.
  std::size_t locate(Fibre& fibre, const std::vector<Ranks>& points, const Vec3<Algebraic>& point) const;

 private:
  /// Refines until `test` gives a value.
  template <class Test>
  auto surely(Fibre& fibre, const Test& test) const;
  template <class Test>
  auto if_lucky(Fibre& fibre, const Test& test) const;

  class Pairs;
  Vec3<Ball> tangent(const Fibre& fibre, const Ranks& point) const;

  const Frame& frame_;
  std::vector<Family> equations_;  // in (u, v, w); none in the plane
  std::vector<Family> slopes_;     // the derivatives of the shadows by u
  long patience_;
  const Budget& budget_;
};

}  // namespace canal::detail::graphs
