#include <canal/surfaces/blend/detail/shape_search.hpp>

#include <canal/core/error.hpp>
#include <canal/surfaces/blend/detail/shape_tests.hpp>
#include <canal/surfaces/curves/detail/short_numbers.hpp>
#include <canal/surfaces/detail/numeric.hpp>

namespace canal::detail::blending {
namespace {

using Arrow = Vec3<double>;
using Parameters = std::vector<double>;

/// A fold of 1 is a singular point. Samples may miss the largest, so this leaves some room.
constexpr double safe_fold = 0.9;

/// The value of p, and its first two derivatives.
std::array<double, 3> taylor_at(const PolynomialOver<double>& p, double t) {
  double value = 0, slope = 0, bend = 0;
  for (long i = p.degree(); i >= 0; --i) {
    bend = bend * t + 2 * slope;
    slope = slope * t + value;
    value = value * t + p.coefficients[i];
  }
  return {value, slope, bend};
}

std::array<Arrow, 3> taylor_at(const Vec3<PolynomialOver<double>>& c, double t) {
  const auto x = taylor_at(c.x, t), y = taylor_at(c.y, t), z = taylor_at(c.z, t);
  return {{{x[0], y[0], z[0]}, {x[1], y[1], z[1]}, {x[2], y[2], z[2]}}};
}

std::array<double, 3> radius_at(const Arc<double>& arc, double t) {
  const auto f = taylor_at(arc.factor, t);
  if (!arc.has_root()) return f;
  const auto [n, dn, ddn] = taylor_at(arc.spoke, t);
  const double s = length(n), ds = dot(n, dn) / s, dds = (dot(dn, dn) + dot(n, ddn) - ds * ds) / s;
  return {f[0] * s, f[1] * s + f[0] * ds, f[2] * s + 2 * f[1] * ds + f[0] * dds};
}

struct Measures {
  double length = 0, bending = 0, radius_change = 0;
  double curvature = 0;  ///< the largest, of the spine
  double fold = 0;       ///< the largest; on a pipe it is the curvature times the radius

