#pragma once

#include <canal/core/integer.hpp>

#include <string_view>

namespace canal {

/// A rational number, always in lowest terms.
class Rational : detail::Operators<Rational> {
 public:
  Rational(long n = 0);
  Rational(const Integer& n);
  /// Throws InputError if the denominator is zero.
  Rational(const Integer& numerator, const Integer& denominator);
  Rational(std::floating_point auto) = delete;  // say which is meant: from_double or from_decimal
  Rational(const Rational& other);
  Rational(Rational&& other) noexcept;
  Rational& operator=(Rational other) noexcept;
  ~Rational();

  /// Reads "-12", "1/3", "0.1" or "1e-3" as the number it spells. Throws InputError otherwise.
  static Rational parse(std::string_view text);
  /// The binary value of x. Throws InputError if x is not finite.
  static Rational from_double(double x);
  /// The shortest decimal that rounds to x, so that 0.1 gives 1/10.
  static Rational from_decimal(double x);

  Integer numerator() const;
  Integer denominator() const;
  bool is_integer() const;
  /// The bits of the numerator or the denominator, whichever is longer.
  long bits() const;

  friend Rational operator-(const Rational& x);
  friend Rational operator+(const Rational& x, const Rational& y);
  friend Rational operator-(const Rational& x, const Rational& y);
  friend Rational operator*(const Rational& x, const Rational& y);
  /// Throws InputError if y is zero.
  friend Rational operator/(const Rational& x, const Rational& y);
  friend bool operator==(const Rational& x, const Rational& y);
  friend std::strong_ordering operator<=>(const Rational& x, const Rational& y);

 private:
  friend struct detail::Access;
  detail::Storage<2> storage_;
};

int sign(const Rational& x);
Rational abs(const Rational& x);
Rational pow(const Rational& x, long n);
Integer floor(const Rational& x);
Integer ceil(const Rational& x);
/// The number of least denominator in the closed interval between x and y.
Rational simplest_between(const Rational& x, const Rational& y);
/// The nearest double.
double to_double(const Rational& x);
/// Exact, as "-3/2" or "7".
std::string to_string(const Rational& x);

enum class Rounding { nearest, down, up };

/// A decimal of at most `digits` significant digits, such as "0.125" or "1.5e-20".
std::string to_decimal(const Rational& x, long digits, Rounding rounding = Rounding::nearest);

}  // namespace canal
