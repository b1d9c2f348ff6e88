#include <canal/surfaces/blend/detail/ring_search.hpp>

#include <canal/core/error.hpp>
#include <canal/surfaces/detail/numeric.hpp>
#include <canal/surfaces/solid/detail/band.hpp>

#include <map>
#include <numbers>

namespace canal::detail::ringing {
namespace {

RingShape<double> in_doubles(const RingShape<Rational>& shape) {
  return shape.map([](const Rational& x) { return to_double(x); });
}

/// Six digits; the displacement has them at the scale of `size`.
RingShape<Rational> in_decimals(const RingShape<double>& shape, const Rational& join, double size) {
  RingShape<Rational> result = shape.map([](double x) { return decimal_near(x, 1, 6); });
  for (int i = 0; i < 2; ++i) result.speeds[i] = decimal_near(shape.speeds[i], shape.speeds[i], 6);
  result.displacement = shape.displacement.map([&](double x) { return decimal_near(x, size, 7); });
  result.join = join;
  return result;
}

Vector value_at(const Vec3<PolynomialOver<double>>& curve, double t) {
  return curve.map([t](const PolynomialOver<double>& p) { return p(t); });
}

/// The speed along the normal of the slowest point of the circle, over the speed of its centre.
double advance_of(const Vector& tangent, const Vector& normal, const Vector& turn, double radius) {
  const double size = length(normal);
  return (dot(normal, tangent) - radius * length(cross(normal, turn)) / size) / (size * length(tangent));
}

/// A normal of a plane that holds all the vectors, of which the first is not zero.
std::optional<Point> common_normal(const std::vector<Point>& vectors) {
  const Point& first = vectors[0];
  Point normal;
  for (const Point& v : vectors) {
    if (normal == Point{}) normal = cross(first, v);
    if (dot(normal, v) != 0) return std::nullopt;
  }
  if (normal != Point{}) return normal;
  return cross(first, first.x == 0 && first.y == 0 ? Point{1, 0, 0} : Point{0, 0, 1});
}

}  // namespace

RingSearch::RingSearch(std::array<ExactJet, 2> jets, const std::optional<Point>& direction, bool is_biarc,
                       const Budget& budget)
    : exact_{std::move(jets), {}, 1, direction.has_value(), is_biarc} {
  for (int i = 0; i < 2; ++i) {
    ExactJet& jet = exact_.jets[i];
    if (direction && cross(jet.normal, *direction) == Point{}) {
      throw InputError(
          "a ringed blend cannot be projected along the orientation at an end: give another direction, or "
          "none");
    }
    if (!direction) {
      const double scale = to_double(dot(jet.normal, jet.tangent) / dot(jet.normal, jet.normal));
      if (!(scale > 1e-200 && scale < 1e200)) throw InputError("an orientation is too long or too short");
      const Algebraic factor = simplest_near(scale, 1e-3 * scale);
      jet.normal = factor * jet.normal;
      jet.turn = factor * jet.turn;
    }
    exact_.sphere_offsets[i] = sphere_offset(jet);
    if (exact_.sphere_offsets[i]) ends_.sphere_offsets[i] = to_double(*exact_.sphere_offsets[i]);
    const RingJet<double>& rough = ends_.jets[i] = {approximate(jet.centre - exact_.jets[0].centre),
                                                    approximate(jet.normal),
                                                    to_double(jet.square),
                                                    approximate(jet.tangent),
                                                    approximate(jet.turn),
                                                    to_double(jet.growth)};
    for (const double x : {std::sqrt(rough.square), length(rough.normal), length(rough.tangent),
                           length(rough.centre) + std::sqrt(rough.square)}) {
      if (!(x > 1e-30 && x < 1e30))
        throw InputError("the lengths of a ringed blend must lie between 1e-30 and 1e30");
    }
    least_advance_ = std::min(least_advance_,
                              advance_of(rough.tangent, rough.normal, rough.turn, std::sqrt(rough.square)) / 3);
  }
  ends_.radius_ratio = std::sqrt(ends_.jets[1].square / ends_.jets[0].square);
  ends_.keeps_lengths = exact_.keeps_lengths;
  ends_.is_biarc = is_biarc;
  least_radius_ = std::sqrt(std::min(ends_.jets[0].square, ends_.jets[1].square));
  size_ = length(ends_.jets[1].centre) + least_radius_;
  guess_shape();
  const auto projections = direction ? std::vector<Projection<Algebraic>>{{*direction}} : ranked_projections();
  for (const Projection<Algebraic>& projection : projections) {
    use(projection);
    const RingShape<Rational> shape = mended(guess_, budget);
    if (measure(shape).violation > 0) continue;
    guess_ = shape;
    return;
  }
  use(projections.at(0));
}

RingEnds<Algebraic> RingSearch::exact_ends() const {
  RingEnds<Algebraic> ends = exact_;
  ends.radius_ratio = sqrt(ends.jets[1].square / ends.jets[0].square);
  return ends;
}

/// The speeds of a circular arc, lowered where the radius would overshoot; and as much turn as fits.
void RingSearch::guess_shape() {
  const Vector& chord = ends_.jets[1].centre;
  const double rise = std::sqrt(ends_.jets[1].square) - std::sqrt(ends_.jets[0].square);
  for (int i = 0; i < 2; ++i) {
    const RingJet<double>& jet = ends_.jets[i];
    const double cosine = std::cos(angle_between(jet.tangent, chord) / 2),
                 slope = jet.growth / (2 * std::sqrt(jet.square));
    const double reach =
        (length(chord) > 0 ? length(chord) : least_radius_) / std::max(cosine * cosine, 1.0 / 3);
    const double room = std::max(slope * rise > 0 ? 3 * std::abs(rise) : 0, least_radius_);
    const double speed = std::min(reach / length(jet.tangent), room / std::abs(slope));
    guess_.speeds[i] = decimal_near(speed, speed, 3);
    const double even = size_ / length(jet.tangent);
    exact_.even_scales[i] = decimal_near(even, even, 3);
    ends_.even_scales[i] = to_double(exact_.even_scales[i]);
    guess_.turns[i] = 2 * speed * length(jet.tangent) > reach ? 1 : 0;
  }
  const auto jets = shaped_jets(ends_, in_doubles(guess_));
  for (int i = 0; i < 2; ++i) {
    const RingJet<double>& jet = jets[i];
    const double tilt = std::sqrt(jet.square) * length(cross(jet.normal, jet.turn)) / length(jet.normal);
    const double fits = (jet.growth == 0 ? 0.85 : 0.3) * dot(jet.normal, jet.tangent) / tilt;
    if (ends_.sphere_offsets[i] && guess_.turns[i] == 1 && fits < 1) guess_.turns[i] = decimal_near(fits, 1, 3);
  }
}

RingShape<Rational> RingSearch::mended(RingShape<Rational> shape, const Budget& budget) const {
  for (const bool displaces : {false, true}) {
    if (measure(shape).violation > 0) shape = optimized(shape, BlendObjective::none, {true, displaces}, budget);
  }
  return shape;
}

void RingSearch::use(const Projection<Algebraic>& projection) {
  projection_ = projection;
  rough_projection_ = {approximate(projection.axis), projection.is_flat, projection.is_longer};
}

std::vector<Projection<Algebraic>> RingSearch::ranked_projections() const {
  const RingShape<double> shape = in_doubles(guess_);
  std::multimap<long, Projection<Algebraic>> ranked;
  const auto consider = [&](const Projection<Algebraic>& projection, double bonus) {
    const Projection<double> rough{approximate(projection.axis), projection.is_flat, projection.is_longer};
    const RingMeasures found = measure(shape, rough);
    const double score = 10 * found.violation + found.of(BlendObjective::normal) + 0.02 / found.lean - bonus;
    ranked.emplace(std::lround(1e6 * (score < 1e6 ? score : 1e6)), projection);
  };

  const auto& [a, b] = exact_.jets;
  std::vector<Point> vectors{a.normal, b.normal, a.turn, b.turn};
  if (exact_.sphere_offsets[0] || exact_.sphere_offsets[1])
    vectors.insert(vectors.end(), {b.centre - a.centre, a.tangent, b.tangent});
  if (const auto normal = common_normal(vectors); normal && !exact_.is_biarc) consider({*normal, true}, 0.02);

  const Vector first = normalized(ends_.jets[0].normal), last = normalized(ends_.jets[1].normal);
  const Vector chord = ends_.jets[1].centre / size_, side = perpendicular(first);
  for (const Vector& v :
       {cross(first, last), cross(first, chord), cross(last, chord), first - last, cross(first - last, chord),
        cross(first + last, chord), side, cross(first, side), side + cross(first, side)}) {
    if (length(v) < 1e-6) continue;
    const double largest = std::max({std::abs(v.x), std::abs(v.y), std::abs(v.z)});
    const Point axis =
        v.map([&](double x) { return Algebraic(Rational(std::lround(360 * x / largest)) / 360); });
    const Vector unit = normalized(approximate(axis));
    if (length(cross(unit, first)) < 0.1 || length(cross(unit, last)) < 0.1) continue;
    for (const bool is_longer : {false, true}) consider({axis, false, is_longer}, 0);
  }
  std::vector<Projection<Algebraic>> best;
  for (auto next = ranked.begin(); next != ranked.end() && best.size() < 6; ++next)
    best.push_back(next->second);
  return best;
}

RingMeasures RingSearch::measure(const RingShape<Rational>& shape) const {
  return measure(in_doubles(shape), rough_projection_);
}

RingMeasures RingSearch::measure(const RingShape<double>& shape, const Projection<double>& projection,
                                 double caution) const {
  static const std::vector<QuadratureNode> nodes = [] {
    std::vector<QuadratureNode> with_ends = gauss_nodes(6);
    with_ends.insert(with_ends.end(), {{0, 0}, {1, 0}});
    return with_ends;
  }();
  const auto arcs = ring_arcs(ends_, projection, shape);
  const auto velocity = derivative(arcs[0].directrix), acceleration = derivative(velocity);
  const auto radius = std::sqrt(ends_.jets[0].square) * arcs[0].swell, slope = derivative(radius),
             bend = derivative(slope);
  const std::array turns{derivative(arcs.front().orientation), derivative(arcs.back().orientation)};
  RingMeasures result;
  double advance = 1, thinnest = least_radius_;
  for (const auto& [t, weight] : nodes) {
    const std::size_t arc = t > shape.join ? arcs.size() - 1 : 0;
    const Vector v = value_at(velocity, t), a = value_at(acceleration, t),
                 n = value_at(arcs[arc].orientation, t);
    const double r = radius(t), dr = slope(t), ddr = bend(t);
    const double square = dot(v, v) + dr * dr, mixed = dot(v, a) + dr * ddr;
    const Vector skew = cross(n, v), lean = cross(n, projection.axis);
    const std::array<double, 5> terms{
        0, std::sqrt(square), (square * (dot(a, a) + ddr * ddr) - mixed * mixed) / (square * square * square),
        dr * dr, dot(skew, skew) / (dot(n, n) * dot(v, v))};
    for (std::size_t k = 0; k < terms.size(); ++k) result.objectives[k] += weight * terms[k];
    const double here = advance_of(v, n, value_at(turns[arc], t), std::abs(r));
    advance = std::isfinite(here) ? std::min(advance, here) : -1e6;
    thinnest = std::min(thinnest, r);
    result.lean =
        std::min(result.lean, std::sqrt(dot(lean, lean) / (dot(n, n) * dot(projection.axis, projection.axis))));
  }
  result.violation = std::log1p(std::max(0.0, caution * least_advance_ - advance) +
                                std::max(0.0, caution * 0.2 - thinnest / least_radius_));
  return result;
}

Swept RingSearch::swept(const RingShape<double>& shape) const {
  const auto arcs = ring_arcs(ends_, rough_projection_, shape);
  Swept spans;
  for (std::size_t i = 0; i < arcs.size(); ++i) {
    const double from = i == 0 ? 0 : shape.join, to = i + 1 == arcs.size() ? 1 : shape.join;
    const auto on_span = [&](const PolynomialOver<double>& p) {
      return recentred(p.map([](double c) { return DoubleBall(c, 0); }), DoubleBall((from + to) / 2, 0),
                       DoubleBall((to - from) / 2, 0));
    };
    const auto quotient = [&](const PolynomialOver<double>& p) { return SweptSpan::Quotient{on_span(p)}; };
    const RingArc<double>& arc = arcs[i];
    spans.push_back({arc.directrix.map(quotient),
                     quotient(ends_.jets[0].square * arc.swell * arc.swell),
                     arc.orientation.map(on_span),
                     {from, to}});
  }
  return spans;
}

/// The obstacles, and the distance that a search keeps from them: the margin and some room.
struct RingSearch::Field {
  Swept obstacles;
  double margin, level;
};

RingSearch::Field RingSearch::field_of(const BlendOptions& options) const {
  const double margin = to_double(options.margin);
  Field field{{}, margin, margin + least_radius_ / 10};
  for (std::size_t k = 0; k < options.obstacles.size(); ++k) {
    const Swept obstacle = to_swept(options.obstacles[k], exact_.jets[0].centre);
    for (int i = 0; i < 2; ++i) {
      const RingJet<double>& jet = ends_.jets[i];
      const auto constant = [](double x) { return PolynomialOver<DoubleBall>{{DoubleBall(x, 0)}}; };
      const auto quotient = [&](double x) { return SweptSpan::Quotient{constant(x)}; };
      const Swept disc{{jet.centre.map(quotient), quotient(jet.square), jet.normal.map(constant)}};
      const double room = bound_gap(disc, obstacle, 0.1, margin, options.budget).lower - margin;
      if (!(room > 0)) {
        throw InputError("obstacle " + std::to_string(k + 1) + " is too near the circle at the " +
                         (i == 0 ? "start" : "end") + " of the blend");
      }
      field.level = std::min(field.level, margin + room / 2);
    }
    field.obstacles.insert(field.obstacles.end(), obstacle.begin(), obstacle.end());
  }
  return field;
}

RingShape<Rational> RingSearch::optimized(const RingShape<Rational>& start, BlendObjective objective,
                                          Freedom freedom, const Budget& budget,
                                          const BlendOptions* avoided) const {
  // The variables are the logarithms of the speeds over the first ones, the turns and the displacement.
  const RingShape<double> first = in_doubles(start);
  RingShape<double> shape = first;
  std::array<double, 2> logarithms{};
  std::vector<double*> variables;
  std::vector<double> point, lower, upper;
  const auto add = [&](double& x, double least, double most) {
    variables.push_back(&x);
    point.push_back(x);
    lower.push_back(std::min(least, x));
    upper.push_back(std::max(most, x));
  };
  for (int i = 0; i < 2 && freedom.ends; ++i) {
    const double natural = std::log(size_ / (first.speeds[i] * length(ends_.jets[i].tangent)));
    add(logarithms[i], std::min(natural, 0.0) - std::log(5),
        natural + std::log(objective == BlendObjective::none ? 8 : 3));
    if (ends_.sphere_offsets[i] || !ends_.keeps_lengths) add(shape.turns[i], 0, 1);
  }
  for (int k = 0; k < 3 && freedom.displacement; ++k) add(shape.displacement[k], -size_ / 2, size_ / 2);
  const auto place = [&](const std::vector<double>& x) {
    for (std::size_t k = 0; k < x.size(); ++k) *variables[k] = x[k];
    for (int i = 0; i < 2; ++i) shape.speeds[i] = first.speeds[i] * std::exp(logarithms[i]);
  };

  const std::optional<Field> field = avoided ? std::optional(field_of(*avoided)) : std::nullopt;
  const bool mends = objective == BlendObjective::none;
  const BlendObjective measured = mends ? BlendObjective::normal : objective;
  const double initial = measure(first, rough_projection_).of(measured), unit = initial > 1e-20 ? initial : 1;
  const auto cost = [&](const std::vector<double>& x) {
    place(x);
    const RingMeasures found = measure(shape, rough_projection_, mends ? 2 : 1.01);
    if (found.violation > 0) return 2 + found.violation;
    if (field) {
      const double level = (field->margin + field->level) / 2;
      if (!(bound_gap(swept(shape), field->obstacles, HUGE_VAL, level, budget).lower > level)) return 2.0;
    }
    // Of shapes that are as good, the one nearest to the start is taken.
    double drift = 0;
    for (std::size_t k = 0; k < x.size(); ++k) drift += std::pow((x[k] - point[k]) / (upper[k] - lower[k]), 2);
    return found.of(measured) / (found.of(measured) + unit) + (mends ? 0.3 : 1e-9) * drift;
  };
  const double before = cost(point);
  const Minimum best =
      minimize(cost, point, lower, upper, budget, mends || field ? 1e-3 : 1e-7, mends || field ? 300 : 4000);
  if (!(best.value < before)) return start;
  place(best.point);
  return in_decimals(shape, start.join, size_);
}

/// Tries ever larger displacements at right angles to the orientation, which barely slow the circles down.
std::optional<RingShape<double>> RingSearch::displaced(const RingShape<double>& start, const Field& field,
                                                       const BlendOptions& options) const {
  const auto serves = [&](const RingShape<double>& shape) {
    return measure(shape, rough_projection_).violation == 0 &&
           bound_gap(swept(shape), field.obstacles, HUGE_VAL, field.level, options.budget).lower > field.level;
  };
  if (serves(start)) return start;
  const double nearest = bound_gap(swept(start), field.obstacles, 1e-2, field.level, options.budget).at;
  const auto arcs = ring_arcs(ends_, rough_projection_, start);
  const Vector normal =
      normalized(value_at(arcs[nearest > start.join ? arcs.size() - 1 : 0].orientation, nearest));
  const int count = options.direction ? 2 : 12;
  const Vector zero = options.direction ? normalized(approximate(*options.direction)) : perpendicular(normal);
  std::vector<double> peaks{start.peak};
  if (const double peak = std::clamp(std::round(20 * nearest) / 20, 0.35, 0.65); peak != start.peak)
    peaks.push_back(peak);

  for (double failed = 0, reach = std::max(least_radius_ / 4, size_ / 200); failed < 2 * size_;
       reach = 1.5 * (failed = reach)) {
    std::optional<RingShape<double>> best;
    double least = reach;
    for (const double peak : peaks) {
      for (int k = 0; k < count; ++k) {
        const Vector way = Circle{{}, normal, 1}.at(zero, 2 * std::numbers::pi * k / count);
        const auto moved = [&](double by) {
          RingShape<double> shape = start;
          shape.peak = peak;
          shape.displacement = start.displacement + by * way;
          return shape;
        };
        if (!serves(moved(best ? 0.97 * least : least))) continue;
        if (best) least *= 0.97;
        for (double low = failed; least - low > 0.02 * reach;) {
          const double middle = (low + least) / 2;
          (serves(moved(middle)) ? least : low) = middle;
        }
        best = moved(least);
      }
    }
    if (best) return best;
  }
  return std::nullopt;
}

RingShape<Rational> RingSearch::bypass(const RingShape<Rational>& start, const BlendOptions& options) const {
  const Field field = field_of(options);
  const double barely = field.margin + 1e-6 * (field.level - field.margin);
  if (bound_gap(swept(in_doubles(start)), field.obstacles, HUGE_VAL, barely, options.budget).lower > barely)
    return start;
  for (const double factor : {1.0, 0.6, 1.6}) {
    RingShape<double> shape = in_doubles(start);
    for (double& speed : shape.speeds) speed *= factor;
    if (const auto found = displaced(shape, field, options)) return in_decimals(*found, start.join, size_);
  }
  throw InputError("no way round the obstacles was found for a ringed blend");
}

}  // namespace canal::detail::ringing
