// On a canal surface, one centre of curvature is the centre of the sphere that touches there. So enclosures of
// some points of the surface give points (m, R) of the family, with some 400 digits. Linear algebra finds the
// relations among their monomials, and continued fractions the rational coefficients. All of that is a guess
// until elimination gives the equation back.

#include <canal/surfaces/implicit/detail/recovery.hpp>

#include <canal/algebra/roots.hpp>
#include <canal/surfaces/certify/implicitize.hpp>
#include <canal/surfaces/curves/detail/short_numbers.hpp>
#include <canal/surfaces/curves/detail/spans.hpp>
#include <canal/surfaces/implicit/detail/field.hpp>

namespace canal::detail::implicit {
namespace {

constexpr long sample_bits = 1536;
constexpr int sample_count = 24;
/// The variables after x, y and z.
constexpr int radius_variable = 3, parameter_variable = 4;
/// For each sample, the values of the variables.
using SphereSamples = std::vector<std::vector<Ball>>;

Ball ball_value(const MultiPolynomial& p, const std::vector<Ball>& point) {
  return evaluate(p, point, [](const Algebraic& c) { return to_ball(c, sample_bits); });
}

/// A point of the surface with its principal curvatures.
struct CurvedPoint {
  Vec3<Ball> point, normal;
  std::array<Ball, 2> curvatures;
};

class CurvatureProbe {
 public:
  explicit CurvatureProbe(MultiPolynomial f) : f_(std::move(f)) {
    for (int i = 0; i < 3; ++i) gradient_[i] = derivative(f_, i);
    for (int i = 0; i < 3; ++i) hessian_[i] = derivative(gradient_, i);
  }

  /// The point of the surface that is nearest to `near` on the line along an axis, if that is a regular one.
  std::optional<CurvedPoint> operator()(const Vec3<Rational>& near, int axis, const Budget& budget) const {
    std::vector<MultiPolynomial> line{near.x, near.y, near.z};
    line[axis] += MultiPolynomial::variable(0);
    const Polynomial p = to_polynomial(compose(f_, line), 0);
    std::vector<RealRoot> roots = p == 0 ? std::vector<RealRoot>() : real_roots(p, budget);
    if (roots.empty()) return std::nullopt;
    const RealRoot& root =
        *std::ranges::min_element(roots, {}, [](const RealRoot& r) { return std::abs(to_double(r)); });
    if (root.multiplicity() > 1) return std::nullopt;
    Vec3<Ball> x = near.map([](const Rational& c) { return Ball(c, sample_bits); });
    x[axis] = x[axis] + to_ball(root, sample_bits);

    const auto value = [&](const MultiPolynomial& q) { return ball_value(q, {x.x, x.y, x.z}); };
    const Vec3<Ball> gradient = gradient_.map(value), normal = normalized(gradient);
    Vec3<Ball> across;
    across[(axis + 1) % 3] = 1;
    const Vec3<Ball> a = normalized(cross(normal, across)), b = cross(normal, a);
    const auto rows =
        hessian_.map([&](const Vec3<MultiPolynomial>& row) { return row.map(value) / length(gradient); });
    const auto form = [&](const Vec3<Ball>& v, const Vec3<Ball>& w) {
      return dot(v, rows.map([&](const Vec3<Ball>& row) { return dot(row, w); }));
    };
    const Ball aa = form(a, a), ab = form(a, b), bb = form(b, b),
               gap = sqrt((aa - bb) * (aa - bb) + 4 * ab * ab);
    return CurvedPoint{x, normal, {(aa + bb + gap) / 2, (aa + bb - gap) / 2}};
  }

