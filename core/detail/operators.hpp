#pragma once

#include <concepts>
#include <iosfwd>
#include <string>
#include <utility>

namespace canal::detail {

/// A built-in integer that a long can stand for. Floating-point numbers never convert silently.
template <class T>
concept SmallInteger = std::signed_integral<T> ||(std::unsigned_integral<T> && sizeof(T) < sizeof(long));

std::ostream& print(std::ostream& out, const std::string& text);

/// Gives T the assignments += -= *= /= from its binary operators, and << from to_string.
template <class T>
struct Operators {
  friend T& operator+=(T& x, const T& y) { return x = x + y; }
  friend T& operator-=(T& x, const T& y) { return x = x - y; }
  friend T& operator*=(T& x, const T& y) { return x = x * y; }
  friend T& operator/=(T& x, const T& y) { return x = x / y; }
  template <std::same_as<T> Printed>
  friend std::ostream& operator<<(std::ostream& out, const Printed& x) {
    return print(out, to_string(x));
  }
};

/// x^n by repeated squaring.
template <class T>
T power(T x, unsigned long n, T one = T(1)) {
  for (; n > 0; n /= 2) {
    if (n % 2 == 1) one = one * x;
    if (n > 1) x = x * x;
  }
  return one;
}

}  // namespace canal::detail
