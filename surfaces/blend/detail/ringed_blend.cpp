// Ringed blends. [Bizzarri 2014, Algorithm 4]
//
// The circles need two square roots, in separate fields: one for the orientation and one for the ratio of the
// radii. The points need a third, and are only ever formed in balls.

#include <canal/surfaces/blend/detail/ringed_blend.hpp>

#include <canal/algebra/sign.hpp>
#include <canal/core/error.hpp>
#include <canal/surfaces/blend/detail/obstacle_gap.hpp>
#include <canal/surfaces/blend/detail/ring_surface.hpp>
#include <canal/surfaces/blend/detail/schemes.hpp>
#include <canal/surfaces/ringed/detail/ring_parametrization.hpp>

#include <fmt/core.h>

namespace canal::detail::ringing {
namespace {

using blending::exact_polynomial;

Curve curve_of(const Vec3<Polynomial>& p) { return {p.x, p.y, p.z}; }

/// The curve directrix + sqrt(square) * swell * spoke / norm on the circles about `axis`.
struct RingRim {
  Vec3<Polynomial> directrix, axis, spoke;
  Polynomial swell, norm;
  Algebraic square;

  Curve curve() const {
    return curve_of(directrix) + RationalFunction(sqrt(square) * swell, norm) * curve_of(spoke);
  }

