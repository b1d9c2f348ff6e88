#include "support/test.hpp"

#include <canal/algebra/bernstein.hpp>
#include <canal/algebra/rational_function.hpp>

namespace canal::test::polynomial_test {
namespace {

const Polynomial t = Polynomial::variable();

TEST_CASE("ring identities hold over Q and over a number field") {
  Random random(4);
  for (const Algebraic& unit : {Algebraic(1), sqrt(Algebraic(2))}) {
    for (int i = 0; i < 15; ++i) {
      const Polynomial a = random.polynomial(4) + unit * t, b = random.polynomial(3) - unit,
                       c = random.polynomial(2);
      const Rational x = random.rational();
      CHECK(a * (b + c) == a * b + a * c);
      CHECK(combine({x, q("2/3"), 0}, {a, b, c}) == x * a + q("2/3") * b);
      CHECK((a * b)(x) == a(x) * b(x));
      CHECK(compose(a, b)(x) == a(b(x)));
      CHECK(derivative(a * b) == derivative(a) * b + a * derivative(b));
      const auto [quotient, remainder] = divide(a, b);
      CHECK(quotient * b + remainder == a);
      CHECK(remainder.degree() < b.degree());
      CHECK(gcd(a * b, (a + 1) * b) == monic(b));
      CHECK(Polynomial::parse(to_string(a)) == a);
    }
  }
}

TEST_CASE("squarefree factors") {
  const Polynomial line = t - sqrt(Algebraic(3));
  const auto factors = squarefree_factors(5 * (t * t + 1) * pow(line, 3));
  REQUIRE(factors.size() == 2);
  CHECK(factors[0].polynomial == t * t + 1);
  CHECK(factors[1].polynomial == line);
  CHECK(factors[1].multiplicity == 3);
  CHECK(((t - sqrt(Algebraic(3))) * (t + sqrt(Algebraic(3)))).is_rational());
}

TEST_CASE("rational functions stay in lowest terms") {
  const RationalFunction f(t * t - 1, 2 * t - 2), g(1, t);
  CHECK(f == (t + 1) / 2);
  CHECK(derivative(g) == -g * g);
  CHECK(compose(g, g) == t);
  CHECK(pow(g, -2) == t * t);
  CHECK(restricted(g, {1, 3})(q("1/2")) == q("1/2"));
  CHECK_REFUSED(g(0), "pole");
  CHECK_REFUSED(f / 0, "division by zero");
  CHECK_REFUSED(t / (t + 1), "remainder");
}

TEST_CASE("Bernstein form") {
  CHECK(to_bernstein(t * t, 3).coefficients == std::vector<Algebraic>{0, 0, q("1/3"), 1});
  Random random(5);
  const Polynomial p = random.polynomial(6);
  const auto form = to_bernstein(p, 8);
  const Algebraic third = q("1/3");
  CHECK(to_polynomial(form) == p);
  CHECK(form(third) == p(third));
  CHECK(to_polynomial(derivative(form)) == derivative(p));
  CHECK(to_polynomial(form.split(third).first) == restricted(p, {0, q("1/3")}));
  CHECK(to_polynomial(form.split(third).second) == restricted(p, {q("1/3"), 1}));
  CHECK(to_bernstein(to_balls(p, 64))(Ball(q("1/3"), 64)).contains(p(third).rational()));
}

}  // namespace
}  // namespace canal::test::polynomial_test
