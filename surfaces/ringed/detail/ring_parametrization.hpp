#pragma once
// What a construction gives to become a RingedSurface: its points on each piece of the spans.

#include <canal/surfaces/canal/detail/parametrization.hpp>
#include <canal/surfaces/ringed/ringed_surface.hpp>

namespace canal::detail {

/// A part of a span, over which s runs from 0 to 1.
struct RingPiece {
  std::size_t span = 0;
  /// The span's t as an increasing function of s.
  RationalFunction parameter;
  /// Encloses the same exact points at every precision, in the form of a NormalField that runs clockwise about
  /// forward_axis(). It may return nothing, or balls that are too wide, to be asked again with more bits.
  std::function<std::optional<NormalField<Ball>>(long precision)> points;
};

struct RingParametrization {
  std::string method;
  Evidence evidence = Evidence::identity;
  std::vector<RingPiece> pieces{};  ///< in order; they cover the spans
  std::function<RationalSurface(std::size_t span)> formula{};
};

/// The orientation as polynomials in t without a common factor, on the side to which the circles move.
/// Throws InputError if it is zero.
Vec3<Polynomial> forward_axis(const Rings& rings);

/// What rotate_curves() rounds. A caller may change its method and evidence.
RingParametrization rotation_of(const std::vector<Rings>& spans, const std::vector<Curve>& curves,
                                const Budget& budget);

}  // namespace canal::detail
