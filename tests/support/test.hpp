#pragma once
// What every test file includes.

#include <canal/algebra/polynomial.hpp>
#include <canal/core/error.hpp>

#include <doctest/doctest.h>

#include <cmath>
#include <cstdint>
#include <ostream>
#include <string>

namespace canal::test {

/// The message of the InputError that `action` throws; empty if it throws none.
template <class Action>
std::string refusal(const Action& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

/// Checks that the expression throws an InputError whose message holds `part`.
#define CHECK_REFUSED(expression, part) \
  CHECK(doctest::String(canal::test::refusal([&] { (void)(expression); }).c_str()) == doctest::Contains(part))

/// Checks that a std::string holds `part`.
#define CHECK_CONTAINS(text, part) CHECK(doctest::String(std::string(text).c_str()) == doctest::Contains(part))

inline Rational q(std::string_view text) { return Rational::parse(text); }

/// Seeded random values that are the same on every platform.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  long integer(long least, long most);
  double real(double least, double most);
  /// A numerator of at most `size` in absolute value, over a denominator of at most `size`.
  Rational rational(long size = 20);
  /// Of exactly that degree, with such coefficients.
  Polynomial polynomial(long degree, long size = 20);

 private:
  std::uint64_t next();
  std::uint64_t state_;
};

}  // namespace canal::test
