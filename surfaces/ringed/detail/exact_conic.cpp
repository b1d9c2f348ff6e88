// A point of the conic with explicit coefficients.

#include <canal/surfaces/ringed/detail/conic.hpp>

#include <canal/algebra/detail/field_polynomial.hpp>
#include <canal/algebra/detail/flint_polynomial.hpp>
#include <canal/algebra/detail/gaussian.hpp>
#include <canal/algebra/multi_polynomial.hpp>
#include <canal/core/detail/conjugates.hpp>
#include <canal/core/error.hpp>
#include <canal/surfaces/curves/detail/short_numbers.hpp>

namespace canal::detail::ringed {
namespace {

/// (root / factor)^2 = radicand modulo a factor of the determinant. The quotient is real, so it picks conjugate
/// lines at conjugate roots.
struct ModularRoot {
  Polynomial modulus, root, factor = 1;
};

Polynomial modulo(const Polynomial& p, const Polynomial& modulus) { return divide(p, modulus).remainder; }

/// A field that grows within a limit.
class GrowingField {
 public:
  GrowingField(Field start, const FieldBudget& limit) : field_(std::move(start)), limit_(limit) {}

  /// Adds numbers that have at most this degree over the field.
  void add(const Field& other, long relative_degree) {
    require_room(relative_degree);
    field_ = limit_.join(field_, other);
  }
  Polynomial operator()(const Polynomial& p) const { return embed(p, field_); }

  Algebraic root(const Algebraic& x) {
    if (!x.is_rational()) require_room(2);
    Algebraic result = sqrt(x);
    if (!result.is_rational()) add(common_field({result}), 2);
    return result;
  }

 private:
  /// The true degree may be below this bound, but only for small fields is it cheap to find out.
  void require_room(long relative_degree) const {
    const long bound = (field_ ? field_->degree() : 1) * relative_degree;
    if (bound > 32) limit_.require(bound);
  }

