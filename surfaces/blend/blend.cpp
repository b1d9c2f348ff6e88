#include <canal/surfaces/blend/blend.hpp>

#include <canal/core/error.hpp>
#include <canal/surfaces/blend/detail/bypass.hpp>
#include <canal/surfaces/blend/detail/obstacle_gap.hpp>
#include <canal/surfaces/blend/detail/ringed_blend.hpp>
#include <canal/surfaces/blend/detail/shape_search.hpp>
#include <canal/surfaces/blend/detail/shape_tests.hpp>
#include <canal/surfaces/blend/detail/turned_contour.hpp>
#include <canal/surfaces/canal/parametrize.hpp>
#include <canal/surfaces/contour/rational_contour.hpp>
#include <canal/surfaces/curves/detail/short_numbers.hpp>

namespace canal {
namespace detail::blending {
namespace {

/// A rational vector of this direction, to 15 digits, whose largest coordinate is 1 or -1.
Point rounded_direction(const Direction& direction) {
  const Vec3<double> v = direction.unit().map([](const Ball& x) { return to_double(x); });
  const double size = std::max({std::abs(v.x), std::abs(v.y), std::abs(v.z)});
  return v.map([&](double x) { return Algebraic(decimal_near(x / size, 1)); });
}

/// Takes proposed shapes until one becomes a blend, and remembers why the first did not.
class BlendMaker {
 public:
  BlendMaker(const SphereEnd& from, const SphereEnd& to, const BlendOptions& options)
      : from_(from), to_(to), options_(options) {}

  Blend run() {
    propose_shapes(from_, to_, options_, [&](const Recipe& recipe) { return try_recipe(recipe); });
    if (result_) return std::move(*result_);
    if (!blocked_.empty()) throw InputError(no_way_round());
    const std::string& name = blend_method_names()[static_cast<std::size_t>(options_.method)];
    if (!options_.shape.empty()) throw InputError("this shape cannot serve for method " + name + ": " + flaw_);
    throw InputError("method " + name +
                     " cannot serve, since no shape was found without a flaw; in the first, " + flaw_ +
                     "; the default method serves all data");
  }

 private:
  bool refuse(const std::string& flaw) {
    if (flaw_.empty()) flaw_ = flaw;
    return false;
  }

  std::string no_way_round() const {
    const bool is_free = options_.method == BlendMethod::automatic && !options_.direction;
    return std::string("no way round the obstacles was found") +
           (is_free ? "" : " along the direction; the default method may move the blend in any direction");
  }

  bool try_recipe(const Recipe& recipe) {
    options_.budget.check();
    if (std::ranges::find(blocked_, recipe.direction) != blocked_.end()) return false;
    const Arcs<Algebraic> arcs = interpolate(options_.method, from_, to_, recipe.shape, recipe.direction);
    if (const auto flaw = flaw_of(arcs, from_, to_, options_.budget)) return refuse(*flaw);

    std::optional<RationalContour> contour;
    std::optional<Point> direction = arcs[0].has_spoke() ? std::optional(recipe.direction) : std::nullopt;
    if (options_.method == BlendMethod::cubic || options_.method == BlendMethod::biarc) {
      try {
        contour.emplace(to_tube(arcs), options_.budget);
      } catch (const InputError& error) {
        return refuse(error.what());
      }
      if (contour->has_one_direction()) direction = rounded_direction(contour->direction());
    }
    if (options_.obstacles.empty()) {
      result_ = make(recipe, arcs, contour, direction);
      return true;
    }
    if (try_bypass(recipe, arcs, contour, direction)) return true;
    if (!arcs[0].has_spoke()) throw InputError(no_way_round());
    blocked_.push_back(recipe.direction);
    return false;
  }

  Blend make(const Recipe& recipe, const Arcs<Algebraic>& arcs, const std::optional<RationalContour>& contour,
             const std::optional<Point>& direction) const {
    const auto surface = [&]() -> std::variant<CanalSurface, RingedSurface> {
      if (arcs[0].has_spoke()) return turn_contour(arcs, options_.budget);
      return contour ? contour->surface(options_.budget)
                     : parametrize(to_tube(arcs), {.budget = options_.budget});
    };
    Blend blend{from_, to_, options_.method, surface(), recipe.shape, direction};
    if (options_.objective != BlendObjective::none)
      blend.objective = objective_of(rough_arcs(arcs, from_.centre), options_.objective);
    return blend;
  }

