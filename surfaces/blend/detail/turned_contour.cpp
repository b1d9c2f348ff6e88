// The coefficients lie in a field of degree 4 and may be long, so all that only the nets need is done in balls.

#include <canal/surfaces/blend/detail/turned_contour.hpp>

#include <canal/algebra/detail/enclose.hpp>
#include <canal/surfaces/constructions/formulas.hpp>
#include <canal/surfaces/contour/detail/turning.hpp>
#include <canal/surfaces/ringed/detail/ring_parametrization.hpp>

namespace canal::detail::blending {
namespace {

constexpr long first_precision = 192;

Arc<Ball> enclosed_arc(const Arc<Algebraic>& arc, long precision) {
  return arc.map([&](const Algebraic& x) { return to_ball(x, precision); });
}

/// The arcs, cut into pieces on which a linear function is near the speed of the spine.
class TurnedContour final : public Parametrization {
 public:
  TurnedContour(Arcs<Algebraic> arcs, const Budget& budget) : arcs_(std::move(arcs)) {
    method = "mph";
    shares_rows = true;
    for (std::size_t i = 0; i < arcs_.size(); ++i) {
      enclosed_.push_back(enclosed_arc(arcs_[i], first_precision));
      add_pieces({i}, derivative(enclosed_[i].centre), budget);
    }
  }

  Interval range(const Piece& piece) const {
    const Interval& span = arcs_[piece.span].interval;
    return {span.at(Rational::from_double(piece.from)), span.at(Rational::from_double(piece.to))};
  }

  /// The unit normals for `mph`, and the points for `re`.
  std::optional<NormalField<Ball>> normals(std::size_t index, long precision) const override {
    const std::size_t span = pieces[index].span;
    const Arc<Ball> arc = precision <= first_precision ? enclosed_[span] : enclosed_arc(arcs_[span], precision);
    const Interval t = range(pieces[index]);
    const auto local = [&](const PolynomialOver<Ball>& p) {
      return restricted(p, Ball(t.lower, precision), Ball(t.width(), precision));
    };
    const auto tangent = derivative(arc.centre).map(local), spoke = arc.spoke.map(local);
    const Ball first = Ball::from_double(speeds_[index][0], precision);
    const PolynomialOver<Ball> scale{{first, Ball::from_double(speeds_[index][1], precision) - first}};
    if (!arc.has_root())
      return contour::turned({spoke, local(arc.spoke_length)}, tangent, local(derivative(arc.factor)), scale);
    const auto arm = local(arc.factor) * spoke, centre = arc.centre.map(local);
    NormalField<Ball> points = contour::turned({arm, {{1}}}, tangent, -dot(arm, tangent), scale);
    for (auto& [point, weight] : points) point = point + weight * centre;
    return points;
  }

 private:
  void add_pieces(const Piece& piece, const Vec3<PolynomialOver<Ball>>& tangent, const Budget& budget) {
    budget.check();
    const Interval t = range(piece);
    const auto speed = [&](const Rational& s) {
      const Ball x(t.at(s), first_precision);
      return to_double(length(tangent.map([&](const PolynomialOver<Ball>& p) { return p(x); })));
    };
    const std::array ends{speed(0), speed(1)};
    bool is_even = true;
    for (int i = 1; i < 12 && is_even && piece.to - piece.from > 0x1p-40; ++i) {
      const double ratio = speed(Rational(i, 12)) / std::lerp(ends[0], ends[1], i / 12.0);
      is_even = ratio < 1.5 && 1.5 * ratio > 1;
    }
    if (is_even) {
      pieces.push_back(piece);
      speeds_.push_back(ends);
      return;
    }
    const double middle = (piece.from + piece.to) / 2;
    add_pieces({piece.span, piece.from, middle}, tangent, budget);
    add_pieces({piece.span, middle, piece.to}, tangent, budget);
  }

  Arcs<Algebraic> arcs_;
  Arcs<Ball> enclosed_;
  std::vector<std::array<double, 2>> speeds_;  // at the ends of each piece
};

}  // namespace

std::variant<CanalSurface, RingedSurface> turn_contour(const Arcs<Algebraic>& arcs, const Budget& budget) {
  const auto turned = std::make_shared<const TurnedContour>(arcs, budget);
  if (!arcs[0].has_root()) return CanalSurface(to_tube(arcs), turned, budget);

  RingParametrization exact{"re", Evidence::certified};
  for (std::size_t i = 0; i < turned->pieces.size(); ++i) {
    const Interval t = turned->range(turned->pieces[i]);
    exact.pieces.push_back({turned->pieces[i].span, t.lower + t.width() * Polynomial::variable(),
                            [turned, i](long precision) { return turned->normals(i, precision); }});
  }
  exact.formula = [arcs](std::size_t i) {
    const auto in_t = [](const Vec3<PolynomialOver<Algebraic>>& c) { return in_variable(exact_curve(c), 0); };
    const Arc<Algebraic>& arc = arcs[i];
    return in_t(arc.centre) + rotate(in_t(arc.factor * arc.spoke), in_t(derivative(arc.centre)),
                                     MultiRationalFunction::variable(1));
  };
  std::vector<Rings> spans;
  for (const Arc<Algebraic>& arc : arcs) {
    budget.check();
    spans.push_back(Rings::of(to_spheres(arc), arc.interval));
  }
  return RingedSurface(std::move(spans), std::move(exact), budget);
}

}  // namespace canal::detail::blending
