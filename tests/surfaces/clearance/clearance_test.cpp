#include "spines.hpp"
#include "support/test.hpp"

#include <canal/surfaces/clearance/clearance.hpp>

using namespace canal;
using namespace canal::test;

namespace {

constexpr double none = HUGE_VAL;
const Algebraic rounded_weight = q("0.7071067811865476");

void check_width(const Interval& x, long digits) {
  CHECK(x.lower <= x.upper);
  CHECK(x.width() <= pow(Rational(10), -digits) * x.lower);
}

void check_encloses(const std::optional<RadiusLimit>& limit, const Algebraic& value, long digits) {
  REQUIRE(limit);
  INFO(to_decimal(limit->radius.lower, digits + 3), " to ", to_decimal(limit->radius.upper, digits + 3));
  CHECK((limit->radius.lower <= value && value <= limit->radius.upper));
  check_width(limit->radius, digits);
}

void check_near(const Rational& x, double expected, double error = 1e-13) {
  CHECK(std::abs(to_double(x) - expected) <= error * std::max(1.0, std::abs(expected)));
}

struct Entry {
  double radius = none;
  std::vector<double> parameters{};  // the last ones of the contact
};

void check_entry(const std::optional<RadiusLimit>& limit, const Entry& entry) {
  REQUIRE(limit.has_value() == (entry.radius != none));
  if (!limit) return;
  for (const Rational& bound : {limit->radius.lower, limit->radius.upper})
    CHECK(std::abs(to_double(bound) / entry.radius - 1) < 1e-13);
  for (std::size_t k = 0; k < entry.parameters.size(); ++k)
    check_near(limit->contact.parameters.at(2 - entry.parameters.size() + k), entry.parameters[k]);
}

/// The contact point is as far from the spine at both parameters as the radius says.
void check_contact(const Spine& spine, const RadiusLimit& limit) {
  for (const Rational& t : limit.contact.parameters) {
    const Point d = spine(t) - limit.contact.point.map([](const Rational& x) { return Algebraic(x); });
    check_near(limit.radius.upper, std::sqrt(to_double(dot(d, d))), 1e-9);
  }
}

Spine u_bend(const Point& end = {5, -1, 0}, const Algebraic& weight = sqrt(Algebraic(2)) / 2) {
  const Point joint{0, -1, 0};
  return arcs(
      {{5, 1, 0}, {2, 1, 0}, {0, 1, 0}, {-1, 1, 0}, {-1, 0, 0}, {-1, -1, 0}, joint, (joint + end) / 2, end},
      weight);
}

/// A loop of radius 2 that narrows to two legs, 1 apart, along the x axis.
Spine hairpin(const Rational& tilt = 0, const Rational& longer = 0) {
  const auto at = [](long x, const Rational& y) { return Point{x, y, 0}; };
  const Rational h(1, 2), low = -h + 10 * tilt;
  std::vector<Point> points{at(30, h), at(26, h), at(22, h), at(18, h), at(10, 3),
                            at(4, 3),  at(0, 0),  at(4, -3), at(10, -3)};
  for (long k = 0; k < 4; ++k) points.push_back({18 + k * (4 + longer), low + k * (4 + longer) * tilt, 0});
  NurbsCurve curve{2, {0, 0}, points};
  for (long i = 0; i <= 11; ++i) curve.knots.emplace_back(i);
  curve.knots.insert(curve.knots.end(), 2, 11);
  return curve;
}

/// Two quarter circles round the origin, of radii 9 and 10, in a closed curve whose other parts keep further
/// apart.
Spine concentric(const Algebraic& weight) {
  const std::vector<Vec3<double>> points{{10, 0},  {10, 10}, {0, 10},  {-2, 10},  {-2, 12}, {-2, 14},
                                         {-4, 14}, {-6, 14}, {-6, 12}, {-6, 9.5}, {-6, 7},  {-6, 5},
                                         {-4, 5},  {-2, 5},  {-2, 7},  {-2, 9},   {0, 9}};
  std::vector<Point> exact;
  exact.reserve(2 * points.size());
  for (const auto& [x, y, z] : points) exact.push_back(point(x, y));
  exact.push_back({9, 9, 0});
  for (std::size_t i = points.size() - 1; i >= 2; --i) exact.push_back(point(points[i].y, points[i].x));
  return arcs(exact, weight);
}

}  // namespace

