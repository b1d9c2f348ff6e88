// Interpolation and blending by curves with rational envelopes.

#include <canal/reproduce/blends.hpp>

namespace canal::reproduce::envelopes_blends {
namespace {

Point point_at(const Curve& c, const Rational& t) {
  return c.map([&](const RationalFunction& f) { return f(t); });
}

/// The sources bound neither the speeds nor the folds.
Blend optimized(Sheet& sheet, const SphereEnd& from, const SphereEnd& to, BlendObjective objective) {
  return blend(from, to,
               {.method = BlendMethod::re,
                .objective = objective,
                .allow_folds = true,
                .direction = Point{0, 0, 1},
                .budget = sheet.budget()});
}

void list_optimum(Sheet& sheet, const std::string& name, const Blend& made, const char* value,
                  const char* alpha) {
  const double least = made.objective.value_or(0);
  sheet.reference(name, value, Value::within(1e-9 * std::max(1.0, least), {least}));
  sheet.reference("alpha there", alpha,
                  Value::within(1e-4, {to_double(made.shape[0]), to_double(made.shape[1])}));
}

void example_3_2(Sheet& sheet) {
  const SphereEnd from{{0, 0, 0}, 1, {20, 0, 0}, -5}, to{{12, 12, 0}, 3, {20, 0, 0}, 5};
  const Curve contour = re_quintic(from, to, 1, 1).contour;
  sheet.reference("q0", "1/4, sqrt(15)/4, 0", point_at(contour, 0));
  sheet.reference("q1", "45/4, 12 + 3 sqrt(15)/4, 0", point_at(contour, 1));
  sheet.reference("v0 / alpha0", "sqrt(15)/4, -1/4, 0", point_at(derivative(contour), 0));
  sheet.reference("v1 / alpha1", "sqrt(15)/4, 1/4, 0", point_at(derivative(contour), 1));
  list_optimum(sheet, "least length", optimized(sheet, from, to, BlendObjective::length), "17.4930737943",
               "(6.63712, 14.91252)");
  const Blend gentle = optimized(sheet, from, to, BlendObjective::bending);
  list_optimum(sheet, "least bending energy", gentle, "0.0269731909", "(17.34160, 29.27448)");
  sheet.picture = [gentle] { return picture_of(gentle, {}); };
}

void example_4_1(Sheet& sheet) {
  const Tube first = Tube::parse("6t - 6, t^2 - 2t + 1, 3t^3 - 9t^2 + 9t - 3", "t^2 - 2t + 2");
  const Tube second = Tube::parse("6t + 6, t^2 + 2t + 1, 3t^3 + 9t^2 + 9t + 3", "t^2 + 2t + 2");
  const SphereEnd from = SphereEnd::of(first, 1), to = SphereEnd::of(second, 0);
  sheet.confirm("p0, t0 (30)", "0, 0, 0, 1, 6, 0, 0, 0", data_of(from));
  sheet.confirm("p1, t1 (30)", "6, 1, 3, 2, 6, 2, 9, 2", data_of(to));
  const Curve contour = re_quintic(from, to, 4, 8).contour;
  sheet.confirm("contour (37), for alpha = (4, 8)", "4(t^3 + 5t)/5, (8t^3 + 5)/5, 3(13t^3 - 8t^2)/5", contour);

  const Blend made = blend(from, to, {.method = BlendMethod::re, .shape = {4, 8}, .budget = sheet.budget()});
  const auto& surface = std::get<RingedSurface>(made.surface);
  const SphereFamily spheres = surface.spans()[0].spheres.value_or(SphereFamily{});
  sheet.confirm("spine (36)",
                "2(t^5 - t^4 + 2t^3 + 3t^2 + 10t)/5, (-3t^5 + 3t^4 + 19t^3 - 4t^2)/15, 3(13t^3 - 8t^2)/5",
                spheres.spine);
  sheet.confirm("squared radius (34)", "(t^3 - t^2 + 3)^2 (9t^4 + 6t^2 + 5)/45", spheres.radius_squared);
  sheet.confirm(
      "its projection is an RE curve", "yes",
      is_re({{spheres.spine.x, spheres.spine.y, 0}, spheres.radius_squared}, sheet.budget()).proved());
  const RationalSurface x = surface.formula(0).value_or(RationalSurface{});
  const auto degrees = [&](int variable) {
    const auto highest = [&](auto part) {
      return static_cast<double>(std::max(
          {(x.x.*part)().degree(variable), (x.y.*part)().degree(variable), (x.z.*part)().degree(variable)}));
    };
    return std::vector{highest(&MultiRationalFunction::numerator),
                       highest(&MultiRationalFunction::denominator)};
  };
  sheet.confirm("degrees in t", "(11, 8)", degrees(0));
  sheet.confirm("degrees in u", "(2, 2)", degrees(1));
  sheet.reference("s(1/2, 1)", "47260597/20389090, -10129653/10194545, 7558629/81556360",
                  x.map([](const MultiRationalFunction& f) {
                    return f({Rational(1, 2), 1});
                  }));
  sheet.picture = [made, first, second] { return picture_of(made, {first, second}); };
}

void example_4_2(Sheet& sheet) {
  const Tube first = Tube::parse("4t, 1 - 3t, 0", "1", {Rational(-1, 2), 0});
  const Tube second = Tube::parse("6 + 4t, -3t, 0", "1", {0, Rational(1, 2)});
  const SphereEnd from = SphereEnd::of(first, 0), to = SphereEnd::of(second, 0);
  const Curve printed = re_quintic(from, to, 1, 1).contour;
  sheet.confirm("q0 (39)", "3/5, 9/5, 0", point_at(printed, 0));
  sheet.confirm("q1 (39)", "33/5, 4/5, 0", point_at(printed, 1));
  sheet.confirm("v0 (39)", "4/5, -3/5, 0", point_at(derivative(printed), 0));
  sheet.confirm("v1 (39)", "4/5, -3/5, 0", point_at(derivative(printed), 1));
  sheet.correct("those vectors give a blend", "yes", "no",
                is_served(from, to, {.method = BlendMethod::re, .shape = {1, 1}, .budget = sheet.budget()}));

  const auto [spheres, contour] = re_quintic(from, to, 6, 6);
  sheet.reference("contour for alpha = (6, 6)",
                  "-12t^3/5 + 18t^2/5 + 24t/5 + 3/5, -26t^3/5 + 39t^2/5 - 18t/5 + 9/5, 0", contour);
  sheet.reference("spine", "(39t^4 - 138t^3 + 73t^2 + 176t)/25, (-18t^4 - 94t^3 + 219t^2 - 132t + 25)/25, 0",
                  spheres.spine);
  sheet.reference("squared radius", "(3t^2 - 3t - 5)^2 (41t^4 - 82t^3 + 47t^2 - 6t + 5)/125",
                  spheres.radius_squared);
  sheet.confirm("degree of the spine, for alpha = (5, 7)", "5",
                re_quintic(from, to, 5, 7).spheres.spine.x.degree());
  const Blend steady = optimized(sheet, from, to, BlendObjective::radius);
  list_optimum(sheet, "least change of radius (40)", steady, "0.0263493891", "(4.231295, 4.231295)");
  sheet.picture = [steady, first, second] { return picture_of(steady, {first, second}); };
}

const Registration registration{
    {Source::envelopes, "3.2", "RE interpolants of least length and bending energy", example_3_2},
    {Source::envelopes, "4.1", "An RE blend between two canal surfaces", example_4_1},
    {Source::envelopes, "4.2", "An RE blend between two cylinders", example_4_2}};

}  // namespace
}  // namespace canal::reproduce::envelopes_blends
