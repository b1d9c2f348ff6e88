#pragma once
// G1 contact of two surfaces along a circle, in exact numbers.

#include <canal/checker/detail/rings.hpp>
#include <canal/checker/detail/tube.hpp>
#include <canal/checker/detail/work.hpp>

#include <span>

namespace canal::checker::detail {

/// A circle, and the derivative of its family. The normal is zero if there is no circle.
struct CircleJet {
  std::array<Real, 3> centre, normal;
  Real radius_squared;
  std::array<Real, 3> velocity, normal_derivative;
  Real growth;  ///< half the derivative of radius_squared
};

/// {"point", "tangent"} of a sphere, or {"directrix", "orientation", "radius", "derivatives"} of a circle.
CircleJet read_end(const Node& node);
CircleJet jet_of(const RingFamily& family, const Real& t);
CircleJet jet_of(const Span& span, const Real& t);

/// Is it one real circle with the same tangent planes, which the second surface leaves as the first arrives?
Finding check_contact(const CircleJet& first, const CircleJet& second, const std::string& where);
/// The same between neighbours.
Finding check_joins(std::span<const RingFamily> spans);

}  // namespace canal::checker::detail
