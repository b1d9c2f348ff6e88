#include "support/test.hpp"

#include <canal/surfaces/blend/detail/ring_jet.hpp>
#include <canal/surfaces/blend/detail/ringed_blend.hpp>
#include <canal/surfaces/blend/gap.hpp>
#include <canal/surfaces/curves/detail/short_numbers.hpp>

using namespace canal;
using namespace canal::test;
using detail::blending::ringed_blend;

namespace {

using Place = Vec3<double>;

const RingedSurface& surface_of(const Blend& blend) { return std::get<RingedSurface>(blend.surface); }

/// The surface that an end stands for, near its circle: the normal at a point of the circle.
Place normal_of_end(const BlendEnd& end, const Place& x) {
  using detail::approximate;
  if (const auto* sphere = std::get_if<SphereEnd>(&end)) {
    CHECK(length(x - approximate(sphere->centre)) == doctest::Approx(to_double(sphere->radius)).epsilon(1e-12));
    return normalized(x - approximate(sphere->centre));
  }
  const auto& circle = std::get<CircleEnd>(end);
  const double h = 1e-7;
  const Place spoke = x - approximate(circle.centre), n = approximate(circle.normal);
  CHECK(length(spoke) == doctest::Approx(to_double(circle.radius)).epsilon(1e-12));
  const Place next = normalized(n + h * approximate(circle.normal_derivative));
  const Place step =
      h * approximate(circle.tangent) - spoke +
      (to_double(circle.radius) + h * to_double(circle.slope)) * normalized(spoke - dot(spoke, next) * next);
  const Place normal = normalized(cross(step, cross(spoke, n)));
  return dot(normal, spoke) > 0 ? normal : -normal;
}

/// Compares the outward normals of the nets with those of the ends, by differences.
void check_smooth_ends(const Blend& blend) {
  const auto& patches = surface_of(blend).patches();
  for (const double s : {0.0, 1.0}) {
    const NurbsSurface& net = (s == 0 ? patches.front() : patches.back()).net;
    for (const double u : {0.1, 0.4, 0.7, 0.9}) {
      const double h = 1e-7;
      const Place normal = normalized(cross(net(s + h, u) - net(s - h, u), net(s, u + h) - net(s, u - h)));
      CHECK(length(normal - normal_of_end(s == 0 ? blend.from : blend.to, net(s, u))) < 1e-4);
    }
  }
}

const CircleEnd skew_start{{-4, -3, 1}, {1, 1, 1}, q("5/4"), {2, 4, 3}, {0, 1, 1}, q("1/2")};
const CircleEnd skew_end{{0, 0, 0}, {4, 0, 0}, 2, {3, 1, 1}, {0, 1, 1}, 1};
const SphereEnd pipe_start{{0, 0, 0}, 1, {1, 0, 0}}, pipe_end{{10, 0, 0}, 1, {1, 0, 0}};

}  // namespace

TEST_CASE("ringed blends serve ends in any position, by a P-curve or a P-biarc") {
  const std::vector<std::pair<BlendEnd, BlendEnd>> cases{
      {skew_start, skew_end},
      {SphereEnd{{0, 0, 0}, 1, {0, 0, 1}}, SphereEnd{{0, 0, 5}, 2, {0, 0, 1}, q("1/3")}},  // along z
      {SphereEnd{{0, 0, 0}, 1, {0, 0, 1}}, SphereEnd{{3, 0, 0}, 1, {0, 0, -1}}},           // a tight U-turn
      {SphereEnd{{0, 0, 0}, 1, {0, 0, 1}},
       SphereEnd{{5, 3, 1}, q("1/2"), {1, -1, -9}, 2}},  // and a twisted one
      {CircleEnd{{0, 0, 0}, {0, 0, 1}, 1, {1, 0, 4}}, CircleEnd{{8, 0, 0}, {0, 0, 1}, 1, {0, 1, -4}}},
      {CircleEnd{{0, 0, 0}, {0, 0, -1}, 1, {1, 0, 1}}, CircleEnd{{1, 4, 5}, {0, 0, 7}, 2, {0, 1, 1}}},
      {skew_start, SphereEnd{{2, 3, 4}, sqrt(Algebraic(2)), {1, 1, 1}, q("1/2")}}};
  for (std::size_t i = 0; i < cases.size(); ++i) {
    for (const bool biarc : {false, true}) {
      INFO(i, " ", biarc);
      const Blend blend = ringed_blend(cases[i].first, cases[i].second, {.p_biarc = biarc});
      CHECK(surface_of(blend).spans().size() == (biarc ? 2 : 1));
      CHECK(surface_of(blend).degree()[0] <= 25);
      check_smooth_ends(blend);
      const Blend again = ringed_blend(blend.from, blend.to, {.shape = blend.shape, .p_biarc = biarc});
      CHECK(surface_of(again).spans()[0].orientation == surface_of(blend).spans()[0].orientation);
    }
  }
}

