#pragma once
// Rational points on the conic |X|^2 = square w^2, axis . X + offset w = 0 over R(x). docs/rings.md has the
// proof.

#include <canal/algebra/detail/enclose.hpp>
#include <canal/surfaces/ringed/detail/spokes.hpp>

namespace canal::detail::ringed {

/// Of rows.
template <class T>
using Symmetric = Vec3<Vec3<T>>;

template <class T>
Vec3<T> times(const Symmetric<T>& g, const Vec3<T>& v) {
  return {dot(g.x, v), dot(g.y, v), dot(g.z, v)};
}

template <class T>
Symmetric<T> cofactors(const Symmetric<T>& g) {
  return {cross(g.y, g.z), cross(g.z, g.x), cross(g.x, g.y)};
}

/// The polynomial vectors (X, w) of the plane on which the conic's form has a squarefree determinant.
///
/// The form is worked out in y = 1 / (x - origin), so that nothing is special at infinity.
struct ConicLattice {
  ConicLattice(const ReducedRings& rings, const Budget& budget);

  Rational origin;
  /// In x.
  Vec3<SpokeCurve> basis;
  /// In y: the form on the basis, without the factor that it has on the whole lattice.
  Symmetric<Polynomial> gram;
  /// gram[i][j] has at most the degree excess[i] + excess[j].
  Vec3<long> excess;
  /// The weights of the basis at y = 0.
  Point far_weights;
  /// Of gram. Its degree is twice the sum of `excess`, and its roots are simple and not real.
  Polynomial determinant;
  /// At such a root the conic is two lines. They meet in `vertex`, and differ in the sign of sqrt(radicand).
  Vec3<Polynomial> vertex;
  Polynomial radicand;

  /// A vector of the basis whose degree is so low that it must lie on the conic.
  std::optional<SpokeCurve> evident_point() const;

  /// A combination of the basis has a polynomial in y for each vector. These are their numbers of coefficients
  /// if the form is to have at most the degree of the determinant plus 2 * slack.
  Vec3<long> sizes(long slack) const {
    return excess.map([&](long own) { return std::max(0L, determinant.degree() / 2 + slack - own + 1); });
  }
};

/// root * gram + factor * [vertex]x. Where root / factor = sqrt(radicand), its rows are multiples of one line.
template <class T>
Symmetric<T> line_multiples(const Symmetric<T>& gram, const Vec3<T>& vertex, const T& root, const T& factor) {
  const Vec3<T> v = factor * vertex;
  return {root * gram.x + Vec3<T>{0, -v.z, v.y}, root * gram.y + Vec3<T>{v.z, 0, -v.x},
          root * gram.z + Vec3<T>{-v.y, v.x, 0}};
}

/// Linear equations for the coefficients of a combination, over Ball or Algebraic.
template <class T>
class Conditions {
 public:
  using Row = std::vector<T>;

  explicit Conditions(const Vec3<long>& sizes) : sizes_(sizes) {}

  /// factor(i, j) belongs to the coefficient of y^j for vector i.
  template <class Factor>
  void add(const Factor& factor) {
    Row& row = rows_.emplace_back();
    for (int i = 0; i < 3; ++i) {
      for (long j = 0; j < sizes_[i]; ++j) row.push_back(factor(i, j));
    }
  }

  /// A basis of the solutions, as combinations of `basis`. In balls it is empty unless the equations are proved
  /// independent.
  std::vector<Homogeneous<PolynomialOver<T>>> solve(const Vec3<Homogeneous<PolynomialOver<T>>>& basis,
                                                    const T& origin, const Budget& budget) && {
    const std::size_t count = sizes_.x + sizes_.y + sizes_.z;
    std::vector<const Row*> row_of(count);
    for (Row& row : rows_) {
      budget.check();
      const std::optional<std::size_t> column = pivot(row);
      if (!column && std::is_same_v<T, Ball>) return {};
      if (!column) continue;
      eliminate(row, *column);
      row_of[*column] = &row;
    }
    std::vector<Homogeneous<PolynomialOver<T>>> solutions;
    for (std::size_t free = 0; free < count; ++free) {
      if (row_of[free]) continue;
      Row values(count);
      for (std::size_t k = 0; k < count; ++k)
        values[k] = row_of[k] ? -(*row_of[k])[free] : T(k == free ? 1 : 0);
      solutions.push_back(combination(basis, values, origin));
    }
    return solutions;
  }

 private:
  /// The column of an entry that is proved not to be zero: the largest ball, or the shortest number.
  static std::optional<std::size_t> pivot(const Row& row) {
    std::optional<std::size_t> best;
    for (std::size_t k = 0; k < row.size(); ++k) {
      if constexpr (std::is_same_v<T, Ball>) {
        if (is_nonzero(row[k]) && (!best || is_positive(abs(row[k]) - abs(row[*best])))) best = k;
      } else {
        if (row[k] != 0 && (!best || row[k].bits() < row[*best].bits())) best = k;
      }
    }
    return best;
  }

  void eliminate(Row& row, std::size_t column) {
    const T inverse = T(1) / row[column];
    for (T& entry : row) entry = inverse * entry;
    row[column] = 1;
    for (Row& other : rows_) {
      if (&other == &row) continue;
      const T factor = other[column];
      for (std::size_t k = 0; k < row.size(); ++k) other[k] = other[k] - factor * row[k];
      other[column] = 0;
    }
  }

  /// In x. A power of x - origin clears the denominators, which reverses the coefficients.
  Homogeneous<PolynomialOver<T>> combination(const Vec3<Homogeneous<PolynomialOver<T>>>& basis,
                                             const Row& values, const T& origin) const {
    Homogeneous<PolynomialOver<T>> sum;
    auto first = values.begin();
    for (int i = 0; i < 3; first += sizes_[i++]) {
      PolynomialOver<T> factor{Row(first, first + sizes_[i])};
      std::ranges::reverse(factor.coefficients);
      factor = restricted(std::move(factor), -origin, T(1));
      sum = {sum.point + factor * basis[i].point, sum.weight + factor * basis[i].weight};
    }
    return sum;
  }

  Vec3<long> sizes_;
  std::vector<Row> rows_;
};

/// All spokes, of about the degree of the axis plus half that of the square. Requires that there is no
/// evident_point().
SpokeSource conic_spokes(const ReducedRings& rings, ConicLattice lattice, const Budget& budget);

/// One spoke on each circle, with explicit coefficients. [Bizzarri 2014, (5.33) to (5.36)]
SpokeCurve exact_conic_spoke(const ReducedRings& rings, const ConicLattice& lattice, const FieldBudget& limit);

}  // namespace canal::detail::ringed
