// Each span is divided into cells. Exact roots say which cells must go. Floating point only widens the gaps:
// as |r'| rises to 1 the circles run backwards, and a cap put on there would lie in a fold.

#include <canal/surfaces/solid/detail/real_parts.hpp>

#include <canal/algebra/sign.hpp>

#include <fmt/core.h>

#include <bitset>

namespace canal::detail {
namespace {

constexpr int cells = 64;
using Cells = std::bitset<cells>;

Interval range_of(int first, int end) { return {Rational(first, cells), Rational(end, cells)}; }

Cells unreal_cells(const TubePiece& piece, const Budget& budget) {
  if (piece.radius.is_constant()) return {};
  const Polynomial f = piece.hodograph.discriminant();
  if (f.degree() < 0) return Cells().set();
  if (is_nonnegative(f, {0, 1}, budget).proved()) return {};
  Cells unreal;
  for (int i = 0; i < cells; ++i) unreal[i] = !is_nonnegative(f, range_of(i, i + 1), budget).proved();
  return unreal;
}

/// The cells at whose ends the circles are nearly points, or nearly stop advancing somewhere. By arc length
/// they advance all round if 1 - r'^2 - r r'' > |r| curvature sqrt(1 - r'^2).
Cells doubtful_cells(const TubePiece& piece) {
  const Curve dm = derivative(piece.span.curve()), ddm = derivative(dm);
  const RationalFunction dr = derivative(piece.radius), ddr = derivative(dr);
  Cells doubtful;
  for (int i = 0; i <= cells; ++i) {
    const auto at = [&](const RationalFunction& f) { return to_double(f(Rational(i, cells))); };
    const Vector v = dm.map(at), a = ddm.map(at);
    const double speed = length(v), r = at(piece.radius), slope = at(dr) / speed, rest = 1 - slope * slope;
    const double bending = (at(ddr) - slope * dot(v, a) / speed) / (speed * speed);
    const double curvature = length(cross(v, a)) / (speed * speed * speed);
    if (rest > 0.02 && rest - r * bending - std::abs(r) * curvature * std::sqrt(rest) > 0.02) continue;
    if (i > 0) doubtful[i - 1] = true;
    if (i < cells) doubtful[i] = true;
  }
  return doubtful;
}

void widen(const std::vector<TubePiece>& pieces, std::vector<Cells>& gone, bool forward) {
  bool in_gap = false;
  for (std::size_t k = 0; k < pieces.size(); ++k) {
    const std::size_t i = forward ? k : pieces.size() - 1 - k;
    if (!in_gap && gone[i].none()) continue;
    const Cells doubtful = doubtful_cells(pieces[i]);
    for (int step = 0; step < cells; ++step) {
      const int cell = forward ? step : cells - 1 - step;
      gone[i][cell] = in_gap = gone[i][cell] || (in_gap && doubtful[cell]);
    }
  }
}

}  // namespace

std::string describe(const Gap& gap) {
  return fmt::format(
      "the radius changes faster than the spine moves between t = {} at {} and t = {} at {}, where the "
      "envelope is not real",
      to_decimal(gap.interval.lower, 6), to_text(gap.from), to_decimal(gap.interval.upper, 6), to_text(gap.to));
}

std::vector<Gap> remove_gaps(std::vector<TubePiece>& pieces, const Budget& budget) {
  std::vector<Cells> gone;
  for (const TubePiece& piece : pieces) {
    budget.check();
    gone.push_back(unreal_cells(piece, budget));
  }
  widen(pieces, gone, true);
  widen(pieces, gone, false);

  std::vector<Gap> gaps;
  std::vector<TubePiece> kept;
  bool in_gap = false;
  Algebraic largest;  // of the radii in and next to the latest gap
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    for (int first = 0, end = 0; first < cells; first = end) {
      while (end < cells && gone[i][end] == gone[i][first]) ++end;
      TubePiece part = gone[i].none() ? std::move(pieces[i]) : pieces[i].part(range_of(first, end));
      const bool was_in_gap = std::exchange(in_gap, gone[i][first]);
      if (!in_gap) {
        if (was_in_gap && abs(part.ends[0].radius) >= largest) gaps.back().ball.reset();
        kept.push_back(std::move(part));
        continue;
      }
      if (!was_in_gap) {
        gaps.push_back({part.span.interval, part.ends[0].place(), {}});
        largest = kept.empty() ? 0 : abs(kept.back().ends[1].radius);
      }
      gaps.back().interval.upper = part.span.interval.upper;
      gaps.back().to = part.ends[1].place();
      for (const End& sphere : part.ends) {
        if (abs(sphere.radius) <= largest) continue;
        largest = abs(sphere.radius);
        gaps.back().ball = sphere;
      }
    }
  }
  pieces = std::move(kept);
  return gaps;
}

}  // namespace canal::detail
