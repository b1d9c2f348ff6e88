#include <canal/algebra/exact_squares.hpp>

#include <canal/algebra/detail/field_polynomial.hpp>
#include <canal/algebra/detail/gaussian.hpp>
#include <canal/algebra/detail/half_factor.hpp>
#include <canal/algebra/detail/root_pairs.hpp>
#include <canal/core/error.hpp>

namespace canal {
namespace {

constexpr long factoring_effort = 40;  // bits

ExactSquares verified(ExactSquares squares, const RationalFunction& f) {
  if (!is_identity(squares, f)) throw Error("the two squares do not add up to the input");
  return squares;
}

/// From h * conj(h) = monic(sum).
ExactSquares from_factor(const detail::HalfFactor& h, const Decomposition& of,
                         const detail::FieldBudget& limit) {
  if (of.sum().degree() < 0) return {};
  const detail::Field field = limit.join(h.field(), detail::field_of({of.denominator()}));
  const Polynomial a = embed(h.numerator.re, field), b = embed(h.numerator.im, field);
  ExactSquares squares{a, b, embed(h.denominator, field) * embed(of.denominator(), field), of.sum().leading()};
  if (squares.field().has_radicals()) {
    const Algebraic root = sqrt(squares.scale);
    const detail::Field wider = detail::join(field, detail::common_field({root}), limit.budget);
    const auto scaled = [&](const Polynomial& p) { return embed(root, wider) * embed(p, wider); };
    squares = {scaled(a), scaled(b), embed(squares.denominator, wider)};
  }
  return verified(std::move(squares), {of.sum(), pow(of.denominator(), 2)});
}

}  // namespace

NumberField ExactSquares::field() const {
  const detail::Field common = detail::field_of({a, b, denominator});
  return common ? NumberField({generator(common)}) : NumberField();
}

SquarePair ExactSquares::enclose(long precision) const {
  const long working = precision + 8;
  const Ball factor = sqrt(to_ball(scale, working)) / to_ball(denominator.leading(), working);
  return {factor * to_balls(a, working), factor * to_balls(b, working)};
}

bool is_identity(const ExactSquares& squares, const RationalFunction& f) {
  using detail::sum_of_products;
  if (squares.denominator.degree() < 0 || squares.scale <= 0) return false;
  const Polynomial sum = sum_of_products({{squares.a, squares.a}, {squares.b, squares.b}}),
                   square = sum_of_products({{squares.denominator, squares.denominator}});
  return sum_of_products({{sum, f.denominator()}, {square, -1 / squares.scale * f.numerator()}}) == 0;
}

Verdict<Polynomial, ExactSquares> rational_squares(const RationalFunction& f, const Budget& budget) try {
  const detail::OverSquare over(f);
  if (!over.sum.is_rational() || !over.denominator.is_rational()) {
    return Refuted<Polynomial>{f.numerator().is_rational() ? f.denominator() : f.numerator()};
  }
  const auto squarefree = squarefree_factors(over.sum);
  for (const auto& [factor, multiplicity] : squarefree) {
    if (multiplicity % 2 == 1 && detail::is_plainly_no_norm(factor)) return Refuted<Polynomial>{factor};
  }
  Complex<Polynomial> h = 1;
  for (const auto& [factor, multiplicity] : squarefree) {
    h = h * pow(factor, multiplicity / 2);
    if (multiplicity % 2 == 0) continue;
    for (const Factor& irreducible : detail::factors_over_q(factor)) {
      const auto half = detail::gaussian_factor(irreducible.polynomial, budget);
      if (!half) return Refuted<Polynomial>{irreducible.polynomial};
      h = h * *half;
    }
  }
  const auto lead = detail::gaussian_factor(over.sum.leading().rational(), factoring_effort);
  if (lead.refuted()) return Refuted<Polynomial>{lead.witness()};
  if (lead.undecided()) return Undecided{lead.reason()};
  h = h * Complex<Polynomial>(lead.proof().re, lead.proof().im);
  return verified({h.re, h.im.leading() < 0 ? -h.im : h.im, over.denominator}, f);
} catch (const BudgetError& error) {
  return Undecided{error.what()};
}

ExactSquares exact_squares(const Decomposition& decomposition, long max_degree, const Budget& budget) {
  const detail::FieldBudget limit{max_degree, budget};
  return from_factor(half_factor(decomposition, limit), decomposition, limit);
}

ExactSquares exact_squares(const TwoSquares& classes, long max_degree, const Budget& budget) {
  const Decomposition any = classes[0];
  const auto over_q = rational_squares({any.sum(), pow(any.denominator(), 2)}, budget);
  if (over_q.proved()) return over_q.proof();
  const detail::FieldBudget limit{max_degree, budget};
  ExactSquares squares = from_factor(half_factor(any.sum(), limit), any, limit);
  if (sign(squares.b.leading()) != sign(squares.denominator.leading())) squares.b = -squares.b;
  return squares;
}

}  // namespace canal