TEST_CASE("the examples of Maekawa et al., with each limit") {
  struct Row {
    std::string name;
    Entry curvature, body, ends, start_body, end_body;
    ContactKind kind;
  };
  const double at_ends = std::sqrt(5.0) / 2;
  using enum ContactKind;
  const std::vector<Row> rows{{"5.1", {0.5, {0.5}}, {}, {at_ends}, {at_ends, {1}}, {at_ends, {0}}, curvature},
                              {"5.2",
                               {0.421569426814108, {0.618021948135511}},
                               {0.754497070717570, {0.262014395489423, 0.858453858414241}},
                               {0.0962574226283951},
                               {0.0925342896704813, {0.998352974515709}},
                               {},
                               end_body},
                              {"5.3",
                               {0.0205085912882912, {0.706018335403439}},
                               {0.0787777934036582, {0.102505764024783, 0.952132820827082}},
                               {0.874871274889386},
                               {0.360327840976660, {0.862039137352753}},
                               {0.939839255401288, {0.215808282924837}},
                               curvature},
                              {"5.4",
                               {0.0319765512691204, {0.761006424832186}},
                               {0.222012630402949, {0.296352400979895, 0.994658651944879}},
                               {0.817856758756400},
                               {0.199599063097385, {0.978380638016433}},
                               {0.0418330172578092, {0.0313566974461083}},
                               curvature},
                              {"5.4p",
                               {0.0931669729225161, {0.217989614361961}},
                               {},
                               {1.65574681812758},
                               {0.388468545205641, {0.597025826756786}},
                               {},
                               curvature},
                              {"5.5",
                               {0.125315922796370, {0.738546072242468}},
                               {0.155045001615699, {0.246319650305011, 0.891260689986554}},
                               {},
                               {0.249935099982262, {0.975557409742462}},
                               {0.0557521890278804, {0.0831089751293133}},
                               end_body},
                              {"A",
                               {2.05776207663403, {0.651573211499752}},
                               {2.24707634959884, {0.165668964445600, 0.811050334903006}},
                               {2.31582430880334},
                               {1.45987886852196, {0.970505089087161}},
                               {},
                               end_body},
                              {"B",
                               {6.32959641835526, {0.196386159097946}},
                               {10.5949624301491, {0.401923478169798, 0.995717614879931}},
                               {},
                               {9.40893742159733, {0.945664537488683}},
                               {10.5905154249940, {0.391623874367635}},
                               curvature}};
  for (const Row& row : rows) {
    INFO(row.name);
    const Spine spine = example(row.name);
    const RadiusLimits limits = radius_limits(spine, 15);
    check_entry(limits.curvature, row.curvature);
    check_entry(limits.body_body, row.body);
    check_entry(limits.end_end, row.ends);
    check_entry(limits.end_body[0], row.start_body);
    check_entry(limits.end_body[1], row.end_body);
    for (const auto& limit :
         {limits.curvature, limits.body_body, limits.end_end, limits.end_body[0], limits.end_body[1]}) {
      if (limit) check_contact(spine, *limit);
    }
    const Clearance result = clearance(spine, 15);
    check_entry(result.surface, {std::min({row.curvature.radius, row.start_body.radius, row.end_body.radius})});
    CHECK(result.surface->contact.kind == row.kind);
    CHECK(result.planar == (row.name == "5.1" || row.name == "5.5" || row.name == "B"));
  }
  const auto ends = radius_limits(example("5.2"), 50).end_end;
  check_encloses(ends, sqrt(Algebraic(q("24552811/2649920000"))), 50);
  CHECK(abs(ends->contact.point.x - q("212451/72800")) < q("1e-50"));
}

