#include <canal/surfaces/implicit/detail/fits.hpp>

#include <canal/core/error.hpp>
#include <canal/surfaces/curves/detail/short_numbers.hpp>
#include <canal/surfaces/detail/numeric.hpp>
#include <canal/surfaces/ringed/detail/ring_parametrization.hpp>

namespace canal::detail::implicit {

Oval circle_at(const Turning<double>& piece, double t) {
  const Vector axis = normalized(piece.axis(t)), pivot = piece.pivot(t), arm = piece.curve(t) - pivot;
  const Vector along = dot(arm, axis) * axis;
  return {pivot + along, arm - along, cross(axis, arm)};
}

Deviation deviation_of(const Field& field, const Turning<double>& piece) {
  constexpr int angles = 32;
  static const std::vector<QuadratureNode> nodes = [] {
    std::vector<QuadratureNode> all = gauss_nodes(3);
    all.insert(all.end(), {{0, 0}, {1, 0}});
    return all;
  }();
  Deviation deviation;
  for (const auto& [t, weight] : nodes) {
    const Oval circle = circle_at(piece, t), next = circle_at(piece, t + 1e-5);
    const Vector forward = cross(circle.first, circle.second);
    for (int k = 0; k < angles; ++k) {
      const double angle = full_circle * k / angles;
      const Vector x = circle.centre + circle.spoke(angle);
      const double height = std::abs(field(x).height());
      const bool advances = dot(next.centre + next.spoke(angle) - x, forward) > 0;
      deviation.add({std::isfinite(height) ? height : HUGE_VAL, height * height, !advances}, weight / angles);
    }
  }
  return deviation;
}

void HeightResiduals::append(const Turning<double>& piece, bool nearby, std::vector<double>& residuals) {
  constexpr int angles = 12;
  static const std::vector<QuadratureNode> nodes = gauss_nodes();
  static const std::array<Vector, angles> turns = [] {
    std::array<Vector, angles> all;
    for (int k = 0; k < angles; ++k) all[k] = Oval{{}, {1, 0, 0}, {0, 1, 0}}.spoke(full_circle * k / angles);
    return all;
  }();
  samples_.resize(nodes.size() * angles);
  auto sample = samples_.begin();
  for (const auto& [t, weight] : nodes) {
    const Oval circle = circle_at(piece, t);
    const double scale = std::sqrt(weight / angles) / sweep_.radius;
    for (const Vector& turn : turns) {
      const Vector x = circle.centre + turn.x * circle.first + turn.y * circle.second;
      if (!nearby) {
        const Field::Value f = sweep_.field(x);
        *sample = {x, normalized(f.gradient), f.height()};
      }
      residuals.push_back(scale * (sample->height + dot(sample->normal, x - sample->point)));
      ++sample;
    }
  }
}

void append_contour_misses(const Sweep& sweep, const Contour& contour, const Vector& x, double weight,
                           std::vector<double>& residuals) {
  residuals.push_back(weight * sweep.field(x).height());
  // Where the branches cross, the second quotient is 0/0.
  residuals.push_back(weight * std::clamp(contour.slope(x).height(), -sweep.radius, sweep.radius));
}

Ferguson<double> contour_cubic(const std::array<Vector, 2>& from, const std::array<Vector, 2>& to,
                               const double* stretch) {
  const double chord = length(to[0] - from[0]);
  return {from[0], chord * std::exp(stretch[0]) * normalized(from[1]), to[0],
          chord * std::exp(stretch[1]) * normalized(to[1])};
}

Vec3<Polynomial> exact_vector(const Vector& v, double size) {
  return v.map([&](double x) { return Polynomial(decimal_near(x, size, 13)); });
}

bool Refinement::wants_more_than(Fit fit) {
  const std::size_t pieces = fit.pieces;
  history_.emplace_back(pieces, fit.deviation.largest);
  // Without a goal, more pieces are only worth having if they undo a fold.
  const bool is_met = fit.deviation.meets(goal_);
  if (is_met || fit.deviation.beats(best_.deviation, best_.pieces == 0 || std::isfinite(goal_) ? 0.9 : 0))
    best_ = std::move(fit);
  // A fit that converges gains a factor of 16 from twice the pieces.
  const bool has_stalled = pieces >= 9 && std::ranges::any_of(history_, [&](const auto& earlier) {
                             return 2 * earlier.first <= pieces && best_.deviation.largest > earlier.second / 2;
                           });
  return !is_met && !has_stalled && pieces < most_pieces_ && history_.size() < (best_.deviation.folds ? 7 : 24);
}

Fit Refinement::best() && {
  if (best_.pieces == 0) throw InputError("the surface is too far from what this method assumes");
  return std::move(best_);
}

RingedSurface to_ringed_surface(const std::vector<Turning<Polynomial>>& pieces, const std::string& method,
                                const Budget& budget) {
  std::vector<Rings> spans, about_pivots;
  std::vector<Curve> curves;
  for (const Turning<Polynomial>& piece : pieces) {
    budget.check();
    const long i = std::ssize(spans);
    const Polynomial t = Polynomial::variable() - i;
    const Vec3<Polynomial> pivot = piece.pivot(t), axis = piece.axis(t), arm = piece.curve(t) - pivot;
    const Polynomial along = dot(arm, axis), square = dot(axis, axis);
    const auto over = [](const Vec3<Polynomial>& v, const Polynomial& w) {
      return v.map([&](const Polynomial& p) { return RationalFunction(p, w); });
    };
    spans.push_back({over(square * pivot + along * axis, square), over(axis, 1),
                     RationalFunction(dot(arm, arm) * square - along * along, square), Interval{i, i + 1}});
    curves.push_back(over(pivot + arm, 1));
    // Turning about the pivot keeps the degree low. Its spheres hold the circles, but need not touch along
    // them.
    about_pivots.push_back(spans.back());
    if (axis.map([](const Polynomial& p) { return p.degree() > 0; }) != Vec3<bool>{} &&
        dot(derivative(pivot), axis)(Rational(2 * i + 1) / 2) > 0) {
      about_pivots.back().spheres = SphereFamily{over(pivot, 1), dot(arm, arm)};
    }
  }
  RingParametrization exact = rotation_of(about_pivots, curves, budget);
  exact.method = method;
  exact.evidence = Evidence::approximate;
  return {std::move(spans), std::move(exact), budget};
}

}  // namespace canal::detail::implicit
