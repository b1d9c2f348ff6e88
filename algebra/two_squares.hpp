#pragma once

#include <canal/algebra/rational_function.hpp>
#include <canal/algebra/roots.hpp>
#include <canal/core/verdict.hpp>

#include <memory>

namespace canal {

namespace detail {
class RootPairs;
}

/// Enclosures of two real polynomials.
struct SquarePair {
  PolynomialOver<Ball> a, b;
};

/// One way to write f = (a^2 + b^2) / denominator^2 with real polynomials a and b. It is a choice of roots
/// for a + i*b. The leading coefficient of a is positive, and b has a lower degree.
class Decomposition {
 public:
  Decomposition(std::shared_ptr<const detail::RootPairs> pairs, std::vector<long> upper)
      : pairs_(std::move(pairs)), upper_(std::move(upper)) {}

  /// Each coefficient to a relative error of 2^-precision, except that one whose ball holds zero has a radius
  /// below 2^-precision times every coefficient that is known not to be zero.
  SquarePair enclose(long precision, const Budget& budget = {}) const;
  /// The distinct roots of a + i*b, the real ones first, each to a relative error of 2^-precision.
  /// Their order is the same at every precision.
  std::vector<ComplexRoot> roots(long precision, const Budget& budget = {}) const;
  /// a^2 + b^2, which is f if that is a polynomial.
  const Polynomial& sum() const;
  /// Monic, and of the least possible degree: 1 if f is a polynomial.
  const Polynomial& denominator() const;

 private:
  std::shared_ptr<const detail::RootPairs> pairs_;
  std::vector<long> upper_;  // for each conjugate pair, how often its upper root is taken
};

/// All ways to write a function as a sum of two squares, as a lazy range with one Decomposition for each class.
/// Two are in the same class if a rotation or a reflection of (a, b) turns one into the other.
/// Copies share their data, and may be used from several threads.
class TwoSquares {
 public:
  class Iterator;

  explicit TwoSquares(std::shared_ptr<const detail::RootPairs> pairs) : pairs_(std::move(pairs)) {}

  /// 2^(n-1) for a polynomial with n pairs of simple roots.
  Integer count() const;
  /// Class 0 has no root of a + i*b above the real axis. Throws InputError unless 0 <= index < count().
  Decomposition operator[](const Integer& index) const;
  Iterator begin() const;
  Iterator end() const;

 private:
  std::shared_ptr<const detail::RootPairs> pairs_;
};

class TwoSquares::Iterator {
 public:
  using value_type = Decomposition;
  using difference_type = long;

  Iterator() = default;
  Iterator(TwoSquares classes, Integer index) : classes_(std::move(classes)), index_(std::move(index)) {}

  Decomposition operator*() const { return classes_[index_]; }
  Iterator& operator++() { return index_ += 1, *this; }
  Iterator operator++(int) { return {classes_, std::exchange(index_, index_ + 1)}; }
  bool operator==(const Iterator& other) const { return index_ == other.index_; }

 private:
  TwoSquares classes_{nullptr};
  Integer index_;
};

/// Is f a sum of two squares of real rational functions? It is unless f(t) < 0 for some t, which is the
/// witness.
///
///     const TwoSquares classes = two_squares(Polynomial::parse("t^4 + t + 1")).proof();
///     for (const Decomposition& one : classes) use(one.enclose(128));
Verdict<Rational, TwoSquares> two_squares(const RationalFunction& f, const Budget& budget = {});

}  // namespace canal
