#pragma once
// The limits that depend on one parameter. Hardware balls rule out most spans; the rest are solved exactly.

#include <canal/algebra/roots.hpp>
#include <canal/core/error.hpp>
#include <canal/surfaces/clearance/clearance.hpp>
#include <canal/surfaces/clearance/detail/exact_pairs.hpp>

namespace canal::detail::proximity {

/// A radius at which something touches, or a distance.
struct Candidate {
  ContactKind kind;
  Ball value;
  PlacePair places;
  std::function<Vec3<Ball>()> point{};
  /// The exact square of the value; null for a double normal.
  std::function<Algebraic()> square{};
};

/// The least of the values seen, to `digits`. Of values that tie, the first is kept.
class Least {
 public:
  /// Values above `cutoff` are of no interest.
  explicit Least(long digits, const std::optional<Ball>& cutoff = {});

  long digits() const { return digits_; }
  long precision() const { return bits_for_digits(digits_) + 16; }
  /// Everything that is ruled out must be proved to lie above this. Empty while nothing is known.
  const std::optional<Ball>& lower() const { return lower_; }
  const std::optional<Ball>& upper() const { return upper_; }
  const Candidate* best() const { return candidates_.empty() ? nullptr : &candidates_.front(); }
  /// All that may be the least, the best first.
  const std::vector<Candidate>& candidates() const { return candidates_; }
  bool is_zero() const { return best() && !is_positive(*upper_); }

  void add(Candidate candidate);
  void lower_to(const Ball& bound);

 private:
  long digits_;
  std::optional<Ball> lower_, upper_;
  std::vector<Candidate> candidates_;
};

/// How to find the least value of a function over the spans.
struct SpanScan {
  /// A guess at the span's least value, which only orders the work.
  std::function<double(const Piece<DoubleBall>&)> estimate;
  /// Is it proved that no value on this part of a span is at or below the bound?
  std::function<bool(const Piece<DoubleBall>&, DoubleBall bound)> is_above;
  std::function<std::vector<Candidate>(std::size_t span)> solve;
  /// A span on which `is_above` cannot hold, so that it is solved at once.
  std::optional<std::size_t> singular_span{};
};

void scan(const Chain& chain, const SpanScan& how, Least& least, const Budget& budget);

/// The roots of p in [0, 1], and with `ends` also 0 and 1, without those at which `excluded` vanishes.
/// If p is zero, one point stands for all.
std::vector<RealRoot> points_of(Polynomial p, const Polynomial& excluded, bool ends, const Budget& budget);

/// Calls `attempt` with the root and a growing precision until it returns true.
template <class Attempt>
void with_enough_precision(RealRoot& s, long precision, const Budget& budget, const Attempt& attempt) {
  for (precision += 32;; precision *= 2) {
    if (precision > budget.precision) throw BudgetError("the precision limit was reached on a span");
    s.refine(pow(Rational(2), -precision), budget);
    if (attempt(Ball(s.interval(), precision))) return;
  }
}

/// Each adds the radii of one kind of contact on a smooth spine. `end` is 0 or 1.
void add_curvature(const Chain& chain, Least& least, const Budget& budget);
void add_end_body(const Chain& chain, int end, Least& least, const Budget& budget);
void add_cap_body(const Chain& chain, int end, Least& least, const Budget& budget);
void add_end_end(const Chain& chain, Least& least);
void add_cap_end(const Chain& chain, Least& least);

}  // namespace canal::detail::proximity
