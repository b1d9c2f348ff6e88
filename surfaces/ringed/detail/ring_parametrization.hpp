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

/// The spine of a canal surface has a lower degree than its directrix, and lies on the same axes.
inline const Curve& pivot_of(const Rings& rings) {
  return rings.spheres ? rings.spheres->spine : rings.directrix;
}

/// Is the last circle of `last` the first of `first`, passed in the same direction?
bool ends_in_first_circle(const Rings& first, const Rings& last);

/// The span as a curve in t.
Curve in_spine_parameter(const Span& span);
/// form[0] + form[1] u + form[2] u^2, with u as variable 1.
MultiPolynomial expanded(const std::array<Polynomial, 3>& form);

/// What rotate_curves() rounds. A caller may change its method and evidence.
RingParametrization rotation_of(const std::vector<Rings>& spans, const std::vector<Curve>& curves,
                                const Budget& budget);

}  // namespace canal::detail
