// A program by itself: the linker would otherwise give the searches this file's unoptimized templates.

#include "support/test.hpp"

#include <canal/surfaces/clearance/detail/taylor_model.hpp>

using namespace canal;
using namespace canal::test;

TEST_CASE("hardware balls and models hold the exact result") {
  using detail::proximity::DoubleBall;
  using detail::proximity::Model;
  Random random(1);
  const auto holds = [](DoubleBall x, const Ball& exact) {
    const Rational mid = Rational::from_double(x.mid), rad = Rational::from_double(x.rad);
    return mid - rad <= exact.bounds().lower && exact.bounds().upper <= mid + rad;
  };
  for (int trial = 0; trial < 2000; ++trial) {
    const auto draw = [&] {
      const double mid =
          std::ldexp(random.real(-1, 1), static_cast<int>(random.integer(-3, 3) * (trial % 2 == 0 ? 1 : 100)));
      const DoubleBall x(
          mid, trial % 3 == 0 ? 0 : std::ldexp(std::abs(mid), static_cast<int>(random.integer(-70, -1))));
      return std::pair(
          x, Ball::from_double(x.mid, 4000) + (2 * random.integer(0, 1) - 1) * Ball::from_double(x.rad, 4000));
    };
    const auto [x, a] = draw();
    const auto [y, b] = draw();
    CHECK((holds(x + y, a + b) && holds(x - y, a - b) && holds(x * y, a * b) && holds(x / y, a / b)));
    CHECK((holds(sqrt(abs(x)), sqrt(abs(a))) && holds(hull(x, y), a) && holds(hull(x, y), b) &&
           holds(DoubleBall(a / b), a / b)));
    CHECK(is_positive(Ball::from_double(upper_end(x).mid, 4000) - a + Ball::from_double(0x1p-1000, 64)));
  }
  CHECK(!is_positive(DoubleBall(1e200, 0) * DoubleBall(1e200, 0)));

  const Model<DoubleBall> p({7, 2, -1}, 3), f = sqrt(p) * reciprocal(p * p);
  for (int k = -8; k <= 8; ++k) {
    const Ball x = Ball::from_double(k / 8.0, 200), value = 7 + 2 * x - x * x;
    CHECK(holds(f(DoubleBall(x)), sqrt(value) / (value * value)));
  }
  CHECK(is_positive_throughout(Model<DoubleBall>({{1 + 1e-13, 0}, 0, -8, 0, 16}, 4)));
  CHECK(!is_positive_throughout(Model<DoubleBall>({{1 - 1e-13, 0}, 0, -8, 0, 16}, 4)));
}
