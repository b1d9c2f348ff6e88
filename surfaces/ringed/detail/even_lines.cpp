// In the plane of a circle, a field of spokes is a multiple of L^2 / |L|^2, for a complex linear form L in (a,
// b). So the inverse of L, as a real matrix, makes that circle the standard one. A is linear between two of
// these.

#include <canal/surfaces/ringed/detail/even_lines.hpp>

#include <canal/algebra/detail/enclose.hpp>
#include <canal/algebra/roots.hpp>
#include <canal/core/error.hpp>

#include <bit>
#include <numbers>

namespace canal::detail::ringed {
namespace {

using BallPolynomial = PolynomialOver<Ball>;

/// The limits are met at samples, with this much to spare for what lies between.
constexpr double twist_margin = 0.92;
constexpr double widest_spacing = 1.4;
constexpr std::size_t most_pieces = 4096;

Vec3<double> unit_axis(const Vec3<BallPolynomial>& axis, double x) {
  return normalized(axis.map([&](const BallPolynomial& p) { return p(Ball::from_double(x, 64)); }))
      .map([](const Ball& c) { return to_double(c); });
}

/// The frame's first vector across its tangent.
Vec3<double> across(const Frame& frame) {
  const Frame other = opposite(frame), z{frame[0] + other[0], frame[1] + other[1]};
  const Complex<double> planar = 2.0 * (z[0] * conj(z[1]));
  return {planar.re, planar.im, norm(z[0]) - norm(z[1])};
}

/// A part of a span, with A at its ends. There is no second if A is constant.
struct Stretch {
  double from, to;
  Matrix<Ball> first;
  std::optional<Matrix<Ball>> second;
};

/// Plans the lines of one field.
class LinePlanner {
 public:
  LinePlanner(SpokeField field, const ReducedRings& rings, const LineGuide& guide,
              const std::vector<double>& landmarks, double max_twist, long precision)
      : field_(std::move(field)),
        axis_(rings.axis.map([&](const Polynomial& p) { return to_balls(p, precision); })),
        side_(to_balls(guide.side, precision)),
        guide_(&guide),
        landmarks_(&landmarks),
        max_twist_(max_twist * std::numbers::pi / 180),
        precision_(precision) {}

  /// Set once the balls were too wide to go on.
  bool needs_bits = false;
  /// Where halving did not help.
  std::optional<double> stuck_at;

  /// One stretch over the part, and its score: at most 1 is even enough.
  std::pair<Stretch, double> outline(double from, double to) {
    Stretch stretch{from, to, anchor(from, to), std::nullopt};
    const Matrix<Ball> last = anchor(to, from), change = product(adjugate(stretch.first), last);
    const Ball trace = change[0][0] + change[1][1];
    const auto is_small = [&](const Ball& x) { return magnitude(x) < 2e-15; };
    if (is_small(change[0][1]) && is_small(change[1][0]) && is_small(change[0][0] - change[1][1]))
      return {stretch, score(stretch)};
    if (guide_->is_free && to - from == 1) {
      if (const double value = score(stretch); value <= 1) return {stretch, value};
    }
    // Equal signs of both determinants and the trace keep every matrix between the two invertible.
    const Ball size = determinant(stretch.first);
    if (!is_positive(size * determinant(last)) || !is_nonzero(trace)) return {stretch, HUGE_VAL};
    stretch.second = map_entries(last, [&](const Ball& x) { return is_positive(size * trace) ? x : -x; });
    return {stretch, score(stretch)};
  }

  /// Appends even stretches for both halves. False if that takes more than `most` in all, or more bits.
  bool halve(double from, double to, std::size_t most, std::vector<Stretch>& stretches, const Budget& budget) {
    budget.check();
    const double middle = (from + to) / 2;
    if (to - from < 0x1p-46 * to || to - from < 0x1p-200 || stretches.size() + 2 > most_pieces)
      stuck_at = middle;
    if (needs_bits || stuck_at || stretches.size() + 2 > most) return false;
    for (const auto& [start, end] : {std::pair(from, middle), std::pair(middle, to)}) {
      auto [stretch, value] = outline(start, end);
      if (value <= 1) {
        stretches.push_back(std::move(stretch));
      } else if (!halve(start, end, most, stretches, budget)) {
        return false;
      }
    }
    return stretches.size() <= most;
  }

