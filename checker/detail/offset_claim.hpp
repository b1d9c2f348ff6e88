#pragma once
// Nets against the cycles and unit normals that the key `offset` gives as their witnesses. docs/offsets.md
// derives the inequalities.

#include <canal/checker/detail/envelope.hpp>

namespace canal::checker::detail::offsets {

/// How far a witness may be from what it stands for: angles and the like, as a power of 2.
inline constexpr long slack_bits = 100;

Real power_of_two(long exponent);

/// The claims about one net at one precision. It keeps the first that fails, and then skips the rest.
class Claims {
 public:
  Claims(const Net& net, const Node& witnesses, double error_bound, long precision);

  /// The homogeneous coordinates of a witness, which must be so many.
  std::vector<Enclosure> witness(const char* name, std::size_t count) const;
  Enclosure constant(const Real& x) const { return {x, precision}; }
  /// 2^exponent times error_bound.
  Enclosure bound_times(long exponent) const;

  bool holds() const { return finding_.answer == Answer::proved; }
  /// Each says what is the case otherwise.
  void require_positive(const Enclosure& f, const std::string& failure);
  /// |f| < limit
  void require_below(const Enclosure& f, const Enclosure& limit, const std::string& failure);
  /// Proves that the last coordinate is never zero, and makes it positive.
  void require_weight(std::vector<Enclosure>& x);
  /// The witness `normal`, which is proved to have the length 1 to within `slack`.
  std::vector<Enclosure> unit_normal(const Enclosure& slack);
  /// The angle between two vectors is below about 2 slack. Returns their dot product.
  Enclosure require_along(const Vector& unit, const Vector& other, const Enclosure& slack,
                          const std::string& failure);

  /// The net is within error_bound of m + r q, for a cycle (m, r, weight) and a normal (q, weight) whose
  /// weights are positive. A small part of the bound is set aside for the witnesses.
  Finding finish(const std::vector<Enclosure>& cycle, const std::vector<Enclosure>& normal);

  const long precision;

 private:
  void record(const Proof& proof, const std::string& failure);

  const Net& net_;
  const Node& witnesses_;
  double error_bound_;
  Finding finding_;
};

inline Vector first_three(const std::vector<Enclosure>& x) { return {x[0], x[1], x[2]}; }
inline Vector cross_product(const Vector& x, const Vector& y) {
  return {x[1] * y[2] - x[2] * y[1], x[2] * y[0] - x[0] * y[2], x[0] * y[1] - x[1] * y[0]};
}

/// The constants under a key, which must be so many.
std::vector<Real> read_constants(const Node& claim, const char* key, std::size_t count);

using NetCheck = std::function<Finding(Claims&)>;

/// For the quadric that the claim states, with any Laguerre transformation.
NetCheck quadric_check(const Node& claim, const Real& distance);
/// For the family of cones or spheres that it states.
NetCheck envelope_check(const Node& claim, const Real& distance);

}  // namespace canal::checker::detail::offsets
