#include <canal/surfaces/clearance/clearance.hpp>

#include <canal/core/error.hpp>
#include <canal/core/limits.hpp>
#include <canal/surfaces/clearance/detail/arc_length.hpp>
#include <canal/surfaces/clearance/detail/pair_search.hpp>
#include <canal/surfaces/clearance/detail/pipe_limits.hpp>
#include <canal/surfaces/curves/detail/spans.hpp>

namespace canal {

namespace detail::proximity {
namespace {

/// Moves a pair to the double normal beside it by Newton's method, if that leaves its length in the enclosure.
void polish(const Chain& chain, Nearest& nearest, long precision) {
  PlacePair pair = *nearest.pair;
  const std::array pieces{chain.piece(pair[0].span, precision), chain.piece(pair[1].span, precision)};
  for (int round = 0; round < 40; ++round) {
    const Jet<Ball> p = pieces[0].at(pair[0].u, 2), q = pieces[1].at(pair[1].u, 2);
    const Vec3<Ball> d = p.value.centre - q.value.centre, &v = p.first.centre, &w = q.first.centre;
    const Ball f = dot(d, v), g = -dot(d, w), a = dot(v, v) + dot(d, p.second.centre), b = -dot(v, w),
               c = dot(w, w) - dot(d, q.second.centre), det = a * c - b * b;
    const std::array step{(c * f - b * g) / det, (a * g - b * f) / det};
    if (!step[0].is_finite() || !step[1].is_finite()) return;
    if (is_negative(abs(step[0]) + abs(step[1]) - scaled(Ball(1), -precision / 2))) {
      if (!is_negative(length(d) - nearest.lower) && !is_positive(length(d) - nearest.upper))
        nearest.pair = pair;
      return;
    }
    for (int k = 0; k < 2; ++k) pair[k].u = with_precision(clamped(pair[k].u - step[k]), precision);
  }
}

void add_body_body(const Chain& chain, Goal goal, const Ball& start, Least& least, const Budget& budget) {
  Nearest nearest = shortest_chord(chain, goal, start, least.digits(), budget);
  least.lower_to(scaled(nearest.lower, -1));
  if (!nearest.pair) return;
  const long precision = 2 * least.precision() + 32;
  if (goal == Goal::contact && !nearest.crossing) polish(chain, nearest, precision);
  const PlacePair pair = *nearest.pair;
  Candidate candidate{ContactKind::body_body, scaled(nearest.upper, -1), pair, [&chain, pair, precision] {
                        const auto at = [&](const Place& p) {
                          return chain.piece(p.span, precision).at(p.u, 0).value.centre;
                        };
                        return (at(pair[0]) + at(pair[1])) / 2;
                      }};
  if (nearest.crossing) candidate.square = [] { return Algebraic(0); };
  least.add(std::move(candidate));
}

}  // namespace

void add_surface_limits(const Chain& chain, Least& least, const Budget& budget) {
  if (const auto span = chain.first_corner(budget)) {
    const Place place{*span, 1};
    return least.add({ContactKind::corner,
                      0,
                      {place, place},
                      [&chain, place, precision = 2 * least.precision()] {
                        return chain.piece(place.span, precision).at(1, 0).value.centre;
                      },
                      [] { return Algebraic(0); }});
  }
  add_curvature(chain, least, budget);
  if (!least.upper() || least.is_zero()) return;
  if (!chain.is_closed()) {
    add_end_end(chain, least);
    for (const int end : {0, 1}) add_end_body(chain, end, least, budget);
  }
  add_body_body(chain, Goal::contact, 2 * *least.lower(), least, budget);
}

void add_cap_limits(const Chain& chain, Least& least, const Budget& budget) {
  if (chain.is_closed() || !least.upper() || least.is_zero()) return;
  add_cap_end(chain, least);
  for (const int end : {0, 1}) add_cap_body(chain, end, least, budget);
}

Algebraic exact_square(const Chain& chain, const Least& least, const Budget& budget) {
  std::optional<Algebraic> square;
  const auto consider = [&](const Algebraic& value) {
    budget.check();
    if (!square || value < *square) square = value;
  };
  for (const Candidate& candidate : least.candidates()) {
    if (candidate.square) consider(candidate.square());
  }
  const std::vector<Span>& spans = chain.spine().spans();
  for (const PairBox& box : boxes_of_double_normals(chain, 2 * *least.upper(), budget)) {
    if (std::max(spans[box.first].degree(), spans[box.second].degree()) > 3)
      throw InputError("an exact radius of body-body contact needs spans of degree 3 at most");
    for (const Algebraic& chord : exact_double_normals(chain, box, 2 * *least.upper(), budget))
      consider(chord / 4);
  }
  return square.value();
}

Rational rounded(const Ball& x, long digits, const Ball& scale) {
  if (is_negative(abs(x) - tolerance(digits + 6) * scale)) return 0;
  return Rational::parse(to_decimal(representative(x), std::min(digits + 5, limits::digits)));
}

Vec3<Rational> rounded(const Vec3<Ball>& x, long digits) {
  const Ball scale = length(x);
  return x.map([&](const Ball& c) { return c.contains(0) ? Rational(0) : rounded(c, digits, scale); });
}

Interval rounded_outward(const Ball& lower, const Ball& upper, long digits) {
  return {Rational::parse(to_decimal(lower.bounds().lower, digits + 3, Rounding::down)),
          Rational::parse(to_decimal(upper.bounds().upper, digits + 3, Rounding::up))};
}

Rational rounded(const Chain& chain, const Place& place, long digits) {
  const Interval& interval = chain.spine().spans()[place.span].interval;
  const Rational s = (1 + representative(place.u)) / 2, near = pow(Rational(10), -digits - 6);
  if (s <= near) return interval.lower;
  if (s >= 1 - near) return interval.upper;
  const Rational t =
      rounded(Ball(interval.at(s), 2 * bits_for_digits(digits) + 32), digits, Ball(interval.width(), 64));
  return std::clamp(t, interval.lower, interval.upper);
}

std::optional<RadiusLimit> to_limit(const Chain& chain, const Least& least) {
  const Candidate* best = least.best();
  if (!best) return std::nullopt;
  const long digits = least.digits();
  return RadiusLimit{least.is_zero() ? Interval{0, 0} : rounded_outward(*least.lower(), *least.upper(), digits),
                     {best->kind,
                      {rounded(chain, best->places[0], digits), rounded(chain, best->places[1], digits)},
                      rounded(best->point(), digits)}};
}

}  // namespace detail::proximity

using namespace detail::proximity;

std::string to_string(ContactKind kind) {
  return std::array{"curvature", "body-body", "end-body", "end-end", "cap-body", "cap-end", "corner", "pinch"}
      .at(static_cast<std::size_t>(kind));
}

Clearance clearance(const Spine& spine, long digits, const Budget& budget) {
  Least least(digits);
  const Chain chain(spine, budget);
  add_surface_limits(chain, least, budget);
  Clearance result{to_limit(chain, least), {}, !least.best() || chain.plane_normal().has_value()};
  add_cap_limits(chain, least, budget);
  result.solid = to_limit(chain, least);
  if (chain.is_closed()) {
    const Ball length = arc_length(chain, digits, budget);
    result.length = rounded_outward(length, length, digits);
    if (!least.is_zero())
      result.ropelength = rounded_outward(length / *least.upper(), length / *least.lower(), digits);
  }
  return result;
}

Interval arc_length(const Spine& spine, long digits, const Budget& budget) {
  const Ball length = arc_length(Chain(spine, budget), digits, budget);
  return rounded_outward(length, length, digits);
}

RadiusLimits radius_limits(const Spine& spine, long digits, const Budget& budget) {
  const Chain chain(spine, budget);
  if (const auto span = chain.first_corner(budget)) {
    throw InputError("the spine has a corner at " + detail::place(spine.spans()[*span].interval, 1) +
                     ", so its limits are not defined one by one");
  }
  Least overall(digits);  // of all but body_body
  const auto limit = [&](const auto& add) {
    Least least(digits);
    add(least);
    if (least.best()) overall.add(*least.best());
    return to_limit(chain, least);
  };
  RadiusLimits result;
  result.curvature = limit([&](Least& least) { add_curvature(chain, least, budget); });
  if (!result.curvature) return result;
  if (!chain.is_closed()) {
    result.end_end = limit([&](Least& least) { add_end_end(chain, least); });
    for (const int end : {0, 1})
      result.end_body.at(end) = limit([&](Least& least) { add_end_body(chain, end, least, budget); });
  }

  // A contact below all the other limits, or a crossing, is the shortest double normal.
  const Ball diameter =
      4 *
      upper_end(as_ball(length(chain.bounds().centre.map([](DoubleBall x) { return uncertainty(x); })), 64));
  if (!diameter.is_finite())
    throw BudgetError("the spine is too large or too uneven to bound its double normals");
  Least body(digits);
  add_body_body(chain, Goal::contact, overall.is_zero() ? scaled(diameter, -40) : 2 * *overall.lower(), body,
                budget);
  if (!body.is_zero() && (!body.best() || overall.is_zero())) {
    body = Least(digits);
    add_body_body(chain, Goal::double_normal, diameter, body, budget);
  }
  result.body_body = to_limit(chain, body);
  return result;
}

std::optional<Algebraic> exact_max_radius(const Spine& spine, const Budget& budget) {
  Least least(20);
  const Chain chain(spine, budget);
  add_surface_limits(chain, least, budget);
  if (!least.best()) return std::nullopt;
  if (least.is_zero()) return 0;
  const Algebraic square = exact_square(chain, least, budget);
  const std::vector<Integer> minimal = square.minimal_polynomial();
  if (minimal.size() <= 3) return sqrt(square);
  // A root of minimal(x^2) costs far less than a square root that is tied to the field of the square.
  std::vector<Algebraic> even(2 * minimal.size());
  for (std::size_t k = 0; k < minimal.size(); ++k) even[2 * k] = Rational(minimal[k]);
  for (long precision = 64;; precision *= 2) {
    const auto roots =
        real_roots(Polynomial::from_coefficients(even), sqrt(to_ball(square, precision)).bounds(), budget);
    if (roots.size() == 1) return roots.front().value();
  }
}

}  // namespace canal
