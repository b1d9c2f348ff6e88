#include <canal/surfaces/solid/shape.hpp>

#include <canal/algebra/bernstein.hpp>
#include <canal/core/error.hpp>
#include <canal/surfaces/solid/detail/piece.hpp>

#include <fmt/core.h>

namespace canal {
namespace {

using namespace detail;

/// Straight pieces in one line, or one curved piece.
struct Stretch {
  std::vector<TubePiece> pieces;
  bool straight = false;
  std::array<double, 2> setbacks{};  ///< the lengths that bends take from its ends

  const End& start() const { return pieces.front().ends[0]; }
  const End& end() const { return pieces.back().ends[1]; }
  double distance(const Point& p) const { return separation(p, start().centre); }
  double size() const { return distance(end().centre); }
};

std::vector<Stretch> stretches_of(std::vector<TubePiece> pieces) {
  std::vector<Stretch> stretches;
  for (TubePiece& piece : pieces) {
    const bool straight = piece.is_straight();
    const auto extends = [&](const Stretch& last) {
      return last.straight && last.end().centre == piece.ends[0].centre &&
             same_direction(last.end(), piece.ends[0]);
    };
    if (!straight || stretches.empty() || !extends(stretches.back())) stretches.push_back({{}, straight});
    stretches.back().pieces.push_back(std::move(piece));
  }
  return stretches;
}

/// A piece of a stretch, and an s on it.
using Position = std::pair<std::size_t, Rational>;

Position locate(const Stretch& leg, double distance) {
  std::size_t i = 0;
  while (i + 1 < leg.pieces.size() && leg.distance(leg.pieces[i].ends[1].centre) < distance) ++i;
  const TubePiece& piece = leg.pieces[i];
  const double from = leg.distance(piece.ends[0].centre), to = leg.distance(piece.ends[1].centre);
  double s = (distance - from) / (to - from);
  if (piece.span.degree() > 1 || piece.span.denominator.degree() > 0) {
    Interval range;
    for (int step = 0; step < 54; ++step) {
      (leg.distance(piece.span(range.midpoint())) < distance ? range.lower : range.upper) = range.midpoint();
    }
    s = to_double(range.midpoint());
  }
  return {i, s < 1e-12 ? 0 : s > 1 - 1e-12 ? 1 : simplest_near(s, 1e-15)};
}

/// What the bends leave of a stretch, which may be nothing, and where they touch it.
struct Remainder {
  std::vector<TubePiece> pieces;
  std::array<End, 2> ends;
  std::array<Rational, 2> parameters;
};

Remainder shortened(const Stretch& leg, const Rational& radius) {
  const double taken = leg.setbacks[0] + leg.setbacks[1], size = leg.size();
  if (taken > size * (1 + 1e-12)) {
    throw InputError(fmt::format("a fillet of radius {} does not fit on the leg from {} to {}: at most {} does",
                                 to_decimal(radius, 9), to_text(leg.start().place()),
                                 to_text(leg.end().place()),
                                 to_decimal(radius * Rational::from_double(size / taken), 6, Rounding::down)));
  }
  Position from{0, 0}, to{leg.pieces.size() - 1, 1};
  if (leg.setbacks[0] > 0) from = locate(leg, leg.setbacks[0]);
  if (leg.setbacks[1] > 0) to = locate(leg, size - leg.setbacks[1]);
  if (taken > 0 && taken > size * (1 - 1e-11))
    (leg.setbacks[1] > 0 ? to : from) = leg.setbacks[1] > 0 ? from : to;
  Remainder rest;
  for (std::size_t i = from.first; i <= to.first; ++i) {
    const Interval range{i == from.first ? from.second : 0, i == to.first ? to.second : 1};
    if (range.lower < range.upper) rest.pieces.push_back(leg.pieces[i].part(range));
  }
  for (int side = 0; side < 2; ++side) {
    const auto& [i, s] = side == 0 ? from : to;
    rest.ends[side] = s == 0 ? leg.pieces[i].ends[0] : leg.pieces[i].part({0, s}).ends[1];
    rest.parameters[side] = leg.pieces[i].span.interval.at(s);
  }
  return rest;
}

/// The conic with control points a, corner, b. It is a circle if the sides are equal and w1^2 / (w0 w2) is the
/// squared cosine of half the turn. The radius is the cubic that continues that of the legs.
TubePiece bend(const End& a, const Point& corner, const End& b, const Interval& interval) {
  const double cosine = length(a.direction() + b.direction()) / 2;
  const Algebraic w1 = simplest_near(cosine, cosine / 10);
  const Algebraic w2 = w1 * w1 / simplest_near(cosine * cosine, 2e-15 * cosine * cosine);
  Span span{interval, {}, to_polynomial({{1, w1, w2}})};
  for (int axis = 0; axis < 3; ++axis) {
    span.numerator[axis] = to_polynomial({{a.centre[axis], w1 * corner[axis], w2 * b.centre[axis]}});
  }
  const auto rate = [](const End& end, const Point& velocity) {
    return end.slope * dot(velocity, end.tangent) / dot(end.tangent, end.tangent);
  };
  return {span, to_polynomial({{a.radius, a.radius + rate(a, 2 * w1 * (corner - a.centre)) / 3,
                                b.radius - rate(b, 2 * w1 / w2 * (b.centre - corner)) / 3, b.radius}})};
}

}  // namespace

Tube filleted(const Tube& tube, const Rational& radius) {
  if (radius <= 0) throw InputError("the radius of a fillet must be positive");
  std::vector<Stretch> stretches = stretches_of(pieces_of(tube, {}));
  const std::size_t n = stretches.size();
  bool any = false;
  for (std::size_t i = 0; i < n; ++i) {
    Stretch &before = stretches[i], &after = stretches[(i + 1) % n];
    const End &a = before.end(), &b = after.start();
    if (!before.straight || !after.straight || a.centre != b.centre) continue;
    if (cross(a.tangent, b.tangent) == Point{}) continue;
    const double setback =
        to_double(radius) * length(a.direction() - b.direction()) / length(a.direction() + b.direction());
    if (setback < 1e-10 * std::max(before.size(), after.size())) continue;
    if (const Algebraic widest = std::max(abs(a.radius), abs(b.radius)); widest >= radius) {
      throw InputError(fmt::format("the fillet at {} needs a radius above that of the tube, {}",
                                   to_text(a.place()), to_decimal(widest, 9)));
    }
    before.setbacks[1] = after.setbacks[0] = setback;
    any = true;
  }
  if (!any) return tube;

  std::vector<Remainder> rests;
  rests.reserve(n);
  for (const Stretch& stretch : stretches) rests.push_back(shortened(stretch, radius));
  std::vector<TubePiece> pieces;
  for (std::size_t i = 0; i < n; ++i) {
    std::ranges::move(rests[i].pieces, back_inserter(pieces));
    if (stretches[i].setbacks[1] == 0) continue;
    const Remainder& next = rests[(i + 1) % n];
    const Rational period = i + 1 == n ? tube.spine().interval().width() : 0;
    pieces.push_back(bend(rests[i].ends[1], stretches[i].end().centre, next.ends[0],
                          {rests[i].parameters[1], next.parameters[0] + period}));
  }
  // Spans that stood still are gone, so the next one takes over their parameters.
  for (std::size_t i = 1; i < pieces.size(); ++i)
    pieces[i].span.interval.lower = pieces[i - 1].span.interval.upper;
  return tube_of(pieces, 0, pieces.size());
}

}  // namespace canal
