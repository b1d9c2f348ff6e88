#include <canal/surfaces/solid/detail/sleeve.hpp>

#include <canal/algebra/bernstein.hpp>
#include <canal/algebra/roots.hpp>
#include <canal/core/error.hpp>
#include <canal/surfaces/nurbs/detail/reduce.hpp>
#include <canal/surfaces/ringed/detail/ring_parametrization.hpp>

#include <numbers>

namespace canal::detail {
namespace {

void append(std::vector<Band>& bands, std::vector<Band> more) { std::ranges::move(more, back_inserter(bands)); }

std::vector<Rational> zeros(const Polynomial& p, const Interval& span) {
  std::vector<Rational> places;
  for (RealRoot& root : real_roots(p, {0, 1})) {
    root.refine_bits(64);
    places.push_back(span.at(root.interval().midpoint()));
  }
  return places;
}

/// The values of t at which the circle, of radius r sqrt(discriminant) / |tangent|, is a point.
std::vector<Rational> pinches(const Tube& tube, std::size_t index) {
  if (tube.span_radius(index).is_constant()) return {};
  const TubeSpan span = tube.span(index);
  return zeros(span.radius * hodograph(span).discriminant(), span.interval);
}

double parameter_of(const Patch& patch, const Rational& t) {
  if (!patch.substitution) return to_double((t - patch.interval.lower) / patch.interval.width());
  Interval s;
  for (int i = 0; i < 60; ++i) ((*patch.substitution)(s.midpoint()) < t ? s.lower : s.upper) = s.midpoint();
  return to_double(s.midpoint());
}

/// Makes the row one point, if it is within `reach` of that.
void snap(Band& band, std::size_t row, double reach) {
  const auto begin = band.net.points.begin() + row * band.net.columns(), end = begin + band.net.columns();
  const Vector point = *begin;
  double moved = 0;
  for (auto p = begin; p != end; ++p) moved = std::max(moved, length(*p - point));
  if (moved > reach) return;
  std::fill(begin, end, point);
  band.error_bound = std::nextafter(band.error_bound + moved * (1 + 1e-15), INFINITY);
}

Band part_of(const Band& band, double from, double to) {
  auto [net, error] = part(band.net, from, to);
  return {std::move(net), band.kind, band.error_bound + error};
}

/// Appends the patch, cut at the values of t where its circle is a point.
void add_bands(const Patch& patch, const std::vector<Rational>& pinches, std::vector<Band>& bands) {
  const Band whole{patch.net, Band::Kind::circles, patch.error_bound};
  const double noise = 8 * patch.error_bound + 1e-14 * largest_coordinate(patch.net);
  std::vector<double> cuts{0};
  for (const Rational& t : pinches) {
    const double s = patch.interval.contains(t) ? parameter_of(patch, t) : 0;
    if (s > cuts.back() + 1e-15 && s < 1 - 1e-15) cuts.push_back(s);
  }
  cuts.push_back(1);
  for (std::size_t i = 0; i + 1 < cuts.size(); ++i) {
    Band& band = bands.emplace_back(cuts.size() == 2 ? whole : part_of(whole, cuts[i], cuts[i + 1]));
    if (pinches.empty()) continue;
    snap(band, 0, cuts[i] > 0 ? INFINITY : noise);
    snap(band, band.net.degree[0], cuts[i + 1] < 1 ? INFINITY : noise);
  }
}

/// The sphere that closes a ringed surface at t: that of its family, or else the least through its circle.
End end_of(const Rings& rings, const Rational& t) {
  const Curve& centre = rings.spheres ? rings.spheres->spine : rings.directrix;
  const auto value = [&](const auto& f) { return f(t); };
  return {centre.map(value), 0, forward_axis(rings).map(value), 0};
}

/// The row scaled about its axis and moved to another circle.
Row moved_to(Row row, const Circle& from, const Vector& centre, double radius) {
  for (Vector& p : row.points) p = centre + (radius / from.radius) * (p - from.centre);
  return row;
}

Band disc(const Row& row) {
  const Circle circle = circle_of(row);
  return band_of({row, moved_to(row, circle, circle.centre, 0)}, Band::Kind::flat);
}

/// The end face of a wall. It follows the normals, so it is a cone where the radius changes.
Band rim(const Row& outer, const Row& inner) {
  const Circle from = circle_of(outer), to = circle_of(inner);
  const bool flat = length(to.centre - from.centre) <= 1e-10 * from.radius + 2e-15 * length(from.centre);
  return band_of({outer, moved_to(outer, from, to.centre, to.radius)},
                 flat ? Band::Kind::flat : Band::Kind::circles);
}

/// The sphere about `centre`, from the row to the pole in the direction `out`.
std::vector<Band> dome(Row row, const Vector& centre, const Vector& out) {
  const Row base = row;
  const Vector spoke = row.points[0] - centre;
  const double radius = length(spoke), start = angle_between(spoke, out);
  const Circle circle{centre + dot(spoke, out) * out, out, length(cross(spoke, out))};
  const auto parallel = [&](double angle, double weight) {
    Row result = moved_to(base, circle, centre + (radius * std::cos(angle) / weight) * out,
                          radius * std::sin(angle) / weight);
    for (double& w : result.weights) w *= weight;
    return result;
  };
  const int count = start > 0.6 * std::numbers::pi ? 2 : 1;
  const double step = start / count;
  std::vector<Band> bands;
  for (int i = count - 1; i >= 0; --i) {
    const Row next = parallel(i * step, 1);
    bands.push_back(band_of({row, parallel((i + 0.5) * step, std::cos(step / 2)), next}, Band::Kind::circles));
    row = next;
  }
  return bands;
}

std::array<bool, 2> open_ends(const Shell& shell) {
  return {!shell.cyclic && !shell.bands.front().first().is_point(),
          !shell.cyclic && !shell.bands.back().last().is_point()};
}

void prepend(std::vector<Band>& bands, std::vector<Band> cap) {
  cap = reversed(std::move(cap));
  bands.insert(bands.begin(), cap.begin(), cap.end());
}

/// The connected pieces of the sleeve, with their round caps.
std::vector<Shell> rounded_pieces(Sleeve sleeve, const std::array<Cap, 2>& caps) {
  std::vector<Band>& bands = sleeve.side.bands;
  const auto open = open_ends(sleeve.side);
  const auto& [start, end] = sleeve.ends;
  if (open[0] && caps[0] == Cap::round)
    prepend(bands, dome(bands[0].first(), start.place(), -start.direction()));
  if (open[1] && caps[1] == Cap::round) append(bands, dome(bands.back().last(), end.place(), end.direction()));

  const auto pinched = [](const Band& band) { return band.first().is_point(); };
  if (sleeve.side.cyclic) {
    const auto pinch = std::ranges::find_if(bands, pinched);
    if (pinch == bands.end()) return {std::move(sleeve.side)};
    std::rotate(bands.begin(), pinch, bands.end());
  }
  std::vector<Shell> pieces;
  for (Band& band : bands) {
    if (pieces.empty() || pinched(band)) pieces.emplace_back();
    pieces.back().bands.push_back(std::move(band));
  }
  return pieces;
}

Boundary filled(Shell shell, const std::array<Cap, 2>& caps) {
  const auto open = open_ends(shell);
  const bool closed = !(open[0] && caps[0] == Cap::none) && !(open[1] && caps[1] == Cap::none);
  if (open[0] && caps[0] == Cap::flat) prepend(shell.bands, {disc(shell.bands[0].first())});
  if (open[1] && caps[1] == Cap::flat) shell.bands.push_back(disc(shell.bands.back().last()));
  Boundary boundary{{}, closed};
  boundary.shells.push_back(std::move(shell));
  return boundary;
}

Boundary hollow(Shell outer, Shell inner, const std::array<Cap, 2>& caps) {
  const auto open = open_ends(outer);
  const std::array<bool, 2> rims{open[0] && caps[0] == Cap::flat, open[1] && caps[1] == Cap::flat};
  if (!rims[0] && !rims[1]) return {{std::move(outer), std::move(inner)}, !open[0] && !open[1]};
  if (rims[0]) prepend(outer.bands, {rim(outer.bands[0].first(), inner.bands[0].first())});
  if (rims[1]) {
    outer.bands.push_back(rim(outer.bands.back().last(), inner.bands.back().last()));
    append(outer.bands, reversed(std::move(inner.bands)));
  } else {
    prepend(outer.bands, std::move(inner.bands));
  }
  outer.cyclic = rims[0] && rims[1];
  return {{std::move(outer)}, open == rims};
}

/// CAD systems mishandle a face that meets itself, or that has two corners only.
void tidy(Shell& shell) {
  std::vector<Band>& bands = shell.bands;
  if (bands.size() == 1 && open_ends(shell) == std::array{false, false}) {
    bands = {part_of(bands[0], 0, 0.5), part_of(bands[0], 0.5, 1)};
  }
  while (bands.back().kind == Band::Kind::wedge) std::rotate(bands.begin(), bands.end() - 1, bands.end());
}

}  // namespace

std::vector<Band> bands_of(const CanalSurface& surface, std::size_t first, std::size_t end) {
  std::vector<Band> bands;
  const std::vector<Patch>& patches = surface.patches();
  auto patch = std::ranges::partition_point(patches, [&](const Patch& p) { return p.span < first; });
  for (; patch != patches.end() && patch->span < end; ++patch) {
    add_bands(*patch, may_pinch(*patch) ? pinches(surface.tube(), patch->span) : std::vector<Rational>(),
              bands);
  }
  return bands;
}

std::array<End, 2> ends_of(const Tube& tube) {
  const auto ends = [](const TubeSpan& span) { return ends_of(span, hodograph(span)); };
  return {ends(tube.span(0))[0], ends(tube.span(tube.spine().spans().size() - 1))[1]};
}

Sleeve sleeve_of(const CanalSurface& surface) {
  const Tube& tube = surface.tube();
  return {{bands_of(surface, 0, tube.spine().spans().size()), surface.is_closed()}, ends_of(tube)};
}

void require_same_circle(const Band& before, const Band& after) {
  const Circle a = circle_of(before.last()), b = circle_of(after.first());
  const double gap = length(a.centre - b.centre) + length(a.radius * a.axis - b.radius * b.axis);
  if (gap > 1e-8 * a.radius + 1e-13 * length(a.centre)) {
    throw InputError("the surface bounds no solid: its parts end in different circles at " + to_text(a.centre));
  }
}

Sleeve sleeve_of(const RingedSurface& surface) {
  const std::vector<Rings>& spans = surface.spans();
  std::vector<Band> bands;
  for (const Patch& patch : surface.patches()) {
    const Rings& rings = spans[patch.span];
    add_bands(patch,
              may_pinch(patch)
                  ? zeros(restricted(rings.radius_squared.numerator(), rings.interval), rings.interval)
                  : std::vector<Rational>(),
              bands);
  }
  for (std::size_t i = 1; i < bands.size(); ++i) require_same_circle(bands[i - 1], bands[i]);
  return {
      {std::move(bands), surface.is_closed()},
      {end_of(spans.front(), spans.front().interval.lower), end_of(spans.back(), spans.back().interval.upper)}};
}

// Two columns that are apart in one direction throughout never meet. Their difference has the sign of a
// polynomial whose Bernstein coefficients are positive multiples of the sums below.
bool may_pinch(const Patch& patch) {
  const NurbsSurface& net = patch.net;
  const int n = net.degree[0];
  const std::size_t far = 2 * (net.columns() / 4);
  const Vector across = net.point(0, 0) - net.point(0, far) + (net.point(n, 0) - net.point(n, far));
  const double margin = (8 * patch.error_bound + 1e-12 * largest_coordinate(net)) * length(across);
  const std::vector<double> binomial = binomials<double>(n);
  for (int sum = 0; sum <= 2 * n; ++sum) {
    double coefficient = 0;
    for (int i = std::max(0, sum - n); i <= std::min(n, sum); ++i) {
      const int k = sum - i;
      coefficient += binomial[i] * binomial[k] * net.weight(i, 0) * net.weight(k, far) *
                     (dot(net.point(i, 0) - net.point(k, far), across) - margin);
    }
    if (!(coefficient > 0)) return true;
  }
  return false;
}

Shell sphere(const Vector& centre, double radius) {
  const Vector up{0, 0, 1};
  const Row equator = circle_row(centre, up, {radius, 0, 0});
  Shell shell{dome(equator, centre, up)};
  prepend(shell.bands, dome(equator, centre, -up));
  return shell;
}

std::vector<Boundary> close_up(Sleeve outer, std::optional<Sleeve> inner, const std::array<Cap, 2>& caps) {
  std::vector<Shell> outside = rounded_pieces(std::move(outer), caps), inside;
  if (inner) inside = rounded_pieces(std::move(*inner), caps);
  std::vector<Boundary> bodies;
  for (std::size_t i = 0; i < outside.size(); ++i) {
    bodies.push_back(inner ? hollow(std::move(outside[i]), std::move(inside.at(i)), caps)
                           : filled(std::move(outside[i]), caps));
    for (Shell& shell : bodies.back().shells) tidy(shell);
  }
  return bodies;
}

}  // namespace canal::detail