TEST_CASE("ringed blends of random decimals") {
  Random random(11);
  const auto number = [&](double least, double most) {
    return Algebraic(Rational::from_decimal(random.real(least, most)));
  };
  const auto point = [&](double size) {
    return Point{number(-size, size), number(-size, size), number(-size, size)};
  };
  for (int i = 0; i < 12; ++i) {
    INFO(i);
    const Point first = Point{1, 0, 0} + point(1), last = Point{1, 0, 0} + point(1);
    const SphereEnd from{point(1), number(0.5, 1), first, number(-0.1, 0.1)};
    const CircleEnd to{Point{9, 0, 0} + point(3), last + point(0.1), number(0.5, 1), last, point(0.05),
                       number(-0.1, 0.1)};
    check_smooth_ends(ringed_blend(from, to, {.p_biarc = i % 3 == 0}));
  }
}

TEST_CASE("between equal pipes in a plane, a ringed blend is a pipe") {
  const Blend blend = ringed_blend(pipe_start, SphereEnd{{5, 4, 0}, 1, {0, 1, 0}}, {});
  const Rings& rings = surface_of(blend).spans()[0];
  CHECK(rings.radius_squared == 1);
  CHECK(cross(rings.orientation, derivative(rings.directrix)) == Curve{});
}

TEST_CASE("a ringed blend may be far shorter than it is wide") {
  const Blend step = ringed_blend(pipe_start, SphereEnd{{q("0.001"), 0, 0}, 3, {1, 0, 0}}, {});
  CHECK(surface_of(step).spans()[0].directrix == parse_curve("t/1000, 0, 0"));
}

TEST_CASE("the formula of a ringed blend lies on its circles") {
  const Blend blend = ringed_blend(pipe_start, SphereEnd{{6, 2, 0}, 2, {1, 1, 0}}, {.shape = {6, 4, 1, 1}});
  const Rings& rings = surface_of(blend).spans()[0];
  const RationalSurface spoke = *surface_of(blend).formula(0) - in_variable(rings.directrix, 0);
  CHECK(dot(spoke, spoke) == MultiRationalFunction::in_variable(rings.radius_squared, 0));
}

TEST_CASE("the exact test of contact tells tangent planes apart") {
  using namespace detail::ringing;
  const ExactJet jet = to_jet(skew_start, "");
  const Algebraic two = 2;
  CHECK(have_g1_contact(jet, {jet.centre, two * jet.normal, jet.square, two * jet.tangent,
                              two * two * jet.turn + jet.normal, two * jet.growth}));
  for (int k = 0; k < 8; ++k) {
    ExactJet other = jet;
    (k < 3 ? other.tangent[k] : k < 6 ? other.turn[k - 3] : k == 6 ? other.growth : other.square) += q("1e-30");
    CHECK_FALSE(have_g1_contact(jet, other));
  }
}

TEST_CASE("bad shapes and ends of ringed blends are refused") {
  const auto shaped = [](const BlendEnd& to, std::vector<Rational> shape) {
    return ringed_blend(pipe_start, to, {.shape = std::move(shape)});
  };
  CHECK_REFUSED(shaped(pipe_end, {5, -5}), "reverses an end tangent");
  CHECK_REFUSED(shaped(pipe_end, {40, 40}), "run backwards near t = 0.");
  CHECK_REFUSED(shaped(SphereEnd{{10, 0, 0}, 1, {1, 0, 0}, q("0.6")}, {10, 15}), "radius of this shape");
  CHECK_REFUSED(shaped(pipe_end, {1, 1, 1}), "3 numbers");
  CHECK_REFUSED(shaped(pipe_end, {9, 9, 1, 1, 0, 0, 0, 1}), "peak");
  CHECK_REFUSED(shaped(SphereEnd{{0, q("1.5"), 0}, 1, {-1, 0, 0}}, {3, 3, 1, 1}), "run backwards");
  CHECK_REFUSED(shaped(SphereEnd{{-5, 0, 0}, 1, {1, 0, 0}}, {}), "no regular ringed blend");
  CHECK_REFUSED(shaped(SphereEnd{{9, 0, 0}, 1, {1, 0, 0}, 1}, {}), "to: there is no real circle");
  CHECK_REFUSED(shaped(CircleEnd{{9, 0, 0}, {1, 0, 0}, 1, {0, 1, 0}}, {}), "within the plane");
  CHECK_REFUSED(shaped(CircleEnd{{9, 0, 0}, {1, 0, 0}, 1, {1, 0, 0}, {0, 1, 0}}, {}), "runs backwards");
  CHECK_REFUSED(ringed_blend(pipe_start, pipe_end, {.direction = Point{1, 0, 0}}), "projected along");
}

