// The lattice of a conic, exactly, and the parametrization from it, in balls.

#include <canal/surfaces/ringed/detail/conic.hpp>

#include <canal/algebra/roots.hpp>

namespace canal::detail::ringed {
namespace {

/// X and then w.
using PlaneVector = std::array<Polynomial, 4>;

/// The vectors of a plane in y, where w counts `shift` degrees more.
class PlaneLattice {
 public:
  PlaneLattice(const PlaneVector& plane, Polynomial square, const Budget& budget)
      : square_(std::move(square)), shift_(square_.degree() / 2), budget_(budget) {
    std::vector<PlaneVector> generators;
    for (int i = 0; i < 4; ++i) {
      for (int j = 0; j < i; ++j) {
        PlaneVector& v = generators.emplace_back();
        v[i] = plane[j];
        v[j] = -plane[i];
      }
    }
    span(std::move(generators));
  }

  Vec3<PlaneVector> basis;
  /// Divides the form on the whole lattice.
  Polynomial divisor = 1;

  long degree(const PlaneVector& v) const { return entry_degree(v, lead(v)); }

  Symmetric<Polynomial> gram() const {
    Symmetric<Polynomial> g;
    for (int i = 0; i < 3; ++i) {
      for (int j = 0; j <= i; ++j) {
        const PlaneVector &v = basis[i], &w = basis[j];
        g[i][j] = g[j][i] = (v[0] * w[0] + v[1] * w[1] + v[2] * w[2] - square_ * v[3] * w[3]) / divisor;
      }
    }
    return g;
  }

  /// Passes to the span of the multiples of `modulus` and these combinations, on which `factor` divides the
  /// form.
  void shrink(const Polynomial& modulus, const std::vector<Vec3<Polynomial>>& combinations,
              const Polynomial& factor) {
    std::vector<PlaneVector> generators;
    const auto add = [&](const Vec3<Polynomial>& c) {
      PlaneVector& v = generators.emplace_back();
      for (int k = 0; k < 4; ++k) v[k] = c.x * basis.x[k] + c.y * basis.y[k] + c.z * basis.z[k];
    };
    add({modulus, 0, 0}), add({0, modulus, 0}), add({0, 0, modulus});
    for (const auto& c : combinations)
      add(c.map([&](const Polynomial& p) { return divide(p, modulus).remainder; }));
    span(std::move(generators));
    divisor *= factor;
  }

 private:
  long entry_degree(const PlaneVector& v, int k) const {
    return v[k] == 0 ? -1 : v[k].degree() + (k == 3 ? shift_ : 0);
  }

  /// The last entry of full degree.
  int lead(const PlaneVector& v) const {
    int best = 0;
    for (int k = 1; k < 4; ++k) {
      if (entry_degree(v, k) >= entry_degree(v, best)) best = k;
    }
    return best;
  }

  /// Finds a basis whose vectors lead in different entries, so that it has the least degrees.
  /// [Mulders & Storjohann 2003]
  void span(std::vector<PlaneVector> generators) {
    std::array<PlaneVector, 4> leaders;
    for (PlaneVector& v : generators) {
      while (degree(v) >= 0) {
        budget_.check();
        const int k = lead(v);
        PlaneVector& leader = leaders[k];
        if (degree(leader) < 0 || degree(v) < degree(leader)) {
          const Polynomial scale = 1 / v[k].leading();
          for (Polynomial& p : v) p *= scale;
          std::swap(v, leader);
          continue;
        }
        const Polynomial multiple = divide(v[k], leader[k]).quotient;
        for (int i = 0; i < 4; ++i) v[i] -= multiple * leader[i];
      }
    }
    int found = 0;
    for (PlaneVector& leader : leaders) {
      if (degree(leader) >= 0) basis[found++] = std::move(leader);
    }
  }