TEST_CASE("caps meet before the surface does") {
  const Clearance b = clearance(example("B"), 30);
  check_encloses(b.solid, sqrt(Algebraic(5)), 30);
  CHECK(b.solid->contact.kind == ContactKind::cap_end);

  // The last leg points squarely at the first, from a height of 1; its rim arrives at the same radius only in
  // the plane.
  const Spine hook = arcs({{9, 0, 0},
                           {3, 0, 0},
                           {-4, 0, 0},
                           {-8, 0, 0},
                           {-8, 4, 0},
                           {-8, 8, 0},
                           {-4, 8, 0},
                           {0, 8, 0},
                           {0, 4, 0},
                           {0, 2, 0},
                           {0, 1, 0}});
  const Clearance result = clearance(hook);
  check_encloses(result.surface, 1, 12);
  check_encloses(result.solid, 1, 12);

  // Here the body is convex towards the cap, so the cap's centre is reached first.
  const Spine arch = uniform_cubic(9, [](long i) {
    return std::vector<Point>{{18, -12, 0}, {12, -6, 0},  {6, -1, 0}, {0, 0, 0}, {-6, -1, 0}, {-14, -4, 0},
                              {-18, 8, 0},  {-10, 18, 0}, {0, 14, 0}, {0, 5, 0}, {0, 1, 0},   {0, -3, 0}}
        .at(i);
  });
  const Clearance convex = clearance(arch);
  check_encloses(convex.solid, Rational(4, 3), 12);  // from the height 1 down to (0 * 4 - 1 - 1) / 6
  CHECK(convex.solid->contact.kind == ContactKind::cap_body);
  CHECK(convex.surface->radius.lower > convex.solid->radius.upper);
}

TEST_CASE("a line has no limit, however it is parametrized") {
  for (const Spine& line : {Spine::parse("t, 2t, 3t"), Spine::parse("t^3, 0", {-1, 1}),
                            bezier({{0, 0, 0}, {0, 0, 0}, {1, 1, 1}, {1, 1, 1}})}) {
    CHECK(!clearance(line).surface);
    CHECK(!clearance(line).solid);
    CHECK(!radius_limits(line).body_body);
    CHECK(!exact_max_radius(line));
  }
}

TEST_CASE("a circle") {
  const Spine exact = circle({1, 2, 3}, {3, 4, 0}, {0, 0, 5});
  for (const long digits : {12, 50}) {
    const Clearance result = clearance(exact, digits);
    check_encloses(result.surface, 5, digits);
    CHECK(result.surface->contact.point == Vec3<Rational>{1, 2, 3});
    const Ball turn = 2 * Ball::pi(300);
    CHECK(result.ropelength->contains(turn.bounds().lower));
    CHECK(result.length->contains(5 * turn.bounds().lower));
    check_width(*result.ropelength, digits);
  }
  check_encloses(radius_limits(exact).body_body, 5, 12);
  CHECK(exact_max_radius(exact) == Algebraic(5));
  check_encloses(clearance(Spine::parse("(1 - t^2)/(1 + t^2), 2t/(1 + t^2)", {-9, 9})).surface, 1, 12);
}

TEST_CASE("curves that are nearly circles") {
  // A conic arc on the corner of a unit square has the radius 2 w^2 at its ends and 1/(sqrt(2) w) in its
  // middle.
  for (const char* text : {"0.7071067811865476", "0.7071067811865475", "0.7071", "0.70710678119"}) {
    const Algebraic w = q(text), expected = std::min(2 * w * w, 1 / (sqrt(Algebraic(2)) * w));
    for (const long digits : {12, 30}) {
      INFO(text, " to ", digits);
      check_encloses(clearance(circle({}, {1, 0, 0}, {0, 1, 0}, w), digits).surface, expected, digits);
    }
  }
  // A uniform cubic on a regular polygon bends most at its knots, with the radius (1 + cos h) / 2.
  const double h = 2 * std::numbers::pi / 1000;
  check_near(clearance(spline_circle(1000)).surface->radius.upper, (1 + std::cos(h)) / 2, 1e-10);
}

