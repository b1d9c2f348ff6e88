#pragma once
// What a construction gives to become a CanalSurface: a rational unit normal on each piece of the tube.
// CanalSurface then subdivides until the weights are positive, rounds, and bounds the error.

#include <canal/core/detail/fast_ball.hpp>
#include <canal/core/evidence.hpp>
#include <canal/surfaces/canal/detail/substitution.hpp>

#include <array>

namespace canal::detail {

/// The point `point / weight`.
template <class T>
struct Homogeneous {
  Vec3<T> point;
  T weight;

  template <class F>
  auto map(const F& f) const -> Homogeneous<std::decay_t<decltype(f(weight))>> {
    return {point.map(f), f(weight)};
  }
};

/// The unit normal q = a^2 F[0] + 2ab F[1] + b^2 F[2], with coefficients that are polynomials in the piece's s.
/// As (a, b) turns from (1, 0) through (0, 1) to (-1, 0), q must run once round the circle, clockwise about
/// m' by the right-hand rule. Its weight must be positive for every s in [0, 1] and every real (a, b).
template <class T>
using NormalField = std::array<Homogeneous<PolynomialOver<T>>, 3>;

/// A part of a span, over which s runs from 0 to 1.
struct Piece {
  std::size_t span = 0;
  /// Dyadic, in the span's parameter, or in the one that the substitution maps to it.
  double from = 0, to = 1;
  std::optional<Substitution> substitution{};
};

class Parametrization {
 public:
  virtual ~Parametrization() = default;

  /// Encloses the same exact field at every precision, up to a positive factor. It may return nothing,
  /// or balls that are too wide, to be asked again with more bits. Called from several threads.
  virtual std::optional<NormalField<Ball>> normals(std::size_t piece, long precision) const = 0;
  /// The same in hardware arithmetic, if that is at hand.
  virtual std::optional<NormalField<FastBall>> fast_normals(std::size_t /*piece*/) const {
    return std::nullopt;
  }

  std::string method;
  Evidence evidence = Evidence::certified;
  std::vector<Piece> pieces;  ///< in order; they cover the tube
  bool closed = false;        ///< see require_smooth()
  bool shares_rows = false;   ///< do neighbours parametrize their common circle alike?
};

/// Throws an InputError with the place if two spans meet in a corner, a gap or a jump of the radius or its
/// slope, beyond what an error bound can absorb. Returns whether the two ends also meet smoothly.
bool require_smooth(const Tube& tube, const Budget& budget);

}  // namespace canal::detail
