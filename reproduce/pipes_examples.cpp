// The largest radius of a pipe, and its rational forms.

#include <canal/reproduce/example.hpp>
#include <canal/surfaces/canal/parametrize.hpp>
#include <canal/surfaces/clearance/clearance.hpp>
#include <canal/surfaces/clearance/distance.hpp>
#include <canal/surfaces/constructions/squares_pipe.hpp>

namespace canal::reproduce::pipes_examples {
namespace {

/// Each point is "x, y, z", with its weight as a fourth number unless all are 1.
Spine bezier(const std::vector<const char*>& control) {
  std::vector<Point> points;
  std::vector<Algebraic> weights;
  for (const char* text : control) {
    const auto x = MultiRationalFunction::parse_tuple(text, {"t"});
    points.push_back({constant_value(x[0]), constant_value(x[1]), constant_value(x[2])});
    if (x.size() > 3) weights.push_back(constant_value(x[3]));
  }
  return Spine::bezier(points, weights);
}

double radius_of(const std::optional<RadiusLimit>& limit) {
  return limit ? to_double(limit->radius.midpoint()) : HUGE_VAL;
}

/// The parameter of a contact: the second one, unless `which` is 0.
double parameter_of(const std::optional<RadiusLimit>& limit, std::size_t which = 1) {
  return to_double(limit.value().contact.parameters.at(which));
}

Vec3<double> point_of(const std::optional<RadiusLimit>& limit) {
  return limit.value().contact.point.map([](const Rational& x) { return to_double(x); });
}

/// The pipe, with a marker at the contact if there is one.
void show(Sheet& sheet, const Spine& spine, const Rational& radius,
          const std::optional<RadiusLimit>& limit = {}) {
  sheet.picture = [=] {
    Scene scene = to_scene(to_solids(parametrize({spine, radius}), Cap::none));
    if (limit) scene.markers.push_back({to_string(limit->contact.kind), point_of(limit)});
    return scene;
  };
}

/// The largest radius of all, and what sets it.
void add_limit(Sheet& sheet, const Spine& spine, const std::string& radius, const std::string& kind) {
  const auto limit = clearance(spine, 12, sheet.budget()).surface;
  sheet.reference("largest radius", radius, radius_of(limit));
  sheet.reference("limited by", kind, to_string(limit.value().contact.kind));
}

/// How near the first half of a spine on [0, 1] comes to its last point, and where.
void add_nearest(Sheet& sheet, const Spine& spine, const std::string& gap, const std::string& parameter) {
  const Tube half({spine.spans()[0].curve(), {0, Rational(1, 2)}}, 0);
  const Distance nearest = distance_to_sphere(half, spine(1), 0, 18, sheet.budget());
  sheet.confirm("least distance from the end", gap, to_double(nearest.gap.midpoint()));
  sheet.confirm("at t", parameter, to_double(nearest.parameters[0]));
}

void example_5_1(Sheet& sheet) {
  const Spine spine = Spine::parse("t, t^2", {-1, 1});
  const RadiusLimits limits = radius_limits(spine, 14, sheet.budget());
  sheet.confirm("largest radius", "1/2", exact_max_radius(spine, sheet.budget()).value());
  sheet.confirm("at t", "0.00000000", parameter_of(limits.curvature));
  sheet.reference("end-end radius, for x from -1 to 1", "sqrt(5)/2", radius_of(limits.end_end));
  show(sheet, spine, Rational(4, 5), limits.curvature);
}

void example_5_2(Sheet& sheet) {
  const Spine spine = bezier({"2.9, 3, 4.1", "0, 1, 2", "5, -2, 1", "3, 3.1, 4"});
  const RadiusLimits limits = radius_limits(spine, 12, sheet.budget());
  sheet.confirm("end-end radius", "0.0963", radius_of(limits.end_end));
  sheet.confirm("where the end circles meet", "(2.918, 3.055, 4.023)", point_of(limits.end_end));
  const auto first = clearance(spine, 12, sheet.budget()).surface;
  sheet.correct("radius of the first contact", "0.0963", "0.0925342897", radius_of(first));
  sheet.correct("its kind", "end-end", "end-body", to_string(first.value().contact.kind));
  show(sheet, spine, Rational::parse("0.0963"), limits.end_end);
}

void example_5_3(Sheet& sheet) {
  const Spine spine = bezier(
      {"-0.3, 0.8, 0.1, 1", "0.3, 0.15, -0.45, 2", "0, 0, 0.2, 0.5", "-0.2, 0.1, 0.8, 3", "0.3, 0.8, -0.6, 1"});
  const RadiusLimits limits = radius_limits(spine, 12, sheet.budget());
  sheet.confirm("least distance of two inner points", "0.157556", 2 * radius_of(limits.body_body));
  sheet.confirm("at t and s", "(0.102506, 0.952132)",
                std::vector{parameter_of(limits.body_body, 0), parameter_of(limits.body_body)});
  sheet.confirm("body-body radius", "0.078778", radius_of(limits.body_body));
  sheet.confirm("largest curvature", "48.7601", 1 / radius_of(limits.curvature));
  sheet.correct("at t", "0.70618", "0.706018", parameter_of(limits.curvature));
  sheet.confirm("radius of the first fold", "0.0205", radius_of(limits.curvature));
  add_limit(sheet, spine, "0.0205085913", "curvature");
  show(sheet, spine, Rational::parse("0.078778"), limits.body_body);
}

void example_5_4(Sheet& sheet) {
  const auto ending_at = [](const char* last) {
    return bezier(
        {"-0.3, 0.8, 0.1, 1", "0.24, 0.15, -0.45, 2", "0, 0, 0.2, 0.5", "-0.24, 0.12, 0.96, 2.5", last});
  };
  sheet.correct("first fold, if it ends at (-2, 0.6, 0)", "0.031977", "0.0931669729",
                radius_of(clearance(ending_at("-2, 0.6, 0, 1"), 12, sheet.budget()).surface));
  const Spine spine = ending_at("-0.2, 0.6, 0, 1");
  const RadiusLimits limits = radius_limits(spine, 12, sheet.budget());
  sheet.confirm("first fold, if at (-0.2, 0.6, 0)", "0.031977", radius_of(limits.curvature));
  sheet.confirm("largest curvature", "31.272916", 1 / radius_of(limits.curvature));
  sheet.confirm("at t", "0.761006", parameter_of(limits.curvature));
  add_nearest(sheet, spine, "0.0595918", "0.0370295");
  sheet.correct("end-body radius", "0.041829", "0.0418330173", radius_of(limits.end_body[1]));
  show(sheet, spine, Rational::parse("0.041833"), limits.end_body[1]);
}

void example_5_5(Sheet& sheet) {
  const Spine spine =
      bezier({"-0.3, 0.8, 0, 1", "0.6, 0.3, 0, 1", "0, 0, 0, 2", "-0.3, 0.2, 0, 3", "-0.15, 0.6, 0, 1"});
  add_nearest(sheet, spine, "0.0777421", "0.0658996");
  const auto limit = clearance(spine, 12, sheet.budget()).surface;
  sheet.correct("largest offset", "0.055754", "0.0557521890", radius_of(limit));
  sheet.confirm("limited by", "end-body", to_string(limit.value().contact.kind));
  show(sheet, spine, Rational::parse("0.055752"), limit);
}

/// The real and imaginary parts of the roots above the axis, from right to left.
std::vector<double> upper_roots(const Polynomial& p) {
  std::vector<std::array<double, 2>> roots;
  for (const ComplexRoot& root : complex_roots(p, 64)) {
    if (to_double(root.value.im) > 0) roots.push_back({to_double(root.value.re), to_double(root.value.im)});
  }
  std::ranges::sort(roots, std::greater());
  std::vector<double> parts;
  for (const auto& root : roots) parts.insert(parts.end(), root.begin(), root.end());
  return parts;
}

/// The coefficients of alpha and then of beta, highest first and starting positive, for each way to write p as
/// alpha^2 + beta^2. They are in the order of the constant terms of alpha.
std::vector<std::vector<double>> square_pairs(const Polynomial& p) {
  std::vector<std::vector<double>> pairs;
  const TwoSquares classes = two_squares(p).proof();
  for (const Decomposition& one : classes) {
    const SquarePair squares = one.enclose(64);
    std::vector<double>& numbers = pairs.emplace_back();
    for (const PolynomialOver<Ball>* part : {&squares.a, &squares.b}) {
      const double side = std::copysign(1, to_double(part->coefficients.back()));
      for (long i = part->degree(); i >= 0; --i) numbers.push_back(side * to_double((*part)[i]));
    }
  }
  std::ranges::sort(pairs, {}, [&](const std::vector<double>& numbers) { return numbers[p.degree() / 2]; });
  return pairs;
}

Polynomial squared_speed(const Spine& spine) {
  const Curve tangent = derivative(spine.spans()[0].curve());
  return dot(tangent, tangent).numerator();
}

void example_5_6_1(Sheet& sheet) {
  const Spine spine = bezier({"2, -3, 0", "4, 1.5, 2", "7, 4, 4", "10, 2, 6"});
  const Polynomial f = squared_speed(spine);
  const char *misprint = "65.25t^4 + 144t^3 - 58.5t^2 - 252t + 245.25",
             *roots = "(0.80641507, 0.44897328, -1.90986334, 0.87439026)",
             *first = "(8.07774721, 8.91337619, -15.61202716, 10.68979614, 1.23069427)",
             *third = "(8.07774721, 8.91337619, -9.26973768, 3.43641082, -12.62228045)";
  sheet.correct("|C'|^2, (43)", misprint, "65.25t^4 + 144t^3 - 58.5t^2 - 252t + 254.25", f);
  sheet.correct("its roots", roots, "(0.8117997548, 0.4662016166, -1.9152480306, 0.8821008980)",
                upper_roots(f));
  const auto pairs = square_pairs(f), of_misprint = square_pairs(Polynomial::parse(misprint));
  sheet.correct("alpha and beta (1)", first,
                "(8.0777472107, 8.9133762325, -15.8811316867, 10.8912468757, 1.4281653789)", pairs.at(0));
  sheet.correct("alpha and beta (3)", third,
                "(8.0777472107, 8.9133762325, -9.2373968150, 3.3595292603, -12.9969419512)", pairs.at(1));
  sheet.confirm("roots of the printed (43)", roots, upper_roots(Polynomial::parse(misprint)));
  sheet.confirm("its pair (1), to 1e-7", first, Value::within(1e-7, of_misprint.at(0)));
  sheet.confirm("its pair (3), to 1e-7", third, Value::within(1e-7, of_misprint.at(1)));
  sheet.confirm("pairs, in both orders", "4", squares_pipes(spine.spans()[0].curve(), Rational(1, 2)).size());
  show(sheet, spine, Rational(1, 2));
}

void example_5_6_2(Sheet& sheet) {
  const Spine spine = bezier({"2, -3, 0", "4, 1.5, 2", "7, 4, 4", "10, 2, 6", "15, 3, 10"});
  const Polynomial f = squared_speed(spine);
  sheet.confirm("|C'|^2, (44)", "1808t^6 - 2688t^5 - 588t^4 + 2912t^3 - 552t^2 - 672t + 452", f);
  sheet.confirm("its roots", "(1.06394917, 0.49424887, 0.41517999, 0.38919525, -0.73576633, 0.13986292)",
                upper_roots(f));
  const auto pairs = square_pairs(f);
  const auto add_pair = [&](const std::string& number, std::size_t index, const std::string& rest) {
    sheet.confirm("alpha and beta " + number + ", to 5e-7", "(42.52058324, -31.60822109, " + rest + ")",
                  Value::within(5e-7, pairs.at(index)));
  };
  add_pair("(1)", 0, "-30.41757826, 4.11870005, 31.61750631, 10.10278671, -20.85752419");
  add_pair("(2)", 2, "-19.93776632, 18.59540154, 10.41399412, 3.37193818, 10.30587440");
  add_pair("(3)", 1, "-40.92535616, 11.48455572, 43.51161216, -7.49013210, -17.89147801");
  add_pair("(4)", 3, "-18.68824745, 21.07986286, 1.48011174, -20.96485700, -2.76394416");

  // The paper does not give its normal field, so only the order of (45) and (46) can be compared.
  std::array<double, 2> torsion{};
  for (const SquaresPipe& pipe : squares_pipes(spine.spans()[0].curve(), Rational(1, 2))) {
    const double constant = to_double(pipe.squares.enclose(64).a[0]);
    for (const std::size_t k : {0, 1}) {
      if (pipe.swapped || std::abs(constant - pairs[3 * k][3]) > 1e-9) continue;
      torsion[k] = line_torsion(pipe, {0, 1}, 16, sheet.budget()).mean;
    }
  }
  sheet.confirm("the lines of (4) twist less than (1)", "yes", 0 < torsion[1] && torsion[1] < torsion[0]);
  show(sheet, spine, Rational(1, 2));
}

const Registration registration{
    {Source::pipes, "5.1", "A pipe that folds on a parabola", example_5_1},
    {Source::pipes, "5.2", "Two end circles that meet", example_5_2},
    {Source::pipes, "5.3", "Two parts of the body that meet", example_5_3},
    {Source::pipes, "5.4", "An end circle that meets the body", example_5_4},
    {Source::pipes, "5.5", "The largest offset of a plane curve", example_5_5},
    {Source::pipes, "5.6.1", "Sums of two squares for a cubic spine", example_5_6_1},
    {Source::pipes, "5.6.2", "Sums of two squares for a quartic spine", example_5_6_2}};

}  // namespace
}  // namespace canal::reproduce::pipes_examples
