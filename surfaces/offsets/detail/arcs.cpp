// Where on its circles a chart's level lies between 0 and 1, in floating point.

#include <canal/surfaces/offsets/detail/strips.hpp>

#include <numbers>

namespace canal::detail::offsets {
namespace {

constexpr double half_turn = std::numbers::pi;  // of (a, b), which goes once round a circle

/// q[0] a^2 + q[1] a b + q[2] b^2
using Quadratic = std::array<double, 3>;

double value_at(const Quadratic& q, const Direction& x) {
  return q[0] * x[0] * x[0] + q[1] * x[0] * x[1] + q[2] * x[1] * x[1];
}

double size_of(const Quadratic& q) { return std::abs(q[0]) + std::abs(q[1]) + std::abs(q[2]); }

/// A root of the level's numerator (`top` false), or of that less its denominator.
struct Crossing {
  bool top;
  int slope;
};

/// The circle at one x. Directions have the weight 1, and are measured by an angle in which that is round.
class LevelCircle {
 public:
  LevelCircle(const Forms<double>& forms, double x, bool is_slope = false) : is_end_(x == 0 || x == 1) {
    const auto at = [&](const Form<double>& f) {
      const auto c = [&](int j) { return is_slope ? derivative(f.column(j))(x) : f.column(j)(x); };
      return Quadratic{c(0), c(1), c(2)};
    };
    numerator_ = at(forms[0]);
    denominator = at(forms[1]);
    const Quadratic weight = at(forms[2]);
    scale_ = std::sqrt(std::abs(weight[0]));
    shear_ = weight[1] / (2 * weight[0]);
    height_ = std::sqrt(std::abs(weight[2] - weight[0] * shear_ * shear_));
  }

  Quadratic denominator{};

  Quadratic form(bool top) const {
    Quadratic q = numerator_;
    for (int j = 0; top && j < 3; ++j) q[j] -= denominator[j];
    return q;
  }
  double level(const Direction& x) const { return value_at(numerator_, x) / value_at(denominator, x); }
  Direction direction(double angle) const {
    const double b = std::sin(angle) / height_;
    return {std::cos(angle) / scale_ - shear_ * b, b};
  }

  double discriminant(bool top) const {
    const Quadratic q = form(top);
    const double value = q[1] * q[1] - 4 * q[0] * q[2];
    return is_end_ && value < 1e-11 * size_of(q) * size_of(q) ? 0 : value;
  }

  /// From 0 to a half turn.
  double angle(const Crossing& crossing) const {
    const Direction x =
        quadratic_root<double>(form(crossing.top), std::sqrt(std::max(0.0, discriminant(crossing.top))),
                               crossing.slope, [](const double& y) { return y; });
    return wrapped(std::atan2(height_ * x[1], scale_ * (x[0] + shear_ * x[1])));
  }
  static double wrapped(double angle) { return angle - half_turn * std::floor(angle / half_turn); }

 private:
  Quadratic numerator_{};
  double scale_, shear_, height_;
  bool is_end_;
};

/// The level's two forms and the normal's weight, with x from 0 to 1 in place of u.
Forms<double> level_forms(const Chart<Ball>& chart, const ParameterRange& range) {
  Warp warp{{}, {Form<Ball>::v(), 1}};
  for (const int c : {0, 1}) {
    warp.u[c] = Form<Ball>::in_u({{Ball(range.from[c], 256), Ball(range.to[c] - range.from[c], 256)}});
  }
  Forms<double> all;
  for (const Forms<Ball>& group : {warped(chart.level, warp), warped({chart.normal[3]}, warp)}) {
    Ball size;
    for (const Form<Ball>& form : group) {
      for (const auto& column : form.columns) {
        for (const Ball& c : column.coefficients) size += abs(c);
      }
    }
    for (const Form<Ball>& form : group)
      all.push_back(form.map([&](const Ball& c) { return to_double(c / size); }));
  }
  return all;
}

/// One arc, from a crossing to the next, all over a range.
struct TrackedArc {
  Forms<double> forms;
  std::array<Crossing, 2> ends;
  double tolerance;
  int columns = 1;
  std::array<bool, 2> collapses{};

  double span(double x) const {
    const LevelCircle circle(forms, x);
    const double span = LevelCircle::wrapped(circle.angle(ends[1]) - circle.angle(ends[0]));
    if (x > 0 && x < 1) return span;
    if (collapses[x == 1 ? 1 : 0]) return 0;
    // Crossings that meet at an end leave nothing between them, or everything.
    return span + half_turn * std::round((inner_span(x) - span) / half_turn);
  }
  double inner_span(double x) const { return span(std::clamp(x, 0x1p-8, 1 - 0x1p-8)); }

