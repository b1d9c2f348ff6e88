// Ringed blends and a junction.

#include <canal/core/error.hpp>
#include <canal/reproduce/example.hpp>
#include <canal/surfaces/blend/detail/junction_layout.hpp>
#include <canal/surfaces/blend/detail/ring_surface.hpp>
#include <canal/surfaces/blend/gap.hpp>
#include <canal/surfaces/solid/detail/sleeve.hpp>

#include <numbers>

namespace canal::reproduce::thesis_ringed_blends {
namespace {

using detail::approximate;
using detail::ringing::junction_layouts;
using detail::ringing::RingSearch;
using detail::ringing::RingShape;
using detail::ringing::to_jet;

Rational decimal(double x) { return Rational::from_decimal(x); }

/// Algorithm 4 as it is printed, which projects along z.
RingSearch along_z(const CircleEnd& from, const CircleEnd& to) {
  return {{to_jet(from, "from"), to_jet(to, "to")}, Point{0, 0, 1}, false, {}};
}

RingShape<Rational> displaced_by(double x, double y, double z) {
  return {.displacement = {decimal(x), decimal(y), decimal(z)}};
}

double skewness(const RingSearch& search, const RingShape<Rational>& shape) {
  return search.measure(shape).of(BlendObjective::normal);
}

/// The displacement that makes (5.59) least.
RingShape<Rational> most_normal(const RingSearch& search, const Budget& budget) {
  return search.optimized({}, BlendObjective::normal, {.ends = false, .displacement = true}, budget);
}

Value displacement_of(const RingShape<Rational>& shape) {
  const Vec3<Rational>& v = shape.displacement;
  return Value::within(1e-5, {to_double(v.x), to_double(v.y), to_double(v.z)});
}

void show(Sheet& sheet, const RingedSurface& surface) {
  sheet.picture = [surface] { return to_scene(to_solids(surface, Cap::none)); };
}

void example_5_10(Sheet& sheet) {
  const CircleEnd from{{-4, -3, 1}, {1, 1, 1}, decimal(1.25), {2, 4, 3}, {0, 1, 1}, decimal(0.5)};
  const CircleEnd to{{0, 0, 0}, {4, 0, 0}, 2, {3, 1, 1}, {0, 1, 1}, 1};
  const RingSearch search = along_z(from, to);
  const RingedSurface surface = ring_surface(search, {}, sheet.budget());
  const Rings& rings = surface.spans()[0];
  const Rational half = decimal(0.5);
  sheet.confirm("an end lies on a canal surface", "no",
                sphere_offset(to_jet(from, "")) || sphere_offset(to_jet(to, "")));
  sheet.reference("directrix", "-3t^3 + 5t^2 + 2t - 4, -t^3 + 4t - 3, 6t^3 - 10t^2 + 3t + 1", rings.directrix);
  sheet.reference("z of the orientation", "4t^3 - 6t^2 + t + 1", rings.orientation.z);
  sheet.reference("squared radius", "(t^2/4 + t/2 + 5/4)^2", rings.radius_squared);
  sheet.reference("n(1/2)", "(2.403235339710, 0.768562960368, 0.500000000000)",
                  rings.orientation.map([&](const RationalFunction& f) { return to_double(f(half)); }));
  const Patch& patch =
      *std::ranges::find_if(surface.patches(), [&](const Patch& p) { return p.interval.contains(half); });
  sheet.reference("c(1/2)", "(-1.649053273577, -2.613247615018, 0.750000000000)",
                  patch.net(to_double((half - patch.interval.lower) / patch.interval.width()), 0));
  const RingShape<Rational> best = most_normal(search, sheet.budget());
  sheet.reference("(5.59)", "0.282819754", skewness(search, {}));
  sheet.reference("least (5.59)", "0.249249870", skewness(search, best));
  sheet.reference("v there", "(-0.514635, -0.235205, 0.646299)", displacement_of(best));
  show(sheet, ring_surface(search, best, sheet.budget()));
}

void example_5_12(Sheet& sheet) {
  const Algebraic sine = decimal(std::sin(1)), cosine = decimal(std::cos(1));
  const Point first{cosine, -sine, 2}, last{1, -1, 1};
  const CircleEnd from{{sine - 4, cosine, -3},        first, decimal(0.5), first, {-sine, -cosine, 0},
                       decimal(std::numbers::ln2 / 2)};
  const CircleEnd to{{0, 0, 0}, last, 1, last, {}, decimal(std::log(3) / 2)};
  const SolidSphere obstacle{{decimal(-1.4), decimal(-0.3), decimal(-1.2)}, decimal(0.75)};
  const RingSearch search = along_z(from, to);
  const auto gap_of = [&](const std::vector<Rings>& spans) {
    return to_double(gap(spans, obstacle, 10, sheet.budget()).midpoint());
  };
  const auto gap_of_balls = [&](std::vector<Rings> spans) {
    spans[0].spheres = SphereFamily{spans[0].directrix, spans[0].radius_squared};
    return gap_of(spans);
  };
  const RingedSurface plain = ring_surface(search, {}, sheet.budget());
  sheet.reference("(5.58) before the displacement", "-0.937108401", gap_of_balls(plain.spans()));
  sheet.confirm("the blend meets the sphere", "yes", gap(plain.spans(), obstacle, 1, sheet.budget()).upper < 0);
  const RingedSurface moved = ring_surface(search, displaced_by(0.2, 0.8, 0.6), sheet.budget());
  sheet.reference("(5.58), with the sign of (5.54) mended", "-0.021752183", gap_of_balls(moved.spans()),
                  "0.0228");
  sheet.reference("true distance then", "0.004414944", gap_of(moved.spans()));
  sheet.confirm("proved clear of the sphere", "yes", gap(moved.spans(), obstacle, 1, sheet.budget()).lower > 0);
  sheet.picture = [moved, obstacle] {
    std::vector<Solid> solids = to_solids(moved, Cap::none);
    solids.emplace_back(
        detail::Boundary{{detail::sphere(approximate(obstacle.centre), to_double(obstacle.radius))}},
        "obstacle");
    return to_scene(solids);
  };
}

CircleEnd circle_at(const Rings& rings, const Rational& t) {
  const detail::ringing::ExactJet jet = detail::ringing::jet_of(rings, t);
  const Algebraic radius = sqrt(jet.square);
  return {jet.centre, jet.normal, radius, jet.tangent, jet.turn, jet.growth / (2 * radius)};
}

void example_5_13(Sheet& sheet) {
  const auto first =
      SphereFamily::parse("0.3t - 1.1, (0.3t - 1.1)^2 - 1, (0.3t - 1.1)^3", "0.03t^2 - 0.22t + 221/300");
  const auto second = SphereFamily::parse("0.3t + 2, 2(0.3t + 1)^2, (0.3t + 1)^2", "0.045t^2 + 0.3t + 1");
  const RingSearch search = along_z(circle_at(Rings::of(first), 1), circle_at(Rings::of(second), 0));
  const RingShape<Rational> best = most_normal(search, sheet.budget());
  sheet.reference("(5.59)", "0.3366525", skewness(search, {}));
  sheet.reference("(5.59) at the printed v", "0.1118786",
                  skewness(search, displaced_by(-0.23824, -1.04859, 0.13459)));
  sheet.reference("least (5.59)", "0.1114894", skewness(search, best));
  sheet.correct("v there", "(-0.23824, -1.04859, 0.13459)", "(-0.281848, -1.021150, 0.133346)",
                displacement_of(best));
  show(sheet, ring_surface(search, best, sheet.budget()));
}

void example_5_20(Sheet& sheet) {
  const auto way = [](const char* directrix, const char* radius) {
    const Curve d = parse_curve(directrix);
    return circle_at({d, derivative(d), pow(RationalFunction::parse(radius), 2)}, 1);
  };
  const std::vector<BlendEnd> ways{way("14t^3 - 23t^2 + 12t - 9, 4t - 7, 0", "(t + 4)/6"),
                                   way("-4t^3 + 4t + 6, -2t^3 + 3t^2 + 4t - 8, 0", "(2 - t^2)/2"),
                                   way("0, 2t^3 - 5t^2 + 8, 2t^3 - 3t^2 + 4t - 8", "(9 - 4t)/6")};
  const SolidSphere sphere{{decimal(0.5), decimal(0.3), decimal(-0.25)}, decimal(2.6)};
  const auto options = [&](double depth) {
    return JunctionOptions{
        .sphere = sphere, .join_depth = decimal(depth), .blends = {.budget = sheet.budget()}};
  };
  const auto offsets =
      junction_layouts({to_jet(ways[0], ""), to_jet(ways[1], ""), to_jet(ways[2], "")}, options(0.2))[0]
          .offsets;
  const std::array centres{"(-0.890182876479, -0.405785152674, -0.196531427828)",
                           "(1.836674010048, -0.502004406029, -0.189242090452)",
                           "(0.383598294944, 1.394176027530, -1.355816198036)"};
  for (int i = 0; i < 3; ++i) {
    sheet.reference("centre of join circle " + std::to_string(i + 1), centres[i],
                    approximate(sphere.centre + offsets[i]));
  }
  const auto are_disjoint = [&](double depth) {
    try {
      junction(ways, options(depth));
    } catch (const InputError& error) {
      if (std::string_view(error.what()).ends_with("way 1 and way 3 are not disjoint")) return false;
      throw;
    }
    return true;
  };
  sheet.correct("the circles are disjoint for lambda = 0.2", "yes", "no", are_disjoint(0.2));
  sheet.reference("for 0.1990", "no", are_disjoint(0.199));
  sheet.reference("for 0.1989, and the blends are clear", "yes", are_disjoint(0.1989));
  sheet.picture = [made = junction(ways, options(0.18))] { return to_scene({to_solid(made)}); };
}

const Registration registration{
    {Source::thesis, "5.10", "A ringed blend by a planar P-curve", example_5_10},
    {Source::thesis, "5.12", "A ringed blend that avoids a sphere", example_5_12},
    {Source::thesis, "5.13", "A nearly normal ringed blend of canal surfaces", example_5_13},
    {Source::thesis, "5.20", "A junction of three ringed surfaces", example_5_20}};

}  // namespace
}  // namespace canal::reproduce::thesis_ringed_blends
