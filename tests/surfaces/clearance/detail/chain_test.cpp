#include "support/test.hpp"

#include <canal/surfaces/clearance/detail/chain.hpp>

namespace canal::test {
namespace {

TEST_CASE("a span in hardware balls holds its exact points, however far away or tiny it is") {
  using namespace detail::proximity;
  Random random(41);
  for (int i = 0; i < 200; ++i) {
    const Rational size = pow(Rational(10), random.integer(-30, 30));
    const Rational offset = size * pow(Rational(7), random.integer(0, 18));
    NurbsCurve curve{3, {0, 0, 0, 0, 1, 1, 1, 1}};
    for (int k = 0; k < 4; ++k) {
      curve.points.push_back({offset + size * k, size * random.rational(), size * random.rational() - offset});
      if (i % 2 == 1) curve.weights.emplace_back(1 + Rational(random.integer(0, 9), 11));
    }
    const Spine spine(curve);
    const Chain chain(Tube(spine, size / 3), {});
    const Piece<DoubleBall>& piece = chain.piece(0);
    for (const double u : {-1.0, -0.375, 0.0, 1.0}) {
      const Sphere<DoubleBall> sphere = piece.at({u, 0}, 0, piece.origin).value;
      const Point exact = spine.spans()[0]((1 + Rational::from_double(u)) / 2);
      const auto check = [&](DoubleBall x, DoubleBall origin, const Algebraic& value) {
        CHECK(abs(value - Rational::from_double(origin.mid) - Rational::from_double(x.mid)) <=
              Rational::from_double(x.rad));
        CHECK(x.rad < 1e-12 * to_double(size));
      };
      for (int axis = 0; axis < 3; ++axis) check(sphere.centre[axis], piece.origin.centre[axis], exact[axis]);
      check(sphere.radius, piece.origin.radius, size / 3);
    }
  }
}

}  // namespace
}  // namespace canal::test
