#include <canal/algebra/detail/root_scales.hpp>

#include <canal/algebra/detail/point_values.hpp>

#include <algorithm>
#include <climits>
#include <cmath>

namespace canal::detail::isolation {
namespace {

constexpr long spread = 1024;  // the bits by which a term may grow across one interval

/// A term whose coefficient has an absolute value in [2^(bits - 1), 2^bits).
struct Term {
  long power, bits;
  int sign;

  long size_at(long exponent) const { return bits + power * exponent; }
};

std::vector<Term> terms_of(const fmpz_poly_struct* p) {
  std::vector<Term> terms;
  terms.reserve(p->length + 1);
  for (long i = 0; i < p->length; ++i) {
    const fmpz* c = p->coeffs + i;
    if (!fmpz_is_zero(c)) terms.push_back({i, static_cast<long>(fmpz_bits(c)), fmpz_sgn(c)});
  }
  return terms;
}

/// For the last term, an e with all positive roots below 2^e [Kioustelidis 1986]; for the first, above 2^-e.
long bound(const std::vector<Term>& terms, const Term& end) {
  long result = LONG_MIN;
  for (const Term& term : terms) {
    if (term.sign == end.sign) continue;
    const long excess = term.bits - end.bits + 1, gap = std::abs(end.power - term.power);
    result = std::max(result, (excess > 0 ? excess + gap - 1 : excess) / gap + 1);
  }
  return result;
}

/// Does `term` outweigh all terms of the other sign at 2^exponent?
bool dominates(const std::vector<Term>& terms, const Term& term, long exponent) {
  double others = 0;
  for (const Term& other : terms) {
    if (other.sign == term.sign) continue;
    const long excess = other.size_at(exponent) - term.size_at(exponent) + 1;
    if (excess >= 0) return false;
    others += std::ldexp(1.0, static_cast<int>(std::max(excess, -40L)));  // sums below 1 are exact
  }
  return others < 1;
}

/// Appends the parts of [2^low, 2^high] that may hold a root. A term that dominates at both ends does so
/// between.
void search(const std::vector<Term>& terms, long low, long high, std::vector<Interval>& ranges,
            const Budget& budget) {
  budget.check();
  const Term& largest =
      *std::ranges::max_element(terms, {}, [&](const Term& term) { return term.size_at(low); });
  if (dominates(terms, largest, low) && dominates(terms, largest, high)) return;
  if (high - low > 1) {
    const long middle = low + (high - low) / 2;
    search(terms, low, middle, ranges, budget);
    search(terms, middle, high, ranges, budget);
    return;
  }
  const long halvings = Integer(terms.back().power / spread).bits(), parts = 1L << halvings;
  for (long i = parts; i < 2 * parts; ++i) {
    ranges.push_back({scaled(i, low - halvings), scaled(i + 1, low - halvings)});
  }
}

}  // namespace

std::vector<Interval> positive_root_ranges(const fmpz_poly_struct* p, const Budget& budget) {
  const std::vector<Term> terms = terms_of(p);
  if (std::ranges::all_of(terms, [&](const Term& term) { return term.sign == terms[0].sign; })) return {};
  const long low = -bound(terms, terms.front()), high = bound(terms, terms.back());
  if (low >= high) return {};
  if (high - low <= 32 && (high - low) * terms.back().power <= spread) return {{0, scaled(1, high)}};
  std::vector<Interval> ranges;
  search(terms, low, high, ranges, budget);
  return ranges;
}

// Pellet's test: one term outweighs all others on two circles, and so between them.
long root_free_ring(const fmpz_poly_struct* p, long error, long most) {
  std::vector<Term> terms = terms_of(p);
  terms.push_back({0, Integer(error).bits(), 0});
  for (Term& term : terms) term.sign = -1;
  Term& largest = *std::ranges::max_element(terms.begin(), terms.end() - 1, {}, &Term::bits);
  largest.sign = 1;
  if (!dominates(terms, largest, 0)) return 0;
  long shown = 0;
  while (shown < most) {
    const long j = (shown + most + 1) / 2;
    if (dominates(terms, largest, -j)) {
      shown = j;
    } else {
      most = j - 1;
    }
  }
  return shown;
}

}  // namespace canal::detail::isolation
