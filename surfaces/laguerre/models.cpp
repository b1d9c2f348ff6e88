#include <canal/surfaces/laguerre/models.hpp>

#include <canal/core/error.hpp>

namespace canal {
namespace {

/// The diagonal of the form x1^2 + x2^2 + x3^2 - x4^2.
long signature(std::size_t i) { return i < 3 ? 1 : -1; }

template <class Entry>
LaguerreMap::Matrix matrix_of(const Entry& entry) {
  LaguerreMap::Matrix a;
  for (std::size_t i = 0; i < 4; ++i) {
    for (std::size_t j = 0; j < 4; ++j) a[i][j] = entry(i, j);
  }
  return a;
}

LaguerreMap::Matrix matrix_product(const LaguerreMap::Matrix& a, const LaguerreMap::Matrix& b) {
  return matrix_of([&](std::size_t i, std::size_t j) {
    return a[i][0] * b[0][j] + a[i][1] * b[1][j] + a[i][2] * b[2][j] + a[i][3] * b[3][j];
  });
}

LaguerreMap::Matrix scalar_matrix(const Algebraic& x) {
  return matrix_of([&](std::size_t i, std::size_t j) { return i == j ? x : Algebraic(0); });
}

/// The adjoint of a with respect to the form, over `divisor`.
LaguerreMap::Matrix adjoint_over(const LaguerreMap::Matrix& a, const Algebraic& divisor) {
  return matrix_of(
      [&](std::size_t i, std::size_t j) { return signature(i) * signature(j) * a[j][i] / divisor; });
}

}  // namespace

LaguerreMap::LaguerreMap() : linear_(scalar_matrix(1)) {}

LaguerreMap::LaguerreMap(Matrix linear, Cycle<Algebraic> shift)
    : linear_(std::move(linear)), shift_(std::move(shift)) {
  const Matrix gram = matrix_product(adjoint_over(linear_, 1), linear_);
  factor_ = gram[0][0];
  if (sign(factor_) <= 0 || gram != scalar_matrix(factor_)) {
    throw InputError(
        "the matrix is no Laguerre transformation: it must multiply x^2 + y^2 + z^2 - r^2 by a "
        "positive constant");
  }
}

LaguerreMap LaguerreMap::offset(const Algebraic& distance) {
  return LaguerreMap(scalar_matrix(1), {{}, distance});
}

LaguerreMap LaguerreMap::motion(const std::array<Vec3<Algebraic>, 3>& rows, const Vec3<Algebraic>& shift) {
  const Matrix a = matrix_of(
      [&](std::size_t i, std::size_t j) { return i < 3 && j < 3 ? rows[i][j] : Algebraic(i == j ? 1 : 0); });
  if (matrix_product(adjoint_over(a, 1), a) != scalar_matrix(1)) {
    throw InputError("the matrix of a motion must be orthogonal");
  }
  return LaguerreMap(a, {shift, 0});
}

LaguerreMap LaguerreMap::inversion(const Algebraic& constant, const Vec3<Algebraic>& normal,
                                   const Algebraic& slope) {
  const Algebraic norm = dot(normal, normal) - slope * slope;
  if (norm == 0) throw InputError("a Laguerre inversion needs a normal whose length differs from the slope");
  // The reflection x -> x - 2 (constant + e . x) / norm * (normal, -slope).
  const std::array<Algebraic, 4> e{normal.x, normal.y, normal.z, slope};
  const Algebraic step = -2 / norm;
  const Matrix a = matrix_of(
      [&](std::size_t i, std::size_t j) { return (i == j ? 1 : 0) + step * signature(i) * e[i] * e[j]; });
  return LaguerreMap(a, {step * constant * normal, -step * constant * slope});
}

LaguerreMap operator*(const LaguerreMap& f, const LaguerreMap& g) {
  return LaguerreMap(matrix_product(f.linear_, g.linear_), f(g.shift_));
}

LaguerreMap inverse(const LaguerreMap& f) {
  const LaguerreMap back(adjoint_over(f.linear_, f.factor_));
  return LaguerreMap(back.linear_, back(Cycle<Algebraic>{-f.shift_.centre, -f.shift_.radius}));
}

}  // namespace canal