  Polynomial square_;
  long shift_;
  const Budget& budget_;
};

/// Takes the repeated roots out of the determinant, without finding them.
void minimize(PlaneLattice& lattice) {
  for (;;) {
    const Symmetric<Polynomial> g = lattice.gram(), adjugate = cofactors(g);
    Polynomial repeated = 1;
    for (const Factor& factor : squarefree_factors(dot(g.x, adjugate.x))) {
      if (factor.multiplicity > 1) repeated *= factor.polynomial;
    }
    if (repeated == 1) return;
    Polynomial double_line = repeated;  // where the rank is 1
    for (int i = 0; i < 3; ++i) double_line = gcd(double_line, adjugate[i][i]);
    if (double_line == 1) {
      lattice.shrink(repeated, {adjugate.x, adjugate.y, adjugate.z}, repeated * repeated);
      continue;
    }
    std::vector<Vec3<Polynomial>> kernel;
    for (int i = 0; i < 3; ++i) {
      const Vec3<Polynomial>& row = g[i];
      kernel.insert(kernel.end(), {{0, row.z, -row.y}, {-row.z, 0, row.x}, {row.y, -row.x, 0}});
    }
    lattice.shrink(double_line, kernel, double_line);
  }
}

using BallCurve = Homogeneous<PolynomialOver<Ball>>;

/// Orthogonal vectors on which the form is -1, 1 and 1, where `weights` vanishes on the last two. Empty unless
/// that is proved.
std::optional<Symmetric<Ball>> conic_frame(const Symmetric<Ball>& g, const Vec3<Ball>& weights) {
  int least = 0;
  for (const int i : {1, 2}) {
    if (is_positive(abs(weights[least]).midpoint() - abs(weights[i]).midpoint())) least = i;
  }
  Vec3<Ball> unit;
  unit[least] = 1;
  const Vec3<Ball> first = cross(weights, unit);
  Symmetric<Ball> frame{times(cofactors(g), weights), first, cross(weights, times(g, first))};
  for (int i = 0; i < 3; ++i) {
    const Ball size = (i == 0 ? -1 : 1) * dot(frame[i], times(g, frame[i]));
    if (!is_positive(size)) return std::nullopt;
    frame[i] = frame[i] / sqrt(size);
  }
  return frame;
}

/// A lattice in balls.
class ConicSolver {
 public:
  ConicSolver(const ConicLattice& lattice, const Polynomial& square, long precision, const Budget& budget)
      : lattice_(lattice),
        origin_(lattice.origin, precision),
        square_(to_ball(square(lattice.origin), precision)),
        budget_(budget) {
    const auto balls = [&](const Polynomial& p) { return to_balls(p, precision); };
    const auto gram = lattice.gram.map([&](const Vec3<Polynomial>& row) { return row.map(balls); });
    basis_ = lattice.basis.map([&](const SpokeCurve& v) { return v.map(balls); });
    for (const int k : {0, 1}) {
      far_gram_[k] = gram.map([&](const auto& row) { return row.map([&](const auto& p) { return p[k]; }); });
    }
    far_frame_ = conic_frame(
        far_gram_[0], lattice.far_weights.map([&](const Algebraic& w) { return to_ball(w, precision); }));

    const auto vertex = lattice.vertex.map(balls);
    const auto radicand = balls(lattice.radicand);
    for (const ComplexRoot& root : complex_roots(lattice.determinant, precision, budget)) {
      if (!is_positive(root.value.im)) continue;
      const auto at_root = [&](const PolynomialOver<Ball>& p) { return p(root.value); };
      const auto g = gram.map([&](const auto& row) { return row.map(at_root); });
      const ComplexBall s = complex_sqrt(at_root(radicand));
      const auto line = [&](int sign) {
        return largest_row(line_multiples<ComplexBall>(g, vertex.map(at_root), s, sign));
      };
      pairs_.push_back({root.value, {line(1), line(-1)}});
    }
  }

  std::size_t count() const { return pairs_.size(); }

  /// The spokes from one choice of lines. With `slack` 1 they pass through a chosen point at x = infinity.
  std::optional<SpokeField> solve(std::size_t choice, long slack) const {
    const Vec3<long> sizes = lattice_.sizes(slack);
    Conditions<Ball> conditions(sizes);
    const std::vector<bool> signs = sign_pattern(count(), choice);
    for (std::size_t k = 0; k < count(); ++k) {
      const Vec3<ComplexBall>& line = pairs_[k].lines[signs[k] ? 1 : 0];
      std::vector<ComplexBall> powers{1};
      while (std::ssize(powers) < std::max({sizes.x, sizes.y, sizes.z}))
        powers.push_back(powers.back() * pairs_[k].root);
      conditions.add([&](int i, long j) { return (line[i] * powers[j]).re; });
      conditions.add([&](int i, long j) { return (line[i] * powers[j]).im; });
    }
    if (slack > 0 && !add_far_point(conditions, choice)) return std::nullopt;
    const std::vector<BallCurve> solutions = std::move(conditions).solve(basis_, origin_, budget_);
    return solutions.empty() ? std::nullopt : on_conic(solutions);
  }

 private:
  struct LinePair {
    ComplexBall root;
    std::array<Vec3<ComplexBall>, 2> lines;
  };

  static Vec3<ComplexBall> largest_row(const Symmetric<ComplexBall>& m) {
    const auto size = [&](int i) { return (norm(m[i].x) + norm(m[i].y) + norm(m[i].z)).midpoint(); };
    int best = 0;
    for (const int i : {1, 2}) {
      if (is_positive(size(i) - size(best))) best = i;
    }
    return m[best];
  }

  /// Three equations that make y^2 divide the form: the combination starts at a point p of the conic at y = 0,
  /// and stays on the conics to first order.
  bool add_far_point(Conditions<Ball>& conditions, std::size_t choice) const {
    if (!far_frame_) return false;
    const auto& [centre, first, second] = *far_frame_;
    const long u = 5 * static_cast<long>(choice % 16) - 18;  // 7 tan(angle / 2), in no special direction
    const Vec3<Ball> p = Ball(49 + u * u) * centre + Ball(49 - u * u) * first + Ball(14 * u) * second;
    const Vec3<Ball> tangent = times(far_gram_[0], p), drift = times(far_gram_[1], p),
                     secant = times(far_gram_[0], Ball(-14 * u) * first + Ball(49 - u * u) * second);
    conditions.add([&](int i, long j) { return j == 0 ? tangent[i] : Ball(); });
    conditions.add([&](int i, long j) { return j == 0 ? secant[i] : Ball(); });
    conditions.add([&](int i, long j) { return j == 0 ? drift[i] : j == 1 ? 2 * tangent[i] : Ball(); });
    return true;
  }

