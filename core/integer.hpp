#pragma once

#include <canal/core/detail/operators.hpp>
#include <canal/core/detail/storage.hpp>

#include <compare>
#include <string>

namespace canal {

/// An integer of any size.
class Integer : detail::Operators<Integer> {
 public:
  Integer(long n = 0);
  Integer(std::floating_point auto) = delete;
  Integer(const Integer& other);
  Integer(Integer&& other) noexcept;
  Integer& operator=(Integer other) noexcept;
  ~Integer();

  /// The number of bits of the absolute value.
  long bits() const;
  /// Throws InputError if the value does not fit.
  long to_long() const;

  friend Integer operator-(const Integer& x);
  friend Integer operator+(const Integer& x, const Integer& y);
  friend Integer operator-(const Integer& x, const Integer& y);
  friend Integer operator*(const Integer& x, const Integer& y);
  /// Rounds down. Throws InputError if y is zero, as does %.
  friend Integer operator/(const Integer& x, const Integer& y);
  friend Integer operator%(const Integer& x, const Integer& y);
  friend bool operator==(const Integer& x, const Integer& y);
  friend std::strong_ordering operator<=>(const Integer& x, const Integer& y);

 private:
  friend struct detail::Access;
  detail::Storage<1> storage_;
};

int sign(const Integer& x);
Integer abs(const Integer& x);
Integer gcd(const Integer& x, const Integer& y);
std::string to_string(const Integer& x);

}  // namespace canal
