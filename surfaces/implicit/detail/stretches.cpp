// Which circles of an envelope lie in a wedge. Their position changes only at real roots of a few polynomials.

#include <canal/algebra/roots.hpp>
#include <canal/surfaces/curves/detail/spans.hpp>
#include <canal/surfaces/implicit/detail/recovery.hpp>
#include <canal/surfaces/implicit/detail/sweep.hpp>

namespace canal::detail::implicit {
namespace {

enum class Position { away, across, inside };

/// A sphere is cut into circles that are parallel to the first plane.
Rings circles_of(const SphereFamily& spheres, const Wedge& wedge, const Interval& interval = {0, 1}) {
  if (derivative(spheres.spine) != Curve{}) return Rings::of(spheres, interval);
  const Point normal = plane_gradient(wedge[0]);
  const Curve axis{normal.x, normal.y, normal.z}, shift = RationalFunction::variable() * axis;
  return {spheres.spine + shift, axis, spheres.radius_squared - dot(shift, shift), interval};
}

SphereFamily in_parameter(const SphereFamily& spheres, const RationalFunction& t) {
  const auto changed = [&](const RationalFunction& f) { return compose(f, t); };
  return {spheres.spine.map(changed), changed(spheres.radius_squared)};
}

/// The line of t, cut at the roots. Cell i lies before root i.
struct CircleCells {
  std::vector<RealRoot> roots;
  std::vector<Rational> samples;
  std::vector<Position> positions;
  Polynomial poles;
  bool is_finite_at_infinity = true;

  CircleCells(const Rings& rings, const Wedge& wedge, const Budget& budget)
      : poles(to_span(rings.directrix, {0, 1}).denominator * rings.radius_squared.denominator()) {
    for (const RationalFunction& f :
         {rings.directrix.x, rings.directrix.y, rings.directrix.z, rings.radius_squared})
      is_finite_at_infinity = is_finite_at_infinity && f.numerator().degree() <= f.denominator().degree();
    // On a circle, a plane's expression has the range height +- sqrt(height^2 - clearance).
    std::array<RationalFunction, 2> height, clearance;
    Polynomial events = poles * rings.radius_squared.numerator();
    for (const int k : {0, 1}) {
      const Point normal = plane_gradient(wedge[k]);
      const Curve gradient{normal.x, normal.y, normal.z}, lean = cross(gradient, rings.orientation);
      height[k] = dot(gradient, rings.directrix) + wedge[k]({0, 0, 0});
      clearance[k] = height[k] * height[k] -
                     rings.radius_squared * dot(lean, lean) / dot(rings.orientation, rings.orientation);
      const Polynomial changes = (clearance[k] != 0 ? clearance[k] : height[k]).numerator();
      if (changes != 0) events *= changes;
    }
    roots = real_roots(events, budget);
    for (RealRoot& root : roots) root.refine_bits(160, budget);
    for (std::size_t i = 0; i <= roots.size(); ++i) {
      const Rational low = i > 0           ? roots[i - 1].interval().upper
                           : roots.empty() ? -1
                                           : roots[0].interval().lower - 4;
      const Interval gap{low, i < roots.size() ? roots[i].interval().lower : low + 4};
      const Rational t = samples.emplace_back(simplest_between(gap.at(Rational(1, 4)), gap.at(Rational(3, 4))));
      Position position = rings.radius_squared(t) > 0 ? Position::inside : Position::away;
      for (const int k : {0, 1}) {
        position = std::min(position, clearance[k](t) < 0 ? Position::across
                                      : height[k](t) > 0  ? Position::inside
                                                          : Position::away);
      }
      positions.push_back(position);
    }
  }

  /// Root i if it is rational, and otherwise a short number just beside it, on the side of the given cell.
  Rational end_at(std::size_t i, std::size_t cell) const {
    Rational near = cell > i ? roots[i].interval().upper : roots[i].interval().lower;
    if (roots[i].is_exact()) return near;
    const Rational far = near + (samples[cell] - near) * Rational(1, 100'000'000'000'000);
    return simplest_between(std::min(near, far), std::max(near, far));
  }
};

/// The stretches whose circles have at least that position; nothing if one is unbounded.
std::optional<std::vector<Stretch>> bounded_stretches(const SphereFamily& spheres, const Wedge& wedge,
                                                      Position least, const Budget& budget) {
  const CircleCells cells(circles_of(spheres, wedge), wedge, budget);
  const auto is_kept = [&](Position position) { return position >= least; };
  const auto passes = [&](std::size_t first, std::size_t end) {
    return std::count(cells.positions.begin() + first, cells.positions.begin() + end, Position::inside) > 0;
  };
  const std::size_t count = cells.positions.size();
  const RationalFunction t = RationalFunction::variable();
  if (is_kept(cells.positions.front()) || is_kept(cells.positions.back())) {
    if (!cells.is_finite_at_infinity) return std::nullopt;
    const std::size_t gap = std::ranges::find_if_not(cells.positions, is_kept) - cells.positions.begin();
    if (gap < count)
      return bounded_stretches(in_parameter(spheres, cells.samples[gap] - 1 / t), wedge, least, budget);
    if (!real_roots(cells.poles, budget).empty()) return std::nullopt;
    const Rings back = circles_of(in_parameter(spheres, 1 / (2 - t)), wedge, {1, 3});
    return std::vector<Stretch>{{{circles_of(spheres, wedge, {-1, 1}), back}, spheres, passes(0, count)}};
  }
  std::vector<Stretch> stretches;
  for (std::size_t first = 1, end = 1; first < count; first = ++end) {
    while (is_kept(cells.positions[end])) ++end;
    if (end == first) continue;
    const Interval whole{cells.roots[first - 1].interval().lower, cells.roots[end - 1].interval().upper};
    if (!real_roots(cells.poles, whole, budget).empty()) return std::nullopt;
    const Interval range{cells.end_at(first - 1, first), cells.end_at(end - 1, end - 1)};
    Rings rings = circles_of(spheres, wedge, range);
    // Circles that move against their spine, as on a flat ellipsoid, would give a surface that is inside out.
    if (dot(derivative(rings.directrix), rings.orientation)(range.midpoint()) < 0) rings.spheres.reset();
    stretches.push_back({{std::move(rings)}, spheres, passes(first, end)});
  }
  return stretches;
}

}  // namespace

std::vector<Stretch> stretches_in(const SphereFamily& spheres, const Wedge& wedge,
                                  std::vector<std::string>& notes, const Budget& budget) {
  if (auto covering = bounded_stretches(spheres, wedge, Position::across, budget)) return std::move(*covering);
  std::vector<Stretch> inner =
      bounded_stretches(spheres, wedge, Position::inside, budget).value_or(std::vector<Stretch>());
  notes.emplace_back(inner.empty()
                         ? "the surface is unbounded between the planes"
                         : "the surface is unbounded between the planes; only its circles that lie wholly "
                           "between them are kept");
  return inner;
}

}  // namespace canal::detail::implicit
