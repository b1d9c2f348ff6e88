// Random tubes of every degenerate kind, from the spine to the checker. CANAL_STRESS="FIRST COUNT" picks the
// seeds.

#include "support/test.hpp"

#include <canal/checker/verify.hpp>
#include <canal/io/result.hpp>
#include <canal/surfaces/solid/detail/band.hpp>

#include <fmt/format.h>

#include <sstream>

namespace canal::test {
namespace {

Point random_point(Random& random) { return {random.rational(), random.rational(), random.rational()}; }

std::vector<Point> random_points(Random& random, long count) {
  std::vector<Point> points(count);
  for (Point& p : points) p = random_point(random);
  return points;
}

Rational tiny(Random& random) { return pow(Rational(10), -random.integer(1, 12)); }

Spine with_velocity(const Vec3<Polynomial>& v) {
  return Curve{antiderivative(v.x), antiderivative(v.y), antiderivative(v.z)};
}

Vec3<Polynomial> random_vector(Random& random, long degree) {
  return {random.polynomial(degree), random.polynomial(degree), random.polynomial(degree)};
}

NurbsCurve spline(std::vector<Point> points, bool clamped) {
  NurbsCurve curve{3, {}, std::move(points)};
  const long spans = std::ssize(curve.points) - 3;
  for (long i = -3; i <= spans + 3; ++i)
    curve.knots.emplace_back(clamped ? std::clamp(i, 0L, spans) : i, spans);
  return curve;
}

/// A quarter circle whose middle weight is exact, or rounded so that its double roots become clusters.
Spine arc(Random& random, bool exact) {
  const Algebraic weight = sqrt(Algebraic(2)) / 2, size = random.integer(1, 9);
  const Algebraic rounded = Rational::parse(to_decimal(weight, random.integer(3, 17)));
  return Spine::bezier({{size, 0, 0}, {size, size, 0}, {0, size, 0}}, {1, exact ? weight : rounded, 1});
}

Spine cusp(Random& random, const Rational& miss) {
  const Polynomial factor = Polynomial::variable() - Rational(random.integer(0, 4), 4);
  return with_velocity(factor * random_vector(random, random.integer(1, 2)) + Vec3<Polynomial>{0, 0, miss});
}

Spine moved(Random& random, const Rational& scale, const Rational& shift) {
  std::vector<Point> points = random_points(random, 4);
  for (Point& p : points) p = Algebraic(scale) * p + Point{shift, -shift, shift};
  return Spine::bezier(points);
}

struct SpineKind {
  const char* name;
  Spine (*make)(Random&);
};

constexpr std::array<SpineKind, 16> kinds{{
    {"polynomial", [](Random& r) { return Spine::bezier(random_points(r, r.integer(2, 7))); }},
    {"planar",
     [](Random& r) {
       return with_velocity({r.polynomial(r.integer(1, 3)), r.polynomial(2), 0});
     }},
    {"nearly planar",
     [](Random& r) {
       return with_velocity({r.polynomial(2), r.polynomial(2), tiny(r) * r.polynomial(2)});
     }},
    {"line of uneven speed",
     [](Random& r) { return with_velocity(r.polynomial(r.integer(0, 2)) * random_vector(r, 0)); }},
    {"nearly straight",
     [](Random& r) { return with_velocity(random_vector(r, 0) + Polynomial(tiny(r)) * random_vector(r, 2)); }},
    {"Pythagorean hodograph",
     [](Random& r) {
       const Polynomial u = r.polynomial(1, 4), v = r.polynomial(1, 4), p = r.polynomial(1, 4),
                        w = r.polynomial(1, 4);
       return with_velocity({u * u + v * v - p * p - w * w, 2 * (u * w + v * p), 2 * (v * w - u * p)});
     }},
    {"circle", [](Random& r) { return arc(r, true); }},
    {"rounded circle", [](Random& r) { return arc(r, false); }},
    {"cusp", [](Random& r) { return cusp(r, 0); }},
    {"near cusp", [](Random& r) { return cusp(r, tiny(r)); }},
    {"uneven weights",
     [](Random& r) {
       std::vector<Algebraic> weights(r.integer(3, 4));
       for (Algebraic& w : weights) w = pow(Rational(3), r.integer(-4, 4));
       return Spine::bezier(random_points(r, std::ssize(weights)), weights);
     }},
    {"repeated points",
     [](Random& r) {
       std::vector<Point> points = random_points(r, 6);
       const long first = r.integer(0, 3);
       std::fill_n(points.begin() + first + 1, r.integer(1, 2), points[first]);
       return Spine(spline(points, true));
     }},
    {"closed",
     [](Random& r) {
       std::vector<Point> points = random_points(r, 7);
       std::copy_n(points.begin(), 3, points.begin() + 4);
       return Spine(spline(points, false));
     }},
    {"polyline",
     [](Random& r) {
       return Spine(NurbsCurve{1, {0, 0, {1, 3}, {2, 3}, 1, 1}, random_points(r, 4)});
     }},
    {"far away", [](Random& r) { return moved(r, 1, 1 / tiny(r)); }},
    {"tiny or huge", [](Random& r) { return moved(r, pow(Rational(10), r.integer(-40, 40)), 0); }},
}};

/// In proportion to the spine: constant, slowly changing, through zero, or as fast as the spine or faster.
RationalFunction random_radius(Random& random, const Spine& spine) {
  const Point chord = spine(Rational(1, 2)) - spine(0);
  const Rational size =
      Rational::parse(to_decimal(Rational::from_double(std::sqrt(to_double(dot(chord, chord)))), 2));
  const Polynomial t = Polynomial::variable();
  const std::array<Polynomial, 7> shapes{
      1, 1, 8, 1 + t / 2, 2 + t * (1 - t), t - Rational(random.integer(0, 2), 2), 1 + 30 * t};
  return size / 32 * shapes.at(random.integer(0, 6));
}

/// What became of the tube with that seed.
std::string try_seed(std::uint64_t seed) {
  Random random(seed);
  const SpineKind& kind = kinds.at(seed % kinds.size());
  INFO("seed ", seed, ", ", std::string(kind.name));
  ShapeOptions options{
      .parametrize = {.method = static_cast<Method>(seed / kinds.size() % 3), .budget = Budget::seconds(600)}};
  std::stringstream result;
  try {
    const Spine spine = kind.make(random);
    const Model model{{shape(Tube(spine, random_radius(random, spine)), options)}};
    for (const Solid& solid : model.shapes[0].solids) CHECK_FALSE(solid.boundary().shells.empty());
    write_result(result, model);
  } catch (const InputError&) {
    return "refused";
  } catch (const BudgetError& error) {
    CHECK_FALSE(options.parametrize.budget.expired());
    MESSAGE(std::string(error.what()));
    return "undecided";
  }
  const checker::Report report = checker::verify(result, {options.parametrize.budget.deadline});
  INFO(report.reason);
  CHECK(report.answer != checker::Answer::refuted);
  CHECK_FALSE(options.parametrize.budget.expired());
  if (report.answer == checker::Answer::undecided) MESSAGE("not verified");
  return report.answer == checker::Answer::proved ? "verified" : "not verified";
}

TEST_CASE("no random tube crashes, hangs or is refuted") {
  long first = 0, count = 144;
  if (const char* seeds = std::getenv("CANAL_STRESS")) std::istringstream(seeds) >> first >> count;
  std::map<std::string, long> outcomes;
  for (long seed = first; seed < first + count; ++seed) ++outcomes[try_seed(seed)];
  for (const auto& outcome : outcomes) fmt::print("{}: {}\n", outcome.first, outcome.second);
  CHECK(2 * outcomes["verified"] >= count);
}

}  // namespace
}  // namespace canal::test
