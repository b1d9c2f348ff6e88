#pragma once
// Chooses, among the exact parametrizations z = Z(x) A(x) w(u) of one span, one with even lines.

#include <canal/surfaces/canal/detail/frame.hpp>
#include <canal/surfaces/canal/detail/span_transport.hpp>
#include <canal/surfaces/canal/parametrize.hpp>

namespace canal::detail {

/// A parameter at which the circle is parametrized in the standard way from a frame.
struct Anchor {
  double x;
  Frame frame;
};

/// A part of a span on which A is linear between two anchors, or constant if there is only one.
struct PiecePlan {
  double from, to;
  Anchor first;
  std::optional<Anchor> second;
  Matrix<ComplexPolynomial<FastBall>> spinors;  ///< Z A, in the piece's own parameter
};

struct SpanPlan {
  Recipe recipe;
  std::vector<PiecePlan> pieces;
};

SpanPlan plan_span(const Tube& tube, std::size_t span, const SpanTransport& transport, const FrameField& frames,
                   const ParametrizeOptions& options);

/// Z A of a piece again, with more bits. Empty if they are too few.
std::optional<Matrix<ComplexPolynomial<Ball>>> repeat_piece(const Tube& tube, const SpanTransport& transport,
                                                            const Recipe& recipe, const PiecePlan& piece,
                                                            long precision);

}  // namespace canal::detail
