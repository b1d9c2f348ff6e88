#pragma once

#include <canal/algebra/polynomial.hpp>
#include <canal/core/budget.hpp>

namespace canal {

namespace detail::isolation {
class Carrier;
}

/// A real root, known by an interval that holds no other root of its polynomial.
class RealRoot {
 public:
  /// Requires a squarefree rational polynomial, and either a single point that is a root or an interval with
  /// exactly one root, strictly inside.
  RealRoot(Polynomial squarefree, Interval interval, long multiplicity = 1);

  const Interval& interval() const { return interval_; }
  long multiplicity() const { return multiplicity_; }
  /// Has the interval shrunk to the root itself?
  bool is_exact() const { return interval_.lower == interval_.upper; }

  /// Shrinks the interval to at most `width`, which must be positive.
  void refine(const Rational& width, const Budget& budget = {});
  /// Shrinks it until the root is known to a relative error of 2^-precision. A rational root whose
  /// denominator is small for that precision becomes exact.
  void refine_bits(long precision, const Budget& budget = {});
  /// The sign of root - x. Afterwards the interval holds x only if that is zero.
  int compare(const Rational& x);
  /// The root as a number to compute with. This factors the polynomial.
  Algebraic value() const;

 private:
  friend class detail::isolation::Carrier;
  RealRoot() = default;
  template <class Step>
  void narrow(const Budget& budget, const Step& step);

  std::shared_ptr<const detail::isolation::Carrier> carrier_;
  Interval interval_;
  long multiplicity_ = 1;
  int left_sign_ = 0;   // of the polynomial at the lower end
  long lost_bits_ = 0;  // to cancellation, when it was last evaluated nearby
};

Ball to_ball(RealRoot root, long precision);
double to_double(const RealRoot& root);

/// The distinct real roots in increasing order, with disjoint intervals. Throws InputError if p is zero.
std::vector<RealRoot> real_roots(const Polynomial& p, const Budget& budget = {});
/// Those in the closed interval `range`. Their intervals lie in it.
std::vector<RealRoot> real_roots(const Polynomial& p, const Interval& range, const Budget& budget = {});

struct ComplexRoot {
  ComplexBall value;
  long multiplicity = 1;
};

/// All distinct roots in disjoint balls, each to a relative error of 2^-precision: the real ones first, in
/// increasing order and with an imaginary part of exactly zero, then the conjugate pairs, upper root first.
/// Throws InputError if p is zero.
std::vector<ComplexRoot> complex_roots(const Polynomial& p, long precision, const Budget& budget = {});

}  // namespace canal
