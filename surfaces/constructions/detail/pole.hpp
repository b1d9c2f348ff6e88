#pragma once

#include <canal/surfaces/constructions/formulas.hpp>
#include <canal/surfaces/curves/detail/hodograph.hpp>

namespace canal::detail {

/// (m', r') times its least common denominator. Throws InputError if the spine does not move.
Hodograph cleared_hodograph(const Curve& m, const RationalFunction& r);

/// The point of the unit sphere from which the stereographic method projects.
struct Pole {
  /// The first of z, y, x and -z that is not a normal for all t. No circle holds all four.
  explicit Pole(const Hodograph& hodograph);

  int axis = 2;
  bool opposite = false;
};

/// homogeneous_normal(), with that pole in the place of (0, 0, 1).
template <class T>
Weighted<T> normal_from_pole(const Pole& pole, const Vec3<T>& dm, const T& dr, const T& f1, const T& f2,
                             const std::array<T, 2>& u) {
  const auto cycled = [](const Vec3<T>& v, int by) {
    return Vec3<T>{v[by % 3], v[(by + 1) % 3], v[(by + 2) % 3]};
  };
  const Weighted<T> q = homogeneous_normal(cycled(pole.opposite ? -dm : dm, pole.axis + 1), dr, f1, f2, u);
  return {cycled(pole.opposite ? -q.vector : q.vector, 2 - pole.axis), q.weight};
}

}  // namespace canal::detail
