#include "spines.hpp"
#include "support/test.hpp"

#include <canal/surfaces/clearance/distance.hpp>
#include <canal/surfaces/clearance/embedding.hpp>
#include <canal/surfaces/clearance/polyline.hpp>

using namespace canal;
using namespace canal::test;

namespace {

/// Its strands pass at t = -1 and t = 1, 1/5 apart and both level.
const char* const loop = "t^2, t^3 - t, (3t - t^3)/20";
const Interval loop_range{q("-3/2"), q("3/2")};

Vec3<double> to_doubles(const Point& p) {
  return p.map([](const Algebraic& x) { return to_double(x); });
}

/// The witness lies on the sphere at each of its parameters, and that sphere is stationary there.
void check_on_circles(const Tube& tube, const Contact& contact) {
  const auto x = contact.point.map([](const Rational& c) { return to_double(c); });
  const auto power = [&](const Rational& t) {
    return length(x - to_doubles(tube.spine()(t))) - std::abs(to_double(tube.radius(t)));
  };
  for (const Rational& t : contact.parameters) {
    const Rational step = q(t < tube.spine().interval().midpoint() ? "1e-6" : "-1e-6");
    CHECK(std::abs(power(t)) < 1e-8);
    CHECK(std::abs(power(t + step) - power(t)) < 1e-9);
  }
}

void check_gap(const Distance& distance, const Algebraic& expected, long digits = 12) {
  INFO(to_decimal(distance.gap.lower, digits + 3), " to ", to_decimal(distance.gap.upper, digits + 3));
  CHECK((distance.gap.lower <= expected && expected <= distance.gap.upper));
  CHECK(distance.gap.width() <= 5 * pow(Rational(10), -digits));
  const Vec3<Rational> d = distance.points[0] - distance.points[1];
  if (expected >= 0) CHECK(std::abs(std::sqrt(to_double(dot(d, d))) - to_double(expected)) < 1e-9);
}

/// The linking number of two polygons, from the crossings of their shadows.
int linking_number(const Polyline& a, const Polyline& b) {
  const auto tilted = [](const Point& p) {
    const auto [x, y, z] = to_doubles(p);
    return Vec3<double>{x + 0.31 * z, y + 0.17 * z, z};
  };
  int sum = 0;
  for (std::size_t i = 1; i < a.points.size(); ++i) {
    for (std::size_t j = 1; j < b.points.size(); ++j) {
      const auto p = tilted(a.points[i - 1]), v = tilted(a.points[i]) - p, r = tilted(b.points[j - 1]),
                 w = tilted(b.points[j]) - r;
      const double turn = cross(v, w).z, s = cross(r - p, w).z / turn, t = cross(r - p, v).z / turn;
      if (s >= 0 && s < 1 && t >= 0 && t < 1 && p.z + s * v.z > r.z + t * w.z) sum += turn > 0 ? 1 : -1;
    }
  }
  return sum;
}

/// Samples each arc: it is near its chord, and each normal plane cuts the chord within `radius`.
void check_segments(const Spine& spine, const Polyline& line, double radius) {
  CHECK(line.parameters.front() == spine.interval().lower);
  CHECK(line.parameters.back() == spine.interval().upper);
  for (std::size_t i = 1; i < line.points.size(); ++i) {
    CHECK(line.points[i] == spine(line.parameters[i]));
    const auto start = to_doubles(line.points[i - 1]), chord = to_doubles(line.points[i]) - start;
    for (long k = 1; k < 8; ++k) {
      const Interval range{line.parameters[i - 1], line.parameters[i]};
      const Point p = spine(range.at(Rational(k, 8)));
      const auto d = to_doubles(p) - start,
                 tangent = to_doubles(spine(range.at(Rational(k, 8) + q("1e-9"))) - p);
      const double s = dot(d, tangent) / dot(chord, tangent);
      CHECK(length(cross(d, normalized(chord))) <= to_double(line.deviation));
      CHECK((0 < s && s < 1 && length(s * chord - d) < radius));
    }
  }
}

}  // namespace

