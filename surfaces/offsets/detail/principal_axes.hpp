#pragma once
// The type and the principal axes of a quadric.

#include <canal/algebra/multi_polynomial.hpp>
#include <canal/algebra/roots.hpp>
#include <canal/core/detail/number_field.hpp>

namespace canal::detail::offsets {

enum class QuadricType { sphere, ellipsoid, one_sheet, two_sheets, bowl, saddle, cone, cylinder };

/// x . (matrix x) + 2 linear . x + constant, with the sign for which it grows outward.
///
/// In the principal frame at `origin`, it is the sum of eigenvalue[i] x_i^2, less `level`; for a paraboloid,
/// less 2 sqrt(level) z. The third axis is that of a hyperboloid, paraboloid, cone or cylinder, and the
/// eigenvalues of the first two ascend. Those of an ellipsoid all ascend.
struct Quadric {
  Vec3<Vec3<Algebraic>> matrix{};
  Vec3<Algebraic> linear{};
  Algebraic constant{};

  QuadricType type{};
  Vec3<Algebraic> origin{};
  Algebraic level{};
  Vec3<Algebraic> opening{};            ///< along the third axis of a paraboloid
  std::vector<RealRoot> eigenvalues{};  ///< the distinct ones
  std::array<int, 3> which{};           ///< of them, for each axis
  /// For each axis with a simple eigenvalue, a coordinate in which it is not zero.
  std::array<int, 3> pivot{};

  /// Throws an InputError that names the type, unless it is one of QuadricType.
  static Quadric of(const MultiPolynomial& equation, const Budget& budget);

  bool is_simple(int axis) const { return eigenvalues[which[axis]].multiplicity() == 1; }
  bool is_paraboloid() const { return type == QuadricType::bowl || type == QuadricType::saddle; }
};

/// Numbers as balls.
struct BallNumbers {
  using Number = Ball;
  long precision;

  Ball operator()(const Algebraic& x) const { return to_ball(x, precision); }
  Ball operator()(const RealRoot& x) const { return to_ball(x, precision); }
  static Ball root(const Ball& x) { return sqrt(x); }
};

/// Numbers of one field, which grows as needed. Each member throws BudgetError if it would pass `most`.
class FieldNumbers {
 public:
  using Number = Algebraic;
  FieldNumbers(long most, Budget budget) : most_(most), budget_(std::move(budget)) {}

  Algebraic operator()(const Algebraic& x);
  Algebraic operator()(const RealRoot& x) { return (*this)(x.value()); }
  Algebraic root(const Algebraic& x);

 private:
  long most_;
  Budget budget_;
  Field field_;
};

/// Three orthogonal unit vectors along the axes. Numbers is one of the two types above.
template <class Numbers>
Vec3<Vec3<typename Numbers::Number>> principal_frame(const Quadric& quadric, Numbers& numbers);

}  // namespace canal::detail::offsets