TEST_CASE("each objective of a ringed blend falls, and the length is that of a polygon") {
  for (const auto objective :
       {BlendObjective::length, BlendObjective::bending, BlendObjective::radius, BlendObjective::normal}) {
    const Blend blend = ringed_blend(skew_start, skew_end, {.objective = objective});
    check_smooth_ends(blend);
    // The four integrals by differences.
    const auto measured = [&](const Blend& b) {
      const Rings& rings = surface_of(b).spans()[0];
      constexpr int n = 100;
      const auto at = [&](const Curve& c, int i) {
        return c.map([&](const auto& f) { return to_double(f(Rational(i) / (2 * n))); });
      };
      const auto radius = [&](int i) {
        return std::sqrt(to_double(rings.radius_squared(Rational(i) / (2 * n))));
      };
      std::array<double, 5> sums{};
      for (int i = 1; i < 2 * n; i += 2) {
        const Place p = at(rings.directrix, i - 1), m = at(rings.directrix, i), r = at(rings.directrix, i + 1);
        const Place v = n * (r - p), a = 4.0 * n * n * (p - 2.0 * m + r);
        const double dr = n * (radius(i + 1) - radius(i - 1)),
                     ddr = 4.0 * n * n * (radius(i - 1) - 2 * radius(i) + radius(i + 1));
        const double square = dot(v, v) + dr * dr;
        sums[1] += std::sqrt(square) / n;
        sums[2] +=
            (square * (dot(a, a) + ddr * ddr) - std::pow(dot(v, a) + dr * ddr, 2)) / std::pow(square, 3) / n;
        sums[3] += dr * dr / n;
        sums[4] += std::pow(std::sin(detail::angle_between(v, at(rings.orientation, i))), 2) / n;
      }
      return sums[static_cast<int>(objective)];
    };
    const double value = measured(blend);
    CHECK(*blend.objective / value == doctest::Approx(1).epsilon(0.01));
    CHECK(value < measured(ringed_blend(skew_start, skew_end, {})));
  }
}

TEST_CASE("a ringed blend goes round spheres, tubes and other blends") {
  const Blend across =
      ringed_blend(SphereEnd{{5, -6, 0}, 1, {0, 1, 0}}, SphereEnd{{5, 6, 1}, q("1/2"), {0, 1, 0}}, {});
  const std::vector<BlendObstacle> obstacles{SolidSphere{{5, 0, 0}, q("1/10")},
                                             SolidSphere{{4, q("0.2"), 0}, 2},
                                             Tube::parse("6, 0, 20t - 10", "1/2"), across.obstacle()};
  for (const BlendObstacle& obstacle : obstacles) {
    const Blend blend = ringed_blend(pipe_start, pipe_end, {.obstacles = {obstacle}, .margin = q("1/4")});
    CHECK(blend.displacements.size() == 1);
    CHECK(blend.clearance->lower > q("1/4"));
    CHECK(blend.clearance->upper < q("1/2"));
    check_smooth_ends(blend);
    if (const auto* ball = std::get_if<SolidSphere>(&obstacle)) {
      double least = HUGE_VAL;
      for (const Patch& patch : surface_of(blend).patches()) {
        for (int k = 0; k < 101 * 100; ++k)
          least = std::min(
              least, length(patch.net(k % 101 / 100.0, k % 100 / 100.0) - detail::approximate(ball->centre)));
      }
      CHECK(std::abs(least - to_double(ball->radius + blend.clearance->lower)) < 0.01);
    }
  }
  const Blend upward = ringed_blend(
      pipe_start, pipe_end, {.shape = {10, 10}, .direction = Point{0, 0, 1}, .obstacles = {obstacles[1]}});
  CHECK(cross(upward.displacements.at(0).by, Point{0, 0, 1}) == Point{});
  const Blend shortest =
      ringed_blend(pipe_start, pipe_end, {.objective = BlendObjective::length, .obstacles = {obstacles[1]}});
  CHECK(shortest.clearance->lower > 0);

  const Blend clear = ringed_blend(pipe_start, pipe_end, {.obstacles = {SolidSphere{{5, 3, 0}, 1}}});
  CHECK(clear.displacements.empty());
  CHECK(clear.clearance->contains(1));
  CHECK_REFUSED(ringed_blend(pipe_start, pipe_end, {.obstacles = {SolidSphere{{9, 1, 0}, 2}}}), "at the end");
}