TEST_CASE("parallel legs, and curvature that jumps") {
  check_encloses(clearance(u_bend(), 50).surface, 1, 50);
  const RadiusLimits limits = radius_limits(u_bend());
  for (const auto& limit : {limits.curvature, limits.body_body, limits.end_end, limits.end_body[0]})
    check_encloses(limit, 1, 12);
  check_encloses(clearance(u_bend({3, -1, 0})).solid, 1, 12);
  check_near(clearance(u_bend({7, -1, 0}, rounded_weight)).surface->radius.upper, 1, 1e-12);

  for (const long digits : {12, 50})
    check_encloses(clearance(hairpin(), digits).surface, Rational(1, 2), digits);
  check_encloses(radius_limits(hairpin(0, 1)).body_body, Rational(1, 2), 12);
  CHECK(exact_max_radius(hairpin(0, 1)) == Algebraic(Rational(1, 2)));
  for (const char* tilt : {"1e-16", "-1e-16", "1e-11", "-1e-11", "1e-7", "-1e-7"}) {
    for (const Rational& longer : {Rational(0), Rational(1, 3)}) {
      INFO(tilt, " ", longer);
      // The legs are nearest at their start, x = 20, or at the first one's end, x = 30.
      const double least = 0.5 - to_double(q(tilt)) * (q(tilt) > 0 ? 11 : 6 + to_double(longer) / 4);
      for (const long digits : {12, 40}) {
        const Interval radius = clearance(hairpin(q(tilt), longer), digits).surface->radius;
        check_width(radius, digits);
        check_near(radius.upper, least, 1e-12);
      }
    }
  }
}

TEST_CASE("concentric arcs") {
  const Spine exact = concentric(sqrt(Algebraic(2)) / 2);
  for (const long digits : {12, 25}) check_encloses(clearance(exact, digits).surface, Rational(1, 2), digits);
  CHECK(clearance(exact).surface->contact.kind == ContactKind::body_body);
  CHECK(exact_max_radius(exact) == Algebraic(Rational(1, 2)));
  // With a smaller weight the arcs are nearest in the middle, where each is at (1 + 2w) / (2 + 2w) on both
  // axes.
  const Algebraic w = q("0.7071067811865475");
  for (const long digits : {12, 30})
    check_encloses(clearance(concentric(w), digits).surface, sqrt(Algebraic(2)) * (1 + 2 * w) / (4 + 4 * w),
                   digits);
}

TEST_CASE("tied minima") {
  // The strands pass at t = -1 and t = 1, at heights -1/10 and 1/10, and there both run level.
  const Spine loop = Spine::parse("t^2, t^3 - t, (3t - t^3)/20", {q("-3/2"), q("3/2")});
  const auto limit = clearance(loop, 50).surface;
  check_encloses(limit, Rational(1, 10), 50);
  CHECK(limit->contact.kind == ContactKind::body_body);
  CHECK(limit->contact.parameters == std::array<Rational, 2>{-1, 1});
  CHECK(exact_max_radius(loop) == Algebraic(Rational(1, 10)));

  const Spine ellipse = circle({}, {3, 0, 0}, {0, 2, 0});
  check_encloses(clearance(ellipse).surface, Rational(4, 3), 12);
  check_encloses(radius_limits(ellipse).body_body, 2, 12);

  // Neighbouring turns of a helix of radius a are about pitch * cos(slope) apart.
  const Spine helix = coil(400, 40.5, 0.1);
  const auto turns = clearance(helix).surface;
  const double a = (2 + std::cos(2 * std::numbers::pi / 40.5)) / 3;
  check_near(turns->radius.upper, 0.05 * std::cos(std::atan(0.1 / (2 * std::numbers::pi * a))), 1e-8);
  check_width(turns->radius, 12);
  check_contact(helix, *turns);
  const auto threaded = clearance(helix, 12, {.jobs = 3}).surface;
  CHECK(threaded->radius == turns->radius);
  CHECK(threaded->contact.parameters == turns->contact.parameters);
}

