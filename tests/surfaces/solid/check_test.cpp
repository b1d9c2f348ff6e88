// The check for self-intersections that is built into shape() and canal parametrize.

#include "read_back.hpp"

#include <canal/io/files.hpp>

#include "support/program.hpp"
#include "support/test.hpp"

namespace canal::test {
namespace {

Shape along(std::vector<Point> points, const Rational& radius) {
  NurbsCurve curve{1, {0}, std::move(points)};
  for (long i = 0; i < std::ssize(curve.points); ++i) curve.knots.emplace_back(i);
  curve.knots.push_back(curve.knots.back());
  return shape(Tube(curve, radius));
}

TEST_CASE("a polyline that crosses itself is never a silent solid") {
  const Shape crossing = along({{0, 0, 0}, {20, 0, 0}, {20, 10, 0}, {7, 10, 0}, {7, -10, 0}}, 1);
  REQUIRE(crossing.check.value().refuted());
  CHECK(length(crossing.remarks.back().place - Vector{7, 0, 0}) < 1e-2);
  CHECK_FALSE(crossing.check->witness().radius);

  // The last leg passes 3/2 above the first.
  const std::vector<Point> near{{0, 0, 0}, {20, 0, 0}, {20, 10, 0}, {7, 10, q("3/2")}, {7, -10, q("3/2")}};
  const Rational works = along(near, 1).check.value().witness().radius.value();
  CHECK(Interval{q("0.73"), q("0.75")}.contains(works));
  CHECK(along(near, works).check.value().proved());
}

TEST_CASE("legs that only meet at their corners pass") {
  CHECK(along({{0, 0, 0}, {180, 0, 0}, {180, 180, 0}, {0, 180, 0}, {0, 0, 0}}, 6).check.value().proved());
  CHECK(along({{0, 0, 0}, {10, 0, 0}, {11, q("1/4"), 0}, {20, 5, 1}}, 1).check.value().proved());
  CHECK(along({{0, 0, 0}, {10, 0, 0}, {10, q("1/2"), 0}, {20, q("1/2"), 0}}, 1).check.value().proved());
}

TEST_CASE("a failed check is a warning, and with --strict an error") {
  const Scratch scratch;
  const auto run_with = [&](const char* radius, const char* option) {
    return run_canal({"parametrize", "--spine", "t, t^2", "--interval", "-1,1", "--radius", radius, option,
                      "-o", scratch.path("a.json")});
  };
  const Outcome strict = run_with("0.6", "--strict");
  CHECK(strict.status == 1);
  CHECK(scratch.names().empty());

  const Outcome warned = run_with("0.6", "--json");
  CHECK(warned.status == 0);
  CHECK_CONTAINS(warned.err, "(0, 0.5, 0); a radius of 0.49");  // the centre of curvature of y = x^2
  CHECK(warned.out == read_text(scratch.path("a.json")));
  CHECK(warned.json().at("paths").element(0).at("check").at("limited_by").text() == "curvature");

  CHECK(run_with("0.6", "--no-check").err.empty());
  CHECK(run_with("0.4", "--strict").status == 0);
}

TEST_CASE("a smooth spine that crosses itself is named with the place") {
  const Outcome outcome =
      run_canal({"parametrize", "--spine", "t^2 + 2, t^3 - t + 5", "--interval", "-2,2", "--radius", "0.01"});
  CHECK_CONTAINS(outcome.err, "t = -1 and t = 1, at the point (3, 5, 0)");
  CHECK_CONTAINS(outcome.out, "failed");
}

}  // namespace
}  // namespace canal::test
