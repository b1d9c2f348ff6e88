#pragma once

#include <canal/core/rational.hpp>

namespace canal {

/// The closed interval between two rationals.
struct Interval {
  Rational lower = 0, upper = 1;

  Rational width() const { return upper - lower; }
  Rational midpoint() const { return (lower + upper) / 2; }
  bool contains(const Rational& x) const { return lower <= x && x <= upper; }
  /// The point that `s` stands for when [0, 1] is laid over this interval.
  Rational at(const Rational& s) const { return lower + s * width(); }

  friend bool operator==(const Interval&, const Interval&) = default;
};

inline std::string to_string(const Interval& x) {
  return std::string("[") + to_string(x.lower) + ", " + to_string(x.upper) + "]";
}

}  // namespace canal
