// Bisection with Descartes' rule of signs [Collins & Akritas 1976].

#include <canal/algebra/detail/isolate.hpp>

#include <canal/algebra/detail/flint_polynomial.hpp>

namespace canal::detail {
namespace {

void shift_by_one(FmpzPoly& p) { fmpz_poly_taylor_shift(p, p, raw(Integer(1))); }

/// An upper bound, of the right parity, on the number of roots in (0, 1).
long sign_changes(const FmpzPoly& p) {
  FmpzPoly image;
  fmpz_poly_reverse(image, p, p->length);
  shift_by_one(image);
  long changes = 0;
  int previous = 0;
  for (long i = 0; i < image->length; ++i) {
    const int sign = fmpz_sgn(image->coeffs + i);
    if (sign * previous < 0) ++changes;
    if (sign != 0) previous = sign;
  }
  return changes;
}

/// A multiple of p(t/2).
FmpzPoly left_half(const FmpzPoly& p) {
  FmpzPoly result;
  fmpz_poly_set(result, p);
  _fmpz_poly_scale_2exp(result->coeffs, result->length, -1);
  return result;
}

}  // namespace

std::vector<Interval> isolate(const Polynomial& squarefree, const Interval& range, const Budget& budget) {
  struct Node {
    FmpzPoly local;  // on [0, 1]; zero marks a root that is known exactly
    Interval range;
  };
  std::vector<Interval> roots;
  if (squarefree(range.lower) == 0) roots.push_back({range.lower, range.lower});
  if (range.lower == range.upper) return roots;

  std::vector<Node> stack;
  if (squarefree(range.upper) == 0) stack.push_back({{}, {range.upper, range.upper}});
  stack.push_back({integer_multiple(restricted(squarefree, range)), range});
  while (!stack.empty()) {
    budget.check();
    const Node node = std::move(stack.back());
    stack.pop_back();
    const long bound = node.local->length == 0 ? 1 : sign_changes(node.local);
    if (bound == 1) roots.push_back(node.range);
    if (bound <= 1) continue;

    const Rational middle = node.range.midpoint();
    FmpzPoly left = left_half(node.local), right;
    fmpz_poly_set(right, left);
    shift_by_one(right);
    const bool is_root = fmpz_is_zero(right->coeffs);
    stack.push_back({std::move(right), {middle, node.range.upper}});
    if (is_root) stack.push_back({{}, {middle, middle}});
    stack.push_back({std::move(left), {node.range.lower, middle}});
  }
  return roots;
}

Rational root_bound(const Polynomial& p) {
  Integer bound;
  fmpz_poly_bound_roots(raw(bound), integer_multiple(p));
  return pow(Rational(2), bound.bits());
}

}  // namespace canal::detail
