#pragma once
// Joining curves that meet end to end.

#include <canal/surfaces/curves/spine.hpp>

#include <array>

namespace canal::detail {

/// The nodes at the start and the end of a curve.
using EndNodes = std::array<std::size_t, 2>;

/// Edges of a graph that follow one another.
struct EdgeChain {
  struct Link {
    std::size_t edge;
    bool reversed;
  };
  std::vector<Link> links;
  std::array<bool, 2> branches{};  ///< do more than two edges meet at its start, and at its end?
};

/// The longest chains through nodes that have exactly two edges. Each runs the way of its first edge in the
/// list.
std::vector<EdgeChain> unbranched_chains(const std::vector<EndNodes>& edges);

/// Numbers the ends of curves so that those within `gap`, and within a quarter of each curve's length, get the
/// same number. Ends that coincide but for the last digits do not reach for others that do.
std::vector<EndNodes> meeting_ends(const std::vector<std::array<Vec3<double>, 2>>& ends,
                                   const std::vector<double>& lengths, double gap);

Span reversed(const Span& span);

/// The spans in a row, with a parameter that runs from 0 to 1 in proportion to their lengths.
Spine end_to_end(std::vector<Span> spans);

/// The part of a curve between two parameters, in either order.
Spine trimmed(const Spine& spine, const Rational& from, const Rational& to);

}  // namespace canal::detail
