#include <canal/surfaces/implicit/approximate.hpp>

#include <canal/core/error.hpp>
#include <canal/surfaces/canal/parametrize.hpp>
#include <canal/surfaces/curves/detail/short_numbers.hpp>
#include <canal/surfaces/curves/detail/spans.hpp>
#include <canal/surfaces/implicit/detail/fits.hpp>
#include <canal/surfaces/implicit/detail/recovery.hpp>
#include <canal/surfaces/implicit/detail/shell.hpp>
#include <canal/surfaces/ringed/parametrize.hpp>

namespace canal {
namespace detail::implicit {
namespace {

using Way = ApproximationMethod;

const std::string& name_of(Way way) { return approximation_method_names().at(static_cast<std::size_t>(way)); }

void require_wedge(const Wedge& wedge) {
  for (const MultiPolynomial& plane : wedge) {
    if (plane.degree() != 1 || plane.variable_count() > 3)
      throw InputError("a plane needs an expression of degree 1 in x, y and z, which " + to_string(plane) +
                       " is not");
  }
  if (!(std::abs(Cut::of(wedge[0]).offset) + std::abs(Cut::of(wedge[1]).offset) < 1e100))
    throw InputError("a plane is too far out for double precision");
  const Point a = plane_gradient(wedge[0]), b = plane_gradient(wedge[1]);
  if (cross(a, b) == Point{} && dot(a, b) < 0 && (dot(a, a) * wedge[1] - dot(a, b) * wedge[0]).leading() <= 0) {
    throw InputError("the region is empty: " + to_string(wedge[0]) + " and " + to_string(wedge[1]) +
                     " are nowhere both positive");
  }
}

void require_options(const ApproximationOptions& options) {
  if (options.tolerance && !(*options.tolerance > 0 && std::isfinite(*options.tolerance)))
    throw InputError("the tolerance must be positive");
  if (options.pieces < 1 || options.pieces > 256)
    throw InputError("the number of pieces must be from 1 to 256");
  const std::size_t count = options.viewpoints.size();
  if (count == 0) return;
  if (options.method == Way::exact || options.method == Way::sections)
    throw InputError("the method " + name_of(options.method) + " takes no viewpoints");
  const bool takes_one = options.method <= Way::thesis || options.method == Way::one_contour;
  if (count == 1 ? !takes_one : count != 3 || options.method == Way::one_contour)
    throw InputError("one-contour takes one viewpoint, and three-contours and ringed take three");
  for (const Vector& v : options.viewpoints) {
    if (!(length(v) > 0 && std::isfinite(length(v))))
      throw InputError("a viewpoint must be finite and not zero");
  }
}

MultiPolynomial reduced_equation(const MultiPolynomial& f, const Wedge& wedge) {
  if (f.variable_count() > 3) throw InputError("a surface needs an equation in x, y and z");
  if (f.degree() < 1) throw InputError("the equation is constant, and so defines no surface");
  MultiPolynomial reduced = squarefree_part(f);
  for (const MultiPolynomial& plane : wedge) reduced = exact_quotient(reduced, plane).value_or(reduced);
  if (reduced.degree() < 1) throw InputError("the surface has no point between the planes");
  if (reduced.degree() > Field::max_degree)
    throw InputError("the degree of the equation is above the limit of " + std::to_string(Field::max_degree));
  for (const MultiPolynomial::Term& term : reduced.terms()) {
    const double size = std::abs(to_double(term.coefficient / reduced.leading()));
    if (!(size > 1e-150 && size < 1e150))
      throw InputError("the coefficients differ too much in size for double precision");
  }
  return reduced.degree() == f.degree() ? f : primitive(reduced);
}

std::vector<const NurbsSurface*> nets_of(const Approximation& result) {
  std::vector<const NurbsSurface*> nets;
  const auto add = [&](const auto& surface) {
    for (const auto& patch : surface.patches()) nets.push_back(&patch.net);
  };
  std::visit(
      [&](const auto& surfaces) {
        if constexpr (requires { surfaces.patches(); }) {
          add(surfaces);
        } else {
          std::ranges::for_each(surfaces, add);
        }
      },
      result.surfaces);
  return nets;
}

/// How far the end circles of the surfaces are from the nearer plane. An end that is a point does not count.
template <class Surface>
double end_gap_of(const std::vector<Surface>& surfaces, const Wedge& wedge) {
  const std::array cuts{Cut::of(wedge[0]), Cut::of(wedge[1])};
  double gap = 0;
  for (const Surface& surface : surfaces) {
    double widest = 0;
    for (const Patch& patch : surface.patches())
      widest = std::max(widest, length(patch.net(0.5, 0) - patch.net(0.5, 0.5)));
    for (const int end : {0, 1}) {
      const NurbsSurface& net = (end == 0 ? surface.patches().front() : surface.patches().back()).net;
      const double width = length(net(end, 0) - net(end, 0.5));
      if (surface.is_closed() || width < 1e-5 * widest) continue;
      std::array<double, 2> farthest{};
      for (int k = 0; k < 128; ++k)
        farthest[k % 2] = std::max(farthest[k % 2], std::abs(cuts[k % 2](net(end, k / 128.0))));
      if (std::ranges::min(farthest) > 1e-9 * width) gap = std::max(gap, std::ranges::min(farthest));
    }
  }
  return gap;
}

class Approximator {
 public:
  Approximator(const MultiPolynomial& f, const Wedge& wedge, const ApproximationOptions& options)
      : options_(options) {
    blank_.equation = reduced_equation(f, wedge);
    blank_.between = wedge;
    blank_.tolerance = options.tolerance;
    if (const MultiPolynomial whole = monic(blank_.equation); whole.is_rational()) {
      for (const MultiFactor& factor : irreducible_factors(whole)) factors_.push_back(factor.polynomial);
    } else {
      factors_ = {blank_.equation};
    }
  }