  Lines lines(double x) const {
    const LevelCircle circle(forms, x);
    const double start = circle.angle(ends[0]), width = span(x);
    Lines lines;
    lines.reserve(columns + 1);
    for (int k = 0; k <= columns; ++k) lines.push_back(circle.direction(start + width * k / columns));
    return lines;
  }

  bool fits(double x, const Lines& lines) const {
    const LevelCircle circle(forms, x);
    const auto is_near = [&](const Direction& rim, const Crossing& crossing) {
      return std::abs(circle.level(rim) - (crossing.top ? 1 : 0)) <= tolerance;
    };
    return is_near(lines.front(), ends[0]) && is_near(lines.back(), ends[1]) &&
           value_at(circle.denominator, lines.front()) * value_at(circle.denominator, lines.back()) > 0;
  }

  /// Makes each rim leave a base point along its level, so that strips on its two sides share their edge.
  void aim(int end, double rate, Lines& controls) const {
    const Direction w = lines(end)[0];
    for (const int rim : {0, 1}) {
      const Quadratic q = LevelCircle(forms, end).form(ends[rim].top);
      const Direction gradient{2 * q[0] * w[0] + q[1] * w[1], q[1] * w[0] + 2 * q[2] * w[1]};
      Direction& p = rim == 0 ? controls.front() : controls.back();
      const double drift = value_at(LevelCircle(forms, end, true).form(ends[rim].top), w);
      const double miss = (rate * drift + gradient[0] * p[0] + gradient[1] * p[1]) /
                          (gradient[0] * gradient[0] + gradient[1] * gradient[1]);
      p = {p[0] - miss * gradient[0], p[1] - miss * gradient[1]};
    }
  }

  /// Is a rim at that end a root of the denominator too?
  bool touches_base_point(int end) const {
    const LevelCircle circle(forms, end);
    const Lines rims = lines(end);
    return std::ranges::any_of(std::array{rims.front(), rims.back()}, [&](const Direction& x) {
      return std::abs(value_at(circle.denominator, x)) <
             1e-7 * (size_of(circle.denominator) + size_of(circle.form(false))) * (x[0] * x[0] + x[1] * x[1]);
    });
  }
};

Guide guide_of(TrackedArc arc, const std::array<std::optional<BasePoint>, 2>& base) {
  for (int i = 0; i <= 16; ++i) {
    if (arc.span(i / 16.0) > 0.6 * half_turn) arc.columns = 2;
  }
  Guide guide;
  for (const int end : {0, 1}) {
    if (!base[end]) continue;
    if (base[end]->place.multiplicity() == 1 && arc.ends[0].top != arc.ends[1].top &&
        std::abs(arc.span(end)) < 1e-4 * arc.inner_span(end)) {
      arc.collapses[end] = true;
      guide.base[end] = base[end];
      guide.base[end]->slope = arc.ends[arc.ends[0].top ? 1 : 0].slope;
    } else if (arc.touches_base_point(end)) {
      (end == 0 ? guide.from : guide.to) = end == 0 ? 0x1p-7 : 1 - 0x1p-7;
    }
  }
  guide.lines = [arc](double x) { return arc.lines(x); };
  guide.fits = [arc](double x, const Lines& lines) { return arc.fits(x, lines); };
  guide.aim = [arc](int end, double rate, Lines& controls) { arc.aim(end, rate, controls); };
  return guide;
}

}  // namespace

Arcs arcs_over(const Chart<Ball>& chart, const ParameterRange& range, double tolerance,
               const std::array<std::optional<BasePoint>, 2>& base, bool has_top) {
  const Forms<double> forms = level_forms(chart, range);
  const LevelCircle middle(forms, 0.5);
  const auto is_wanted = [&](double angle) {
    const double level = middle.level(middle.direction(angle));
    return level >= 0 && (level <= 1 || !has_top);
  };
  std::vector<Crossing> crossings;
  for (const bool top : {false, true}) {
    if ((has_top || !top) && middle.discriminant(top) > 0)
      crossings.insert(crossings.end(), {{top, 1}, {top, -1}});
  }
  if (crossings.empty()) return {is_wanted(1)};
  std::ranges::sort(crossings, {}, [&](const Crossing& crossing) { return middle.angle(crossing); });
  Arcs found;
  for (std::size_t i = 0; i < crossings.size(); ++i) {
    const TrackedArc arc{forms, {crossings[i], crossings[(i + 1) % crossings.size()]}, tolerance};
    const double inside = middle.angle(crossings[i]) + arc.span(0.5) / 2;
    if (!is_wanted(inside)) continue;
    found.arcs.push_back({guide_of(arc, base), value_at(middle.denominator, middle.direction(inside)) > 0});
  }
  return found;
}

}  // namespace canal::detail::offsets
