#pragma once
// Proofs of inequalities over the unit square, by subdivision.

#include <canal/checker/detail/enclosure.hpp>
#include <canal/checker/detail/work.hpp>

namespace canal::checker::detail {

/// One way for an inequality to hold. Where used <= k * limit, the distance that is being bounded is at most
/// k times its bound, or sqrt(k) times if `squared`.
struct Allowance {
  Enclosure limit;
  bool squared = false;
};

struct Proof {
  Answer answer = Answer::proved;
  /// If proved: how much of its bound the distance takes at most, from 0 to 1.
  double share = 0;
  /// Otherwise: a point where it fails or stays open.
  std::array<double, 2> point{};
  /// If undecided: were there too many cells, so that more precision would not help?
  bool exhausted = false;
};

/// Proves that at each point `used` is below the largest limit, or finds a point where it is above.
/// Where all limits are negative, `used` must not be.
Proof prove_below(const Enclosure& used, std::vector<Allowance> allowances);
/// Proves that f > 0, or finds a point where f < 0.
Proof prove_positive(const Enclosure& f);

/// A proof about a function of s as a finding. `failure` says what is the case if it was refuted.
Finding to_finding(const Proof& proof, const std::string& failure);

/// The finding of attempt(precision) at the first precision that decides it.
Finding with_enough_precision(const std::function<Finding(long precision)>& attempt);

}  // namespace canal::checker::detail