TEST_CASE("a constant radius is proved or refuted, at the limit too") {
  for (const auto& [spine, limit] :
       {std::pair(example("5.1"), q("1/2")), std::pair(Spine::parse(loop, loop_range), q("1/10"))}) {
    for (const char* margin : {"1e-2", "1e-15", "1e-80"}) {
      CHECK(is_embedded({spine, limit - q(margin)}).proved());
      CHECK(is_embedded({spine, -limit - q(margin)}).refuted());
    }
    const auto verdict = is_embedded({spine, limit});
    REQUIRE(verdict.refuted());
    const Rational works = verdict.witness().radius.value();
    CHECK((limit * q("0.9998") <= works && works < limit));
    CHECK(*verdict.witness().scale * limit <= works);
  }
  CHECK(is_embedded({example("B"), 3}).proved());
  CHECK(is_embedded({example("B"), 3}, TubeEnds::capped).witness().contact.kind == ContactKind::cap_end);
  CHECK(is_embedded({example("B"), sqrt(Algebraic(5))}, TubeEnds::capped).refuted());
  CHECK(is_embedded(Tube::parse("t, 0", "1e9")).proved());
  CHECK(!is_embedded(Tube::parse("t^2, t^3 - t", "1e-9", {-2, 2})).witness().radius);
  CHECK(is_embedded({example("A"), 1}, TubeEnds::open, Budget::seconds(1e-9)).undecided());
  CHECK_REFUSED(is_embedded({example("A"), 0}), "zero");
}

TEST_CASE("a varying radius is proved or refuted") {
  SUBCASE("two strands") {
    // The radius is stationary at both strands, where it adds up to twice its constant term.
    const auto tube = [](const std::string& mean) {
      return Tube::parse(loop, mean + " + (3t - t^3)/100", loop_range);
    };
    CHECK(is_embedded(tube("0.0999")).proved());
    CHECK(!is_embedded(tube("0.1")).proved());
    CHECK(is_embedded(tube("0.1001")).refuted());
    const auto verdict = is_embedded(tube("0.125"));
    CHECK(verdict.witness().contact.kind == ContactKind::body_body);
    check_on_circles(tube("0.125"), verdict.witness().contact);
    CHECK((q("0.77") < *verdict.witness().scale && *verdict.witness().scale < q("0.8")));
  }
  SUBCASE("a fold") {
    // On a straight spine the profile has a cusp where r'^2 + r r'' = 1, here first at t = 0.
    CHECK(is_embedded(Tube::parse("t, 0", "0.999 + t^2/2", {q("-0.01"), q("0.01")})).proved());
    const Tube folded = Tube::parse("t, 0", "0.625 + t^2/2", {0, q("0.9")});
    const Contact contact = is_embedded(folded).witness().contact;
    CHECK(contact.kind == ContactKind::curvature);
    CHECK(contact.parameters[0] == q("1/2"));
    check_on_circles(folded, contact);
    CHECK(is_embedded(Tube::parse("t, 0", "2 + t^2/2", {q("-0.5"), q("0.5")}))
              .proved());  // past the fold throughout
    const Tube bent = Tube::parse("t, t^2", "0.6 + t/10", {-1, 1});
    check_on_circles(bent, is_embedded(bent).witness().contact);
    CHECK(is_embedded(Tube::parse("t, t^2", "-0.4 - t/10", {-1, 1})).proved());
  }
  SUBCASE("parallel legs") {
    const Spine bend = arcs({{5, 1, 0},
                             {2, 1, 0},
                             {0, 1, 0},
                             {-1, 1, 0},
                             {-1, 0, 0},
                             {-1, -1, 0},
                             {0, -1, 0},
                             {2, -1, 0},
                             {5, -1, 0}});
    const auto flared = [&](const Rational& flare) {
      const RationalFunction s = RationalFunction::variable(), r = q("1/2");
      return Tube::with_span_radii(bend, {r + flare * (1 - s) * (1 - s), r, r, r + flare * s * s});
    };
    CHECK(is_embedded(flared(q("0.51"))).proved());  // the last spheres overlap, but not their circles
    check_on_circles(flared(q("0.6")), is_embedded(flared(q("0.6"))).witness().contact);
  }
  SUBCASE("what is not regular") {
    CHECK(is_embedded(Tube::parse("t, 0", "t/2")).witness().contact.kind == ContactKind::pinch);
    const Spine line = arcs({{0, 0, 0}, {1, 0, 0}, {2, 0, 0}, {3, 0, 0}, {4, 0, 0}});
    CHECK(is_embedded(Tube::with_span_radii(line, {1, RationalFunction::parse("1 + t")}))
              .witness()
              .contact.kind == ContactKind::corner);
    CHECK_REFUSED(is_embedded(Tube::parse("t, 0", "1 + 2t")), "not real");
  }
  SUBCASE("a speed that vanishes") {
    CHECK(is_embedded(Tube::parse("t^2, 0", "1 + t^2/2")).proved());
    CHECK(is_embedded(Tube::parse("t^2, t^4", "1/5 + t^2/10")).proved());
    CHECK(is_embedded(Tube::parse("t^2, 0", "1 - t^3/9")).proved());
    CHECK(is_embedded(Tube::parse("t^3, 0", "1 + t^5/9", {q("-0.01"), q("0.02")})).refuted());
    CHECK(is_embedded(Tube::parse("t^2, t^3", "1/5 + t^2/10")).refuted());
  }
}