TEST_CASE("a radius of zero") {
  const auto zero = [](const Spine& spine) {
    const RadiusLimit limit = clearance(spine).surface.value();
    CHECK(limit.radius == Interval{0, 0});
    return limit.contact;
  };
  const Contact node = zero(Spine::parse("t^2, t^3 - 2t", {-2, 3}));
  CHECK(node.kind == ContactKind::body_body);
  check_near(node.parameters[1], std::sqrt(2.0));
  zero(Spine::parse("t^2, t^3 - 2t, t^5 - 4t", {-2, 3}));
  zero(Spine::parse("t^2, t (t^2 - 1)^2", {-2, 2}));  // touches itself
  zero(Spine::parse("t^2, t^3 - t", {-1, 2}));        // ends on itself
  zero(hairpin(Rational(1, 10)));
  zero(uniform_cubic(
      12, [](long i) { return point(std::cos(i % 8 * 0.785), std::sin(i % 8 * 0.785)); }));  // runs over itself
  check_encloses(clearance(Spine::parse("t^2, t^3 - t, 1e-30 (3t - t^3)", {-2, 2})).surface, q("2e-30"), 12);

  const Contact corner = zero(NurbsCurve{1, {0, 0, 1, 2, 2}, {{0, 0, 0}, {1, 0, 0}, {2, q("1e-20"), 0}}});
  CHECK(corner.kind == ContactKind::corner);
  CHECK(corner.point == Vec3<Rational>{1, 0, 0});
  CHECK(zero(bezier({{0, 0, 0}, {2, 1, 0}, {-2, 1, 0}, {0, 0, 0}})).kind == ContactKind::corner);
  CHECK(zero(bezier({{0, 0, 0}, {0, 0, 0}, {1, 0, 0}, {2, 1, 0}})).kind == ContactKind::curvature);
}

TEST_CASE("a speed that vanishes or nearly does") {
  const auto limit = clearance(Spine::parse("t^2, t^4")).surface;
  check_encloses(limit, Rational(1, 2), 12);
  check_near(limit->contact.point.y, 0.5);
  check_encloses(clearance(Spine::parse("1e-10 t, t^2", {-1, 2})).surface, q("5e-21"), 12);
}

TEST_CASE("size and position change nothing") {
  for (const char* scale : {"1e-100", "1e-12", "1e12", "1e100"}) {
    INFO(scale);
    const Curve loop = parse_curve("t^2 + 1e20, t^3 - t, (3t - t^3)/20");
    check_encloses(clearance(Spine(q(scale) * loop, {-2, 2})).surface, q(scale) / 10, 12);
  }
}

TEST_CASE("exact radii and lengths") {
  CHECK(exact_max_radius(example("5.1")) == Algebraic(Rational(1, 2)));
  CHECK(exact_max_radius(Spine::parse("t, t^2", {1, 2})) == 5 * sqrt(Algebraic(5)) / 2);
  CHECK(std::abs(to_double(*exact_max_radius(example("A"))) - 1.45987886852196) < 1e-13);
  const Spine loop = Spine::parse("t^2, t^3 - t, t/10", {q("-3/2"), q("3/2")});
  check_encloses(clearance(loop, 40).surface, *exact_max_radius(loop), 40);
  // A curve with the speed 1 + t^2, and one with the speed t sqrt(4 + 9 t^2).
  CHECK(arc_length(Spine::parse("t - t^3/3, t^2", {0, 3}), 50).contains(12));
  const Interval cusp = arc_length(Spine::parse("t^2, t^3"), 30);
  const Algebraic expected = (13 * sqrt(Algebraic(13)) - 8) / 27;
  CHECK((cusp.lower <= expected && expected <= cusp.upper));
  check_width(cusp, 30);
}

TEST_CASE("what clearance refuses") {
  CHECK_REFUSED(clearance(Spine::parse("t^2, t^3", {-1, 1})), "cusp");
  CHECK_REFUSED(
      clearance(Spine(NurbsCurve{1, {0, 0, 1, 1, 2, 2}, {{0, 0, 0}, {1, 0, 0}, {2, 0, 0}, {3, 0, 0}}})), "gap");
  CHECK_REFUSED(clearance(example("A"), 0), "digits");
  CHECK_THROWS_AS(clearance(example("A"), 12, Budget::seconds(1e-9)), BudgetError);
}
