#include <canal/surfaces/offsets/quadric.hpp>

#include <canal/core/error.hpp>
#include <canal/core/limits.hpp>
#include <canal/surfaces/offsets/detail/quadric_elements.hpp>
#include <canal/surfaces/offsets/detail/strips.hpp>

#include <fmt/format.h>

namespace canal {
namespace detail::offsets {
namespace {

/// By how much of the bound a rim that is not a parameter line may miss it.
constexpr double height_tolerance = 0.02;

/// The squares of the semi-axes, with their signs; for a paraboloid, of the radii of curvature at its vertex.
template <class Numbers>
auto squared_size(const Quadric& q, int axis, Numbers& numbers) {
  const auto eigenvalue = numbers(q.eigenvalues[q.which[axis]]);
  return numbers(q.level) / (q.is_paraboloid() ? eigenvalue * eigenvalue : eigenvalue);
}

Ball size_along(const Quadric& q, int axis) {
  const BallNumbers balls{128};
  return sqrt(abs(squared_size(q, axis, balls)));
}

bool is_bounded(const Quadric& q) { return q.type == QuadricType::sphere || q.type == QuadricType::ellipsoid; }

Rational default_bound(const Quadric& q) {
  if (q.type == QuadricType::cone) return 4;
  const Ball bound = q.type == QuadricType::one_sheet    ? 3 * size_along(q, 2) / 2
                     : q.type == QuadricType::two_sheets ? 3 * size_along(q, 2)
                     : q.type == QuadricType::saddle     ? sqrt(size_along(q, 0) * size_along(q, 1))
                                                         : 2 * size_along(q, 0);
  return Rational::parse(to_decimal(bound, 2));
}

std::string describe_quadric(const Quadric& q, const Rational& bound) {
  const auto size = [&](int axis) { return to_decimal(size_along(q, axis), 6); };
  const auto semi_axes = [&] { return fmt::format(" with semi-axes {}, {}, {}", size(0), size(1), size(2)); };
  const auto radii = [&] { return fmt::format(" with radii {} and {} at its vertex", size(0), size(1)); };
  const std::string end = ", up to the height " + to_decimal(bound, 10);
  switch (q.type) {
    case QuadricType::sphere:
      return "sphere of radius " + size(0);
    case QuadricType::ellipsoid:
      return "ellipsoid" + semi_axes();
    case QuadricType::one_sheet:
      return "hyperboloid of one sheet" + semi_axes() + end;
    case QuadricType::two_sheets:
      return "hyperboloid of two sheets" + semi_axes() + end;
    case QuadricType::bowl:
      return "elliptic paraboloid" + radii() + end;
    case QuadricType::saddle:
      return "hyperbolic paraboloid" + radii() + end;
    case QuadricType::cone:
      return "cone of revolution" + end;
    default:
      return "cylinder of radius " + size(0) + end;
  }
}

/// A distance at which offsets turn singular: size(top)^2 / size(bottom), or size(top) if the two are the same.
struct Reach {
  const Quadric& quadric;
  int top, bottom;

