#pragma once
// Q(theta) as a result file gives it, and polynomials in s over it.

#include <canal/checker/detail/expression.hpp>
#include <canal/checker/detail/inequality.hpp>

namespace canal::checker::detail {

/// A rational polynomial in theta for each power of s.
using Table = std::vector<Polynomial>;

/// A list of rationals, constant term first.
Polynomial read_element(const Node& node);
Table read_table(const Node& node);
Table operator*(const Table& p, const Table& q);

/// factor * left * right
struct Product {
  long factor;
  const Table *left, *right;
};

class Field {
 public:
  /// From the keys `field` and `square_roots` of a piece. Without the first it is Q.
  explicit Field(const Node& piece);

  /// Proves that the polynomial has exactly one root in the interval, theta. The rest requires that.
  Finding check_root() const;
  /// Is the sum zero modulo the polynomial, and so at theta?
  bool vanishes(const std::vector<Product>& sum) const;
  /// p with its square roots written in theta, if `square_roots` allows that.
  std::optional<Table> lift(const Polynomial& p) const;

  const Polynomial& modulus() const { return modulus_; }
  Enclosure theta(long precision) const;

 private:
  Polynomial reduced(const Polynomial& x) const { return x - x / modulus_ * modulus_; }
  std::optional<Polynomial> lift(const Real& x) const;
  std::optional<Polynomial> square_root(const Polynomial& square) const;

  Polynomial modulus_{0, 1};
  Range range_{-1, 1};
  std::vector<Polynomial> square_roots_;
  mutable std::vector<std::pair<Polynomial, Polynomial>> known_roots_;  // with their squares first
};

/// The value of the table where theta and s are these.
Enclosure evaluate(const Table& table, const Enclosure& theta, const Enclosure& s, long precision);

}  // namespace canal::checker::detail
