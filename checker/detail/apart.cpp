// Two ranges of discs are apart if a plane separates them. Floating point proposes the plane, or else a common
// point, and the signs of Bernstein coefficients decide.

#include <canal/checker/detail/apart.hpp>

#include <canal/checker/detail/inequality.hpp>
#include <canal/checker/detail/real_term.hpp>

#include <cmath>

namespace canal::checker::detail {
namespace {

constexpr long sweep_precision = 160, most_sweep_pairs = 5'000, deepest_sweep_pair = 80;

using Spot = std::array<double, 3>;
using EnclosedCurve = std::array<Enclosure, 3>;

double rough_value(const Real& x) {
  const Real::Term& term = x.term();
  if (term.surd)
    return rough_value(term.surd->a) + rough_value(term.surd->b) * std::sqrt(rough_value(term.surd->radicand));
  const long up = std::max(bit_length(term.numerator) - 62, 0L),
             down = std::max(bit_length(term.denominator) - 62, 0L);
  const auto top = [](const Whole& n, long bits) {
    return static_cast<double>(Whole(abs(n) >> bits).convert_to<long long>());
  };
  return x.sign() *
         std::ldexp(top(term.numerator, up) / top(term.denominator, down), static_cast<int>(up - down));
}

Enclosure enclose_on(const Polynomial& p, const Range& range, long precision) {
  const Enclosure t = enclose(Polynomial{range.lower, range.upper - range.lower}, precision);
  return compose(p, p.degree(), t, Enclosure(1, precision), precision);
}

EnclosedCurve enclose_on(const SpaceCurve& c, const Range& range, long precision) {
  return {enclose_on(c[0], range, precision), enclose_on(c[1], range, precision),
          enclose_on(c[2], range, precision)};
}

Enclosure enclosed_dot(const EnclosedCurve& a, const EnclosedCurve& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

EnclosedCurve enclose_spot(const Spot& p) {
  const auto constant = [](double x) { return Enclosure({0, 0}, std::array{x}, {}, sweep_precision); };
  return {constant(p[0]), constant(p[1]), constant(p[2])};
}

double spot_distance(const Spot& p, const Spot& q) { return std::hypot(p[0] - q[0], p[1] - q[1], p[2] - q[2]); }

/// One disc, or a ball if the normal is zero, in doubles.
struct RoughDisc {
  Spot centre{}, normal{};
  double radius = 0;

  Spot nearest(Spot p, double shrink) const {
    double height = 0;
    for (int k = 0; k < 3; ++k) height += (p[k] - centre[k]) * normal[k];
    for (int k = 0; k < 3; ++k) p[k] -= height * normal[k];
    const double share = std::min(1.0, shrink * radius / spot_distance(p, centre));
    for (int k = 0; k < 3; ++k) p[k] = std::lerp(centre[k], p[k], share);
    return p;
  }
};

/// A sweep over a part of its range.
class SweepPart {
 public:
  explicit SweepPart(const Sweep& sweep)
      : is_ball_(!sweep.normal),
        centre_(enclose_on(sweep.centre, sweep.range, sweep_precision)),
        normal_(enclose_on(sweep.normal.value_or(SpaceCurve{}), sweep.range, sweep_precision)),
        square_(enclose_on(sweep.radius_squared, sweep.range, sweep_precision)),
        from_(rough_value(sweep.range.lower)),
        to_(rough_value(sweep.range.upper)) {
    for (std::size_t k = 0; k < rough_.size(); ++k) {
      const Polynomial p = k < 3    ? sweep.centre[k]
                           : k == 6 ? sweep.radius_squared
                                    : sweep.normal.value_or(SpaceCurve{})[k - 3];
      for (const Real& c : p.coefficients()) rough_[k].push_back(rough_value(c));
    }
  }

  SweepPart half(Side side) const {
    SweepPart part = *this;
    for (int k = 0; k < 3; ++k) {
      part.centre_[k] = centre_[k].half(along, side);
      part.normal_[k] = normal_[k].half(along, side);
    }
    part.square_ = square_.half(along, side);
    (side == Side::lower ? part.to_ : part.from_) = (from_ + to_) / 2;
    return part;
  }

  RoughDisc disc_at(double s) const {
    std::array<double, 7> x{};
    for (std::size_t k = 0; k < x.size(); ++k) {
      for (auto c = rough_[k].rbegin(); c != rough_[k].rend(); ++c) x[k] = x[k] * std::lerp(from_, to_, s) + *c;
    }
    const double size = is_ball_ ? 1 : std::hypot(x[3], x[4], x[5]);
    return {{x[0], x[1], x[2]}, {x[3] / size, x[4] / size, x[5] / size}, std::sqrt(std::abs(x[6]))};
  }

  /// About how far its discs are from one another.
  double motion() const {
    const RoughDisc middle = disc_at(0.5);
    double sum = 0;
    for (const RoughDisc& end : {disc_at(0), disc_at(1)}) {
      sum += spot_distance(end.centre, middle.centre) + std::abs(end.radius - middle.radius) +
             middle.radius * spot_distance(end.normal, middle.normal);
    }
    return sum;
  }

  /// Is (p - x) . u > 0 proved for all its points x?
  bool lies_behind(const Spot& p, const Spot& direction) const {
    const EnclosedCurve u = enclose_spot(direction);
    const Enclosure height = enclosed_dot(towards(p), u);
    if (height.sign() <= 0) return false;
    const Enclosure room = square(height) - square_ * enclosed_dot(u, u);
    return (is_ball_ ? room
                     : room * enclosed_dot(normal_, normal_) + square_ * square(enclosed_dot(u, normal_)))
               .sign() > 0;
  }

  /// Is p proved to be one of its points? It is if it lies in every ball, and the planes pass through it.
  bool holds(const Spot& p) const {
    const EnclosedCurve spoke = towards(p);
    if ((square_ - enclosed_dot(spoke, spoke)).sign() <= 0) return false;
    const Enclosure height = enclosed_dot(spoke, normal_);
    return is_ball_ || height.edge(along, Side::lower).sign() * height.edge(along, Side::upper).sign() < 0;
  }

 private:
  EnclosedCurve towards(const Spot& p) const {
    const EnclosedCurve x = enclose_spot(p);
    return {x[0] - centre_[0], x[1] - centre_[1], x[2] - centre_[2]};
  }

  bool is_ball_;
  EnclosedCurve centre_, normal_;
  Enclosure square_;
  double from_, to_;
  std::array<std::vector<double>, 7> rough_;  // the coefficients of centre, normal and squared radius
};

/// The nearest points of the two middle discs, with their radii shrunk.
struct Bridge {
  Bridge(const SweepPart& a, const SweepPart& b, double shrink) {
    const RoughDisc first = a.disc_at(0.5), second = b.disc_at(0.5);
    Spot x = first.centre, y;
    for (int step = 0; step < 500; ++step) x = first.nearest(y = second.nearest(x, shrink), shrink);
    for (int k = 0; k < 3; ++k) {
      middle[k] = (x[k] + y[k]) / 2;
      forth[k] = y[k] - x[k];
      back[k] = -forth[k];
    }
    span = spot_distance(x, y);
  }

  Spot middle, forth, back;
  double span;
};

Answer are_apart(const SweepPart& a, const SweepPart& b, long depth, long& pairs) {
  check_time();
  const Bridge bridge(a, b, 1), inner(a, b, 1 - 1.0 / static_cast<double>(8 + depth * depth));
  if (!std::isfinite(bridge.span + inner.span) || ++pairs > most_sweep_pairs) return Answer::undecided;
  if (a.lies_behind(bridge.middle, bridge.forth) && b.lies_behind(bridge.middle, bridge.back))
    return Answer::proved;
  if (a.holds(inner.middle) && b.holds(inner.middle)) return Answer::refuted;
  if (depth == deepest_sweep_pair) return Answer::undecided;
  const bool splits_a = a.motion() >= b.motion();
  const SweepPart &split = splits_a ? a : b, &other = splits_a ? b : a;
  std::array halves{split.half(Side::lower), split.half(Side::upper)};
  if (Bridge(halves[1], other, 0.9).span < Bridge(halves[0], other, 0.9).span) std::swap(halves[0], halves[1]);
  const Answer first = are_apart(halves[0], other, depth + 1, pairs);
  if (first == Answer::refuted) return first;
  const Answer second = are_apart(halves[1], other, depth + 1, pairs);
  return second == Answer::proved ? first : second;
}

}  // namespace

Finding check_apart(const Sweep& a, const Sweep& b, const std::string& failure) {
  long pairs = 0;
  const Answer answer = are_apart(SweepPart(a), SweepPart(b), 0, pairs);
  if (answer == Answer::proved) return {};
  return {answer,
          (answer == Answer::refuted ? "" : "the limit on subdivision leaves it open whether ") + failure};
}

Finding check_height(const Sweep& discs, const Polynomial& height, const SpaceCurve& tilt,
                     const std::string& failure) {
  return with_enough_precision([&](long precision) {
    const Enclosure h = enclose_on(height, discs.range, precision);
    const EnclosedCurve n = enclose_on(discs.normal.value_or(SpaceCurve{}), discs.range, precision),
                        b = enclose_on(tilt, discs.range, precision);
    const Enclosure room = square(h) * enclosed_dot(n, n) -
                           enclose_on(discs.radius_squared, discs.range, precision) * enclosed_dot(b, b);
    Finding finding = to_finding(prove_positive(h), failure);
    finding.add(to_finding(prove_positive(room), failure));
    finding.place = {};
    return finding;
  });
}

}  // namespace canal::checker::detail