TEST_CASE("the distance between two tubes") {
  const Point x{1, 0, 0}, y{0, 1, 0}, z{0, 0, 1};
  const Tube ring(circle({}, x, y), q("1/4"));
  for (const long digits : {12, 18}) {
    check_gap(distance(Tube::parse("t, 0, 0", "1/4", {-1, 2}), Tube::parse("0, t, 2", "-1/2", {-3, 1}), digits),
              q("5/4"), digits);
    check_gap(distance(Tube::parse("t, 0", "0"), Tube::parse("t^3, 1 - 1e-16 t", "0"), digits), 1 - q("1e-16"),
              digits);
    check_gap(distance(ring, Tube::parse("0, 0, t", "1/4", {-1, 2}), digits), q("1/2"), digits);
    check_gap(distance(ring, Tube(circle(z, 2 * x, 2 * y), 0), digits), sqrt(Algebraic(2)) - q("1/4"), digits);
    // Each ring passes through the other's centre, so every point of either is 1 away from the other.
    check_gap(distance(ring, Tube(circle(x, x, z), q("1/4")), digits), q("1/2"), digits);
  }
  // The cone's nearest line is 3/5 x + 4/5 y = 1.
  const Tube cone = Tube::parse("t, 0", "1 - 3t/5", {-3, 1});
  check_gap(distance(cone, Tube::parse("1, 3, t", "1/2", {-1, 1})), q("3/2"));
  check_gap(distance(cone, Tube::parse("1 + 4t, 3 - 3t", "1/2", {-1, q("1/4")})), q("3/2"));
  check_gap(distance(cone, Tube::parse("3 + t, 0", "1/5")), q("7/5"));
  check_gap(distance(ring, Tube::parse("1, 0, t", "1/2", {-1, 2})), q("-3/4"));
  check_gap(distance(ring, Tube::parse("0, 0, t", "3/4", {-1, 2})), 0);
  CHECK(distance(Tube::parse("t, t^2", "0"), Tube::parse("t, 1/2", "0")).gap == Interval{0, 0});
  check_gap(distance(Tube::parse("t, 0", "t/2"), Tube::parse("-t, 0", "t/2")), 0);  // tip to tip
  check_gap(distance(Tube::parse("t, 0", "t/2"), Tube::parse("t, t - t^2", "t/2")), -1);
  CHECK_REFUSED(distance(ring, Tube::parse("t, 5", "t/2 - 1/5")), "changes sign");

  const std::vector<Tube> tubes{ring, Tube::parse("t, 9", "1"), Tube::parse("t, 6", "1"),
                                Tube::parse("t, 2", "1/4")};
  CHECK(nearest_tubes(tubes)->indices == std::array<std::size_t, 2>{0, 3});
  check_gap(nearest_tubes(tubes, 12, {}, [](std::size_t i, std::size_t) { return i == 0; })->distance, 1);
}

