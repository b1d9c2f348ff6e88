#include "support/test.hpp"

#include <canal/algebra/exact_roots.hpp>
#include <canal/algebra/exact_squares.hpp>

namespace canal::test {
namespace {

RationalFunction function(std::string_view text) { return RationalFunction::parse(text); }
TwoSquares classes_of(std::string_view text) { return two_squares(function(text)).proof(); }

/// Compares with the certified decomposition, which shares only the roots with it.
void check_agrees(const ExactSquares& exact, const Decomposition& certified) {
  const auto [a, b] = certified.enclose(100);
  const Ball scale = sqrt(to_ball(exact.scale, 100)) / to_ball(exact.denominator.leading(), 100);
  for (long i = 0; i <= a.degree(); ++i) {
    CHECK(overlaps(scale * to_ball(exact.a[i], 100), a[i]));
    CHECK(overlaps(scale * to_ball(exact.b[i], 100), b[i]));
  }
}

TEST_CASE("every class gets explicit coefficients") {
  for (const char* text :
       {"0", "3", "65.25t^4 + 144t^3 - 58.5t^2 - 252t + 254.25", "2t^6 + t^3 - t + 5", "t^4 + 1", "(t^2 - 2)^2",
        "(t^4 + t + 1)^2", "(t^3 - 2)^2 (t^2 + 3)^3", "(t^2 + 2) (t^2 + 3) (t^2 + 5)",
        "(t^4 + t + 1) (t^2 + t + 1)", "(t^2 + 3) / ((t - 1)^2 (t^2 + 1))", "t^4 + sqrt(2) t + 3",
        "sqrt(3) (t^2 + sqrt(2))", "(t^3 + 1)^2 + t^2", "(t^4 + t + 1) / (t - sqrt(2))^2",
        "((t^2 + 1)^2 + t^2)^3", "(t^2 + sqrt(2))^2 (t^2 + t + sqrt(2))"}) {
    CAPTURE(std::string(text));
    for (const Decomposition& one : classes_of(text)) check_agrees(exact_squares(one), one);
    const ExactSquares any = exact_squares(classes_of(text));
    const RationalFunction f = function(text);
    CHECK(any.scale * (any.a * any.a + any.b * any.b) * f.denominator() ==
          f.numerator() * any.denominator * any.denominator);
  }
}

TEST_CASE("the identity check refutes a wrong result") {
  const RationalFunction f = function("t^4 + t + 1");
  const ExactSquares right = exact_squares(two_squares(f).proof());
  CHECK(is_identity(right, f));
  CHECK_FALSE(is_identity(right, f + q("1e-50")));
  CHECK_FALSE(is_identity({right.a, right.b + q("1e-50"), right.denominator, right.scale}, f));
  CHECK_FALSE(is_identity({right.a, right.b, right.denominator, 2}, f));
  CHECK_FALSE(is_identity({0, 0, 0}, f));
}

TEST_CASE("fields are as small as the factors allow") {
  const std::vector<std::pair<const char*, long>> degrees{{"t^4 + t + 1", 6},
                                                          {"t^6 + t + 1", 20},
                                                          {"t^8 + t^3 + t + 2", 70},
                                                          {"t^4 + 1", 1},
                                                          {"(t^20 + t + 1)^2 + (3t^7 - 1)^2", 1},
                                                          {"(t^4 + t + 1)^2 + 2 (t^3 - 5)^2", 2},
                                                          {"(t^14 + t + 1)^2 (t^2 + 2)", 2},
                                                          {"(t^4 + t + 1) (t^4 + t + 2)", 36}};
  for (const auto& [text, degree] : degrees) {
    const std::string input = text;
    CAPTURE(input);
    CHECK(exact_squares(classes_of(text)).field().degree() == degree);
  }
  CHECK_THROWS_WITH_AS(exact_squares(classes_of("t^12 + t + 1")), doctest::Contains("degree up to 924"),
                       BudgetError);
  CHECK_THROWS_WITH_AS(exact_squares(classes_of("t^6 + t + 1"), 19), doctest::Contains("degree up to 20"),
                       BudgetError);
}

TEST_CASE("towers of square roots come out as radicals") {
  const ExactSquares plain = exact_squares(classes_of("t^4 + 1")[0]);
  CHECK(to_string(plain.a) == "t^2 - 1");
  CHECK(to_string(plain.b) == "sqrt(2)*t");
  // t^4 + p t^2 + q = (t^2 - sqrt(q))^2 + (p + 2 sqrt(q)) t^2
  const ExactSquares nested = exact_squares(classes_of("t^4 + t^2 + 2")[0]);
  CHECK(to_string(nested.a) == "t^2 - sqrt(2)");
  CHECK(to_string(nested.b[1]) == "sqrt(1 + 2*sqrt(2))");
  for (const char* text : {"t^8 + 2", "3t^4 + t^2 + 5", "(t^4 + 2) (t^2 + 3)", "t^4 + sqrt(2) t^2 + 3"}) {
    CAPTURE(std::string(text));
    for (const Decomposition& one : classes_of(text)) {
      const ExactSquares exact = exact_squares(one);
      REQUIRE(exact.field().has_radicals());
      if (exact.field().degree() <= 8) CHECK(Polynomial::parse(to_string(exact.b)) == exact.b);
    }
  }
  CHECK_FALSE(exact_squares(classes_of("t^4 + t + 1")).field().has_radicals());
}

TEST_CASE("two squares over Q are found when they exist") {
  Random random(5);
  for (long degree = 0; degree < 12; ++degree) {
    const Polynomial a = random.polynomial(degree), b = random.polynomial(degree),
                     d = random.polynomial(degree / 3);
    const RationalFunction f(a * a + b * b, d * d + 1);
    const ExactSquares found = rational_squares(f).proof();
    CHECK(found.field().degree() == 1);
    CHECK(RationalFunction(found.a * found.a + found.b * found.b, pow(found.denominator, 2)) == f);
    CHECK(rational_squares(21 * f).witness().degree() == 0);
    CHECK(rational_squares(f * function("t^2 + 2")).refuted());
  }
  CHECK(rational_squares(function("(t^2 + 2)^2 / 9")).proved());
  CHECK(rational_squares(function("-t^2 - 1")).refuted());
  CHECK(rational_squares(function("t^2 + sqrt(2)")).refuted());
  CHECK(rational_squares(function("2^2001 * 5^3 * 7^2")).proved());
  CHECK(rational_squares(function("2^2001 * 21")).refuted());
  // Two large Mersenne primes: the answer is no, but only their factors show it.
  CHECK(rational_squares(function("(2^521 - 1) (2^607 - 1)")).undecided());
}

TEST_CASE("real and complex number fields") {
  const Algebraic cube_root = Algebraic::root({-2, 0, 0, 1}, {1, 2}), root_2 = sqrt(Algebraic(2));
  const NumberField field({cube_root, root_2});
  CHECK(field.degree() == 6);
  CHECK(field.element(field.coordinates(cube_root * root_2)) == cube_root * root_2);
  CHECK(NumberField({cube_root}).coordinates(pow(cube_root * root_2, 2)) == std::vector<Rational>{0, 0, 2});
  CHECK_REFUSED(field.coordinates(sqrt(Algebraic(3))), "does not lie in");
  CHECK_FALSE(field.in_radicals());

  const Algebraic sum = Algebraic::root({1, 0, -10, 0, 1}, {3, 4});
  const NumberField tower = NumberField({sum}).in_radicals().value();
  CHECK(tower.element(tower.coordinates(sum)) == root_2 + sqrt(Algebraic(3)));
  CHECK(to_string(tower.generator()).find("sqrt(5") == std::string::npos);  // not nested

  const Polynomial p = Polynomial::parse("(t^3 - 2) (t^2 + sqrt(2))");
  const auto balls = complex_roots(p, 64);
  for (std::size_t i = 0; i < 5; ++i) {
    const Complex<Algebraic> z = exact_root(p, i);
    CHECK(overlaps(to_ball(z.im, 64), balls[i].value.im));
    CHECK((z * z * z == 2 || z * z == -root_2));
  }
  const Complex<Algebraic> z = exact_root(Polynomial::parse("t^3 - 2"), 1);
  const Complex<RationalFunction> t = RationalFunction::variable(), w(z.re, z.im);
  CHECK((t * t * t - 2) / (t - w) == t * t + w * t + w * w);
  CHECK_REFUSED(exact_root(p, 5), "only 5");
}

}  // namespace
}  // namespace canal::test
