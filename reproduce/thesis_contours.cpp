// Rational contours, and the directions that have them.

#include <canal/io/detail/contour_output.hpp>
#include <canal/reproduce/example.hpp>
#include <canal/surfaces/constructions/known_curve.hpp>
#include <canal/surfaces/pythagorean/curves.hpp>

#include <algorithm>

namespace canal::reproduce::thesis_contours {
namespace {

const Point z_axis{0, 0, 1};

/// The left side of (4.27).
RationalFunction contour_discriminant(const Tube& tube, const Point& v) {
  const Curve velocity = derivative(tube.spine().spans()[0].curve());
  const RationalFunction along = v.x * velocity.x + v.y * velocity.y + v.z * velocity.z;
  return dot(velocity, velocity) - along * along / dot(v, v) - pow(derivative(tube.span_radius(0)), 2);
}

void draw(Sheet& sheet, const Tube& tube, const Direction& direction) {
  sheet.picture = [=] {
    const RationalContour contour(tube, direction);
    Scene scene = to_scene(to_solids(contour.surface(), Cap::none));
    detail::show_contour(scene, detail::contour_layer(contour));
    return scene;
  };
}

/// The contour c, turned about the spine, must be PN with this EG - F^2.
void check_turned(Sheet& sheet, const RationalSurface& surface, const std::string& area_squared) {
  const SquareVerdict pn = is_pn(surface, sheet.budget());
  sheet.confirm("is PN", "yes", pn.proved());
  if (pn.proved()) sheet.reference("EG - F^2", area_squared, pn.proof().value);
}

/// The branch whose first coordinate is the smaller at t = 1, or else the other.
Curve branch_by_x(const Contour& contour, bool is_smaller) {
  const std::array<Curve, 2> both = contour.branches();
  return both[(both[0].x(1) < both[1].x(1)) != is_smaller];
}

/// Compares the axes in order of their first coordinates, each with a positive third one.
void check_axes(Sheet& sheet, const std::string& name, const Tube& tube,
                const std::vector<std::string>& expected) {
  const ContourDirections found = contour_directions(tube, sheet.budget());
  sheet.confirm("vectors" + name, std::to_string(2 * expected.size()), 2 * found.axes.size());
  std::vector<Vec3<double>> units(found.axes.size());
  std::ranges::transform(found.axes, units.begin(), [](const Direction& axis) {
    const Vec3<double> v = axis.unit().map([](const Ball& x) { return to_double(x); });
    return v.z < 0 ? -v : v;
  });
  std::ranges::sort(units, {}, &Vec3<double>::x);
  for (std::size_t i = 0; i < std::min(units.size(), expected.size()); ++i)
    sheet.reference("axis " + std::to_string(i + 1) + name, expected[i], units[i]);
}

void example_4_4(Sheet& sheet) {
  const Curve m = parse_curve("-3t^2, t^3 - 3t, t");
  const Tube tube(m, RationalFunction::parse("t^3 + 3t"));
  const Curve c = contour_of(tube, z_axis).branches()[0];
  sheet.confirm("(m1, m2, r) is MPH", "yes", is_mph({m.x, m.y, 0}, tube.span_radius(0)).proved());
  sheet.confirm("contour", "-t^2 (t^2 - 3)/(t^2 + 1), -4t^3/(t^2 + 1), t", c);
  sheet.confirm("its projection is PH", "yes", is_ph({c.x, c.y, 0}).proved());
  sheet.confirm("EG - F^2",
                "(2t (t^2 + 3)(3t^4 + 12t^3 u + 18t^2 + 36t u - u^2 - 10)/(9t^4 + 18t^2 + u^2 + 10)^2)^2",
                is_pn(rotate_about_tangent(c, m), sheet.budget()).proof().value);
  draw(sheet, tube, z_axis);
}

void example_4_6(Sheet& sheet) {
  const Polynomial t = Polynomial::variable();
  const PhPointForm boundary = ph_curve(t + 1, t, 3);
  const MphCurve planar = mph_curve(boundary, (t - 1) * boundary.speed);  // (4.17) has it on the right
  const Curve m{planar.axis.x, planar.axis.y, 1};
  const Tube tube(m, -planar.radius);
  sheet.confirm("spine", "9t + 3t^2 - 6t^3, -3 - 3t + 9t^2 + 2t^3, 1", m);
  sheet.confirm("radius", "3 + 3t - 6t^3", -planar.radius);
  sheet.reference("left side of (4.27)", "(3 (2t^2 + 3))^2", contour_discriminant(tube, z_axis));

  const std::array<Curve, 2> both = contour_of(tube, z_axis).branches();
  const bool first = both[0].x.is_polynomial();
  sheet.confirm("contour", "3t + 3t^2, 3t^2 + 2t^3, 1", both[!first]);
  sheet.reference("denominator of the other branch", "t^2 - t + 1/2", both[first].x.denominator());
  const RationalSurface x = rotate_about_tangent(both[!first], m);
  sheet.reference("degree in t, above", "7", x.x.numerator().degree(0));
  sheet.reference("degree in t, below", "4", x.x.denominator().degree(0));
  check_turned(sheet, x,
               "(54 (t - 1)(2t^2 + 3)(2t^2 + 2t + 1)^2 (360t^4 - 720t^3 + 720t^2 - 360t + u^2 + 450)"
               "/(360t^4 + u^2 + 90)^2)^2");
  draw(sheet, tube, z_axis);
}

Tube quintic(const Interval& interval = {0, 1}) {
  return Tube::parse(
      "(-24t^5 + 65t^3 + 15t^2 - 150t)/225, (-57t^5 - 80t^3 - 105t^2 - 75t)/225, (6t^5 + 10t^3 - 15t^2 + "
      "60t)/90",
      "(-6t^5 + 10t^3 + 15t^2)/30", interval);
}

void example_4_7(Sheet& sheet) {
  const std::array<std::string, 3> names{"x", "y", "z"},
      values{"(161t^8 + 1108t^6 + 932t^5 + 346t^4 - 52t^3 + 256t^2 + 40t + 125)/225",
             "-(136t^8 - 292t^6 - 368t^5 - 229t^4 + 448t^3 + 356t^2 + 140t - 200)/225",
             "(8t^8 + 34t^6 + 38t^5 + 22t^4 + 2t^3 - 5t^2 + 4t + 5)/9"};
  for (std::size_t i = 0; i < 3; ++i) {
    Point axis;
    axis[i] = 1;
    sheet.reference("left side of (4.27) for " + names[i], values[i], contour_discriminant(quintic(), axis));
    sheet.confirm(names[i] + "-contour is rational", "no", contour_of(quintic(), axis).is_rational());
  }
}

void example_4_10(Sheet& sheet) {
  const ContourDirections found = contour_directions(quintic(), sheet.budget());
  const Point& v = found.axes.at(0).vector();
  sheet.confirm("the direction that is found", "-2/3, -1/3, 2/3", Algebraic(sign(v.z)) * normalized(v));
  sheet.confirm("left side of (4.27)", "(2t^3 + t^2)^2", contour_discriminant(quintic(), v));
  sheet.confirm("its contour is rational", "yes", contour_of(quintic(), v).is_rational());
  draw(sheet, quintic({Rational(1, 4), Rational(5, 4)}), v);
}

void example_4_14(Sheet& sheet) {
  const Tube tube = Tube::parse("(t^2 - t)/(t^2 + 1), 2t/(t^2 + 1), (t^2 + 2t)/(t^2 + 1)", "t^2/(t^2 + 1)");
  const Point v{-1, 2, 2};
  sheet.correct("left side of (4.27)", "(4 sqrt(2) t/(3t^2 + 1)^2)^2", "(4 sqrt(2) t/(3 (t^2 + 1)^2))^2",
                contour_discriminant(tube, v));
  const auto curve = [](const std::string& x, const std::string& y, const std::string& z) {
    const std::string below = ")/(17 (t^2 + 1))";
    return "(" + x + below + ", (" + y + below + ", (" + z + below;
  };
  const Contour contour = contour_of(tube, v);
  sheet.correct("first branch",
                curve("(7 - 4 sqrt(2)) t^2 - 17t", "(2 + 6 sqrt(2)) t^2 - 34t", "(10 + 4 sqrt(2)) t^2 + 34t"),
                curve("(7 + 4 sqrt(2)) t^2 - 17t", "(2 + 6 sqrt(2)) t^2 + 34t", "(10 - 4 sqrt(2)) t^2 + 34t"),
                branch_by_x(contour, false));
  sheet.correct("second branch",
                curve("(7 - 4 sqrt(2)) t^2 + 17t", "(2 + 6 sqrt(2)) t^2 + 34t", "(10 + 4 sqrt(2)) t^2 - 34t"),
                curve("(7 - 4 sqrt(2)) t^2 - 17t", "(2 - 6 sqrt(2)) t^2 + 34t", "(10 + 4 sqrt(2)) t^2 + 34t"),
                branch_by_x(contour, true));
  draw(sheet, tube, v);
}

/// The product of the planes of the great circles.
MultiPolynomial circles_of(const ContourDirections& found) {
  const auto [x, y, z] = MultiPolynomial::variables<3>();
  MultiPolynomial product = 1;
  for (const Point& normal : found.circles) product *= normal.x * x + normal.y * y + normal.z * z;
  return monic(product);
}

void example_4_19(Sheet& sheet) {
  const Tube tube = Tube::parse("t^2, t, 0", "t^2/2 + t/2 + 1"), pipe(tube.spine(), 1);
  const ContourDirections found = contour_directions(tube, sheet.budget());
  sheet.confirm("great circles", "2", found.circles.size());
  sheet.reference("their planes", "(x + y)^2 - 2z^2", circles_of(found));
  const Point diagonal{1, 1, sqrt(Algebraic(2))};
  sheet.reference("(4.27) for (1, -1, 0)", "(t + 1/2)^2", contour_discriminant(tube, {1, -1, 0}));
  sheet.reference("(4.27) for (1, 1, sqrt(2))", "2 (t - 1/2)^2", contour_discriminant(tube, diagonal));
  sheet.reference("(4.27) for (1, 0, 0)", "-(t - 1/2)(t + 3/2)", contour_discriminant(tube, {1, 0, 0}));
  const auto is_real = [](const Tube& spheres, const Point& v) {
    return contour_of(spheres, v).is_real({-1000, 1000}).proved();
  };
  sheet.confirm("real for (1, 1, 3/2), between the circles", "yes", is_real(tube, {2, 2, 3}));
  sheet.confirm("real for (1, 1, 4/3), beyond them", "no", is_real(tube, {3, 3, 4}));

  const ContourDirections of_pipe = contour_directions(pipe, sheet.budget());
  sheet.confirm("great circles of the pipe", "1", of_pipe.circles.size());
  sheet.reference("its plane", "z", circles_of(of_pipe));
  sheet.confirm("real for (1, 1, 4/3) on the pipe", "yes", is_real(pipe, {3, 3, 4}));
  draw(sheet, Tube::parse("t^2, t, 0", "t^2/2 + t/2 + 1", {1, 2}), diagonal);
}

void example_4_23(Sheet& sheet) {
  const Spine spine = Spine::parse("3t^3 - 4t^2 - 4t, 3t^3 + 4t^2 + 4t, 3t - 5t^2");
  const Tube tube(spine, RationalFunction::parse("3t^3 + 3t^2 - 5t")), pipe(spine, 1);
  check_axes(sheet, "", tube,
             {"(0.3202139501673, -0.6231079326613, 0.7135821819334)",
              "(0.5397941653275, -0.7370256732739, 0.4067129405533)",
              "(0.8577482869158, 0.07243877560362, 0.5089405663552)",
              "(0.9863232473435, -0.01019713241913, 0.1645067483122)"});
  check_axes(sheet, " of the pipe", pipe,
             {"(-0.3298457356212, 0.9332771383103, 0.1421111318648)",
              "(0.5390722357367, 0.5695092200212, 0.6205323303171)"});
  draw(sheet, pipe, RationalContour(pipe, sheet.budget()).direction());
}

const Registration registration{
    {Source::thesis, "4.4", "A PN canal surface over an MPH curve", example_4_4},
    {Source::thesis, "4.6", "A canal surface with a polynomial contour", example_4_6},
    {Source::thesis, "4.7", "A quintic with no rational contour along an axis", example_4_7},
    {Source::thesis, "4.10", "The direction for which that quintic has one", example_4_10},
    {Source::thesis, "4.14", "A rational contour on a rational quadratic", example_4_14},
    {Source::thesis, "4.19", "The two great circles of a quadratic", example_4_19},
    {Source::thesis, "4.23", "The eight vectors of a cubic", example_4_23}};

}  // namespace
}  // namespace canal::reproduce::thesis_contours