 private:
  MultiPolynomial f_;
  Vec3<MultiPolynomial> gradient_;
  Vec3<Vec3<MultiPolynomial>> hessian_;
};

/// A number in [-1, 1] that has no simple relation to those before it.
Rational scattered(long i) { return Rational((i * i * i * 7919 + i * 104729) % 4093 - 2046, 2048); }

/// Points of one small part of the surface; none if Newton's method does not reach it.
std::vector<CurvedPoint> nearby_points(const MultiPolynomial& f, const Budget& budget) {
  const CurvatureProbe probe(f);
  for (long attempt = 1; attempt <= 12; ++attempt) {
    const double reach = std::pow(4.0, attempt % 2 == 0 ? -attempt / 2 : attempt / 2);
    Vector x = reach * Vector{to_double(scattered(3 * attempt)), to_double(scattered(3 * attempt + 1)),
                              to_double(scattered(3 * attempt + 2))};
    Field::Value value;
    for (int round = 0; round < 3 && length(x) < 1e100;
         ++round) {  // each expansion is nearer, and so more accurate
      const Field field(f, x, 1e-3 * (length(x) + reach));
      for (int i = 0; i < 200 && length(x) < 1e100; ++i) {
        value = field(x);
        x = x - value.height() * normalized(value.gradient);
        if (std::abs(value.height()) < 1e-14 * length(x)) break;
      }
    }
    if (!(length(x) < 1e100)) continue;
    int axis = 0;
    for (int i = 1; i < 3; ++i) axis = std::abs(value.gradient[i]) > std::abs(value.gradient[axis]) ? i : axis;
    const Vec3<Rational> seed = x.map(Rational::from_double);
    const auto first = probe(seed, axis, budget);
    const double bend = first ? magnitude(first->curvatures[0]) + magnitude(first->curvatures[1]) : 0;
    if (!(bend > 1e-100 && bend < 1e100) ||
        length(first->point.map([](const Ball& c) { return to_double(c); }) - x) > 1e-4 / bend)
      continue;
    const Rational step = pow(Rational(2), -12 - std::ilogb(bend));
    std::vector<CurvedPoint> points;
    for (long i = 1; i <= sample_count; ++i) {
      budget.check();
      const auto point =
          probe(seed + step * Vec3<Rational>{scattered(3 * i), scattered(3 * i + 1), scattered(3 * i + 2)},
                axis, budget);
      if (!point) break;
      points.push_back(*point);
    }
    if (points.size() == sample_count) return points;
  }
  return {};
}

/// Finds which monomials are combinations of earlier ones on the samples, by Gauss's elimination.
class Relations {
 public:
  explicit Relations(const SphereSamples& samples) : samples_(samples) {}

  /// The relation that gives this monomial; zero if its coefficients are no short rationals.
  std::optional<MultiPolynomial> add(const MultiPolynomial& monomial) {
    Column column{monomial, {}, std::vector<Ball>(columns_.size() + 1)};
    column.mix.back() = 1;
    for (const std::vector<Ball>& sample : samples_) column.values.push_back(ball_value(monomial, sample));
    for (const Column& earlier : columns_) {
      const Ball factor = column.values[earlier.pivot] / earlier.values[earlier.pivot];
      for (std::size_t i = 0; i < samples_.size(); ++i)
        column.values[i] = column.values[i] - factor * earlier.values[i];
      for (std::size_t i = 0; i < earlier.mix.size(); ++i)
        column.mix[i] = column.mix[i] - factor * earlier.mix[i];
    }
    const auto pivot = std::ranges::max_element(
        column.values, {}, [](const Ball& x) { return is_nonzero(x) ? x.accuracy() : -1; });
    if (is_nonzero(*pivot)) {
      column.pivot = pivot - column.values.begin();
      columns_.push_back(std::move(column));
      return std::nullopt;
    }
    MultiPolynomial relation = monomial;
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      if (!column.mix[i].is_finite()) return 0;
      const Interval range = column.mix[i].bounds();
      const Rational c = simplest_between(range.lower, range.upper);
      if (range.width() * pow(Rational(c.denominator()), 2) > Rational(1, 1L << 40)) return 0;
      relation += c * columns_[i].monomial;
    }
    return relation;
  }

