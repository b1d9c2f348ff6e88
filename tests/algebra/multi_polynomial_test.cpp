#include "support/test.hpp"

#include <canal/algebra/surd.hpp>

namespace canal::test {
namespace {

MultiPolynomial poly(std::string_view text) { return MultiPolynomial::parse(text); }
MultiRationalFunction fraction(std::string_view text) { return MultiRationalFunction::parse(text); }

TEST_CASE("polynomials in several variables expand, print and evaluate") {
  const auto [x, y, z] = MultiPolynomial::variables<3>();
  CHECK(poly("(x + y)^2 - z/2") == x * x + 2 * x * y + y * y - z / 2);
  CHECK(to_string(poly("(x + sqrt(2) y)^2 - z/2")) == "x^2 + 2*sqrt(2)*x*y + 2*y^2 - 1/2*z");
  CHECK(poly("(x + sqrt(2))(x - sqrt(2))").is_rational());
  CHECK(poly("(sqrt(2) x)(sqrt(3) y)") == poly("sqrt(6) x y"));
  CHECK(poly("sqrt(2) x") != poly("sqrt(3) x"));
  const MultiPolynomial p = poly("sqrt(2) x^2 y + 3z - 1");
  CHECK(p.degree() == 3);
  CHECK(p.degree(1) == 1);
  CHECK(p.variable_count() == 3);
  CHECK(p({2, sqrt(Algebraic(2)), 5}) == 22);
  CHECK(evaluate<double>(p, {2, 1, 5}, [](const Algebraic& c) { return to_double(c); }) ==
        doctest::Approx(19.656854));
  CHECK(derivative(p, 0) == poly("2 sqrt(2) x y"));
  CHECK(substitute(p, 0, y + 1) == poly("sqrt(2) (y + 1)^2 y + 3z - 1"));
  CHECK(compose(p, {y, x}) == poly("sqrt(2) y^2 x + 3z - 1"));
  CHECK(MultiPolynomial::from_terms(p.terms()) == p);
  CHECK(primitive(poly("-x/6 + y/4")) == 2 * x - 3 * y);
  CHECK(MultiPolynomial(Polynomial::parse("t^2 - sqrt(3)"), 2) == poly("z^2 - sqrt(3)"));
  CHECK(to_polynomial(poly("z^2 - sqrt(3)"), 2) == Polynomial::parse("t^2 - sqrt(3)"));
  CHECK(MultiPolynomial().degree() == -1);
  CHECK_THROWS_AS(to_polynomial(p, 0), InputError);
  CHECK_THROWS_AS(p({1, 2}), InputError);
  CHECK_THROWS_AS(MultiPolynomial::variable(MultiPolynomial::max_variables), InputError);
  CHECK_THROWS_AS(p / 0, InputError);
}

TEST_CASE("planted factors are found, over Q and over number fields") {
  for (const char* constant : {"2", "sqrt(2)", "sqrt(2) + sqrt(3)", "sqrt(1 + sqrt(5))"}) {
    CAPTURE(constant);
    const MultiPolynomial k = poly(constant), a = poly("x y - 1") + k * poly("z"),
                          b = poly("y^2 + 1") - k * poly("z"), c = poly("x^2 - y z") + k, d = poly("z") - k;
    CHECK(a * b * c / (k * b) * k == a * c);
    CHECK(!exact_quotient(a * c + 1, a));
    CHECK(gcd(3 * a * b * d, k * a * c * d * d) == a * d);
    CHECK(gcd(a * b, c) == 1);
    CHECK(content(a * b * d, 0) == b * d);
    const auto factors = squarefree_factors(k * a * b * pow(d, 3));
    REQUIRE(factors.size() == 2);
    CHECK(factors[0].polynomial == a * b);
    CHECK(factors[1].polynomial == d);
    CHECK(factors[1].multiplicity == 3);
    CHECK(squarefree_part(a * a * d) == a * d);
    CHECK(square_root(3 * pow(a * d, 2)) == poly("sqrt(3)") * a * d);
    CHECK(!square_root(a * a * d));
    CHECK(!square_root(-a * a));
    const auto irreducible = irreducible_factors(a * b * d * d);
    CHECK(irreducible.size() == 3);
    for (const MultiFactor& factor : irreducible) {
      CHECK((factor.polynomial == a || factor.polynomial == b || factor.polynomial == d));
      CHECK(factor.multiplicity == (factor.polynomial == d ? 2 : 1));
    }
    CHECK(resultant(d, c, 2) == poly("x^2") - k * poly("y - 1"));
  }
}

TEST_CASE("the gcd over a number field passes over points where the images share more") {
  const MultiPolynomial common = poly("(y - 3) x + sqrt(2) y^3");
  CHECK(gcd(common * poly("x + (y - 1)(y - 2)(y - 5)"), common * poly("x")) == common);
}

TEST_CASE("coprime polynomials of high degree over a number field need no remainder sequence") {
  const MultiPolynomial p = poly("(x + sqrt(2))^150 + x y"), q = poly("(x - sqrt(3))^150 + y"),
                        common = poly("x y + 1");
  CHECK(gcd(p, q) == 1);
  CHECK(gcd(p * common, q * common) == common);
}

TEST_CASE("rational functions in several variables stay in lowest terms") {
  CHECK(fraction("(x^2 - 2y^2)/(2x - sqrt(8) y)") == poly("(x + sqrt(2) y)/2"));
  CHECK(fraction("1/(x (x + y)) + 1/(y (x + y))") == fraction("1/(x y)"));
  CHECK(fraction("x/y - x/y").is_polynomial());
  CHECK(derivative(fraction("x/(x + y)^2"), 0) == fraction("(y - x)/(x + y)^3"));
  CHECK(compose(fraction("x^2 + y^2"), {fraction("2x/(1 + x^2)"), fraction("(1 - x^2)/(1 + x^2)")}) == 1);
  CHECK(substitute(fraction("x/(1 + y)"), 1, fraction("1/x")) == fraction("x^2/(x + 1)"));
  CHECK(square_root(fraction("2x^2/(y + 1)^4")) == fraction("sqrt(2) x/(y + 1)^2"));
  CHECK(!square_root(fraction("x^2/y")));
  CHECK(to_rational_function(fraction("1/y"), 1) == RationalFunction::parse("1/t"));
  CHECK(fraction("x/y")({1, 2}) == Rational(1, 2));
  CHECK_THROWS_AS(fraction("x/y")({1, 0}), InputError);
  CHECK_THROWS_AS(substitute(fraction("1/(x - y)"), 0, fraction("y")), InputError);
}

TEST_CASE("the discriminant agrees with its formula and with the resultant") {
  CHECK(discriminant(poly("z^3 + x z + y"), 2) == poly("-4x^3 - 27y^2"));
  CHECK(discriminant(poly("x y z^2 + (x - 1) z + sqrt(2)"), 2) == poly("(x - 1)^2 - 4 sqrt(2) x y"));
  CHECK(discriminant(poly("(x - y)^2 (x + z)"), 0) == 0);
  for (const char* text :
       {"x y^4 + (x - z) y^3 + z^2 y/3 - x^3 + 1", "(x z - 1) y^5 + sqrt(3) x y^2 + z y - 2"}) {
    const MultiPolynomial p = poly(text);
    CHECK(discriminant(p, 1) * p.coefficients(1).back() == resultant(p, derivative(p, 1), 1));
  }
  CHECK_REFUSED(discriminant(poly("x"), 1), "occurs");
}

TEST_CASE("a radius may be a square root") {
  const auto surd = [](std::string_view text) { return Surd::parse(text, {"x"}); };
  CHECK(surd("sqrt(1 + x^2)/4").square() == fraction("(1 + x^2)/16"));
  CHECK(surd("x sqrt(x) - 2 sqrt(x)").square() == fraction("x (x - 2)^2"));
  CHECK(surd("sqrt(x)^-3 sqrt(x + 1)").square() == fraction("(x + 1)/x^3"));
  CHECK(surd("1 + sqrt(2x)/sqrt(x)").rational() == fraction("1 + sqrt(2)"));
  CHECK(surd("-sqrt(x^2 + 2x + 1)").rational() == fraction("-x - 1"));
  CHECK(!surd("sqrt(x)").rational());
  CHECK_REFUSED(surd("1 + sqrt(x)"), "column 3");
  CHECK_REFUSED(surd("sqrt(sqrt(x))"), "another root");
  CHECK_REFUSED(surd("1/sqrt(x - x)"), "division by zero");
  CHECK_REFUSED(Surd::parse("sqrt(x + y + z + 1)^4000", {"x", "y", "z"}), "above the limit");
}

TEST_CASE("a huge expansion is refused before it starts") {
  for (const char* text : {"(x + y + z + 1)^4000", "(x + y + 1)^-4000", "(x + 1)^90 (y + 1)^90 (z + 1)^90",
                           "1/((x + 1)^90 (y + 1)^90) + 1/(z + 1)^90", "(10^900 x + y + 1)^100"}) {
    CHECK_REFUSED(fraction(text), "above the limit");
  }
  CHECK(poly("(x y z + 1)^300").terms().size() == 301);
  CHECK(poly("(x + y + z + 1)^20").terms().size() == 1771);
  CHECK_THROWS_AS(poly("1/x"), InputError);
  CHECK_THROWS_AS(poly("x + w"), InputError);
}

}  // namespace
}  // namespace canal::test