  double of(BlendObjective objective) const {
    return objective == BlendObjective::length    ? length
           : objective == BlendObjective::bending ? bending
                                                  : radius_change;
  }
};

/// Empty if the samples show a flaw. `nodes` are in order, and include the ends.
std::optional<Measures> measure(const Arcs<double>& arcs, const std::vector<QuadratureNode>& nodes,
                                const Arrow& view = {}) {
  if (arcs.empty()) return std::nullopt;
  Measures sum;
  Arrow last;
  double last_side = 0;
  for (const Arc<double>& arc : arcs) {
    const double start = to_double(arc.interval.lower), width = to_double(arc.interval.upper) - start;
    for (const QuadratureNode& node : nodes) {
      const double t = start + width * node.x, weight = width * node.weight;
      const auto [m, dm, ddm] = taylor_at(arc.centre, t);
      const auto [r, dr, ddr] = radius_at(arc, t);
      const double square = dot(dm, dm), tau = square - dr * dr, speed = std::sqrt(square);
      if (!(r > 0 && tau > 0) || (last != Arrow{} && dot(last, dm) < speed / 2)) return std::nullopt;
      last = dm / speed;
      if (arc.has_spoke()) {  // where the two branches of the contour cross, a planar blend is pinched
        const double side = dot(taylor_at(arc.spoke, t)[0], cross(dm, view));
        if (side * std::exchange(last_side, side) < 0) return std::nullopt;
      }
      const double turn = length(cross(dm, ddm)), along = dot(dm, ddm), full = square + dr * dr;
      const Arrow mixed = ddr * dm - dr * ddm;
      sum.length += weight * std::sqrt(full);
      sum.bending += weight * (turn * turn + dot(mixed, mixed)) / (full * full * full);
      sum.radius_change += weight * dr * dr;
      sum.curvature = std::max(sum.curvature, turn / (square * speed));
      sum.fold = std::max(sum.fold, r * (ddr + (std::sqrt(tau) * turn - dr * along) / square) / tau);
    }
  }
  return sum;
}

std::vector<QuadratureNode> nodes_with_ends(int parts) {
  std::vector<QuadratureNode> nodes = gauss_nodes(parts);
  nodes.insert(nodes.begin(), {0, 0});
  nodes.push_back({1, 0});
  return nodes;
}

const std::vector<QuadratureNode>& coarse_nodes() {
  static const std::vector<QuadratureNode> nodes = nodes_with_ends(4);
  return nodes;
}

const std::vector<QuadratureNode>& fine_nodes() {
  static const std::vector<QuadratureNode> nodes = nodes_with_ends(16);
  return nodes;
}

/// The speed with which a cubic follows a circular arc that meets its chord at the angles of these unit
/// vectors.
double arc_speed(const Arrow& chord, const Arrow& first, const Arrow& last) {
  const double size = length(chord);
  return size > 0 ? 2 * size / std::max(1 + dot(first + last, chord) / (2 * size), 0.5) : 0;
}

/// A unit vector that is orthogonal to both, and to the third if the two are parallel.
Arrow normal_to(const Arrow& first, const Arrow& last, const Arrow& third) {
  for (const Arrow& other : {last, third, Arrow{0, 1, 0}, Arrow{1, 0, 0}}) {
    const Arrow normal = cross(first, other);
    if (length(normal) > 1e-9 * length(other)) return normalized(normal);
  }
  return {0, 0, 1};
}

/// A unit vector with short rational coordinates, within about a thousandth of v or of -v.
Point short_unit(const Arrow& v) {
  const double pole = v.z + std::copysign(length(v), v.z);
  const Rational a = simplest_near(v.x / pole, 5e-4), b = simplest_near(v.y / pole, 5e-4);
  return Algebraic(1 / (1 + a * a + b * b)) * Point{2 * a, 2 * b, 1 - a * a - b * b};
}

class ShapeSearch {
 public:
  ShapeSearch(const SphereEnd& from, const SphereEnd& to, const BlendOptions& options,
              const std::function<bool(const Recipe&)>& accept)
      : from_(from), to_(to), options_(options), accept_(accept), method_(options.method) {
    for (const int i : {0, 1}) {
      const SphereEnd& end = i == 0 ? from : to;
      ends_[i] = {approximate(end.centre - from.centre), to_double(end.radius), approximate(end.tangent),
                  to_double(end.slope)};
      heads_[i] = normalized(ends_[i].tangent);
    }
    chord_ = ends_[1].centre;
    reach_ = std::max({length(chord_), ends_[0].radius, ends_[1].radius});
    for (const double size : {reach_, length(ends_[0].tangent), length(ends_[1].tangent)}) {
      if (!(size > 1e-40 && size < 1e40))
        throw InputError("the size of a blend and the lengths of its tangents must be between 1e-40 and 1e40");
    }
    size_ = std::max(length(chord_), 1.5 * std::abs(ends_[1].radius - ends_[0].radius));
    if (size_ < 1e-9 * reach_) size_ = reach_;
    add_views();
  }

  void run() {
    if (!options_.shape.empty()) {
      offer({options_.shape, views_[0].exact}, views_[0]);
      return;
    }
    std::vector<Trial> trials;
    for (const View& view : views_) {
      add_trial(trials, natural_shape(view), view);
      std::ranges::stable_sort(trials, {}, &Trial::cost);
      if (&view == &views_[plain_views_ - 1] && !trials.empty() && trials[0].is_fair && offer(trials[0]))
        return;
    }

    const std::vector<double> near{0.25, 0.5, 0.7, 1, 1.4, 2, 3};
    const std::vector<double> far{1. / 256, 1. / 64, 1. / 16, 0.25, 0.5, 1, 2, 4, 8, 16};
    std::vector<const View*> best_views;
    for (std::size_t i = 0; i < std::min<std::size_t>(trials.size(), 3); ++i)
      best_views.push_back(trials[i].view);
    for (const View* view : best_views) add_grid(trials, near, *view);
    for (std::size_t i = 0; i < views_.size() && (trials.empty() || (best_views.empty() && i < plain_views_));
         ++i)
      add_grid(trials, far, views_[i]);
    const bool is_automatic = method_ == BlendMethod::automatic;
    if (is_automatic && std::ranges::none_of(trials, &Trial::is_fair)) add_quintic(trials);
    std::ranges::stable_sort(trials, {}, &Trial::cost);
    if (is_automatic && trials.size() > 4) trials.resize(4);
    if (std::ranges::any_of(trials, [&](const Trial& trial) { return offer(trial); })) return;
    if (is_automatic) return offer_loops();
    if (trials.empty()) accept_(rounded(natural_shape(views_[0]), views_[0], 3));  // to learn its flaw
  }