  /// The directions in which the spine may move; none for any.
  std::vector<Point> ways(const std::optional<RationalContour>& contour,
                          const std::optional<Point>& own) const {
    if (own && !contour) return {*own};
    if (options_.direction) return {*options_.direction};
    if (!own) return {};
    const ContourDirections all = contour_directions(contour->tube(), options_.budget);
    if (all.all) return {};
    std::vector<Point> vectors{*own};
    for (const Direction& axis : all.axes) vectors.push_back(rounded_direction(axis));
    return vectors;
  }

  bool try_bypass(const Recipe& recipe, const Arcs<Algebraic>& arcs,
                  const std::optional<RationalContour>& contour, const std::optional<Point>& own) {
    const Arcs<double> near = rough_arcs(arcs, from_.centre);
    const std::vector<Point> along = ways(contour, own);
    for (int attempt = 0; attempt < 3; ++attempt) {
      const auto knots = find_bypass(near, from_.centre, along, options_, attempt);
      if (!knots) return false;
      const Arcs<Algebraic> moved = displaced(arcs, *knots);
      if (flaw_of(moved, from_, to_, options_.budget)) continue;
      Blend blend = knots->empty() ? make(recipe, arcs, contour, own)
                                   : make(recipe, moved, std::nullopt, parallel_to(knots->front().by, along));
      blend.displacements = *knots;
      blend.clearance = clearance_of(blend.obstacle());
      if (blend.clearance->lower <= options_.margin) continue;
      result_ = std::move(blend);
      return true;
    }
    return false;
  }

  static Point parallel_to(const Point& v, const std::vector<Point>& vectors) {
    const auto found = std::ranges::find_if(vectors, [&](const Point& w) { return cross(v, w) == Point{}; });
    return found == vectors.end() ? v : *found;
  }

  Interval clearance_of(const BlendObstacle& solid) const {
    std::optional<Interval> least;
    for (const BlendObstacle& obstacle : options_.obstacles) {
      const Interval gap = obstacle_gap(solid, obstacle, options_.margin, options_.budget);
      least = least ? Interval{std::min(least->lower, gap.lower), std::min(least->upper, gap.upper)} : gap;
    }
    return least.value_or(Interval{});
  }

  const SphereEnd &from_, &to_;
  const BlendOptions& options_;
  std::optional<Blend> result_;
  std::string flaw_;
  std::vector<Point> blocked_;  // the directions along which no way round the obstacles was found
};

void require_canal_options(const BlendOptions& options) {
  if (options.objective == BlendObjective::normal)
    throw InputError("the objective 'normal' goes with the method ringed");
  if (options.p_biarc) throw InputError("a P-biarc goes with the method ringed");
  if (options.margin < 0) throw InputError("the margin must not be negative");
  if (options.direction == Point{}) throw InputError("the direction is zero");
  const bool has_view = options.method == BlendMethod::re || options.method == BlendMethod::mph;
  if (options.direction && !has_view && options.obstacles.empty())
    throw InputError("a direction goes with obstacles, or with the methods re, mph and ringed");
  if (!options.shape.empty()) require_parameters(options.method, options.shape);
}

}  // namespace
}  // namespace detail::blending

const std::vector<std::string>& blend_method_names() {
  static const std::vector<std::string> names{"auto", "re", "mph", "biarc", "cubic", "ringed"};
  return names;
}

const std::vector<std::string>& blend_objective_names() {
  static const std::vector<std::string> names{"none", "length", "bending", "radius", "normal"};
  return names;
}

Blend blend(const BlendEnd& from, const BlendEnd& to, const BlendOptions& options) {
  using namespace detail::blending;
  const auto *first = std::get_if<SphereEnd>(&from), *last = std::get_if<SphereEnd>(&to);
  const bool has_circle = !first || !last;
  if (options.method == BlendMethod::ringed || (has_circle && options.method == BlendMethod::automatic))
    return ringed_blend(from, to, options);
  if (has_circle) throw InputError("only the method ringed can serve an end that is a circle");
  require_canal_options(options);
  require_circles(*first, *last);
  require_free_ends(*first, *last, options);
  return BlendMaker(*first, *last, options).run();
}

}  // namespace canal