  Field field_;
  const FieldBudget& limit_;
};

/// With z = y - centre the modulus is z^2 + height, and the root of c + d z is a + b z.
ModularRoot root_modulo_quadratic(const Polynomial& value, const Polynomial& modulus, GrowingField& field) {
  const Algebraic centre = -modulus[1] / 2, height = modulus(centre), c = value(centre), d = value[1];
  const Polynomial z = Polynomial::variable() - centre;
  if (d == 0) return {modulus, c > 0 ? Polynomial(field.root(c)) : field.root(-c / height) * z};
  const Algebraic a = field.root((c + field.root(c * c + d * d * height)) / 2);
  return {modulus, 2 * a * a + d * z, 2 * a};
}

/// The root over Q, if there is one. Its minimal polynomial E(z^2) + z O(z^2) gives it as -E/O of its square.
std::optional<ModularRoot> rational_root_modulo(const Polynomial& value, const Polynomial& modulus,
                                                const Budget& budget) {
  const Polynomial y = Polynomial::variable();
  const MultiPolynomial z = MultiPolynomial::variable(1);
  for (long k = 0;; ++k) {
    budget.check();
    const Polynomial twist = k == 0 ? 1 : y + k, square = modulo(value * twist * twist, modulus);
    const auto factors = factors_over_q(
        to_polynomial(resultant(MultiPolynomial(modulus, 0), z * z - MultiPolynomial(square, 0), 0), 1));
    if (factors[0].polynomial.degree() > modulus.degree()) return std::nullopt;
    if (std::ranges::any_of(factors, [](const Factor& f) { return f.multiplicity > 1; })) continue;
    const Polynomial& minimal = factors[0].polynomial;
    std::array<Polynomial, 2> parts;
    for (long i = minimal.degree(); i >= 0; --i)
      parts[i % 2] = modulo(parts[i % 2] * square + minimal[i], modulus);
    return ModularRoot{modulus, -parts[0], modulo(parts[1] * twist, modulus)};
  }
}

/// For each choice of signs, the coefficients of the sum of +-sqrt(value(r)) p / (y - r) over the roots r of p.
/// The real choices come first.
PointSet interpolants(const Polynomial& value, const Polynomial& p, long precision, const Budget& budget) {
  const auto roots = complex_roots(p, precision, budget);
  const auto balls = to_balls(p, precision), radicand = to_balls(value, precision);
  const std::size_t n = roots.size();
  std::vector<std::vector<ComplexBall>> terms(n, std::vector<ComplexBall>(n));
  for (std::size_t k = 0; k < n; k += 2) {
    const ComplexBall root = complex_sqrt(radicand(roots[k].value));
    ComplexBall quotient;
    for (long i = p.degree(); i > 0; --i) {
      quotient = quotient * roots[k].value + ComplexBall(balls[i]);
      terms[k][i - 1] = root * quotient;
      terms[k + 1][i - 1] = conj(terms[k][i - 1]);
    }
  }
  PointSet set{{}, 0};
  for (std::size_t signs = 0; signs < std::size_t{1} << n; ++signs) {
    std::vector<ComplexBall>& sum = set.points.emplace_back(n);
    bool is_real = true;
    for (std::size_t k = 0; k < n; ++k) {
      const bool minus = (signs >> k) % 2 == 1;
      is_real = is_real && minus == ((signs >> (k ^ 1)) % 2 == 1);
      for (std::size_t i = 0; i < n; ++i) sum[i] = minus ? sum[i] - terms[k][i] : sum[i] + terms[k][i];
    }
    if (is_real) std::swap(sum, set.points[set.choices++]);
  }
  return set;
}

/// In the least field that any choice of signs gives. Requires rational polynomials.
ModularRoot explicit_root_modulo(const Polynomial& value, const Polynomial& modulus, const FieldBudget& limit) {
  const Polynomial p = to_polynomial(integer_multiple(modulus));
  // This factor makes the square roots algebraic integers.
  const Algebraic clear = to_polynomial(integer_multiple(value)).leading() / value.leading();
  const Algebraic factor = Rational(clear.rational().numerator()) * pow(p.leading(), (value.degree() + 1) / 2);
  const ExplicitPoint point = make_explicit(
      [&](long precision) { return interpolants(factor * factor * value, p, precision, limit.budget); },
      limit.budget);
  limit.require(point.degree());
  std::vector<Algebraic> sum(p.degree());
  for (std::size_t i = 0; i < sum.size(); ++i) sum[i] = point.numerator(i);
  return {modulus, Polynomial::from_coefficients(std::move(sum)), factor * point.denominator() * derivative(p)};
}

ModularRoot root_modulo(const Polynomial& radicand, const Polynomial& modulus, GrowingField& field,
                        const FieldBudget& limit) {
  const Polynomial value = modulo(radicand, modulus);
  if (modulus.degree() == 2) return root_modulo_quadratic(value, modulus, field);
  if (!value.is_rational() || !modulus.is_rational()) {
    throw BudgetError("explicit coefficients need square roots modulo an irrational polynomial of degree " +
                      std::to_string(modulus.degree()) + ", above the limit of 2");
  }
  if (auto root = rational_root_modulo(value, modulus, limit.budget)) return std::move(*root);
  // The field may be much smaller than this bound, and finding out is cheap up to a point.
  const Integer bound = pow(Rational(2), modulus.degree()).numerator();
  if (bound > 64) limit.require(bound);
  if (bound > 4096) throw BudgetError("explicit coefficients need a field of degree up to " + to_string(bound));
  ModularRoot root = explicit_root_modulo(value, modulus, limit);
  if (const Field own = field_of({root.root, root.factor})) field.add(own, own->degree());
  return root;
}

struct CirclePoint {
  Rational x;
  Point spoke;
};

/// A spoke at some rational x. A short search looks for one that needs no square root.
CirclePoint point_on_a_circle(const ReducedRings& rings, GrowingField& field) {
  const Polynomial discriminant = rings.discriminant();
  struct Ray {
    Rational x;
    Point centre, direction;
    Algebraic reach_squared;
  };
  std::optional<Ray> first;
  for (long k = 0; k < 12 || !first; ++k) {
    const Rational x(k % 2 == 0 ? -k / 2 : (k + 1) / 2);
    const Algebraic size = discriminant(x);
    if (size == 0) continue;
    const Point n = rings.axis.map([&](const Polynomial& p) { return p(x); });
    const Algebraic length_squared = dot(n, n);
    for (long code = 1; code < 6L * 6 * 6; ++code) {
      const Point direction = cross(n, Point{code % 6, code / 6 % 6, code / 36});
      if (direction == Point{}) continue;
      const Ray ray{x, -rings.offset(x) / length_squared * n, direction,
                    size / (length_squared * dot(direction, direction))};
      const auto reach = detail::rational_root(ray.reach_squared);
      if (reach) return {x, ray.centre + Algebraic(*reach) * direction};
      if (!first) first = ray;
      if (!ray.reach_squared.is_rational() && code > 36) break;
    }
  }
  return {first->x, first->centre + field.root(first->reach_squared) * first->direction};
}

/// The combinations that lie on the chosen line at each root, and pass through `point` if there is one.
std::vector<SpokeCurve> combinations(const ConicLattice& lattice, const std::vector<ModularRoot>& roots,
                                     long slack, const std::optional<CirclePoint>& point,
                                     const GrowingField& field, const Budget& budget) {
  const Vec3<long> sizes = lattice.sizes(slack);
  const Polynomial y = Polynomial::variable();
  Conditions<Algebraic> conditions(sizes);
  for (const ModularRoot& root : roots) {
    const Polynomial modulus = field(root.modulus);
    const auto reduced = [&](const Polynomial& p) { return field(modulo(p, root.modulus)); };
    const auto lines =
        line_multiples(lattice.gram.map([&](const Vec3<Polynomial>& row) { return row.map(reduced); }),
                       lattice.vertex.map(reduced), field(root.root), field(root.factor));
    for (int row = 0; row < 3; ++row) {
      Vec3<std::vector<Polynomial>> terms;
      for (int i = 0; i < 3; ++i) {
        for (long j = 0; j < sizes[i]; ++j)
          terms[i].push_back(modulo(j == 0 ? lines[row][i] : y * terms[i].back(), modulus));
      }
      for (long k = 0; k < modulus.degree(); ++k) conditions.add([&](int i, long j) { return terms[i][j][k]; });
    }
  }
  for (int axis = 0; point && axis < 3; ++axis) {
    conditions.add([&](int i, long j) {
      const SpokeCurve& v = lattice.basis[i];
      const Algebraic gap =
          field(v.point[axis](point->x))[0] - field(point->spoke[axis])[0] * field(v.weight(point->x))[0];
      return gap * pow(point->x - lattice.origin, sizes[i] - 1 - j);
    });
  }
  const auto basis = lattice.basis.map([&](const SpokeCurve& v) {
    return v.map([&](const Polynomial& p) { return PolynomialOver<Algebraic>{field(p).coefficients()}; });
  });
  std::vector<SpokeCurve> curves;
  for (const auto& solution : std::move(conditions).solve(basis, lattice.origin, budget)) {
    curves.push_back(solution.map(
        [](const PolynomialOver<Algebraic>& p) { return Polynomial::from_coefficients(p.coefficients); }));
  }
  return curves;
}

}  // namespace

SpokeCurve exact_conic_spoke(const ReducedRings& rings, const ConicLattice& lattice, const FieldBudget& limit) {
  GrowingField field(base_field(rings), limit);
  std::vector<ModularRoot> roots;
  for (const Factor& over_q : factors_over_q(field_norm(lattice.determinant))) {
    const Polynomial modulus = gcd(lattice.determinant, over_q.polynomial);
    if (modulus.degree() > 0) roots.push_back(root_modulo(lattice.radicand, modulus, field, limit));
  }
  // The determinant divides the form on each solution. With less slack, that makes it zero. The solution of the
  // least degree is alone, and has no common factor.
  for (long slack = -1;; --slack) {
    auto curves = combinations(lattice, roots, slack, std::nullopt, field, limit.budget);
    if (curves.size() == 1) return std::move(curves[0]);
    if (curves.empty()) break;
  }
  const CirclePoint point = point_on_a_circle(rings, field);
  return combinations(lattice, roots, 0, point, field, limit.budget).at(0);
}

}  // namespace canal::detail::ringed