 private:
  struct View {
    Point exact{};
    Arrow near{};
  };
  struct Trial {
    Parameters shape;
    const View* view;
    double cost;
    bool is_fair;
  };

  /// The z axis comes first, as in the sources.
  void add_views() {
    const auto add = [&](const Point& unit) {
      for (const Point& v : {unit, -unit}) views_.push_back({v, approximate(v)});
    };
    if (method_ != BlendMethod::re && method_ != BlendMethod::mph) return views_.resize(1);
    if (options_.direction) {
      add(require_view(from_, to_, *options_.direction));
      return views_.resize(1);
    }
    const Arrow across = normal_to(heads_[0], heads_[1], chord_);
    Arrow flat = length(cross(heads_[0], heads_[1])) * across;  // about normal to the tangents and the chord
    for (const Arrow& head : heads_) {
      const Arrow normal = cross(head, chord_) / size_;
      flat = dot(flat, normal) < 0 ? flat - normal : flat + normal;
    }
    const auto add_if_admissible = [&](const Point& v) {
      const bool is_new = std::ranges::find(views_, v, &View::exact) == views_.end();
      if (is_new && is_admissible(from_, v) && is_admissible(to_, v)) add(v);
    };
    for (const Point& axis : {Point{0, 0, 1}, Point{0, 1, 0}, Point{1, 0, 0}}) add_if_admissible(axis);
    add_if_admissible(short_unit(length(flat) > 1e-9 ? flat : across));
    add_if_admissible(short_unit(across));
    if (views_.empty()) add(require_view(from_, to_, unit_near(across)));
    plain_views_ = views_.size();
    for (const Point& v : {Point{1, 2, 2}, Point{2, 1, 2}, Point{2, 2, 1}}) {
      for (const int x : {1, -1}) {
        for (const int y : {1, -1}) add_if_admissible(Point{x * v.x, y * v.y, v.z} / 3);
      }
    }
  }

  Parameters natural_shape(const View& view) const {
    if (method_ == BlendMethod::re) {
      std::array<Arrow, 2> points, heads;
      for (const int i : {0, 1}) {
        const Arrow normal = contour_normal(ends_[i], view.near);
        points[i] = ends_[i].centre + ends_[i].radius * normal;
        heads[i] = cross(normal, view.near);
      }
      const Arrow chord = cross(view.near, cross(points[1] - points[0], view.near));
      const double speed = arc_speed(chord, heads[0], heads[1]);
      return Parameters(2, speed > 1e-9 * size_ ? speed : size_);
    }
    const double speed = std::max(arc_speed(chord_, heads_[0], heads_[1]), size_);
    Parameters shape{speed / length(ends_[0].tangent), speed / length(ends_[1].tangent)};
    if (method_ == BlendMethod::biarc) shape.push_back(0.5);
    return shape;
  }

  std::optional<Measures> measures(const Parameters& shape, const View& view,
                                   const std::vector<QuadratureNode>& nodes) const {
    options_.budget.check();
    const Arcs<double> arcs = interpolate(method_, ends_[0], ends_[1], shape, view.near);
    if (arcs.empty() || dot(taylor_at(arcs.front().centre, 0)[1], heads_[0]) <= 0 ||
        dot(taylor_at(arcs.back().centre, 1)[1], heads_[1]) <= 0) {
      return std::nullopt;
    }
    return measure(arcs, nodes, view.near);
  }

  /// Short and gentle shapes are cheap. A fold doubles the cost, so a detour avoids one only if it is short.
  /// The first view is preferred, since it keeps the numbers short.
  std::optional<Trial> trial_of(const Parameters& shape, const View& view) const {
    const std::optional<Measures> m = measures(shape, view, coarse_nodes());
    if (!m) return std::nullopt;
    const double strain = 1 + m->fold + m->curvature * size_ / 4;
    const bool is_smooth = m->fold < safe_fold, is_fair = is_smooth && strain < 8;
    const double bias = !is_smooth ? 2 : is_fair && plain_views_ > 1 && &view == views_.data() ? 0.5 : 1;
    return Trial{shape, &view, bias * m->length * strain, is_fair};
  }

