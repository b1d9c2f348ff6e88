#pragma once
// Small exact linear algebra.

#include <canal/algebra/polynomial.hpp>
#include <canal/core/budget.hpp>

namespace canal::detail::laguerre {

/// Factors, not all zero, with which the columns add up to zero; none if the columns are independent.
/// The last factor that is not zero is 1, and stands as early as it can.
inline std::vector<Algebraic> linear_relation(std::vector<Polynomial> columns, const Budget& budget = {}) {
  // Each column is lowered by the earlier ones of its degree, and `origin` records how.
  std::vector<Polynomial> origin;
  origin.reserve(columns.size());
  for (std::size_t j = 0; j < columns.size(); ++j) {
    origin.push_back(pow(Polynomial::variable(), static_cast<long>(j)));
    for (;;) {
      budget.check();
      if (columns[j] == 0) {
        std::vector<Algebraic> factors = origin[j].coefficients();
        factors.resize(columns.size());
        return factors;
      }
      const auto i = std::ranges::find(columns, columns[j].degree(), &Polynomial::degree) - columns.begin();
      if (static_cast<std::size_t>(i) == j) break;
      const Algebraic step = columns[j].leading() / columns[i].leading();
      columns[j] -= step * columns[i];
      origin[j] -= step * origin[i];
    }
  }
  return {};
}

/// The vector product of n - 1 vectors of n-space: v . x is the determinant with x as its first row.
inline std::vector<Polynomial> vector_product(const std::vector<std::vector<Polynomial>>& rows) {
  if (rows.empty()) return {1};
  std::vector<Polynomial> v(rows.size() + 1);
  for (long i = 0; i < std::ssize(v); ++i) {
    std::vector<std::vector<Polynomial>> minor = rows;
    for (std::vector<Polynomial>& row : minor) row.erase(row.begin() + i);
    const std::vector<Polynomial> cofactors = vector_product({minor.begin() + 1, minor.end()});
    for (std::size_t j = 0; j < cofactors.size(); ++j) v[i] += minor[0][j] * cofactors[j];
    if (i % 2 == 1) v[i] = -v[i];
  }
  return v;
}

}  // namespace canal::detail::laguerre
