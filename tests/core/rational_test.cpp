#include "support/test.hpp"

namespace canal::test {
namespace {

TEST_CASE("a decimal is the rational it spells") {
  CHECK(q("0.1") == Rational(1, 10));
  CHECK(q("-1.25e-3") == Rational(-1, 800));
  CHECK(q("+.5E1") == 5);
  CHECK(q("2/-6") == Rational(-1, 3));
  CHECK(q("12345678901234567890.5") == Rational(Integer(1234567890123456789) * 20 + 1, 2));
  CHECK(Rational::from_decimal(0.1) == Rational(1, 10));
  CHECK(Rational::from_double(0.1) == 3602879701896397 * pow(Rational(2), -55));
}

TEST_CASE("a fraction becomes the nearest double, and a tie the even one") {
  Random random(8);
  for (int i = 0; i < 5000; ++i) {
    const auto word = [&] { return random.integer(1, 1L << random.integer(1, 62)); };
    const Rational x = Rational(word()) / word();
    const double rounded = to_double(x);
    CHECK(to_double(-x) == -rounded);
    for (const double side : {0.0, HUGE_VAL})
      CHECK(abs(Rational::from_double(rounded) - x) <=
            abs(Rational::from_double(std::nextafter(rounded, side)) - x));
  }
  constexpr long big = 1L << 53;
  CHECK(to_double(Rational(big + 1)) == 0x1p53);
  CHECK(to_double(Rational(big + 3)) == 0x1p53 + 4);
  CHECK(to_double(Rational(511 * (big + 1) + 1, 511)) == 0x1p53 + 2);
  CHECK(to_double(Rational(0)) == 0);
}

TEST_CASE("what is not a number is refused") {
  for (const char* text : {"", ".", "1e", "1.2.3", "0x10", "nan", "1 ", "--1"})
    CHECK_REFUSED(q(text), "not a number");
  CHECK_REFUSED(q("1e999999999"), "limit");
  CHECK_REFUSED(q("1e-99999999999999999999999"), "limit");
  CHECK_REFUSED(q("1/0"), "division by zero");
  CHECK_REFUSED(Integer(1) % 0, "division by zero");
  CHECK_REFUSED(pow(Rational(0), -1), "division by zero");
  CHECK_REFUSED(Rational::from_double(HUGE_VAL), "not finite");
}

TEST_CASE("decimals round in the direction asked") {
  CHECK(to_decimal(q("2/3"), 3) == "0.667");
  CHECK(to_decimal(q("2/3"), 3, Rounding::down) == "0.666");
  CHECK(to_decimal(q("-2/3"), 3, Rounding::down) == "-0.667");
  CHECK(to_decimal(q("-2/3"), 3, Rounding::up) == "-0.666");
  CHECK(to_decimal(q("9.996"), 3) == "10");
  CHECK(to_decimal(q("1200"), 2) == "1200");
  CHECK(to_decimal(q("1.5e-20"), 5) == "1.5e-20");
  CHECK(to_decimal(q("0.00125"), 5) == "0.00125");
}

TEST_CASE("rationals form an ordered field") {
  Random random(1);
  for (int i = 0; i < 200; ++i) {
    const Rational x = pow(random.rational(1000), 9), y = random.rational(), z = random.rational();
    CHECK(x * (y + z) == x * y + x * z);
    CHECK((x - y) + y == x);
    CHECK((x < y) == (sign(y - x) > 0));
    CHECK(Interval{x - 1, x}.contains(floor(x)));
    CHECK(q(to_string(x)) == x);
    if (y != 0) CHECK(x / y * y == x);
  }
}

TEST_CASE("the nearest double and the simplest fraction") {
  CHECK(to_double(Rational(1, 10)) == 0.1);
  CHECK(to_double(Rational(-1, 3)) == -1.0 / 3);
  CHECK(simplest_between(q("3.1415"), q("3.1416")) == Rational(333, 106));
  CHECK(simplest_between(q("-0.34"), q("-0.3")) == Rational(-1, 3));
}

}  // namespace
}  // namespace canal::test