  void add_trial(std::vector<Trial>& trials, const Parameters& shape, const View& view) const {
    if (auto trial = trial_of(shape, view)) trials.push_back(std::move(*trial));
  }

  void add_grid(std::vector<Trial>& trials, const std::vector<double>& factors, const View& view) const {
    const Parameters natural = natural_shape(view);
    Parameters shape = natural;
    for (const double first : factors) {
      for (const double last : factors) {
        shape[0] = first * natural[0];
        shape[1] = last * natural[1];
        if (first != 1 || last != 1) add_trial(trials, shape, view);
      }
    }
  }

  /// A quintic that leaves its ends by `size`, ahead and to these sides. Its speeds keep the control values of
  /// the radius positive.
  Parameters loop(double size, double speed, const Arrow& first_side, const Arrow& last_side) const {
    const Arrow first = size * (heads_[0] + first_side), last = size * (last_side - heads_[1]);
    Parameters shape{0, 0, first.x, first.y, first.z, last.x, last.y, last.z};
    for (const int i : {0, 1}) {
      const double shrinking = i == 0 ? -ends_[i].slope : ends_[i].slope;
      shape[i] = speed / length(ends_[i].tangent);
      if (shrinking > 0) shape[i] = std::min(shape[i], 2 * ends_[i].radius / shrinking);
    }
    return shape;
  }

  void add_quintic(std::vector<Trial>& trials) const {
    const Arrow normal = normal_to(heads_[0], heads_[1], chord_), side = cross(normal, heads_[0]);
    std::vector<Trial> starts;
    for (const double size : {size_ / 4, size_, reach_, 2 * reach_, 4 * reach_, 8 * reach_}) {
      for (const Arrow& first : {side, -side, normal}) {
        for (const Arrow& last : {first, -first})
          add_trial(starts, loop(size, std::max(size_, 2 * size), first, last), views_[0]);
      }
    }
    if (starts.empty()) return;
    const Trial start = std::ranges::min(starts, {}, &Trial::cost);
    const auto cost = [&](const Parameters& shape) {
      const std::optional<Trial> trial = trial_of(shape, views_[0]);
      return trial ? trial->cost : HUGE_VAL;
    };
    add_trial(trials, descend(start.shape, cost, 1e-3, 600), views_[0]);
    trials.push_back(start);
  }

  /// Every loop that is large enough has real circles; docs/blends.md shows why.
  void offer_loops() const {
    const Arrow side = 0.5 * normal_to(heads_[0], heads_[1], chord_);
    for (double size = reach_; size < 1e200; size *= size < 1e3 * reach_ ? 2 : 256) {
      options_.budget.check();
      const Parameters shape = loop(size, size_, side, dot(heads_[0], heads_[1]) > 0 ? side : -side);
      if (accept_(rounded(shape, views_[0], 3))) return;
    }
  }

  /// A local minimum. Each speed stays within that factor of its start, and each control point within the
  /// size of the blend.
  Parameters descend(const Parameters& start, const std::function<double(const Parameters&)>& f,
                     double tolerance, int evaluations, double factor = 4) const {
    const auto moved = [&](const std::vector<double>& x) {
      Parameters shape = start;
      for (std::size_t i = 0; i < x.size(); ++i) {
        shape[i] = i < 2           ? start[i] * std::pow(factor, x[i])
                   : x.size() == 3 ? 1 / (1 + (1 / start[i] - 1) * std::pow(factor, x[i]))
                                   : start[i] + x[i] * offset_size(start);
      }
      return shape;
    };
    const std::size_t n = start.size();
    return moved(minimize([&](const std::vector<double>& x) { return f(moved(x)); }, Parameters(n, 0),
                          Parameters(n, -1), Parameters(n, 1), options_.budget, tolerance, evaluations)
                     .point);
  }