  /// The curve over `range`, turned about the axis as by rotate_curves(). `lengths` are near |axis| at its
  /// ends.
  NormalField<Ball> points(const Interval& range, const std::array<double, 2>& lengths, long precision) const {
    const auto balls = [&](const Polynomial& p) {
      return recentred(to_balls(p, precision), Ball(range.lower, precision), Ball(range.width(), precision));
    };
    const Ball first = Ball::from_double(lengths[0], precision);
    const PolynomialOver<Ball> k{{1, Ball::from_double(lengths[1] / lengths[0] - 1, precision)}},
        weight = balls(norm);
    const auto n = axis.map([&](const Polynomial& p) { return (1 / first) * balls(p); });
    const auto p = weight * directrix.map(balls);
    const auto v = (sqrt(to_ball(square, precision)) * balls(swell)) * spoke.map(balls);
    const PolynomialOver<Ball> near = k * k, far = dot(n, n);
    return {{{near * (p + v), near * weight}, {k * cross(v, n), {}}, {far * (p - v), far * weight}}};
  }
};

/// Halves the range until the length of the axis is nearly linear, which spaces the lines evenly.
void add_rim_pieces(const std::shared_ptr<const RingRim>& rim, const Vec3<PolynomialOver<double>>& axis,
                    std::size_t span, const Interval& range, std::vector<RingPiece>& pieces) {
  const double from = to_double(range.lower), to = to_double(range.upper);
  const auto size = [&](double s) {
    return length(axis.map([&](const auto& p) { return p(std::lerp(from, to, s)); }));
  };
  const std::array lengths{size(0), size(1)};
  for (int i = 1; i < 16 && to - from > 1e-3; ++i) {
    if (std::abs(std::log(size(i / 16.0) / std::lerp(lengths[0], lengths[1], i / 16.0))) < std::log(1.5))
      continue;
    add_rim_pieces(rim, axis, span, {range.lower, range.midpoint()}, pieces);
    return add_rim_pieces(rim, axis, span, {range.midpoint(), range.upper}, pieces);
  }
  pieces.push_back({span, range.lower + range.width() * Polynomial::variable(),
                    [rim, range, lengths](long precision) { return rim->points(range, lengths, precision); }});
}

/// Expands the identity that puts the rim on the circles, whose first squared radius is `square`.
RingRim rim_of(const RingArc<Algebraic>& arc, const Projection<Algebraic>& projection,
               const Algebraic& square) {
  const Vec3<Polynomial> v{projection.axis.x, projection.axis.y, projection.axis.z};
  Vec3<Polynomial> n = arc.orientation.map(exact_polynomial);
  if (projection.is_flat) {
    const Polynomial common = gcd(gcd(n.x, n.y), n.z);
    if (common.degree() > 0 && is_positive(common(0) * common, {0, 1}).proved()) n = n / (common / common(0));
  }
  const Vec3<Polynomial> spoke = projection.is_flat ? v : cross(n, v);
  const Polynomial norm = exact_polynomial(arc.norm);
  const Division quotient = divide(dot(spoke, spoke), norm * norm);
  if (quotient.remainder != 0 || quotient.quotient.degree() != 0 ||
      (projection.is_flat && dot(spoke, n) != 0)) {
    throw Error("the orientation of a ringed blend is no P-curve");
  }
  return {arc.directrix.map(exact_polynomial), n,    spoke,
          exact_polynomial(arc.swell),         norm, square / quotient.quotient[0]};
}

void require_forward_shape(const RingShape<Rational>& shape) {
  if (shape.speeds[0] <= 0 || shape.speeds[1] <= 0) {
    throw InputError("the shape reverses an end tangent: both speeds must be positive");
  }
  if (std::min(shape.turns[0], shape.turns[1]) < 0 || std::max(shape.turns[0], shape.turns[1]) > 1) {
    throw InputError("the turns of a ringed blend must lie from 0 to 1");
  }
  if (shape.peak <= 0 || shape.peak >= 1)
    throw InputError("the peak of the displacement must lie between 0 and 1");
  if (shape.join <= 0 || shape.join >= 1) throw InputError("the arcs of a biarc must join between 0 and 1");
}

std::vector<Rational*> parameters_of(RingShape<Rational>& shape, bool is_biarc) {
  Vec3<Rational>& v = shape.displacement;
  std::vector<Rational*> all{
      &shape.speeds[0], &shape.speeds[1], &shape.turns[0], &shape.turns[1], &v.x, &v.y, &v.z, &shape.peak};
  if (is_biarc) all.push_back(&shape.join);
  return all;
}

RingShape<Rational> starting_shape(const RingSearch& search, const BlendOptions& options) {
  RingShape<Rational> shape = search.first_guess();
  const std::vector<Rational*> parameters = parameters_of(shape, options.p_biarc);
  const std::size_t count = options.shape.size();
  if (count > parameters.size() || (count < 7 && count != 0 && count != 2 && count != 4)) {
    throw InputError(
        "the shape of a ringed blend has 2 speeds, then 2 turns, 3 coordinates of a displacement, "
        "its peak, and the join of a biarc, but " +
        std::to_string(count) + " numbers were given");
  }
  if (count > 0) shape.displacement = {};
  for (std::size_t i = 0; i < count; ++i) *parameters[i] = options.shape[i];
  require_forward_shape(shape);
  return count > 0 && options.objective == BlendObjective::none ? shape : search.mended(shape, options.budget);
}

}  // namespace

RingedSurface ring_surface(const RingSearch& search, const RingShape<Rational>& shape, const Budget& budget) {
  require_forward_shape(shape);
  const RingEnds<Algebraic> ends = search.exact_ends();
  const auto arcs =
      ring_arcs(ends, search.projection(), shape.map([](const Rational& x) { return Algebraic(x); }));
  const Algebraic& square = ends.jets[0].square;
  const Polynomial swell = exact_polynomial(arcs[0].swell), radius_squared = square * swell * swell;
  if (const auto wide = is_positive(swell, {0, 1}, budget); !wide.proved()) {
    if (wide.undecided()) throw BudgetError(wide.reason());
    throw InputError("the radius of this shape is not positive at t = " + to_decimal(wide.witness(), 4));
  }

  std::vector<Rings> spans;
  std::vector<std::shared_ptr<const RingRim>> rims;
  RingParametrization exact{"ringed"};
  for (std::size_t i = 0; i < arcs.size(); ++i) {
    budget.check();
    const Interval range{i == 0 ? 0 : shape.join, i + 1 == arcs.size() ? 1 : shape.join};
    const auto& rim =
        rims.emplace_back(std::make_shared<RingRim>(rim_of(arcs[i], search.projection(), square)));
    spans.push_back({curve_of(rim->directrix), curve_of(rim->axis), radius_squared, range});
    if (const auto t = where_circles_retreat(spans[i])) {
      throw InputError(fmt::format("the circles of this shape run backwards near t = {:.3g}", *t));
    }
    const auto norm = centred(to_balls(rim->norm, 128), range).coefficients;
    if (!is_positive_throughout(proximity::Model<DoubleBall>(norm, 0))) {
      throw InputError("the orientation of this shape passes through the direction of its projection");
    }
    const auto rounded = [](const Polynomial& p) {
      return to_balls(p, 64).map([](const Ball& c) { return to_double(c); });
    };
    add_rim_pieces(rim, rim->axis.map(rounded), i, range, exact.pieces);
  }
  if (!have_g1_contact(ends.jets[0], jet_of(spans.front(), 0)) ||
      !have_g1_contact(ends.jets[1], jet_of(spans.back(), 1)) ||
      (spans.size() == 2 && !have_g1_contact(jet_of(spans[0], shape.join), jet_of(spans[1], shape.join)))) {
    throw Error("a ringed blend misses G1 contact");
  }
  exact.formula = [spans, rims](std::size_t i) {
    return rotation_of({spans[i]}, {rims[i]->curve()}, {}).formula(0);
  };
  return {std::move(spans), std::move(exact), budget};
}

}  // namespace canal::detail::ringing

