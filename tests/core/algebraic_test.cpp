#include "support/test.hpp"

namespace canal::test {
namespace {

Algebraic root_of(long n) { return sqrt(Algebraic(n)); }

TEST_CASE("identities between square roots are decided exactly") {
  CHECK(root_of(2) * root_of(2) == 2);
  CHECK(root_of(8) == 2 * root_of(2));
  CHECK(root_of(2) * root_of(3) == root_of(6));
  CHECK(root_of(2) + root_of(3) == sqrt(5 + 2 * root_of(6)));
  CHECK(sqrt(3 + 2 * root_of(2)) - root_of(2) == 1);
  CHECK(1 / (root_of(2) - 1) == root_of(2) + 1);
  CHECK(sqrt(Algebraic(q("9/4"))).rational() == q("3/2"));
  CHECK(root_of(2) + q("1e-500") > root_of(2));
  CHECK(sign(root_of(2) - Rational(665857, 470832)) < 0);
}

TEST_CASE("minimal polynomials and isolating intervals") {
  const Algebraic x = root_of(2) + root_of(3);
  CHECK(x.minimal_polynomial() == std::vector<Integer>{1, 0, -10, 0, 1});
  CHECK(Algebraic::root({1, 0, -10, 0, 1}, x.isolating_interval()) == x);
  const Algebraic cube_root = Algebraic::root({-2, 0, 0, 1}, {1, 2});
  CHECK(pow(cube_root, 3) == 2);
  CHECK(to_decimal(cube_root, 20) == "1.2599210498948731648");
  CHECK(pow(cube_root * root_of(2), 6) == 32);
  CHECK_CONTAINS(to_string(cube_root), "root(x^3 - 2, ");
  CHECK_REFUSED(Algebraic::root({-2, 0, 1}, {-2, 2}), "exactly one root");
}

TEST_CASE("numbers built from square roots print as square roots") {
  CHECK(to_string(root_of(8) / 3 - 1) == "-1 + 2/3*sqrt(2)");
  CHECK(to_string(root_of(2) * root_of(3)) == "sqrt(2)*sqrt(3)");
  CHECK(to_string(sqrt(1 + root_of(2))) == "sqrt(1 + sqrt(2))");
  CHECK(to_string(sqrt(3 + 2 * root_of(2))) == "1 + sqrt(2)");
}

TEST_CASE("algebraic numbers form a field") {
  Random random(2);
  const Algebraic a = root_of(2), b = sqrt(1 + root_of(5));
  for (int i = 0; i < 20; ++i) {
    const Algebraic x = random.rational() + random.rational() * a, y = random.rational() * b + 1, z = a * b;
    CHECK(x * (y + z) == x * y + x * z);
    CHECK(x / y * y == x);
    CHECK(to_double(x * y) == doctest::Approx(to_double(x) * to_double(y)));
  }
  CHECK_REFUSED(sqrt(1 - a), "negative");
  CHECK_REFUSED(a / (a - a), "division by zero");
  CHECK_REFUSED(a.rational(), "not a rational");
}

}  // namespace
}  // namespace canal::test
