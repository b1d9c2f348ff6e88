// Every proof rests on this: an enclosure holds the exact value, however few bits it keeps.

#include "support/test.hpp"

#include <canal/checker/detail/enclosure.hpp>

namespace canal::checker::detail {
namespace {

Real random_real(test::Random& random) {
  const Real x = Real(random.integer(-100000, 100000)) * inverse(random.integer(1, 1000));
  return random.integer(0, 3) == 0 ? x * sqrt(Real(random.integer(0, 2)) + sqrt(Real(3))) : x;
}

Polynomial random_polynomial(test::Random& random) {
  std::vector<Real> coefficients(random.integer(1, 7));
  for (Real& c : coefficients) c = random_real(random);
  return Polynomial(coefficients);
}

TEST_CASE("an enclosure holds the exact value, and at a high precision little else") {
  test::Random random(7);
  for (int round = 0; round < 300; ++round) {
    const long precision = round % 10 == 0 ? 200 : random.integer(4, 40);
    const Polynomial p = random_polynomial(random), q = random_polynomial(random);
    const std::array values{1.0 * random.integer(-999, 999), 1.0 * random.integer(-999, 999), 0.25};
    const Enclosure a = enclose(p, precision), b = enclose(q, precision), c({0, 2}, values, {}, precision);
    Enclosure f = square(a * c - b) + a * b;

    std::array<Real, 2> at;
    for (const Axis axis : {along, around}) {
      Real width = 1;
      for (long halvings = random.integer(0, 5); halvings >= 0; --halvings) {
        const Side side = random.integer(0, 1) == 0 ? Side::lower : Side::upper;
        f = halvings == 0 ? f.edge(axis, side) : f.half(axis, side);
        if (halvings > 0) width = width * inverse(2);
        if (side == Side::upper) at[axis] = at[axis] + width;
      }
    }
    const Real &s = at[along], &u = at[around], v = Real(1) - u;
    const Real blend =
        Real(std::lround(values[0])) * v * v + Real(2 * std::lround(values[1])) * u * v + u * u * inverse(4);
    const Real inner = p(s) * blend - q(s), exact = inner * inner + p(s) * q(s);
    CHECK((f - Enclosure(exact, 400)).sign() == 0);
    if (precision == 200) CHECK((f - Enclosure(exact + Real::decimal("1e-25"), 400)).sign() == -1);
  }
}

}  // namespace
}  // namespace canal::checker::detail