namespace canal::detail::blending {

Blend ringed_blend(const BlendEnd& from, const BlendEnd& to, const BlendOptions& options) {
  using ringing::RingSearch;
  if (options.allow_folds) throw InputError("a ringed blend cannot be allowed to fold");
  if (options.direction == Point{}) throw InputError("the direction is zero");
  if (options.margin < 0) throw InputError("the margin is negative");
  const RingSearch search({ringing::to_jet(from, "from"), ringing::to_jet(to, "to")}, options.direction,
                          options.p_biarc, options.budget);
  ringing::RingShape<Rational> shape = ringing::starting_shape(search, options);
  const bool optimizes = options.objective != BlendObjective::none;
  if (optimizes) {
    shape = search.optimized(shape, options.objective, {true, options.objective == BlendObjective::normal},
                             options.budget);
  }
  if (!options.obstacles.empty()) {
    const auto free = std::exchange(shape, search.bypass(shape, options));
    if (optimizes && shape.displacement != free.displacement) {
      shape = search.optimized(shape, options.objective, {true, !options.direction}, options.budget, &options);
    }
  }
  const auto surface = [&] {
    try {
      return ring_surface(search, shape, options.budget);
    } catch (const InputError& error) {
      if (!options.shape.empty() && !optimizes) throw;
      throw InputError(std::string("no regular ringed blend was found; at best, ") + error.what());
    }
  };

  Blend result{from, to, BlendMethod::ringed, surface()};
  for (const Rational* x : ringing::parameters_of(shape, options.p_biarc)) result.shape.push_back(*x);
  result.direction = options.direction;
  if (optimizes) result.objective = search.measure(shape).of(options.objective);
  if (const Vec3<Rational>& v = shape.displacement; v != Vec3<Rational>{})
    result.displacements = {{shape.peak, {v.x, v.y, v.z}}};
  for (const BlendObstacle& obstacle : options.obstacles) {
    const Interval found = obstacle_gap(result.obstacle(), obstacle, options.margin, options.budget);
    if (found.lower <= options.margin) throw BudgetError("the blend could not be proved clear of an obstacle");
    const Interval least = result.clearance.value_or(found);
    result.clearance = {std::min(least.lower, found.lower), std::min(least.upper, found.upper)};
  }
  return result;
}

}  // namespace canal::detail::blending
