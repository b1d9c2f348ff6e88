#include <canal/surfaces/certify/implicitize.hpp>

#include <canal/algebra/sign.hpp>
#include <canal/surfaces/certify/detail/symbolic.hpp>

namespace canal {
namespace {

using Function = MultiRationalFunction;
constexpr int d = 3, t = 4;

/// The spheres with radius r + distance, where the distance is a number or the variable d.
class Offset {
 public:
  Offset(const Curve& spine, const Surd& radius, MultiPolynomial distance)
      : spheres_{spine, to_rational_function(radius.square(), 0)}, distance_(std::move(distance)) {
    if (const auto r = radius.rational()) radius_ = to_rational_function(*r, 0);
    tangent_ = detail::moving_tangent(spine);
    // |m'|^2 - r'^2, times a square
    reality_ = radius_ ? dot(tangent_, tangent_) - pow(derivative(*radius_), 2) : spheres_.discriminant();
    if (reality_ == 0 || distance_ == 0) {
      detail::require_surface(spheres_);
    } else if (radius_ && distance_.degree() == 0) {
      detail::require_surface(SphereFamily::with_radius(spine, *radius_ + distance_.leading()));
    }
  }

  /// The spheres as one polynomial in x, y, z, d and t.
  MultiPolynomial family() const {
    const auto y = Vec3<Function>{Function::variable(0), Function::variable(1), Function::variable(2)} -
                   in_variable(spheres_.spine, t);
    if (radius_) return (dot(y, y) - pow(Function::in_variable(*radius_, t) + distance_, 2)).numerator();
    const Function square = Function::in_variable(spheres_.radius_squared, t), d2 = distance_ * distance_;
    if (d2 == 0) return (dot(y, y) - square).numerator();
    return (pow(dot(y, y) - square - d2, 2) - 4 * d2 * square).numerator();  // both signs of the root
  }

  /// An interval on which the circles are real and more than points, and nothing has a pole.
  Interval real_range(const Budget& budget) const {
    const Polynomial f = reality_.numerator() * reality_.denominator(),
                     poles = detail::Cleared<Polynomial>(spheres_.spine).denominator *
                             spheres_.radius_squared.denominator(),
                     positive = f * poles * poles;
    const auto nowhere = is_nonnegative(-positive, budget);
    if (nowhere.undecided()) throw BudgetError(nowhere.reason());
    if (nowhere.proved())
      throw InputError("the envelope is not real for any t: the radius changes faster than the spine moves");
    Interval range{nowhere.witness(), nowhere.witness() + 1};
    while (!real_roots(positive, range, budget).empty()) range.upper = range.midpoint();
    return range;
  }

  /// Enclosures of x, y, z and d at a point of the circle at t, which u picks.
  std::vector<Ball> point(const Rational& at, long u, long precision) const {
    const auto ball = [&](const Algebraic& x) { return to_ball(x, precision); };
    const auto value = [&](const RationalFunction& f) { return f(at); };
    const Point exact_tangent = tangent_.map(value);
    const Vec3<Ball> tangent = exact_tangent.map(ball),
                     first = normalized(detail::perpendicular(exact_tangent).map(ball)),
                     second = normalized(cross(tangent, first));
    const Ball r = radius_ ? ball(value(*radius_)) : sqrt(ball(value(spheres_.radius_squared))),
               slope = radius_ ? ball(value(derivative(*radius_)))
                               : ball(value(derivative(spheres_.radius_squared))) / (2 * r),
               along = -slope / length(tangent), distance = ball(distance_({0, 0, 0, Rational(u, 7)}));
    const Vec3<Ball> normal =
                         along * normalized(tangent) + sqrt(1 - along * along) / ball(1 + u * u) *
                                                           (Ball(1 - u * u) * first + Ball(2 * u) * second),
                     x = spheres_.spine.map(value).map(ball) + (r + distance) * normal;
    return {x.x, x.y, x.z, distance};
  }

 private:
  SphereFamily spheres_;
  MultiPolynomial distance_;
  std::optional<RationalFunction> radius_;
  Curve tangent_;
  RationalFunction reality_;
};

/// The circles sweep one irreducible surface, so exactly one factor of the discriminant vanishes on it. Each
/// other factor is shown not to be zero at some point of a circle.
ImplicitEquation eliminate(const Offset& offset, const Budget& budget) {
  const Interval range = offset.real_range(budget);
  std::vector<MultiFactor> candidates = irreducible_factors(discriminant(offset.family(), t, budget));
  ImplicitEquation result;
  for (long attempt = 1; attempt == 1 || candidates.size() > 1; ++attempt) {
    budget.check();
    const long precision = 128 * attempt;
    if (precision > budget.precision)
      throw BudgetError("the precision did not suffice to tell the factors apart");
    const auto point = offset.point(range.at(Rational(1, attempt + 1)), 1 + attempt * attempt, precision);
    std::erase_if(candidates, [&](const MultiFactor& factor) {
      const bool misses = is_nonzero(
          evaluate(factor.polynomial, point, [&](const Algebraic& c) { return to_ball(c, precision); }));
      if (misses) result.extraneous.push_back({primitive(factor.polynomial), factor.multiplicity});
      return misses;
    });
  }
  if (candidates.empty()) throw Error("no factor of the discriminant vanishes on the envelope");
  result.polynomial = primitive(candidates.front().polynomial);
  return result;
}

}  // namespace

ImplicitEquation implicitize(const Curve& spine, const Surd& radius, const Algebraic& distance,
                             const Budget& budget) {
  return eliminate({spine, radius, distance}, budget);
}

ImplicitEquation implicitize_offsets(const Curve& spine, const Surd& radius, const Budget& budget) {
  return eliminate({spine, radius, MultiPolynomial::variable(d)}, budget);
}

}  // namespace canal
