#include "support/test.hpp"

#include <canal/algebra/system.hpp>

using namespace canal;
using namespace canal::test;

namespace {

using Points = std::vector<std::array<Algebraic, 2>>;

/// Both solvers must find exactly these points.
void check_points(const std::string& f, const std::string& g, const Interval& side, Points expected) {
  INFO(f, ", ", g);
  const MultiPolynomial p = MultiPolynomial::parse(f), r = MultiPolynomial::parse(g);
  const auto enclosed = solve_system(p, r, side, side, 200).points;
  CHECK(enclosed.size() == expected.size());
  for (const auto& point : expected) {
    CHECK(std::ranges::count_if(enclosed, [&](const std::array<Ball, 2>& found) {
            return overlaps(found[0], to_ball(point[0], 400)) && overlaps(found[1], to_ball(point[1], 400)) &&
                   found[0].radius() <= 0x1p-200 && found[1].radius() <= 0x1p-200;
          }) == 1);
  }
  Points exact = solve_system_exact(p, r, side, side).points;
  std::sort(exact.begin(), exact.end());
  std::sort(expected.begin(), expected.end());
  CHECK((exact == expected));
}

}  // namespace

TEST_CASE("two equations with finitely many solutions") {
  const Algebraic root = sqrt(Algebraic(2)), tiny = q("1e-30");
  check_points("x^2 + y^2 - 4", "x - y", {-2, 2}, {{root, root}, {-root, -root}});
  check_points("x^2 + y^2 - 4", "x - y", {0, 1}, {});
  check_points("x^2 - 2", "y^2 - 2", {-2, 2}, {{root, root}, {root, -root}, {-root, root}, {-root, -root}});
  check_points("x - sqrt(2) y", "x y - sqrt(2)", {0, 2}, {{root, 1}});
  SUBCASE("on the boundary") {
    check_points("x^2 + y^2 - 1", "x + y - 1", {0, 1}, {{0, 1}, {1, 0}});
    check_points("x + y - 2", "x - y", {1, 1}, {{1, 1}});
    check_points("x + y", "x - y + 2e-30", {0, 1}, {});
  }
  SUBCASE("singular, or nearly") {
    check_points("x^2 + y^2 - 4", "x y - 2", {-2, 2}, {{root, root}, {-root, -root}});
    check_points("(x^2 - 2)^2 + (x + y)^2", "(x^2 - 2)^3 - (x + y)^2", {0, 2}, {});
    check_points("(x^2 - 2)^2 + (x + y)^2", "(x^2 - 2)^3 - (x + y)^2", {-2, 2}, {{root, -root}, {-root, root}});
    check_points("y - x^2", "y - 1e-60", {-1, 1}, {{tiny, tiny * tiny}, {-tiny, tiny * tiny}});
    check_points("y - x^2", "y + 1e-60", {-1, 1}, {});
  }
  SUBCASE("with roots of the resultants that belong to no real solution") {
    check_points("x y - 1", "x y^2 - y + x", {-2, 2}, {});
    check_points("y^2 + 1 + x", "y^2 + 1 - x", {-2, 2}, {});
  }
}

TEST_CASE("products of random lines meet where their factors do") {
  Random random(7);
  const auto [x, y] = MultiPolynomial::variables<2>();
  for (int trial = 0; trial < 10; ++trial) {
    std::array<MultiPolynomial, 2> system{1, 1};
    std::vector<std::array<Rational, 2>> lines;  // slope and height; the slopes differ
    for (long k = 0; k < 6; ++k) {
      lines.push_back({k - 3, random.rational(4)});
      system.at(k % 2) *= y - lines[k][0] * x - lines[k][1];
    }
    Points expected;
    for (int k = 0; k < 9; ++k) {
      const auto &a = lines[2 * (k / 3)], &b = lines[2 * (k % 3) + 1];
      const Rational at = (b[1] - a[1]) / (a[0] - b[0]), height = a[0] * at + a[1];
      const std::array<Algebraic, 2> point{at, height};
      if (abs(at) <= 2 && abs(height) <= 2 && std::ranges::count(expected, point) == 0)
        expected.push_back(point);
    }
    check_points(to_string(system[0]), to_string(system[1]), {-2, 2}, expected);
  }
}

TEST_CASE("two equations with a common factor") {
  const MultiPolynomial x = MultiPolynomial::variable(0), y = MultiPolynomial::variable(1);
  const MultiPolynomial oval = x * x + y * y - 1, line = x - 2, dot = pow(x + 2, 2) + y * y, far = y - 9;
  const MultiPolynomial common = oval * line * dot * far;
  const auto found = solve_system_exact(common * oval * (x - 1), common * (y - 2), {-3, 3}, {-3, 3});
  CHECK(found.curve == common);
  CHECK((found.points == Points{{1, 2}}));
  const auto lies_on = [&](const MultiPolynomial& part) {
    return std::ranges::count_if(found.curve_points, [&](const auto& p) { return part({p[0], p[1]}) == 0; });
  };
  for (const MultiPolynomial& part : {oval, line, dot}) CHECK(lies_on(part) > 0);
  CHECK(lies_on(far) == 0);
  CHECK(lies_on(common) == std::ssize(found.curve_points));

  CHECK(solve_system(oval, 0, {2, 3}, {2, 3}, 53).curve_points.empty());
  CHECK(solve_system(0, 0, {2, 3}, {2, 3}, 53).curve == 0);
  CHECK(solve_system(0, 0, {2, 3}, {2, 3}, 53).curve_points.size() == 1);
  CHECK_REFUSED(solve_system(MultiPolynomial::variable(2), x, {}, {}, 53), "two variables");
  CHECK_REFUSED(solve_system(x, y, {1, 0}, {}, 53), "empty");
}
