#include <canal/surfaces/offsets/detail/cone_lines.hpp>

#include <canal/algebra/sign.hpp>
#include <canal/core/error.hpp>
#include <canal/surfaces/curves/detail/spans.hpp>

#include <span>

namespace canal::detail::offsets {
namespace {

using Row = std::span<const Polynomial>;
using Functions = std::vector<RationalFunction>;

Functions coordinates_of(const Cycle<RationalFunction>& c) {
  return {c.centre.x, c.centre.y, c.centre.z, c.radius};
}

Ratios homogeneous_cycle(Functions c) {
  c.emplace_back(1);
  return ratios_of(c);
}

Polynomial lorentz(Row x, Row y) { return x[0] * y[0] + x[1] * y[1] + x[2] * y[2] - x[3] * y[3]; }

/// Positive where the plane y . (q, 1) = 0 cuts the circle x . (q, 1) = 0 of unit vectors in two points.
Polynomial cut_of(Row x, Row y) { return lorentz(x, x) * lorentz(y, y) - lorentz(x, y) * lorentz(x, y); }

/// The point that three planes share, in homogeneous coordinates.
Ratios meet_of(Row x, Row y, Row z) {
  Ratios point;
  point.reserve(4);
  for (int i = 0; i < 4; ++i) {
    const auto rest = [&](Row r) { return Vec3<Polynomial>{r[(i + 1) % 4], r[(i + 2) % 4], r[(i + 3) % 4]}; };
    point.push_back((i % 2 == 0 ? 1 : -1) * dot(rest(x), cross(rest(y), rest(z))));
  }
  return point;
}

Polynomial gcd_of(const Ratios& polynomials) {
  Polynomial common;
  for (const Polynomial& p : polynomials) common = gcd(common, p);
  return common;
}

std::optional<RealRoot> first_root(const Polynomial& p, const std::vector<Interval>& parts,
                                   const Budget& budget) {
  for (const Interval& part : parts) {
    if (auto roots = real_roots(p, part, budget); !roots.empty()) return roots.front();
  }
  return std::nullopt;
}

/// Where f is positive.
std::vector<Interval> real_parts_of(const Polynomial& f, const Interval& interval, const Budget& budget) {
  if (f == 0)
    throw InputError("the two cycles touch for every t, so they have one common tangent plane and no cone");
  std::vector<Interval> stops{{interval.lower, interval.lower}};  // each holds an end, or a change of sign
  const Rational margin = interval.width() / (1L << 20);
  for (RealRoot root : real_roots(f, interval, budget)) {
    if (root.multiplicity() % 2 == 0) continue;
    root.refine_bits(128, budget);
    root.refine(margin, budget);
    const Interval x = root.interval();
    stops.push_back(root.is_exact() ? x
                                    : Interval{simplest_between(x.lower - margin, x.lower - margin / 2),
                                               simplest_between(x.upper + margin / 2, x.upper + margin)});
  }
  stops.push_back({interval.upper, interval.upper});
  std::vector<Interval> parts;
  for (std::size_t i = 1; i < stops.size(); ++i) {
    const Interval part{stops[i - 1].upper, stops[i].lower};
    if (part.width() > 0 && is_nonnegative(f, part, budget).proved()) parts.push_back(part);
  }
  if (parts.empty()) {
    throw InputError("no cone is real on " + to_string(interval) +
                     ": the radii of the two cycles differ by more than their centres are apart");
  }
  return parts;
}

/// The x for which a + x b is parallel to v, functions that there is one, and that b is not parallel to v.
std::optional<RationalFunction> parallel_share(const Functions& a, const Ratios& b, const Ratios& v) {
  for (int i = 0; i < 4; ++i) {
    for (int j = 0; j < i; ++j) {
      const Polynomial minor = b[i] * v[j] - b[j] * v[i];
      if (minor != 0) return (a[j] * v[i] - a[i] * v[j]) / minor;
    }
  }
  return std::nullopt;
}

}  // namespace

std::string at_parameter(const RealRoot& t) { return place({0, 1}, t); }

Ratios ratios_of(const std::vector<RationalFunction>& functions) {
  Polynomial denominator = 1;
  for (const RationalFunction& f : functions)
    denominator *= f.denominator() / gcd(denominator, f.denominator());
  Ratios ratios;
  ratios.reserve(functions.size());
  for (const RationalFunction& f : functions) ratios.push_back(f.numerator() * (denominator / f.denominator()));
  if (const Polynomial common = gcd_of(ratios); common.degree() > 0) {
    for (Polynomial& p : ratios) p = p / common;
  }
  return ratios;
}

ConeLines::ConeLines(const ConeFamily& cones, const Interval& range, const Budget& budget) : extent(range) {
  const std::array functions{coordinates_of(cones.first), coordinates_of(cones.second)};
  given = {homogeneous_cycle(functions[0]), homogeneous_cycle(functions[1])};
  Functions difference(4);
  for (int i = 0; i < 4; ++i) difference[i] = functions[1][i] - functions[0][i];
  direction = ratios_of(difference);
  for (const Ratios& c : {given[0], given[1], direction}) {
    require_degree(std::ranges::max(c, {}, &Polynomial::degree).degree(), "family of cones");
  }
  const std::size_t moving =
      std::ranges::find_if(direction, [](const Polynomial& p) { return p != 0; }) - direction.begin();
  if (moving == 4) throw InputError("the two cycles are the same, and so give no cone");
  const RationalFunction scale = difference[moving] / direction[moving];

  parts = real_parts_of(lorentz(direction, direction), cones.interval, budget);
  if (const auto t = first_root(scale.numerator(), parts, budget)) {
    throw InputError("the two cycles coincide at " + at_parameter(*t));
  }
  const auto poles = std::array{first_root(given[0][4], parts, budget), first_root(given[1][4], parts, budget)};
  if (poles[0] && poles[1]) {
    throw InputError("both cycles have a pole, the first at " + at_parameter(*poles[0]));
  }
  pole = poles[0] ? poles[0] : poles[1];
  const int chosen = poles[0] ? 1 : 0;
  base = given[chosen];

  // The cycle is c + direction * (top . (q, 1)) / (bottom . (q, 1)), where the spheres at t and t + dt meet.
  Functions top(4);
  Ratios turn(4);
  for (int i = 0; i < 4; ++i) {
    top[i] = -derivative(functions[chosen][i]);
    turn[i] = derivative(direction[i]);
  }
  Functions bottom(turn.begin(), turn.end());
  const std::optional<RationalFunction> share = parallel_share(top, turn, direction);
  if (!share) {
    throw InputError(
        "the cones only move in parallel, so their envelope is developable: its tangent planes have one "
        "parameter, "
        "not two, and it is rational only in special cases");
  }
  if (gcd_of(meet_of(direction, turn, ratios_of(top))) == 0) {
    columns = 1;
    top = {-*share};
    bottom = {1};
  }
  budget.check();

  Functions rows(5 * columns), shares(2 * columns), levels(2 * columns);
  for (std::size_t j = 0; j < columns; ++j) {
    for (int i = 0; i < 4; ++i)
      rows[i * columns + j] = functions[chosen][i] * bottom[j] + direction[i] * top[j];
    rows[4 * columns + j] = bottom[j];
    const RationalFunction whole = scale * bottom[j], second = top[j] + chosen * whole;
    shares[j] = (whole - second) / given[0][4];
    shares[columns + j] = second / given[1][4];
    levels[j] = second - extent.lower * whole;
    levels[columns + j] = extent.width() * whole;
  }
  cycle = ratios_of(rows);
  mix = ratios_of(shares);
  level = ratios_of(levels);
  if (const auto t = is_canal() ? first_root(cycle[4], parts, budget) : std::nullopt) {
    throw InputError("the envelope runs to infinity at " + at_parameter(*t));
  }
}

bool ConeLines::is_bounded(const Budget& budget) const {
  if (is_canal()) return true;
  const Polynomial miss = -cut_of(direction, Row(cycle).last(4));
  return miss != 0 && std::ranges::all_of(parts, [&](const Interval& part) {
           return is_positive(miss, part, budget).proved();
         });
}

std::optional<ConeLines::Changes> ConeLines::changes() const {
  const Row top = Row(level).first(4), bottom = Row(level).last(4);
  Ratios rest(4), meet = meet_of(direction, top, bottom);
  for (int i = 0; i < 4; ++i) rest[i] = top[i] - bottom[i];
  const Polynomial both = gcd_of(meet);
  for (Polynomial& p : meet) p = p / both;
  Polynomial one = lorentz(meet, meet);
  if (one == 0) return std::nullopt;
  for (Polynomial common = gcd(one, both); common.degree() > 0; common = gcd(one, both)) one = one / common;
  return Changes{{cut_of(direction, top), cut_of(direction, rest)}, {one, both}};
}

Ratios ConeLines::second_normal() const {
  const Row top = Row(level).first(4), bottom = Row(level).last(4);
  const Ratios base_normal = meet_of(direction, top, bottom);
  const auto spatial = [](Row r) { return Vec3<Polynomial>{r[0], r[1], r[2]}; };
  // The plane of the level v cuts that of the circle along chord[0] + v chord[1], through the base point. The
  // other end of that chord is the base point's reflection in the plane across it.
  const Vec3<Polynomial> q = spatial(base_normal);
  const std::array chord{cross(spatial(direction), spatial(top)), cross(spatial(bottom), spatial(direction))};
  Functions rows(12);
  for (const int i : {0, 1}) {
    for (const int j : {0, 1}) {
      const Polynomial square = dot(chord[i], chord[j]);
      for (int k = 0; k < 3; ++k) rows[3 * k + i + j] += square * q[k] - 2 * dot(q, chord[i]) * chord[j][k];
      rows[9 + i + j] += square * base_normal[3];
    }
  }
  return ratios_of(rows);
}

}  // namespace canal::detail::offsets
