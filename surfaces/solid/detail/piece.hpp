#pragma once
// A tube as a list of spans that can be cut, dropped and compared at their ends.

#include <canal/core/budget.hpp>
#include <canal/surfaces/curves/detail/hodograph.hpp>
#include <canal/surfaces/solid/detail/band.hpp>

namespace canal::detail {

/// The sphere at one end of a span, and a positive multiple of its derivative.
struct End {
  Point centre;
  Algebraic radius;
  Point tangent;
  Algebraic slope;

  Vector place() const;
  /// The unit tangent.
  Vector direction() const;
};

/// At s = 0 and at s = 1.
std::array<End, 2> ends_of(const TubeSpan& span, const Hodograph& hodograph);
/// Is the tangent of one a positive multiple of that of the other?
bool same_direction(const End& a, const End& b);
/// Do they have the same sphere and the same circle?
bool continues(const End& a, const End& b);

struct TubePiece {
  TubePiece(Span span, RationalFunction radius);

  /// The part over a range of s.
  TubePiece part(const Interval& range) const;
  bool is_straight() const;

  Span span;
  RationalFunction radius;  ///< in s
  Hodograph hodograph;
  std::array<End, 2> ends;
};

/// The spans on which the spine moves. Throws InputError if there are none, or at a cusp.
std::vector<TubePiece> pieces_of(const Tube& tube, const Budget& budget);

/// The pieces first <= i < end, whose intervals must follow one another.
Tube tube_of(const std::vector<TubePiece>& pieces, std::size_t first, std::size_t end);

/// "(1, 2.5, 0)", for a message.
std::string to_text(const Vector& p);

}  // namespace canal::detail
