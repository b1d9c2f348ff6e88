#include <canal/surfaces/solid/detail/piece.hpp>

#include <canal/core/detail/parallel.hpp>
#include <canal/core/error.hpp>

#include <fmt/core.h>

namespace canal::detail {

std::string to_text(const Vector& p) { return fmt::format("({:.9g}, {:.9g}, {:.9g})", p.x, p.y, p.z); }

Vector End::place() const { return approximate(centre); }

Vector End::direction() const { return normalized(approximate(tangent)); }

std::array<End, 2> ends_of(const TubeSpan& span, const Hodograph& hodograph) {
  const auto end = [&](int s) {
    const auto at = [s](const Polynomial& p) { return p(s); };
    const Algebraic w = at(span.denominator);
    return End{span.centre.map(at) / w, at(span.radius) / w, hodograph.tangent.map(at), at(hodograph.slope)};
  };
  return {end(0), end(1)};
}

bool same_direction(const End& a, const End& b) {
  return cross(a.tangent, b.tangent) == Point{} && sign(dot(a.tangent, b.tangent)) > 0;
}

bool continues(const End& a, const End& b) {
  return a.centre == b.centre && a.radius == b.radius && same_direction(a, b) &&
         a.slope * b.tangent == b.slope * a.tangent;
}

TubePiece::TubePiece(Span span, RationalFunction radius) : span(std::move(span)), radius(std::move(radius)) {
  const TubeSpan whole = Tube::with_span_radii(Spine({this->span}), {this->radius}).span(0);
  hodograph = canal::hodograph(whole);
  ends = ends_of(whole, hodograph);
}

TubePiece TubePiece::part(const Interval& range) const {
  if (range == Interval{0, 1}) return *this;
  const auto cut = [&](const Polynomial& p) { return restricted(p, range); };
  const Interval interval{span.interval.at(range.lower), span.interval.at(range.upper)};
  return {{interval, span.numerator.map(cut), cut(span.denominator)}, restricted(radius, range)};
}

bool TubePiece::is_straight() const {
  const Point chord = ends[1].centre - ends[0].centre;
  return chord != Point{} && cross(ends[0].tangent, chord) == Point{} &&
         cross(hodograph.tangent, chord.map([](const Algebraic& x) { return Polynomial(x); })) ==
             Vec3<Polynomial>{};
}

std::vector<TubePiece> pieces_of(const Tube& tube, const Budget& budget) {
  const std::vector<Span>& spans = tube.spine().spans();
  std::vector<std::optional<TubePiece>> moving(spans.size());
  parallel_for(spans.size(), quietly(budget), [&](std::size_t i) {
    const Span& span = spans[i];
    if (span.denominator * derivative(span.numerator) == derivative(span.denominator) * span.numerator) return;
    moving[i].emplace(span, tube.span_radius(i));
  });
  std::vector<TubePiece> pieces;
  for (std::optional<TubePiece>& piece : moving) {
    if (piece) pieces.push_back(std::move(*piece));
  }
  if (pieces.empty()) throw InputError("the spine does not move from " + to_text(approximate(spans[0](0))));
  return pieces;
}

Tube tube_of(const std::vector<TubePiece>& pieces, std::size_t first, std::size_t end) {
  std::vector<Span> spans;
  std::vector<RationalFunction> radii;
  for (std::size_t i = first; i < end; ++i) {
    spans.push_back(pieces[i].span);
    radii.push_back(pieces[i].radius);
  }
  if (radii[0].is_constant() && std::ranges::count(radii, radii[0]) == std::ssize(radii)) {
    return {Spine(std::move(spans)), radii[0]};
  }
  return Tube::with_span_radii(Spine(std::move(spans)), std::move(radii));
}

}  // namespace canal::detail
