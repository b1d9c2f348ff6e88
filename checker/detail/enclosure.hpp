#pragma once

#include <canal/checker/detail/polynomial.hpp>

#include <array>
#include <optional>
#include <span>

namespace canal::checker::detail {

enum Axis { along = 0, around = 1 };  // s and u
enum class Side { lower, upper };

/// A function on the unit square of (s, u), known to lie within a fixed distance of a polynomial in Bernstein
/// form. All work is on integers, and every operation widens the distance to cover its own rounding.
class Enclosure {
 public:
  struct Data;

  /// Zero.
  Enclosure();
  explicit Enclosure(Data data);
  /// A constant. Results keep about `precision` bits of their largest value.
  Enclosure(const Real& x, long precision);
  /// The polynomial whose Bernstein coefficients, row by row, are exactly values[i] * factors[i].
  /// Without factors they are the values.
  Enclosure(std::array<int, 2> degree, std::span<const double> values, std::span<const double> factors,
            long precision);

  const Data& data() const { return *data_; }
  /// 1 or -1 if the coefficients show that the function has this sign everywhere, and otherwise 0.
  int sign() const;
  /// One half of the square, stretched to the whole.
  Enclosure half(Axis axis, Side side) const;
  /// The function with that parameter fixed at 0 or 1.
  Enclosure edge(Axis axis, Side side) const;

 private:
  std::shared_ptr<const Data> data_;
};

Enclosure operator+(const Enclosure& f, const Enclosure& g);
Enclosure operator-(const Enclosure& f, const Enclosure& g);
Enclosure operator*(const Enclosure& f, const Enclosure& g);
inline Enclosure operator-(const Enclosure& f) { return Enclosure() - f; }
inline Enclosure square(const Enclosure& f) { return f * f; }

/// Every function within 2^exponent of f.
Enclosure widened(const Enclosure& f, long exponent);

/// If the coefficients show that g > 0 and f < g everywhere: a number k in [0, 1] with f <= k g.
std::optional<double> share_of(const Enclosure& f, const Enclosure& g);

/// The numerator of p(x / y) over y^degree, where degree is at least that of p.
Enclosure compose(const Polynomial& p, int degree, const Enclosure& x, const Enclosure& y, long precision);
/// p(s).
Enclosure enclose(const Polynomial& p, long precision);

}  // namespace canal::checker::detail