  /// F(A (a, b)) on the stretch, in its own parameter. Empty unless it is accurate far beyond a double.
  std::optional<SpokeField> spokes_on(const Stretch& stretch) const {
    Matrix<BallPolynomial> a = map_entries(stretch.first, [](const Ball& x) { return BallPolynomial{{x}}; });
    for (int k = 0; stretch.second && k < 4; ++k) {
      a[k / 2][k % 2].coefficients.push_back((*stretch.second)[k / 2][k % 2] - stretch.first[k / 2][k % 2]);
    }
    const auto part = [&](const BallPolynomial& p) {
      return restricted(p, number(stretch.from), number(stretch.to - stretch.from));
    };
    const SpokeField own{field_[0].map(part), field_[1].map(part), field_[2].map(part)};
    SpokeField result;
    for (int k = 0; k < 3; ++k) {
      const auto &p = a[k / 2], &q = a[(k + 1) / 2];
      const std::array mix{p[0] * q[0], p[0] * q[1] + p[1] * q[0], p[1] * q[1]};
      for (int i = 0; i < 3; ++i) {
        result[k] = {result[k].point + mix[i] * own[i].point, result[k].weight + mix[i] * own[i].weight};
      }
    }
    return is_accurate(result) ? std::optional(std::move(result)) : std::nullopt;
  }

 private:
  Ball number(double x) const { return Ball::from_double(x, precision_); }

  static bool is_accurate(const SpokeField& field) {
    const auto start = field[0].map([](const BallPolynomial& p) { return p[0]; });
    const auto is_sharp = [](const BallPolynomial& p, const Ball& unit) {
      return std::ranges::all_of(p.coefficients, [&](const Ball& c) { return (c / unit).radius() < 0x1p-150; });
    };
    const Ball reach = length(start.point);
    return std::ranges::all_of(field, [&](const auto& f) {
      return is_sharp(f.weight, start.weight) && is_sharp(f.point.x, reach) && is_sharp(f.point.y, reach) &&
             is_sharp(f.point.z, reach);
    });
  }

  /// L at x with the determinant 1 or -1, or a little towards `inside` if the circle there is a point.
  Matrix<Ball> form_at(double x, double inside) {
    Ball at = number(x);
    if (!is_nonzero(side_(at))) at += (number(inside) - at) * number(0x1p-30);
    const auto value = [&](const BallPolynomial& p) { return p(at); };
    const Vec3<Ball> n = axis_.map(value);
    const Vec3<Ball> second = cross(across(guide_->frames(x)).map([&](double c) { return number(c); }), n);
    const Vec3<Ball> first = cross(normalized(n), second);
    const Ball sign = side_(at) * value(field_[0].weight);
    const auto in_plane = [&](int k) {
      const Vec3<Ball> spoke = field_[k].point.map(value);
      return sign * ComplexBall(dot(spoke, first), dot(spoke, second));
    };
    const ComplexBall alpha = complex_sqrt(in_plane(0)), beta = in_plane(1) / alpha;
    const Matrix<Ball> form{{{alpha.re, alpha.im}, {beta.re, beta.im}}};
    const Ball size = sqrt(abs(determinant(form)));
    needs_bits = needs_bits || !size.is_finite() || size.accuracy() < 80;
    return map_entries(form, [&](const Ball& c) { return c / size; });
  }

  /// Any matrix gives an exact surface, so this is the middle of the balls.
  Matrix<Ball> anchor(double x, double inside) {
    return map_entries(adjugate(form_at(x, inside)), [](const Ball& c) { return c.midpoint(); });
  }

  double score(const Stretch& stretch) {
    double worst = 0;
    const auto sample = [&](double x) {
      if (needs_bits) return;
      Matrix<Ball> a = stretch.first;
      const Ball s = number((x - stretch.from) / (stretch.to - stretch.from));
      for (int k = 0; stretch.second && k < 4; ++k)
        a[k / 2][k % 2] += s * ((*stretch.second)[k / 2][k % 2] - a[k / 2][k % 2]);
      const auto m =
          map_entries(product(form_at(x, stretch.from), a), [](const Ball& c) { return to_double(c); });
      const Complex<double> alpha(m[0][0], m[0][1]), beta(m[1][0], m[1][1]);
      const Unevenness found = unevenness({{{conj(alpha), alpha}, {conj(beta), beta}}}, {1, 0});
      worst = std::max({worst, found.twist / max_twist_, (found.spacing - 1) / (widest_spacing - 1)});
    };
    const long samples = field_[0].point.x.degree() + 8;
    for (long i = 1; i < samples; ++i) sample(stretch.from + (stretch.to - stretch.from) * i / samples);
    if (!stretch.second) sample(stretch.to);
    for (const double x : *landmarks_) {
      if (x > stretch.from && x < stretch.to) sample(x);
    }
    return needs_bits ? HUGE_VAL : worst / twist_margin;
  }

