#pragma once
// A family of cones as a family of lines in the space of cycles, and the exact facts about it.

#include <canal/surfaces/offsets/cones.hpp>
#include <canal/surfaces/offsets/detail/family.hpp>

namespace canal::detail::offsets {

/// Polynomials in t without a common factor, which stand for a point of a projective space.
using Ratios = std::vector<Polynomial>;

/// The numerators of the functions over their monic common denominator, divided by their monic gcd.
Ratios ratios_of(const std::vector<RationalFunction>& functions);

/// Where the cone at t touches the envelope with the unit normal q, as linear forms in (q, 1), row after row.
/// If the envelope is a canal surface, the cycle does not depend on q, and each row is a single function.
struct ConeLines {
  /// Throws InputError if the cycles coincide, or both have a pole, in one of `parts`, or if the envelope is
  /// developable. The level runs from 0 to 1 over `range`, which becomes the extent.
  ConeLines(const ConeFamily& cones, const Interval& range, const Budget& budget);

  std::array<Ratios, 2> given;  ///< each cycle: centre, radius and weight
  Interval extent;
  Ratios direction;  ///< the difference of the cycles; its form is zero on the circle of normals
  Ratios base;       ///< one of `given` that has no pole
  std::size_t columns = 4;
  Ratios cycle;  ///< five rows: the cycle that touches the envelope
  Ratios mix;    ///< two rows: its shares of the two cycles, each over its monic denominator
  Ratios level;  ///< two rows: a numerator and a denominator

  /// The parts of the interval on which the cones are real. An irrational end is moved a little inward.
  std::vector<Interval> parts;
  std::optional<RealRoot> pole;  ///< of one of the two cycles, in `parts`

  bool is_canal() const { return columns == 1; }
  /// Has the envelope no pole on any circle over `parts`?
  bool is_bounded(const Budget& budget) const;

  /// The polynomials at whose roots the arcs between the levels 0 and 1 may change.
  struct Changes {
    std::array<Polynomial, 2> tangency;  ///< the level 0 touches the circle, and the level 1
    std::array<Polynomial, 2> base;      ///< one base point on the circle, and two
  };
  /// Empty if every circle has a base point.
  std::optional<Changes> changes() const;
  /// In that case: the unit normal at the level v, in four rows of the coefficients of 1, v and v^2.
  Ratios second_normal() const;
};

/// "t = 0.25"
std::string at_parameter(const RealRoot& t);

}  // namespace canal::detail::offsets
