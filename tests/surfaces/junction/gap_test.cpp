#include "support/test.hpp"

#include <canal/surfaces/blend/gap.hpp>
#include <canal/surfaces/clearance/distance.hpp>

using namespace canal;
using namespace canal::test;

namespace {

std::vector<Rings> discs(const char* directrix, const char* orientation, const char* radius_squared,
                         const Interval& interval = {0, 1}) {
  return {
      {parse_curve(directrix), parse_curve(orientation), RationalFunction::parse(radius_squared), interval}};
}

void check_gap(const BlendObstacle& a, const BlendObstacle& b, const Algebraic& exact, long digits = 9) {
  for (const Interval& found : {gap(a, b, digits), gap(b, a, digits)}) {
    INFO(to_double(found.lower), " ", to_double(found.upper), " ", to_double(exact));
    CHECK(found.lower <= exact);
    CHECK(exact <= found.upper);
    CHECK(to_double(found.width()) <= std::pow(10.0, -digits) * std::max(1.0, std::abs(to_double(exact))));
  }
}

}  // namespace

TEST_CASE("the gap of discs is the true distance, not that of the balls round them") {
  const auto cylinder = discs("0, 0, 3t", "0, 0, 1", "4");
  check_gap(cylinder, SolidSphere{{1, 0, 4}, q("1/2")}, q("1/2"));  // above the flat end
  check_gap(cylinder, SolidSphere{{5, 0, 7}, 1}, 4);                // off its rim
  check_gap(cylinder, SolidSphere{{2, 2, 1}, q("1/2")}, sqrt(Algebraic(8)) - q("5/2"));
  check_gap(cylinder, SolidSphere{{q("2.25"), 0, 1}, 1}, q("-3/4"));
  check_gap(cylinder, SolidSphere{{1, 0, 1}, q("1/10")}, q("-1/10"));  // wholly inside
  // A sheared cylinder is thinner than its circles.
  check_gap(discs("t, 0, t", "0, 0, 1", "1", {-5, 5}), SolidSphere{{2, 0, 0}, q("1/2")},
            sqrt(Algebraic(q("1/2"))) - q("1/2"));
}

TEST_CASE("two families of discs") {
  const auto upright = discs("0, 0, t", "0, 0, 1", "1", {-2, 3});
  check_gap(upright, discs("t, 3.01, t", "1, 0, 1", "4", {-1, 2}), q("0.01"));
  check_gap(upright, discs("t, 2, t", "1, 0, 1", "4", {-1, 2}), 0);
  check_gap(upright, discs("0, 0, t", "0, 0, 1", "1/4", {q("1/7"), 1}), 0);
  check_gap(upright, discs("3, 0, t", "0, 0, 1", "1", {q("1/7"), 1}), 1, 5);
  // A third of a torus, with a rational directrix, about the same axis.
  check_gap(upright, discs("5(1 - t^2)/(1 + t^2), 10t/(1 + t^2), 0", "-2t, 1 - t^2, 0", "1", {0, 2}), 3, 5);
}

TEST_CASE("spheres whose radius is a square root") {
  // They sweep the hyperboloid x^2 + y^2 = 1 + z^2, whose waist is nearest.
  const std::vector<Rings> spheres{Rings::of(SphereFamily::parse("0, 0, t", "sqrt(1 + t^2/2)"), {-1, 2})};
  check_gap(spheres, SolidSphere{{q("1.5"), 0, 0}, q("1/4")}, q("1/4"));
}

TEST_CASE("the gap of tubes agrees with their distance, far from the origin too") {
  const Tube a = Tube::parse("10^9 + t, t^2, t^3", "1/4 + t/8");
  const Tube b = Tube::parse("10^9 + 1 - t, 1/(1 + t), 1 + t", "1/10");
  const Interval found = gap(a, b, 10), other = distance(a, b).gap;
  CHECK(found.lower <= other.upper);
  CHECK(other.lower <= found.upper);
  CHECK(found.width() < q("1e-10"));
}

TEST_CASE("gap refuses what has no distance") {
  const SolidSphere ball{{9, 0, 0}, 1};
  CHECK_REFUSED(gap(ball, std::vector<Rings>()), "at least one span");
  CHECK_REFUSED(gap(ball, ball, 13), "digits");
  CHECK_REFUSED(gap(discs("t, 0, 0", "1, 0, 0", "-1"), ball), "negative");
  CHECK_REFUSED(gap(discs("1/(3t - 1), 0, 0", "1, 0, 0", "1"), ball), "pole");
}