TEST_CASE("the nearest of many tubes") {
  // Slanted parallel legs, 5 apart but for one, in a shuffled order.
  std::vector<Tube> legs;
  for (long k = 0; k < 500; ++k) {
    const long slot = k * 37 % 500;
    const Point start = Algebraic(slot + (slot == 499 ? q("-1/5") : 0)) * Point{3, 4, 0};
    legs.emplace_back(Spine::bezier({start, start + Point{40, -30, 7}}), 1);
  }
  std::size_t asked = 0;
  const auto nearest =
      nearest_tubes(legs, 12, {}, [&](std::size_t, std::size_t) { return ++asked == 0; }).value();
  check_gap(nearest.distance, 2);
  CHECK(nearest.indices[0] * 37 % 500 + nearest.indices[1] * 37 % 500 == 498 + 499);
  CHECK(asked < 20 * legs.size());
  const std::size_t asked_alone = std::exchange(asked, 0);
  const auto threaded =
      nearest_tubes(legs, 12, {.jobs = 3}, [&](std::size_t, std::size_t) { return ++asked == 0; }).value();
  CHECK((threaded.indices == nearest.indices && threaded.distance.gap == nearest.distance.gap));
  CHECK(asked == asked_alone);
  CHECK(!nearest_tubes(legs, 12, {}, [](std::size_t, std::size_t) { return true; }));
}

TEST_CASE("the distance to a sphere or a plane") {
  const Tube ring(circle({}, {3, 0, 0}, {0, 3, 0}), 1), cone = Tube::parse("t, 0", "1 - 3t/5", {-3, 1});
  check_gap(distance_to_sphere(ring, {0, 0, 4}, 1, 50), 3, 50);
  check_gap(distance_to_sphere(ring, {1, 0, 0}, 7), 2);  // from inside
  check_gap(distance_to_sphere(ring, {}, 2), 0);
  check_gap(distance_to_sphere(cone, {1, 3, 0}, q("1/2")), q("3/2"));
  check_gap(distance_to_plane(ring, {0, 0, 5}, {0, 0, 2}), 4);
  check_gap(distance_to_plane(ring, {5, 5, 0}, {-1, -1, 0}, 50), 5 * sqrt(Algebraic(2)) - 4, 50);
  check_gap(distance_to_plane(ring, {3, 0, 0}, {1, 0, 0}), -1);
  check_gap(distance_to_plane(cone, {1, 3, 0}, {3, 4, 0}), 2);
  check_gap(distance_to_plane(Tube::parse("t, t^2", "1/4 + t/8", {-1, 1}), {0, -1, 0}, {0, 1, 0}),
            q("3/4") - q("1/256"));
  CHECK_REFUSED(distance_to_plane(ring, {}, {}), "normal");
}

TEST_CASE("a polyline keeps within the tolerance and the pipe") {
  const Spine spine = Spine::parse(loop, loop_range), helix = coil(200, 100, 0.5);
  for (const char* tolerance : {"100", "0.01"}) {
    for (const auto& [curve, radius] : {std::pair(spine, 0.1), std::pair(helix, 0.25)}) {
      const Polyline line = polyline(curve, q(tolerance));
      CHECK(line.deviation <= q(tolerance));
      CHECK(line.points.size() < 70);
      check_segments(curve, line, radius);
    }
  }
  CHECK(polyline(Spine::parse("t^3, t^3", {-1, 1}), q("1e-9")).points.size() == 2);
  CHECK_REFUSED(polyline(Spine::parse("t^2, t^3 - t", {-2, 2}), 1), "crosses itself");
  CHECK_REFUSED(polyline(spine, 0), "positive");
}

TEST_CASE("polylines keep a link that a coarse polygon loses") {
  const Spine ring = circle({}, {1, 0, 0}, {0, 1, 0}),
              small = circle({q("0.6"), q("0.8"), 0}, {q("0.006"), q("0.008"), 0}, {0, 0, q("0.01")});
  const std::vector<Polyline> together = polylines({ring, small}, 1);
  CHECK(std::abs(linking_number(together[0], together[1])) == 1);
  CHECK(together[0].points.front() == together[0].points.back());
  CHECK(linking_number(polyline(ring, 1), polyline(small, 1)) == 0);
  CHECK_REFUSED(polylines({ring, Spine::parse("2t, t")}, 1), "meet");
}