  /// The inner local minima of f, as both speeds are scaled alike from a third to three times.
  static std::vector<Parameters> valleys(const Parameters& start,
                                         const std::function<double(const Parameters&)>& f) {
    std::vector<Parameters> line(23, start), found;
    std::vector<double> values(line.size());
    for (int i = 0; i < std::ssize(line); ++i) {
      for (const int end : {0, 1}) line[i][end] *= std::pow(1.1, i - 11);
      values[i] = f(line[i]);
      if (i > 1 && values[i - 1] < std::min(values[i - 2], values[i])) found.push_back(line[i - 1]);
    }
    return found;
  }

  double offset_size(const Parameters& shape) const {
    double size = size_;
    for (std::size_t i = 2; i < shape.size(); ++i) size = std::max(size, std::abs(shape[i]));
    return size;
  }

  Recipe rounded(const Parameters& shape, const View& view, int digits) const {
    Recipe recipe{{}, view.exact};
    for (std::size_t i = 0; i < shape.size(); ++i) {
      const double size = i < 2 || shape.size() == 3 ? shape[i] : offset_size(shape);
      recipe.shape.push_back(decimal_near(shape[i], size, digits));
    }
    return recipe;
  }

  bool offer(const Trial& trial) const {
    return offer(rounded(trial.shape, *trial.view, trial.shape.size() == 8 ? 5 : 3), *trial.view);
  }

  /// The optimum from this start; if that is refused, shapes on the way back.
  bool offer(const Recipe& recipe, const View& view) const {
    if (options_.objective == BlendObjective::none) return accept_(recipe);
    Parameters start(recipe.shape.size());
    std::ranges::transform(recipe.shape, start.begin(), [](const Rational& x) { return to_double(x); });
    const std::optional<Measures> first = measures(start, view, fine_nodes());
    if (!first) return accept_(recipe);
    const double most_fold = options_.allow_folds ? HUGE_VAL : std::max(first->fold, safe_fold);
    const auto objective = [&](const Parameters& shape) {
      const std::optional<Measures> m = measures(shape, view, fine_nodes());
      return m && m->fold <= most_fold ? m->of(options_.objective) : HUGE_VAL;
    };
    Parameters best = descend(start, objective, 1e-8, 3000);
    const bool is_free = options_.shape.empty() && start.size() < 8;
    for (const Parameters& other :
         is_free ? valleys(natural_shape(view), objective) : std::vector<Parameters>()) {
      Parameters rival = descend(other, objective, 1e-8, 1000, 1.25);
      if (objective(rival) < (1 - 1e-9) * objective(best)) best = std::move(rival);
    }
    for (int step = 0; step < 4 && best != start; ++step) {
      if (objective(best) <= first->of(options_.objective) && accept_(rounded(best, view, 8))) return true;
      for (std::size_t i = 0; i < best.size(); ++i) best[i] += (start[i] - best[i]) / (step == 0 ? 16 : 2);
    }
    return accept_(recipe);
  }

  const SphereEnd &from_, &to_;
  const BlendOptions& options_;
  const std::function<bool(const Recipe&)>& accept_;
  BlendMethod method_;
  std::array<EndOver<double>, 2> ends_{};  // from the first centre
  std::array<Arrow, 2> heads_;             // the unit tangents
  Arrow chord_;
  double size_, reach_;  // about the least length of a spine; the same, but no less than the radii
  std::vector<View> views_;
  std::size_t plain_views_ = 1;  // the others are oblique, and would bend a planar blend out of its plane
};

}  // namespace

void propose_shapes(const SphereEnd& from, const SphereEnd& to, const BlendOptions& options,
                    const std::function<bool(const Recipe&)>& accept) {
  ShapeSearch(from, to, options, accept).run();
}

Arcs<double> rough_arcs(Arcs<Algebraic> arcs, const Point& origin) {
  Arcs<double> near;
  for (Arc<Algebraic>& arc : arcs) {
    for (int axis = 0; axis < 3; ++axis) arc.centre[axis].coefficients[0] -= origin[axis];
    near.push_back(arc.map([](const Algebraic& x) { return to_double(x); }));
  }
  return near;
}

double objective_of(const Arcs<double>& arcs, BlendObjective objective) {
  const std::optional<Measures> m = measure(arcs, fine_nodes());
  return m ? m->of(objective) : HUGE_VAL;
}

}  // namespace canal::detail::blending
