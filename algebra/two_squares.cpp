#include <canal/algebra/two_squares.hpp>

#include <canal/algebra/detail/root_pairs.hpp>
#include <canal/algebra/sign.hpp>
#include <canal/core/error.hpp>

#include <optional>

namespace canal {
namespace {

/// Has every coefficient `precision` correct bits, or else lies within 2^-gap of zero, relative to the others?
bool is_sharp(const SquarePair& pair, long precision, long gap) {
  std::optional<Rational> least;
  Rational noise;
  for (const auto* p : {&pair.a, &pair.b}) {
    for (const Ball& c : p->coefficients) {
      if (!is_nonzero(c)) {
        noise = std::max(noise, c.bounds().width());
      } else if (c.accuracy() < precision) {
        return false;
      } else if (const Rational size = abs(c).bounds().lower; !least || size < *least) {
        least = size;
      }
    }
  }
  return noise * pow(Rational(2), gap) <= least.value_or(0);
}

}  // namespace

const Polynomial& Decomposition::sum() const { return pairs_->sum; }
const Polynomial& Decomposition::denominator() const { return pairs_->denominator; }

std::vector<ComplexRoot> Decomposition::roots(long precision, const Budget& budget) const {
  std::vector<ComplexRoot> chosen;
  auto upper = upper_.begin();
  for (const auto& [root, multiplicity] : pairs_->enclose(precision, budget)) {
    const long taken = is_positive(root.im) ? *upper++ : multiplicity / 2;
    if (taken > 0) chosen.push_back({root, taken});
    if (is_positive(root.im) && taken < multiplicity) chosen.push_back({conj(root), multiplicity - taken});
  }
  return chosen;
}

SquarePair Decomposition::enclose(long precision, const Budget& budget) const {
  if (sum().degree() < 0) return {};
  // Long coefficients can hide a tiny one in a or b, so look that much closer before taking it for zero.
  const long gap = precision + 2 * sum().bits(), first = gap + sum().degree() + 32;
  for (long working = first; working <= 2 * first + budget.precision; working *= 2) {
    budget.check();
    const auto h =
        ComplexBall(sqrt(to_ball(sum().leading(), working))) * detail::with_roots(roots(working, budget));
    SquarePair pair{h.map([](const ComplexBall& c) { return c.re; }),
                    h.map([](const ComplexBall& c) { return c.im; })};
    pair.b.coefficients.pop_back();
    if (is_sharp(pair, precision, gap)) return pair;
  }
  throw BudgetError("the two squares could not be enclosed within the precision limit");
}

// The choices are the numerals of a mixed radix. Conjugation reverses their order, so the first half of them
// holds one of each class.
Integer TwoSquares::count() const {
  Integer choices = 1;
  for (const long multiplicity : pairs_->multiplicities()) choices *= multiplicity + 1;
  return (choices + 1) / 2;
}

Decomposition TwoSquares::operator[](const Integer& index) const {
  if (index < 0 || index >= count()) {
    throw InputError("there is no class " + to_string(index) + ": the last is " + to_string(count() - 1));
  }
  std::vector<long> upper;
  Integer rest = index;
  for (const long multiplicity : pairs_->multiplicities()) {
    upper.push_back((rest % (multiplicity + 1)).to_long());
    rest /= multiplicity + 1;
  }
  return {pairs_, std::move(upper)};
}

TwoSquares::Iterator TwoSquares::begin() const { return {*this, 0}; }
TwoSquares::Iterator TwoSquares::end() const { return {*this, count()}; }

Verdict<Rational, TwoSquares> two_squares(const RationalFunction& f, const Budget& budget) try {
  const auto sign = is_nonnegative(f.numerator() * f.denominator(), budget);
  if (sign.refuted()) return Refuted<Rational>{sign.witness()};
  if (sign.undecided()) return Undecided{sign.reason()};
  return TwoSquares(std::make_shared<const detail::RootPairs>(f, budget));
} catch (const BudgetError& error) {
  return Undecided{error.what()};
}

}  // namespace canal
