#pragma once

#include <canal/checker/detail/expression.hpp>

namespace canal::checker::detail {

/// Three coordinates and then the radius.
template <class T>
using Four = std::array<T, 4>;

/// One span of a tube: (m, r) = numerators / denominator, as polynomials in t - origin.
struct Span {
  Real origin;
  Four<Polynomial> numerators;
  Polynomial denominator{1};
};

/// The four functions over their least common denominator.
Span to_span(const Four<Fraction>& functions);
/// Two or three expressions in t.
std::array<Fraction, 3> read_curve(const Node& node);

/// The numerators of (m', r') over a common denominator.
Four<Polynomial> velocity(const Span& span);
/// The same direction without a common factor, so that it has a limit where the speed vanishes.
Four<Polynomial> without_common_factor(Four<Polynomial> velocity);

/// An element of `tubes`.
class Tube {
 public:
  explicit Tube(const Node& node);

  Range range() const { return {breaks_[first_], breaks_[last_]}; }
  /// The span that holds all of `part`, if there is one.
  std::optional<Span> span_over(const Range& part) const;

 private:
  void add_formulas(const Node& node);
  void read_spline(const Node& node);
  void read_knots(const Node& spline, long count);
  Span spline_span(std::size_t i) const;

  /// Span i runs from breaks_[i] to breaks_[i + 1], for first_ <= i < last_. A spline has its knots here.
  std::vector<Real> breaks_;
  std::size_t first_ = 0, last_ = 0;
  std::vector<Four<Fraction>> formulas_;

  // Of a spline, whose degree is first_.
  std::vector<Four<Real>> points_;
  std::vector<Real> weights_;
  std::optional<Fraction> radius_;
};

}  // namespace canal::checker::detail
