#pragma once

#include <canal/core/budget.hpp>
#include <canal/core/evidence.hpp>
#include <canal/surfaces/curves/tube.hpp>
#include <canal/surfaces/nurbs/nurbs_surface.hpp>

namespace canal {

namespace detail {
class Parametrization;
}
struct ExactSurface;

/// One rational patch of a canal surface: whole circles, over part of a span.
///
/// Its net is one Bezier segment in s, along the spine, and closed quadratic arcs in u, round it. Both run
/// over [0, 1]. The cross product of the s and u derivatives points outward wherever the surface is regular.
struct Patch {
  std::size_t span = 0;
  Interval interval;  ///< of the spine's parameter t
  /// t as an increasing function of s, if that is not linear.
  std::optional<RationalFunction> substitution;
  NurbsSurface net;
  /// Bounds the distance of net(s, u) from the exact point at (s, u).
  double error_bound = 0;
};

/// An exact rational parametrization m + r*q of the envelope of a tube, with a rational unit normal q, and
/// its rounding to NURBS patches. Made by parametrize(). Copies share their data.
class CanalSurface {
 public:
  CanalSurface(Tube tube, std::shared_ptr<const detail::Parametrization> exact, const Budget& budget);

  const Tube& tube() const { return tube_; }
  Evidence evidence() const;
  /// The name of the method that made it.
  std::string method() const;
  /// In order along the spine. Neighbours meet in a circle.
  const std::vector<Patch>& patches() const { return *patches_; }
  /// Does the last patch meet the first in a circle?
  bool is_closed() const;
  /// The highest degrees of the patches, along the spine and round it.
  std::array<int, 2> degree() const;
  /// The largest bound of the patches: at most 1e-13 times their largest coordinate.
  double error_bound() const;

  /// The exact point on the circle at t, where u runs round from 0 to 1 as in the nets, to 2^-precision
  /// times |m| + |r|. Throws InputError if t or u is out of range.
  Vec3<Ball> point(const Rational& t, const Rational& u, long precision = 64) const;
  /// The unit normal q there. It points away from the spine where the radius is positive.
  Vec3<Ball> normal(const Rational& t, const Rational& u, long precision = 64) const;

  /// The exact offset m + (r + distance)*q, with the same normals and parameters.
  CanalSurface offset(const Algebraic& distance, const Budget& budget = {}) const;

 private:
  friend std::optional<ExactSurface> exact_form(const CanalSurface& surface);
  Tube tube_;
  std::shared_ptr<const detail::Parametrization> exact_;
  std::shared_ptr<const std::vector<Patch>> patches_;
};

}  // namespace canal
