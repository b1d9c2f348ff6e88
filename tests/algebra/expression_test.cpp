#include "support/test.hpp"

#include <canal/algebra/expression.hpp>

namespace canal::test::expression_test {
namespace {

const RationalFunction t = RationalFunction::variable();
RationalFunction parse(const std::string& text) { return RationalFunction::parse(text); }

TEST_CASE("expressions as people type them") {
  for (const char* text :
       {"3t^2 - 1", "3 t**2-1", "-1+3*t*t", "3t\u00b2 \u2212 1", "3\u00b7t^{2} - 1e0", " 3tt\n-1"}) {
    CHECK(parse(text) == 3 * t * t - 1);
  }
  CHECK(parse("0.1t + 1e-3") == t / 10 + q("1/1000"));
  CHECK(parse("1e\u22123") == q("1/1000"));
  CHECK(parse("(t+1)(t-1)") == t * t - 1);
  CHECK(parse("-t^2") == -(t * t));
  CHECK(parse("2^3^2") == 512);
  CHECK(parse("1/2t") == t / 2);
  CHECK(parse("t^-2") == 1 / (t * t));
  CHECK(parse("sqrt(2)^2 t") == 2 * t);
  CHECK(parse_constant("sqrt(2 + sqrt(3))") == (sqrt(Algebraic(6)) + sqrt(Algebraic(2))) / 2);
  CHECK(Polynomial::parse("x^2 - x") == Polynomial::parse("t^2 - t"));
}

TEST_CASE("tuples with and without brackets") {
  for (const char* text : {"t, (t+1)*2", "(t, 2t+2)", "[t,2(t+1)]", "(t), (2t+2)", "{t, 2t + 2}"}) {
    const auto parts = Expression::parse_tuple(text, {"t"});
    REQUIRE(parts.size() == 2);
    CHECK(parts[0].evaluate(std::vector{t}) == t);
    CHECK(parts[1].evaluate(std::vector{t}) == 2 * t + 2);
  }
}

TEST_CASE("a mistake is shown by its column") {
  CHECK(refusal([] { parse("1 + * t"); }) ==
        "column 5: expected a number, a variable or a bracket but found '*'\n  1 + * t\n      ^");
  CHECK_REFUSED(parse("\u2212t + sin(t)"), "column 6: unknown name 'sin'");
  CHECK_REFUSED(parse("(t + 1"), "column 7: expected ')'");
  CHECK_REFUSED(parse("t\n+ 2 3"), "line 2, column 5: expected an operator");
  CHECK_REFUSED(parse("1/(t-t)"), "column 2: division by zero");
  CHECK_REFUSED(parse("t^0.5"), "integer");
  CHECK_REFUSED(parse("2^t"), "constant");
  CHECK_REFUSED(parse("sqrt(t)"), "constant");
  CHECK_REFUSED(parse(""), "column 1");
  CHECK_REFUSED(Polynomial::parse("x + y"), "unknown name 'y'");
  CHECK_REFUSED(Polynomial::parse("1/x"), "not a polynomial");
}

TEST_CASE("input past a limit is refused before the work") {
  CHECK_REFUSED(parse("t^999999999"), "degree is above the limit");
  CHECK_REFUSED(parse("9^9^9^9"), "digits is above the limit");
  CHECK_REFUSED(parse("1e999999999"), "limit");
  CHECK_REFUSED(parse("((t+1)^4000)^4000"), "limit");
  CHECK_REFUSED(parse("(t+1e20)^4000"), "limit");
  CHECK_REFUSED(parse(std::string(100000, '(') + "t"), "nesting");
  CHECK_REFUSED(parse(std::string(100000, '-') + "t"), "nesting");
}

}  // namespace
}  // namespace canal::test::expression_test
