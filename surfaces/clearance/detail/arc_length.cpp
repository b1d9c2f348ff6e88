#include <canal/surfaces/clearance/detail/arc_length.hpp>

#include <canal/core/detail/parallel.hpp>
#include <canal/core/error.hpp>
#include <canal/surfaces/clearance/detail/pair_search.hpp>

namespace canal::detail::proximity {
namespace {

/// The integral over [-1, 1].
template <class T>
T integral(const Model<T>& p) {
  T sum(0);
  for (int k = 0; k < p.size(); ++k)
    sum = sum + T(2) * (k % 2 == 0 ? p.c[k] : p.c[k] - midpoint(p.c[k])) / T(k + 1);
  return sum;
}

/// Integrates a model of the speed, and halves the range until the error is small. Gives up at `deepest`.
template <class T>
T length_of(const Piece<T>& piece, const Range<T>& range, const T& tolerance, long order, long deepest,
            const Budget& budget) {
  budget.check();
  const auto jet = piece.part(range).models(order, 1, piece.origin);
  const Vec3<Model<T>>&v = jet.first.centre, &h = jet.direction.centre;
  T estimate = integral(piece.stall ? dot(v, h) * reciprocal(sqrt(dot(h, h))) : sqrt(dot(v, v)));
  if (is_positive(tolerance * midpoint(estimate) - uncertainty(estimate))) return estimate;
  if (range.depth == deepest) return unbounded<T>();
  T first = length_of(piece, range.child(-1), tolerance, order, deepest, budget);
  if (!first.is_finite()) return first;
  return first + length_of(piece, range.child(1), tolerance, order, deepest, budget);
}

}  // namespace

Ball arc_length(const Chain& chain, long digits, const Budget& budget) {
  const long bits = bits_for_digits(digits);
  const Ball allowed = tolerance(digits) / 2;
  std::vector<Ball> lengths(chain.size());
  parallel_for(chain.size(), quietly(budget), [&](std::size_t i) {
    lengths[i] =
        as_ball(length_of(chain.piece(i), {}, DoubleBall(allowed), 2 * fast_order, 8, budget), bits + 32);
    for (long precision = bits + 64; !lengths[i].is_finite(); precision *= 2) {
      if (precision > budget.precision) throw BudgetError("the precision limit was reached on a length");
      lengths[i] = length_of(chain.piece(i, precision), {with_precision(0, precision)}, allowed, bits / 3 + 4,
                             precision / 4, budget);
    }
  });
  Ball sum;
  for (const Ball& length : lengths) sum += length;
  return sum;
}

}  // namespace canal::detail::proximity
