#pragma once

#include <canal/surfaces/canal/canal_surface.hpp>
#include <canal/surfaces/canal/detail/parametrization.hpp>

namespace canal::detail {

/// The (a, b) of a NormalField at the net's parameter u in [0, 1]: linear between five unit vectors that are
/// 45 degrees apart, which gives the usual circle of four arcs.
template <class T>
std::array<T, 2> circle_parameter(int quarter, const T& fraction, const T& root_half) {
  const std::array<T, 5> cosine{1, root_half, 0, -root_half, -1}, sine{0, root_half, 1, root_half, 0};
  return {cosine[quarter] + fraction * (cosine[quarter + 1] - cosine[quarter]),
          sine[quarter] + fraction * (sine[quarter + 1] - sine[quarter])};
}

/// The field at the net's parameters s and u.
Homogeneous<Ball> evaluate(const NormalField<Ball>& field, const Ball& s, const Rational& u, long precision);

/// Sets the span, interval and substitution of the patch that covers a part of a field.
using PlacePatch = std::function<void(Patch& patch, double from, double to)>;

/// The patches of a field of points, in the form of a NormalField. Empty if its balls are too wide.
std::vector<Patch> round_circles(const NormalField<Ball>& points, const PlacePatch& place, long precision,
                                 const Budget& budget);

/// The spine's parameter t at the parameter `x` of a piece's span, before any substitution.
Rational spine_parameter(const Tube& tube, const Piece& piece, double x);

/// The patches of one piece: subdivided until their weights are provably positive, and then rounded.
std::vector<Patch> round_piece(const Tube& tube, const Parametrization& exact, std::size_t piece,
                               const Budget& budget);

/// Gives each patch the last row of the one before it, and adds the change to its error bound.
void share_rows(std::vector<Patch>& patches, bool closed, const Budget& budget);

}  // namespace canal::detail