  Approximation run() const {
    const bool may_recover =
        options_.method == Way::exact || (options_.method == Way::automatic && options_.viewpoints.empty());
    std::vector<std::string> notes;
    const std::optional<std::vector<Stretch>> stretches = may_recover ? recovered(notes) : std::nullopt;
    if (stretches && stretches->empty())
      throw InputError(notes.empty() ? "the surface has no point between the planes" : notes[0]);
    if (stretches &&
        (options_.method == Way::exact || std::ranges::all_of(*stretches, &Stretch::passes_through)))
      return exact(*stretches, notes);
    if (options_.method == Way::exact) {
      throw InputError(
          "the surface was not recognized as a canal surface whose equation has rational coefficients, and "
          "whose spine is a line, a conic or a twisted cubic with a rational squared radius");
    }
    try {
      return fitted();
    } catch (const InputError&) {
      if (!stretches) throw;
      return exact(*stretches, notes);
    }
  }

 private:
  /// Nothing unless every factor that may have a tube is recovered.
  std::optional<std::vector<Stretch>> recovered(std::vector<std::string>& notes) const {
    std::vector<Stretch> all;
    std::vector<MultiPolynomial> others;
    for (const MultiPolynomial& factor : factors_) {
      if (const auto spheres = recover_spheres(factor, options_.budget)) {
        std::ranges::move(stretches_in(*spheres, blank_.between, notes, options_.budget), back_inserter(all));
      } else {
        others.push_back(factor);
      }
    }
    if (all.empty() && !others.empty()) return std::nullopt;
    for (const MultiPolynomial& factor : others) {
      if (find_mouths(factor, blank_.between, options_.budget).has_loops()) return std::nullopt;
      notes.push_back("left out: the factor " + to_string(primitive(factor)) +
                      ", which has no tube that ends in a plane");
    }
    return all;
  }

  /// The spheres as a tube, if their radius is rational.
  static std::optional<Tube> tube_of(const Stretch& stretch) {
    std::vector<Span> spans;
    std::vector<RationalFunction> radii;
    for (const Rings& rings : stretch.spans) {
      if (!rings.spheres) return std::nullopt;
      const auto root = square_root(MultiRationalFunction::in_variable(rings.spheres->radius_squared, 0));
      if (!root) return std::nullopt;
      const RationalFunction r = to_rational_function(*root, 0);
      if (stretch.spans.size() == 1)
        return Tube({rings.spheres->spine, rings.interval}, r(rings.interval.midpoint()) < 0 ? -r : r);
      const auto local = [&](const RationalFunction& f) { return restricted(f, rings.interval); };
      spans.push_back(to_span(rings.spheres->spine.map(local), rings.interval));
      const bool flips =
          radii.empty() ? r(rings.interval.midpoint()) < 0 : r(rings.interval.lower) != radii.back()(1);
      radii.push_back(local(flips ? -r : r));
    }
    return Tube::with_span_radii(Spine(std::move(spans)), std::move(radii));
  }