  /// On the three solutions the form is one polynomial times a constant matrix, which any circle shows.
  std::optional<SpokeField> on_conic(const std::vector<BallCurve>& solutions) const {
    Vec3<Vec3<Ball>> points;
    Vec3<Ball> weights;
    for (int i = 0; i < 3; ++i) {
      points[i] = solutions[i].point.map([&](const PolynomialOver<Ball>& p) { return p(origin_); });
      weights[i] = solutions[i].weight(origin_);
    }
    Symmetric<Ball> g;
    for (int i = 0; i < 3; ++i) g[i] = times(points, points[i]) - square_ * weights[i] * weights;
    const auto frame = conic_frame(g, weights);
    if (!frame) return std::nullopt;
    const auto curve = [&](const Vec3<Ball>& c) {
      BallCurve sum;
      for (int i = 0; i < 3; ++i) {
        const BallCurve term = solutions[i].map([&](const PolynomialOver<Ball>& p) { return c[i] * p; });
        sum = {sum.point + term.point, sum.weight + term.weight};
      }
      return sum;
    };
    return SpokeField{curve(frame->x + frame->y), curve(frame->z), curve(frame->x - frame->y)};
  }

  const ConicLattice& lattice_;
  Ball origin_, square_;
  const Budget& budget_;
  Vec3<BallCurve> basis_;
  std::array<Symmetric<Ball>, 2> far_gram_;  // and its derivative, at y = 0
  std::optional<Symmetric<Ball>> far_frame_;
  std::vector<LinePair> pairs_;
};

}  // namespace

ConicLattice::ConicLattice(const ReducedRings& rings, const Budget& budget) {
  const Polynomial discriminant = rings.discriminant(), y = Polynomial::variable();
  for (long k = 1; discriminant(origin) == 0; ++k) origin = Rational(1, k);
  const long n = degree_of(rings.axis), shift = rings.square.degree() / 2;
  const auto in_y = [&](const Polynomial& p, long degree) { return compose(p, origin * y + 1, y, degree); };
  PlaneLattice lattice(
      {in_y(rings.axis.x, n), in_y(rings.axis.y, n), in_y(rings.axis.z, n), in_y(rings.offset, n + shift)},
      in_y(rings.square, 2 * shift), budget);
  minimize(lattice);

  for (int i = 0; i < 3; ++i) {
    const PlaneVector& v = lattice.basis[i];
    const long degree = lattice.degree(v);
    const auto in_x = [&](int k, long own) {
      return v[k] == 0 ? Polynomial() : compose(v[k], 1, y - origin, own);
    };
    basis[i] = {{in_x(0, degree), in_x(1, degree), in_x(2, degree)}, in_x(3, degree - shift)};
    excess[i] = degree - lattice.divisor.degree() / 2;
    far_weights[i] = v[3][0];
  }
  gram = lattice.gram();
  const Symmetric<Polynomial> adjugate = cofactors(gram);
  determinant = dot(gram.x, adjugate.x);
  // At each root the radicand is the square of a quadratic in k, so few k fail.
  for (long k = 0; gcd(radicand, determinant) != 1 || k == 0; ++k) {
    const Vec3<Polynomial> u{1, k, k * k};
    const auto reduced = [&](const Polynomial& p) { return divide(p, determinant).remainder; };
    vertex = times(adjugate, u).map(reduced);
    radicand = -dot(u, vertex);
  }
}

std::optional<SpokeCurve> ConicLattice::evident_point() const {
  for (int i = 0; i < 3; ++i) {
    if (excess[i] < 0) return basis[i];
  }
  return std::nullopt;
}

SpokeSource conic_spokes(const ReducedRings& rings, ConicLattice lattice, const Budget& budget) {
  return [lattice = std::move(lattice), square = rings.square, budget](long precision) {
    const ConicSolver solver(lattice, square, precision, budget);
    // Which slack serves depends on the conic alone. Each precision tries other choices.
    std::vector<SpokeField> fields;
    std::optional<long> known_slack;
    const std::size_t first = precision - precision % 16,
                      distinct = 1U << std::min<std::size_t>(solver.count(), 3);
    for (std::size_t i = 0; i < 24 && fields.size() < (known_slack == 0 ? distinct : 8); ++i) {
      for (const long slack : {0, 1}) {
        if (slack != known_slack.value_or(slack)) continue;
        auto field = solver.solve(first + i, slack);
        if (!field) continue;
        fields.push_back(std::move(*field));
        known_slack = slack;
      }
    }
    return fields;
  };
}

}  // namespace canal::detail::ringed