  SpokeField field_;
  Vec3<BallPolynomial> axis_;
  BallPolynomial side_;
  const LineGuide* guide_;
  const std::vector<double>* landmarks_;
  double max_twist_;
  long precision_;
};

/// Places near which a field or the frame may turn fast.
std::vector<double> landmarks_of(const ReducedRings& rings, const LineGuide& guide, const Budget& budget) {
  std::vector<double> places = guide.frames.nodes();
  if (places.size() <= 17) places.clear();
  for (const ComplexRoot& root : complex_roots(rings.discriminant(), 60, budget)) {
    if (is_positive(root.value.im) && to_double(root.value.im) < 0.25)
      places.push_back(to_double(root.value.re));
  }
  return places;
}

struct LinePlan {
  const LinePlanner* planner = nullptr;
  std::vector<Stretch> stretches{};
};

/// The plan with the fewest stretches.
LinePlan best_plan(std::vector<LinePlanner>& planners, const Budget& budget) {
  std::vector<std::pair<double, LinePlanner*>> ranking;
  for (LinePlanner& planner : planners) {
    budget.check();
    auto [whole, score] = planner.outline(0, 1);
    if (score <= 1) return {&planner, {std::move(whole)}};
    ranking.emplace_back(score, &planner);
  }
  std::ranges::sort(ranking);
  LinePlan best;
  for (std::size_t i = 0; i < ranking.size() && best.stretches.size() != 2; ++i) {
    std::vector<Stretch> stretches;
    LinePlanner* planner = ranking[i].second;
    if (planner->halve(0, 1, best.planner ? best.stretches.size() - 1 : most_pieces, stretches, budget)) {
      best = {planner, std::move(stretches)};
    }
  }
  return best;
}

RingPiece piece_of(std::size_t span, const ReducedRings& rings, const Stretch& stretch, SpokeField spokes) {
  const Interval range{Rational::from_double(stretch.from), Rational::from_double(stretch.to)};
  const auto part = [&](const Polynomial& p) { return canal::restricted(p, range); };
  return {
      span, canal::restricted(rings.parameter, range),
      [spokes = std::move(spokes), pivot = Homogeneous<Polynomial>{rings.pivot, rings.denominator}.map(part),
       scale = part(rings.scale)](long precision) {
        const auto centre = pivot.map([&](const Polynomial& p) { return to_balls(p, precision); });
        const BallPolynomial factor = to_balls(scale, precision);
        NormalField<Ball> points;
        for (int k = 0; k < 3; ++k) {
          points[k] = {spokes[k].weight * centre.point + factor * spokes[k].point,
                       spokes[k].weight * centre.weight};
        }
        return std::optional(std::move(points));
      }};
}

}  // namespace

std::vector<LineGuide> line_guides(const std::vector<ReducedRings>& spans, bool closed) {
  std::vector<LineGuide> guides(spans.size());
  std::vector<FrameField> run;
  std::size_t first = 0;
  const auto finish_run = [&](bool is_loop) {
    FrameField::chain(run, std::vector<double>(is_loop ? run.size() : 0, 1));
    guides[first].is_free = run.size() == 1 && !is_loop;
    for (FrameField& frames : run) guides[first++].frames = std::move(frames);
    run.clear();
  };
  Vec3<double> last_axis;
  int last_sign = 1;
  for (std::size_t i = 0; i < spans.size(); ++i) {
    const ReducedRings& rings = spans[i];
    const auto axis = rings.axis.map([](const Polynomial& p) { return to_balls(p, 256); });
    if (i > 0 && length(unit_axis(axis, 0) - last_axis) > 1e-6) finish_run(false);
    run.emplace_back([axis](double x) { return unit_axis(axis, x); },
                     static_cast<int>(std::bit_ceil<unsigned>(degree_of(rings.axis) + 1)),
                     std::vector<double>());
    last_axis = unit_axis(axis, 1);

    Polynomial& side = guides[i].side = square_factor(rings.discriminant()).numerator();
    const auto sign_at = [&](long x) { return side(x) * rings.scale(x) * rings.denominator(x) < 0 ? -1 : 1; };
    side *= last_sign * sign_at(0);
    last_sign = sign_at(1);
  }
  finish_run(closed && first == 0);
  return guides;
}

std::vector<RingPiece> even_pieces(std::size_t span, const ReducedRings& rings, const SpokeSource& source,
                                   const LineGuide& guide, double max_twist, const Budget& budget) {
  const std::vector<double> landmarks = landmarks_of(rings, guide, budget);
  const auto near = [&](double x) {
    return " near t = " + to_decimal(rings.parameter(Rational::from_double(x)), 10);
  };
  for (long precision = 256; precision <= budget.precision; precision *= 2) {
    std::vector<LinePlanner> planners;
    for (SpokeField& field : source(precision))
      planners.emplace_back(std::move(field), rings, guide, landmarks, max_twist, precision);
    const LinePlan plan = best_plan(planners, budget);
    if (!plan.planner && !planners.empty() && std::ranges::none_of(planners, &LinePlanner::needs_bits)) {
      throw BudgetError("the circles change too sharply for even lines" +
                        near(planners[0].stuck_at.value_or(0)));
    }
    std::vector<RingPiece> pieces;
    for (const Stretch& stretch : plan.stretches) {
      auto spokes = plan.planner->spokes_on(stretch);
      if (!spokes) break;
      pieces.push_back(piece_of(span, rings, stretch, std::move(*spokes)));
    }
    if (plan.planner && pieces.size() == plan.stretches.size()) return pieces;
  }
  throw BudgetError("the precision limit was reached" + near(0.5));
}

}  // namespace canal::detail::ringed