 private:
  struct Column {
    MultiPolynomial monomial;
    std::vector<Ball> values, mix;  // the values are this mix of the monomials so far
    std::size_t pivot = 0;
  };
  const SphereSamples& samples_;
  std::vector<Column> columns_;
};

/// The monomials in these variables, by degree.
std::vector<MultiPolynomial> monomials_up_to(const std::vector<int>& variables, int degree) {
  std::vector<MultiPolynomial> all{1};
  for (std::size_t i = 0; all[i].degree() < degree; ++i) {
    for (const int v : variables) {
      if (v + 1 >= all[i].variable_count()) all.push_back(all[i] * MultiPolynomial::variable(v));
    }
    if (i + 1 == all.size()) break;
  }
  return all;
}

/// One variable as a quotient of combinations of the monomials.
std::optional<MultiRationalFunction> quotient_for(int variable, const std::vector<MultiPolynomial>& monomials,
                                                  const SphereSamples& samples) {
  Relations relations(samples);
  for (const MultiPolynomial& monomial : monomials) {
    auto relation = relations.add(monomial);
    if (!relation) relation = relations.add(monomial * MultiPolynomial::variable(variable));
    if (!relation || relation->degree(variable) == 0) continue;
    if (*relation == 0) break;
    const std::vector<MultiPolynomial> parts = relation->coefficients(variable);
    return MultiRationalFunction(-parts[0], parts[1]);
  }
  return std::nullopt;
}

/// The conic q(a, b) = 0, from the lines through one of its points, which is rational if a short search finds
/// one. `real_a` is the first coordinate of a real point.
std::optional<std::array<RationalFunction, 2>> conic_parametrization(const MultiPolynomial& q, int a, int b,
                                                                     const Rational& real_a) {
  std::array<Point, 3> matrix{};  // symmetric, for the coordinates a, b and 1
  for (const MultiPolynomial::Term& term : q.terms()) {
    const long i = term.exponents[a], j = term.exponents[b];
    const int first = i > 0 ? 0 : j > 0 ? 1 : 2, second = i == 2 ? 0 : i + j == 2 ? 1 : 2;
    matrix[first][second] += term.coefficient / 2;
    matrix[second][first] += term.coefficient / 2;
  }
  if (dot(cross(matrix[0], matrix[1]), matrix[2]) == 0) return std::nullopt;
  const auto form = [&](const auto& v, const auto& w) {
    std::decay_t<decltype(v.x)> sum = 0;
    for (int k = 0; k < 9; ++k) sum += matrix[k / 3][k % 3] * v[k / 3] * w[k % 3];
    return sum;
  };
  // Each line is given by two of its points.
  std::vector<std::array<Point, 2>> lines{{Point{1, 0, 0}, Point{0, 1, 0}}};
  const Point pole = cross(matrix[0], matrix[1]), centre = pole.z == 0 ? Point{0, 0, 1} : pole / pole.z;
  for (long k = 0; k < 288; ++k) {
    const Rational offset(k / 2 % 24, k / 48 + 1);
    lines.push_back(k % 2 == 0 ? std::array{centre + Point{0, offset, 0}, Point{1, 0, 0}}
                               : std::array{centre + Point{offset, 0, 0}, Point{0, 1, 0}});
  }
  lines.push_back({Point{real_a, 0, 1}, Point{0, 1, 0}});
  const auto discriminant = [&](const std::array<Point, 2>& line) {
    return pow(form(line[0], line[1]), 2) - form(line[0], line[0]) * form(line[1], line[1]);
  };
  auto line = std::ranges::find_if(
      lines, [&](const auto& l) { return discriminant(l) >= 0 && rational_root(discriminant(l)); });
  if (line == lines.end())
    line = std::ranges::find_if(lines, [&](const auto& l) { return discriminant(l) > 0; });
  if (line == lines.end()) return std::nullopt;
  const Point &from = (*line)[0], &along = (*line)[1];
  const Point start = form(along, along) == 0
                          ? along
                          : from + (sqrt(discriminant(*line)) - form(from, along)) / form(along, along) * along;

  const Polynomial t = Polynomial::variable();
  const Vec3<Polynomial> p{start.x, start.y, start.z};
  const Vec3<Polynomial> direction = start.z != 0   ? Vec3<Polynomial>{t, 1, 0}
                                     : start.y != 0 ? Vec3<Polynomial>{t, 0, 1}
                                                    : Vec3<Polynomial>{0, t, 1};
  const Vec3<Polynomial> x = form(direction, direction) * p - 2 * form(p, direction) * direction;
  return std::array{RationalFunction(x.x, x.z), RationalFunction(x.y, x.z)};
}

/// The twisted cubic on three quadrics. Two of their combinations pass through a given point off the curve.
/// Their tangent planes there meet in a chord, and the other planes through that chord cut out one point each.
std::optional<Curve> cubic_parametrization(const std::vector<MultiPolynomial>& quadrics,
                                           SphereSamples samples) {
  const std::vector<Algebraic> point{Rational(3, 7), Rational(-5, 11), Rational(2, 13)};
  std::array<MultiPolynomial, 2> planes;
  for (const int k : {0, 1}) {
    const MultiPolynomial q = quadrics[2](point) * quadrics[k] - quadrics[k](point) * quadrics[2];
    for (int i = 0; i < 3; ++i)
      planes[k] += derivative(q, i)(point) * (MultiPolynomial::variable(i) - point[i]);
  }
  for (std::vector<Ball>& sample : samples)
    sample.push_back(ball_value(planes[0], sample) / ball_value(planes[1], sample));
  Curve spine;
  for (int i = 0; i < 3; ++i) {
    const auto x = quotient_for(i, monomials_up_to({parameter_variable}, 3), samples);
    if (!x) return std::nullopt;
    spine[i] = to_rational_function(*x, parameter_variable);
  }
  return spine;
}

/// The same curve as polynomials if it has such a form, and in one of its coordinates if that is a parameter.
Curve tidied(Curve spine) {
  const RationalFunction t = RationalFunction::variable();
  const auto change = [&](const RationalFunction& to) {
    spine = spine.map([&](const RationalFunction& x) { return compose(x, to); });
  };
  const std::vector<Factor> poles = squarefree_factors(to_span(spine, {0, 1}).denominator);
  if (poles.size() == 1 && poles[0].polynomial.degree() == 1) change(1 / t - poles[0].polynomial[0]);
  for (int i = 0; i < 3; ++i) {
    if (!spine[i].is_polynomial() || spine[i].degree() != 1) continue;
    change((t - spine[i].numerator()[0]) / spine[i].numerator()[1]);
    break;
  }
  return spine;
}

std::optional<SphereFamily> family_through(const SphereSamples& samples) {
  // The span of the spine: each other coordinate is an affine function of the free ones.
  Relations relations(samples);
  relations.add(1);
  std::vector<int> free;
  std::vector<MultiPolynomial> affine;
  for (int i = 0; i < 3; ++i) {
    const auto relation = relations.add(MultiPolynomial::variable(i));
    if (relation && *relation == 0) return std::nullopt;
    if (!relation) free.push_back(i);
    affine.push_back(MultiPolynomial::variable(i) - relation.value_or(0));
  }
  std::vector<MultiPolynomial> quadrics;
  for (const MultiPolynomial& monomial : monomials_up_to(free, 2)) {
    if (monomial.degree() < 2) continue;
    if (const auto relation = relations.add(monomial)) quadrics.push_back(*relation);
  }
  const int degree = static_cast<int>(free.size());
  if (std::ssize(quadrics) != degree * (degree - 1) / 2 || std::ranges::count(quadrics, MultiPolynomial()) > 0)
    return std::nullopt;
  const auto radius_squared =
      quotient_for(radius_variable, monomials_up_to(free, degree == 0 ? 0 : (degree + 7) / degree), samples);
  if (!radius_squared) return std::nullopt;

  Curve spine;
  if (degree == 1) {
    spine[free[0]] = RationalFunction::variable();
  } else if (degree == 2) {
    const auto conic = conic_parametrization(quadrics[0], free[0], free[1],
                                             Rational::from_double(to_double(samples[0][free[0]])));
    if (!conic) return std::nullopt;
    for (const int i : {0, 1}) spine[free[i]] = (*conic)[i];
  } else if (degree == 3) {
    const auto cubic = cubic_parametrization(quadrics, samples);
    if (!cubic) return std::nullopt;
    spine = *cubic;
  }
  const auto on_spine = [&](const MultiRationalFunction& g) {
    const auto m = in_variable(spine, 0);
    return to_rational_function(compose(g, {m.x, m.y, m.z}), 0);
  };
  spine = tidied({on_spine(affine[0]), on_spine(affine[1]), on_spine(affine[2])});
  return SphereFamily{spine, on_spine(*radius_squared)};
}

MultiPolynomial envelope_equation(const SphereFamily& spheres, const Budget& budget) {
  if (derivative(spheres.spine) != Curve{}) {
    const Surd radius{1, MultiRationalFunction::in_variable(spheres.radius_squared, 0)};
    return implicitize(spheres.spine, radius, 0, budget).polynomial;
  }
  MultiPolynomial sphere = -spheres.radius_squared(0);
  for (int i = 0; i < 3; ++i) sphere += pow(MultiPolynomial::variable(i) - spheres.spine[i](0), 2);
  return sphere;
}

}  // namespace

std::optional<SphereFamily> recover_spheres(const MultiPolynomial& f, const Budget& budget) {
  if (f.degree() < 2 || !f.is_rational()) return std::nullopt;
  const std::vector<CurvedPoint> points = nearby_points(f, budget);
  std::optional<SphereFamily> found;
  for (int branch = 0; branch < 2 && !points.empty(); ++branch) {
    SphereSamples samples;
    for (const CurvedPoint& p : points) {
      if (!is_nonzero(p.curvatures[branch])) break;
      const Ball radius = 1 / p.curvatures[branch];
      const Vec3<Ball> centre = p.point - radius * p.normal;
      samples.push_back({centre.x, centre.y, centre.z, radius * radius});
    }
    const auto spheres = samples.size() == points.size() ? family_through(samples) : std::nullopt;
    if (!spheres || monic(envelope_equation(*spheres, budget)) != monic(f)) continue;
    // A cyclide has two families. The one with a closed spine is the tube that people see.
    if (!found || real_roots(to_span(spheres->spine, {0, 1}).denominator, budget).empty()) found = spheres;
  }
  return found;
}

}  // namespace canal::detail::implicit
