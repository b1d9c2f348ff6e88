#pragma once

#include <canal/algebra/rational_function.hpp>
#include <canal/algebra/roots.hpp>

#include <mutex>

namespace canal::detail {

/// A function as sum / denominator^2, with a denominator of the least degree.
struct OverSquare {
  explicit OverSquare(const RationalFunction& f);
  Polynomial sum, denominator = 1;
};

/// The real and upper roots of the `sum` of a non-negative function, in one order at every precision.
class RootPairs : public OverSquare {
 public:
  RootPairs(const RationalFunction& f, const Budget& budget);

  std::vector<ComplexRoot> enclose(long precision, const Budget& budget) const;
  /// The multiplicity of each upper root.
  const std::vector<long>& multiplicities() const { return multiplicities_; }

 private:
  std::vector<long> multiplicities_;
  mutable std::mutex mutex_;
  mutable std::vector<ComplexRoot> roots_;  // the best so far
  mutable long precision_ = 64;
};

/// The monic polynomial with these roots.
PolynomialOver<ComplexBall> with_roots(const std::vector<ComplexRoot>& roots);

}  // namespace canal::detail