  Approximation exact(const std::vector<Stretch>& stretches, const std::vector<std::string>& notes) const {
    Approximation result = blank_;
    result.notes = notes;
    result.canal_defect = 0;
    std::vector<Tube> tubes;
    for (const Stretch& stretch : stretches) {
      result.sources.push_back({stretch.spheres});
      if (stretch.spans.size() == 1 && derivative(stretch.spheres.spine) != Curve{})
        result.sources.back().interval = stretch.spans[0].interval;
      result.pieces += stretch.spans.size();
      if (auto tube = tube_of(stretch)) tubes.push_back(std::move(*tube));
      if (!stretch.passes_through)
        result.notes.emplace_back("every circle of a tube crosses a plane; the circles are kept whole");
    }
    double rounding = 0;
    const auto keep = [&](auto surfaces) {
      for (const auto& surface : surfaces) rounding = std::max(rounding, surface.error_bound());
      result.end_gap = end_gap_of(surfaces, result.between);
      result.surfaces = std::move(surfaces);
    };
    if (tubes.size() == stretches.size()) {
      std::vector<CanalSurface> surfaces;
      surfaces.reserve(tubes.size());
      for (const Tube& tube : tubes) surfaces.push_back(parametrize(tube, {.budget = options_.budget}));
      keep(std::move(surfaces));
    } else {
      std::vector<RingedSurface> surfaces;
      surfaces.reserve(stretches.size());
      for (const Stretch& stretch : stretches)
        surfaces.push_back(parametrize(stretch.spans, {.budget = options_.budget}));
      keep(std::move(surfaces));
    }
    // Only the rounding is left. It is called a bound where a change of sign can show that without elimination.
    result.distance = 2 * rounding;
    result.distance_is_bound = distance_from(result.equation, nets_of(result), options_.budget).is_bound;
    return result;
  }

  /// The methods to try, in order.
  std::vector<Way> ways_for(bool is_canal, bool has_round_ends) const {
    if (options_.method > Way::thesis) return {options_.method};
    if (options_.viewpoints.size() == 1) return {Way::one_contour};
    std::vector<Way> ways;
    if (options_.method == Way::thesis || !options_.viewpoints.empty()) {
      ways = is_canal ? std::vector{Way::three_contours, Way::ringed}
                      : std::vector{Way::ringed, Way::three_contours};
      if (options_.viewpoints.empty()) ways.insert(ways.begin() + 1, Way::one_contour);
      return ways;
    }
    if (has_round_ends && is_canal) ways.push_back(Way::three_contours);
    if (has_round_ends) ways.push_back(Way::ringed);
    ways.push_back(Way::sections);
    return ways;
  }

  Fit fit_of(Way way, const Sweep& tube, double distance) const {
    const FitGoal goal{distance, options_.pieces, options_.viewpoints, options_.budget};
    if (way == Way::sections) return fit_sections(tube, goal);
    return way == Way::ringed ? fit_rings(tube, goal) : fit_canal(tube, way == Way::one_contour ? 1 : 3, goal);
  }