  /// Has the sign of |d| less the reach.
  template <class Numbers>
  auto excess(const Algebraic& d, Numbers& numbers) const {
    const auto above = squared_size(quadric, top, numbers);
    return numbers(d * d) * abs(squared_size(quadric, bottom, numbers)) - above * above;
  }
  int compare(const Algebraic& d) const {
    BallNumbers balls{256};
    if (const Ball x = excess(d, balls); is_nonzero(x)) return is_positive(x) ? 1 : -1;
    FieldNumbers exact(limits::field_degree, {});
    return sign(excess(d, exact));
  }
  std::string text() const {
    return to_decimal(size_along(quadric, top) * size_along(quadric, top) / size_along(quadric, bottom), 6);
  }
};

/// A normal first meets another in a plane of symmetry, and soonest at a vertex.
std::optional<std::string> quadric_singularity(const Quadric& q, const Algebraic& d) {
  const auto folds = [&](const Reach& reach) -> std::optional<std::string> {
    if (reach.compare(d) < 0) return std::nullopt;
    return "the distance reaches the least radius of curvature on that side, " + reach.text();
  };
  switch (q.type) {
    case QuadricType::sphere:
    case QuadricType::cylinder:
      if (d < 0 && Reach{q, 0, 0}.compare(d) == 0) {
        throw InputError(q.type == QuadricType::sphere ? "the offset is only a point: the centre of the sphere"
                                                       : "the offset is only a line: the axis of the cylinder");
      }
      return std::nullopt;
    case QuadricType::ellipsoid:
      return d < 0 && Reach{q, 0, 2}.compare(d) <= 0 ? folds({q, 2, 0}) : std::nullopt;
    case QuadricType::one_sheet:
      return folds({q, d < 0 ? 1 : 2, 0});
    case QuadricType::two_sheets:
      if (d < 0) return folds({q, 1, 2});
      if (Reach{q, 2, 2}.compare(d) < 0) return std::nullopt;
      return "the offsets of the two sheets meet from the distance " + Reach{q, 2, 2}.text();
    case QuadricType::bowl:
      return d < 0 ? folds({q, 1, 1}) : std::nullopt;
    case QuadricType::saddle:
      return folds(d < 0 ? Reach{q, 1, 1} : Reach{q, 0, 0});
    default:
      return d > 0 ? "the offsets of the cone's two halves cross, and leave a gap round its apex"
                   : "each half of the cone's offset has an apex";
  }
}

/// The elements in space. `is_second` turns them over, onto the other sheet.
template <class Numbers, class T = typename Numbers::Number>
Elements<T> placed(Elements<T> e, const Quadric& q, const Vec3<Vec3<T>>& frame, bool is_second,
                   Numbers& numbers) {
  using F = Form<T>;
  const auto forms = [](const Vec3<T>& v) { return v.map([](const T& x) { return F(x); }); };
  const auto turned = [&](const Vec3<F>& v) {
    const Vec3<F> rest = v.y * forms(frame.y) + v.z * forms(frame.z);
    return v.x * forms(frame.x) + (is_second ? -rest : rest);
  };
  const Vec3<F> origin = q.origin.map([&](const Algebraic& x) { return F(numbers(x)); });
  const F weight = e.shared * e.weight;
  e.centre = turned(e.centre) + weight * origin;
  e.normal = turned(e.normal);
  e.support = e.support + e.support_weight * dot(origin, e.normal);

  Forms<T> foot{e.centre.x, e.centre.y, e.centre.z, weight};
  if (q.type == QuadricType::cone) {
    // The apex has no normal, so the witness is the rim, and how far out the foot is: never quite 0.
    for (F& form : foot) {
      for (PolynomialOver<T>& column : form.columns) column = {{column(T(1))}};
    }
    e.witnesses.push_back({"scale", {F::u() + numbers(Algebraic(pow(Rational(2), -120))), 1}});
  }
  e.witnesses.emplace_back("foot", std::move(foot));
  e.witnesses.emplace_back("normal", e.unit_normal());
  return e;
}

void require_on_quadric(const Elements<Algebraic>& e, const Quadric& q) {
  using F = Form<Algebraic>;
  const auto times = [&](const Vec3<Algebraic>& v) {
    return v.x * e.centre.x + v.y * e.centre.y + v.z * e.centre.z;
  };
  const F weight = e.shared * e.weight;
  if (expanded(dot(e.centre, q.matrix.map(times)) + weight * (2 * times(q.linear) + q.constant * weight)) !=
      0) {
    throw Error("an explicit surface is not on its quadric");
  }
}

/// One chart for each sheet.
template <class Numbers, class T = typename Numbers::Number>
std::vector<Chart<T>> quadric_charts(const Quadric& q, const Rational& bound,
                                     const std::optional<LaguerreMap>& map, Numbers numbers) {
  const Vec3<Vec3<T>> frame = principal_frame(q, numbers);
  const Elements<T> local = QuadricElements<Numbers>(q, bound, numbers).make();
  std::vector<Chart<T>> charts;
  for (const bool is_second : {false, true}) {
    if (is_second && q.type != QuadricType::cone && q.type != QuadricType::two_sheets) break;
    const Elements<T> e = placed(local, q, frame, is_second, numbers);
    if constexpr (std::is_same_v<T, Algebraic>) {
      require_identities(e);
      require_on_quadric(e, q);
    }
    charts.push_back(map ? chart_of<T>(e, *map, [&](const Algebraic& x) { return numbers(x); }) : chart_of(e));
  }
  return charts;
}

std::vector<Part> quadric_parts(const Quadric& q, const Rational& bound, const std::optional<LaguerreMap>& map,
                                const OffsetOptions& options) {
  std::vector<Part> parts;
  try {
    for (Chart<Algebraic>& chart :
         quadric_charts(q, bound, map, FieldNumbers(options.max_field_degree, options.budget))) {
      parts.emplace_back(std::move(chart));
    }
    return parts;
  } catch (const BudgetError&) {
    options.budget.check();
  }
  for (int i = 0; i < (q.type == QuadricType::cone || q.type == QuadricType::two_sheets ? 2 : 1); ++i) {
    parts.emplace_back(
        [=](long precision) { return quadric_charts(q, bound, map, BallNumbers{precision})[i]; });
  }
  return parts;
}

/// Chooses the domain of the first sheet.
class QuadricDomain {
 public:
  QuadricDomain(const Quadric& q, const Rational& bound, Part& part, const Budget& budget)
      : q_(q), bound_(bound, 128), part_(part), budget_(budget) {}

