#include <canal/algebra/sign.hpp>

#include <canal/algebra/detail/isolate.hpp>
#include <canal/core/error.hpp>

#include <optional>

namespace canal {
namespace {

struct Signs {
  std::optional<Rational> negative;  // a point where p < 0
  std::vector<RealRoot> zeros;
};

/// The sign is constant between roots, so one sample in each gap decides. No range means all of R.
Signs find_signs(const Polynomial& p, const Interval* range, const Budget& budget) {
  Signs signs{{}, range ? real_roots(p, *range, budget) : real_roots(p, budget)};
  const auto& zeros = signs.zeros;
  std::vector<Rational> samples;
  if (range) {
    samples.push_back(range->lower);
    if (!zeros.empty()) samples.push_back(range->upper);
  } else if (zeros.empty()) {
    samples = {0};
  } else {
    samples = {floor(zeros.front().interval().lower) - 1, ceil(zeros.back().interval().upper) + 1};
  }
  for (std::size_t i = 1; i < zeros.size(); ++i) {
    const Interval gap{zeros[i - 1].interval().upper, zeros[i].interval().lower};
    samples.push_back(simplest_between(gap.at({1, 4}), gap.at({3, 4})));
  }
  for (const Rational& t : samples) {
    if (!signs.negative && detail::isolation::sign_at(p, t, budget) < 0) signs.negative = t;
  }
  return signs;
}

Verdict<Rational> nonnegative(const Polynomial& p, const Interval* range, const Budget& budget) try {
  if (p.degree() < 0) return Proved{};
  if (const auto t = find_signs(p, range, budget).negative) return Refuted<Rational>{*t};
  return Proved{};
} catch (const BudgetError& error) {
  return Undecided{error.what()};
}

Verdict<Algebraic> positive(const Polynomial& p, const Interval* range, const Budget& budget) try {
  if (p.degree() < 0) return Refuted<Algebraic>{range ? range->lower : 0};
  const Signs signs = find_signs(p, range, budget);
  if (signs.negative) return Refuted<Algebraic>{*signs.negative};
  if (!signs.zeros.empty()) return Refuted<Algebraic>{signs.zeros.front().value()};
  return Proved{};
} catch (const BudgetError& error) {
  return Undecided{error.what()};
}

}  // namespace

Verdict<Rational> is_nonnegative(const Polynomial& p, const Interval& range, const Budget& budget) {
  return nonnegative(p, &range, budget);
}

Verdict<Rational> is_nonnegative(const Polynomial& p, const Budget& budget) {
  return nonnegative(p, nullptr, budget);
}

Verdict<Algebraic> is_positive(const Polynomial& p, const Interval& range, const Budget& budget) {
  return positive(p, &range, budget);
}

Verdict<Algebraic> is_positive(const Polynomial& p, const Budget& budget) {
  return positive(p, nullptr, budget);
}

}  // namespace canal
