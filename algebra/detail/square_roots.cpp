#include <canal/algebra/detail/square_roots.hpp>

#include <canal/algebra/detail/flint_polynomial.hpp>
#include <canal/core/detail/number_field.hpp>

#include <bit>

namespace canal::detail {

Algebraic sqrt_beside(const Algebraic& x, const std::vector<Algebraic*>& numbers) {
  std::vector<Algebraic> all{x};
  for (const Algebraic* number : numbers) all.push_back(*number);
  const Field field = common_field(all);
  // A tower of square roots keeps its radicals, for printing.
  if (x == 0 || !field || std::has_single_bit<unsigned long>(field->degree())) return sqrt(x);

  // If x y^2 generates the field, then its root generates a field that holds everything.
  const long n = field->degree(), count = std::ssize(all);
  FmpqPoly variable;
  fmpq_poly_set_coeff_si(variable, 1, 1);
  const Algebraic theta = FieldElement::make(field, std::move(variable));
  for (long k = 0;; ++k) {
    const Algebraic y = abs(1 + k * theta), square = x * y * y;
    FmpqMatrix powers(n, n), targets(n, count + 1), solution(n, count + 1);
    const auto set_column = [&](FmpqMatrix& matrix, long column, const Algebraic& value) {
      const FmpqPoly element = coordinates(value, field);
      for (long row = 0; row < n; ++row) fmpq_poly_get_coeff_fmpq(matrix(row, column), element, row);
    };
    for (long j = 0; j < n; ++j) set_column(powers, j, pow(square, j));
    for (long j = 0; j <= count; ++j) set_column(targets, j, j < count ? all[j] : 1 / y);
    if (!fmpq_mat_solve(solution, powers, targets)) continue;

    Qqbar generator;
    qqbar_sqrt(generator, to_qqbar(square));
    const Algebraic root = from_qqbar(std::move(generator));
    const auto rewritten = [&](long column) {
      Polynomial in_root;
      for (long row = 0; row < n; ++row) fmpq_poly_set_coeff_fmpq(raw(in_root), 2 * row, solution(row, column));
      return in_root(root);
    };
    for (long j = 1; j < count; ++j) *numbers[j - 1] = rewritten(j);
    return root * rewritten(count);
  }
}

}  // namespace canal::detail