  void choose() {
    // Doubles place the rim, ever nearer to a pole.
    const bool is_hyperboloid = q_.type == QuadricType::one_sheet || q_.type == QuadricType::two_sheets;
    if (is_hyperboloid && is_positive(bound_ - 1'000'000'000 * size_along(q_, 2))) refuse_bound();
    switch (q_.type) {
      case QuadricType::sphere:
        return add_rings({ParameterRange::between(0, 1), ParameterRange::above(1)});
      case QuadricType::ellipsoid: {
        const Rational equator =
            Rational::parse(to_decimal(1 / sqrt(size_along(q_, 0) * size_along(q_, 2)), 2));
        return add_rings({ParameterRange::between(0, equator), ParameterRange::above(equator)});
      }
      case QuadricType::one_sheet:
        return one_sheet();
      case QuadricType::two_sheets:
        return two_sheets();
      case QuadricType::cone:
        return add_rings({ParameterRange::between(0, 1)});
      case QuadricType::cylinder:
        return add_rings({ParameterRange::between(-1, 1)});
      default:
        return paraboloid();
    }
  }

 private:
  [[noreturn]] static void refuse_bound() {
    throw InputError("the bound is too large for the size of the quadric: choose a smaller one");
  }

  void add_rings(const std::vector<ParameterRange>& ranges) {
    std::ranges::move(ParameterBox::grid(ranges, ParameterRange::whole_line()),
                      std::back_inserter(part_.boxes));
  }

  void add_strips(const ParameterRange& range, Guide guide) {
    guide.narrowest = 0x1p-26;
    Cover cover = follow(part_.guide(budget_), range, guide, budget_);
    if (!cover.gaps.empty()) refuse_bound();
    std::ranges::move(cover.strips, std::back_inserter(part_.strips));
  }

  /// For a rim that is a parameter line.
  void add_band(const Guide& guide) {
    const Lines lines = guide.lines(0);
    const auto exactly = [](const Direction& x) {
      return std::array{Rational::from_decimal(x[1]), Rational::from_decimal(x[0])};
    };
    for (std::size_t k = 1; k < lines.size(); ++k) {
      for (const ParameterRange& range : ParameterRange::whole_line()) {
        part_.boxes.push_back({range, {exactly(lines[k - 1]), exactly(lines[k])}});
      }
    }
  }

  void one_sheet() {
    for (const ParameterRange& range : ParameterRange::whole_line()) {
      const Arcs found = arcs_over(part_.guide(budget_), range, height_tolerance / 2);
      const auto outer = std::ranges::find(found.arcs, true, &Arcs::Arc::has_positive_denominator);
      if (outer == found.arcs.end()) refuse_bound();
      if (!q_.is_simple(0)) return add_band(outer->guide);
      add_strips(range, outer->guide);
    }
  }

  void two_sheets() {
    const Chart<Ball>& chart = part_.guide(budget_);
    // The circles that touch the rim, or that are the rim.
    std::array<Polynomial, 3> c;
    for (int j = 0; j < 3; ++j) {
      const auto rounded = [](const Ball& x) { return Algebraic(x.bounds().midpoint()); };
      c[j] = Polynomial::from_coefficients(chart.level[0].column(j).map(rounded).coefficients);
    }
    Rational from = 0;
    for (RealRoot root : real_roots(q_.is_simple(0) ? c[1] * c[1] - 4 * c[0] * c[2] : c[0], budget_)) {
      if (root.compare(0) <= 0) continue;
      const Rational to = Rational::from_double(to_double(root));
      if (to == from) continue;
      const ParameterRange range = ParameterRange::between(std::exchange(from, to), to);
      if (!q_.is_simple(0)) return add_rings({range});
      const Arcs found = arcs_over(chart, range, height_tolerance / 2, {}, false);
      if (found.is_whole) add_rings({range});
      for (const Arcs::Arc& arc : found.arcs) add_strips(range, arc.guide);
    }
    if (part_.boxes.empty() && part_.strips.empty()) refuse_bound();
  }

  /// The rim is x^2/|2p| + y^2/|2q| = bound.
  void paraboloid() {
    const double p = to_double(size_along(q_, 0) / bound_), q = to_double(size_along(q_, 1) / bound_);
    for (const ParameterRange& range : ParameterRange::whole_line()) {
      // The square of the slope at the rim.
      const auto steepness = [&](double x) {
        const auto at = [&](int c) { return std::lerp(to_double(range.from[c]), to_double(range.to[c]), x); };
        const double sine = 2 * at(0) * at(1) / (at(0) * at(0) + at(1) * at(1));
        return 2 / (p * (1 - sine * sine) + q * sine * sine);
      };
      const Guide guide{
          [&](double x) {
            return Lines{{1, 0}, {1, std::sqrt(steepness(x)) / (1 + std::sqrt(1 + steepness(x)))}};
          },
          [&](double x, const Lines& lines) {
            const double v = lines[1][1] / lines[1][0], slope = 2 * v / (1 - v * v);
            return v < 1 && std::abs(slope * slope / steepness(x) - 1) <= height_tolerance;
          }};
      if (!guide.fits(0, guide.lines(0))) refuse_bound();
      if (std::abs(p - q) <= 1e-3 * p) return add_band(guide);
      add_strips(range, guide);
    }
  }

  const Quadric& q_;
  Ball bound_;
  Part& part_;
  const Budget& budget_;
};

Family quadric_family(const MultiPolynomial& equation, const std::optional<LaguerreMap>& map,
                      const std::optional<Rational>& given, const OffsetOptions& options) {
  const Quadric q = Quadric::of(equation, options.budget);
  if (given && *given <= 0) throw InputError("the bound must be positive");
  const Rational bound = given ? *given : default_bound(q);
  if (q.type == QuadricType::two_sheets && Reach{q, 2, 2}.compare(bound) <= 0) {
    throw InputError("the bound must be above " + Reach{q, 2, 2}.text() +
                     ", the height of the hyperboloid's vertices");
  }
  Family family{"quadric", describe_quadric(q, bound)};
  if (given && is_bounded(q))
    family.remarks.emplace_back("the quadric is bounded and taken whole, so the bound is not used");
  const auto& m = q.matrix;
  family.state("coefficients", std::vector{m.x.x, m.y.y, m.z.z, 2 * m.x.y, 2 * m.x.z, 2 * m.y.z, 2 * q.linear.x,
                                           2 * q.linear.y, 2 * q.linear.z, q.constant});
  if (q.type == QuadricType::cone) family.state("apex", std::vector{q.origin.x, q.origin.y, q.origin.z});

  family.parts = quadric_parts(q, bound, map, options);
  QuadricDomain(q, bound, family.parts.front(), options.budget).choose();
  if (family.parts.size() > 1) {
    family.parts[1].boxes = family.parts[0].boxes;
    family.parts[1].strips = family.parts[0].strips;
  }
  family.singularity = [q](const Algebraic& d) { return quadric_singularity(q, d); };
  if (!map) return family;

  family.description = "hypercyclide from the " + family.description;
  std::vector<Algebraic> entries;
  for (const auto& row : map->linear()) entries.insert(entries.end(), row.begin(), row.end());
  family.state("linear", entries);
  const Cycle<Algebraic>& shift = map->shift();
  family.state("shift", std::vector{shift.centre.x, shift.centre.y, shift.centre.z, shift.radius});
  family.singularity = [q, f = *map](const Algebraic& d) -> std::optional<std::string> {
    if (q.type == QuadricType::sphere &&
        f(Cycle<Algebraic>{q.origin, sqrt(q.level / q.matrix.x.x) + d}).radius == 0) {
      throw InputError("the image of the sphere is only a point");
    }
    return std::nullopt;
  };
  return family;
}

}  // namespace
}  // namespace detail::offsets

OffsetFamily quadric_offsets(const MultiPolynomial& equation, const std::optional<Rational>& bound,
                             const OffsetOptions& options) {
  return OffsetFamily(detail::offsets::quadric_family(equation, std::nullopt, bound, options));
}

OffsetFamily hypercyclides(const MultiPolynomial& equation, const LaguerreMap& map,
                           const std::optional<Rational>& bound, const OffsetOptions& options) {
  return OffsetFamily(detail::offsets::quadric_family(equation, map, bound, options));
}

}  // namespace canal