  Approximation fitted() const {
    Approximation result = blank_;
    std::vector<Sweep> tubes;
    std::vector<std::string> faults;
    for (const MultiPolynomial& factor : factors_)
      std::ranges::move(find_tubes(factor, result.between, faults, options_.budget), back_inserter(tubes));
    if (tubes.empty()) {
      throw InputError("no tube runs from one plane to the other: " +
                       (faults.empty() ? "the surface meets neither in a curve" : faults[0]));
    }
    for (const std::string& fault : faults) {
      if (std::ranges::count(result.notes, "left out: " + fault) == 0)
        result.notes.push_back("left out: " + fault);
    }
    const double radius = std::ranges::min_element(tubes, {}, &Sweep::radius)->radius;
    if (!result.tolerance && (options_.method == Way::automatic || options_.method == Way::sections))
      result.tolerance = to_double(pow(Rational(10), std::lround(std::floor(std::log10(radius) + 1e-6)) - 3));
    double goal = result.tolerance.value_or(HUGE_VAL) / shell_allowance;
    if (goal < 1e-13 * radius) goal = 1e-10 * radius;  // out of the reach of doubles, so spare the work

    result.canal_defect = 0;
    for (const Sweep& tube : tubes) {
      const std::optional<double> defect = canal_defect(tube);
      result.canal_defect =
          defect && result.canal_defect ? std::max(defect, result.canal_defect) : std::nullopt;
    }
    const bool is_canal =
        result.canal_defect && *result.canal_defect <= std::clamp(goal, 1e-7 * radius, 1e-3 * radius);
    const bool has_round_ends =
        std::ranges::all_of(tubes, [](const Sweep& t) { return t.is_round(0) && t.is_round(1); });

    std::vector<Fit> best;
    std::optional<InputError> failure;
    const auto worst = [](const std::vector<Fit>& fits) {
      Deviation all;
      for (const Fit& fit : fits) all.add(fit.deviation, 0);
      return all;
    };
    for (const Way way : ways_for(is_canal, has_round_ends)) {
      try {
        std::vector<Fit> fits;
        fits.reserve(tubes.size());
        for (const Sweep& tube : tubes) fits.push_back(fit_of(way, tube, goal));
        if (!best.empty() && !worst(fits).beats(worst(best))) continue;
        best = std::move(fits);
        result.method = way;
        if (worst(best).meets(goal)) break;
      } catch (const InputError& error) {
        if (!failure) failure = error;
      }
    }
    if (best.empty()) throw InputError(*failure);
    if (worst(best).folds)
      result.notes.emplace_back(
          "the circles of this method cross in a tight bend, so that the surface folds there");
    assemble(best, result);
    return result;
  }

  void assemble(const std::vector<Fit>& fits, Approximation& result) const {
    std::vector<RingedSurface> surfaces;
    std::vector<NurbsSurface> sheets;
    for (const Fit& fit : fits) result.pieces += fit.pieces;
    for (const Fit& fit : fits) {
      result.sources.push_back(fit.source);
      result.integral += fit.deviation.integral * fit.pieces / result.pieces;
      sheets.insert(sheets.end(), fit.sheets.begin(), fit.sheets.end());
      if (fit.sheets.empty())
        surfaces.push_back(to_ringed_surface(fit.turnings, name_of(result.method), options_.budget));
    }
    result.end_gap = end_gap_of(surfaces, result.between);
    if (sheets.empty()) {
      result.surfaces = std::move(surfaces);
    } else {
      result.surfaces = to_patchwork(sheets, options_.budget);
    }
    const NetDistance distance = distance_from(result.equation, nets_of(result), options_.budget);
    result.distance = distance.value;
    result.distance_is_bound = distance.is_bound;
  }

  const ApproximationOptions& options_;
  Approximation blank_;
  std::vector<MultiPolynomial> factors_;
};

}  // namespace
}  // namespace detail::implicit

MultiPolynomial implicit_blend(const MultiPolynomial& first, const MultiPolynomial& second,
                               const Wedge& between, const Rational& weight, int continuity) {
  detail::implicit::require_wedge(between);
  if (first.degree() < 1 || second.degree() < 1)
    throw InputError("a blend needs two equations that are not constant");
  if (weight <= 0 || weight >= 1) throw InputError("the weight of a blend must lie strictly between 0 and 1");
  if (continuity < 0 || continuity > 16) throw InputError("the continuity of a blend must be from 0 to 16");
  return (1 - weight) * first * pow(between[1], continuity + 1) +
         weight * second * pow(between[0], continuity + 1);
}

const std::vector<std::string>& approximation_method_names() {
  static const std::vector<std::string> names{"auto",           "thesis", "exact",   "one-contour",
                                              "three-contours", "ringed", "sections"};
  return names;
}

Approximation approximate(const MultiPolynomial& f, const Wedge& between, const ApproximationOptions& options) {
  detail::implicit::require_wedge(between);
  detail::implicit::require_options(options);
  return detail::implicit::Approximator(f, between, options).run();
}

}  // namespace canal
