// Blends by canal surfaces with rational contours.

#include <canal/reproduce/blends.hpp>
#include <canal/surfaces/certify/implicitize.hpp>
#include <canal/surfaces/contour/rational_contour.hpp>

namespace canal::reproduce::thesis_blends {
namespace {

/// The Minkowski square of the normal of the data's hyperplane. They are admissible unless it is positive.
/// (4.85)
Algebraic admissibility(const SphereEnd& from, const SphereEnd& to) {
  const Point step = to.centre - from.centre, twist = cross(from.tangent, to.tangent);
  const Point spatial = (to.radius - from.radius) * twist + from.slope * cross(to.tangent, step) +
                        to.slope * cross(step, from.tangent);
  return dot(spatial, spatial) - pow(dot(step, twist), 2);
}

/// A row for each axis, in the order of their first coordinates, which are taken positive.
void list_axes(Sheet& sheet, const Tube& tube, const std::vector<std::string>& expected) {
  std::vector<Vec3<double>> axes;
  for (const Direction& axis : contour_directions(tube, sheet.budget()).axes) {
    const Vec3<double> v = axis.unit().map([](const Ball& x) { return to_double(x); });
    axes.push_back(v.x < 0 ? -v : v);
  }
  std::ranges::sort(axes, {}, &Vec3<double>::x);
  sheet.reference("axes with a rational contour", std::to_string(expected.size()), axes.size());
  for (std::size_t i = 0; i < std::min(axes.size(), expected.size()); ++i)
    sheet.reference("axis " + std::to_string(i + 1), expected[i],
                    Value::within(1e-11, {axes[i].x, axes[i].y, axes[i].z}));
}

/// The source only cites its scheme, so what can be compared is what any MPH blend must have.
void check_mph_blend(Sheet& sheet, const SphereEnd& from, const SphereEnd& to, const std::vector<Tube>& tubes) {
  const Blend made =
      blend(from, to, {.method = BlendMethod::mph, .direction = Point{0, 0, 1}, .budget = sheet.budget()});
  const Tube& tube = std::get<CanalSurface>(made.surface).tube();
  const Curve m = tube.spine().spans()[0].curve();
  const auto meets = [&](const SphereEnd& data, const Rational& t) {
    const SphereEnd own = SphereEnd::of(tube, t);
    const Algebraic speed = dot(own.tangent, data.tangent) / dot(data.tangent, data.tangent);
    return speed > 0 && own == SphereEnd{data.centre, data.radius, speed * data.tangent, speed * data.slope};
  };
  sheet.confirm("G1 contact at both ends", "yes", meets(from, 0) && meets(to, 1));
  sheet.confirm("(x, y, r) is an MPH curve, and so the blend is PN", "yes",
                is_mph({m.x, m.y, 0}, tube.span_radius(0), sheet.budget()).proved());
  sheet.picture = [made, tubes] { return picture_of(made, tubes); };
}

void example_4_24(Sheet& sheet) {
  const Tube first = Tube::parse("2t - 1, 4t^2 - 1, 4t^2 - 8t + 4", "t^2 + 1/4");
  const Tube second = Tube::parse("4t^2, 4t^2 + 6t + 2, 8t^3", "4t^2/3 + 2t + 1");
  const SphereEnd from = SphereEnd::of(first, 1), to = SphereEnd::of(second, 0);
  sheet.confirm("p1, t1", "1, 3, 0, 5/4, 2, 8, 0, 2", data_of(from));
  sheet.confirm("p2, t2", "0, 2, 0, 1, 0, 6, 0, 2", data_of(to));
  sheet.reference("left side of (4.85)", "9", admissibility(from, to));
  check_mph_blend(sheet, from, to, {first, second});
}

void example_4_25(Sheet& sheet) {
  const Tube cylinder = Tube::parse("t, t, t", "1", {-2, 0}), cone = Tube::parse("2 + t, 3 + 2t, -2t", "2 + t");
  const auto equation = [&](const char* spine, const char* radius) {
    return implicitize(parse_curve(spine), Surd::parse(radius, {"t"}), 0, sheet.budget()).polynomial;
  };
  sheet.confirm("cylinder", "2x^2 - 2x y - 2x z + 2y^2 - 2y z + 2z^2 - 3", equation("t, t, t", "1"));
  sheet.confirm("cone", "7x^2 - 4x y + 4x z - 20x + 4y^2 + 8y z - 24y + 4z^2 - 24z + 36",
                equation("2 + t, 3 + 2t, -2t", "2 + t"));
  const SphereEnd from = SphereEnd::of(cylinder, 0), to = SphereEnd::of(cone, 0);
  sheet.confirm("p2, t2", "2, 3, 0, 2, 1, 2, -2, 1", data_of(to));
  sheet.correct("x + 2y - 2z on the second circle", "8", "6",
                dot(to.centre, to.tangent) - to.radius * to.slope);
  sheet.reference("left side of (4.85)", "1", admissibility(from, to));
  sheet.reference("axes of Ferguson's cubic", "4",
                  contour_directions(ferguson_cubic(from, to), sheet.budget()).axes.size());
  check_mph_blend(sheet, from, to, {cylinder, cone});
}

void example_4_27(Sheet& sheet) {
  const Tube first = Tube::parse("(2t + 1)/3, (2t + 1)^2/9 - 3, -(2t + 1)^2/9", "(2t^2 + 2t + 5)/18");
  const Tube second = Tube::parse("4t^2, 2t (2t + 3), 8t^3 - 3", "4t^2 + 2t + 1");
  const SphereEnd from = SphereEnd::of(first, 1), to = SphereEnd::of(second, 0);
  sheet.confirm("admissible", "yes", admissibility(from, to) <= 0);
  sheet.reference("left side of (4.85)", "-2032/9", admissibility(from, to));
  const Rational half(1, 2);
  const Blend made =
      blend(from, to, {.method = BlendMethod::biarc, .shape = {1, 1, half}, .budget = sheet.budget()});
  const Tube& tube = std::get<CanalSurface>(made.surface).tube();
  sheet.reference("point and derivative at the join t = 1/2",
                  "7/12, -19/12, -13/6, 13/24, -7/3, 1/3, -10/3, -1/6", data_of(SphereEnd::of(tube, half)));
  list_axes(sheet, tube,
            {"(0.5339837287328, -0.07578928125515, 0.8420910653222)",
             "(0.550133234253, -0.1430851053545, 0.8227272191899)",
             "(0.5973655203153, -0.1084076361827, 0.7946082176493)",
             "(0.6711344017098, 0.1952813882742, 0.7151529865947)"});
  sheet.confirm("both arcs have one direction (Remark 4.32)", "yes", made.direction.has_value());
  sheet.picture = [made, first] { return picture_of(made, {first}); };
}

void example_4_28(Sheet& sheet) {
  using std::cos, std::exp, std::log, std::sin;
  const auto decimal = [](double x) { return Algebraic(Rational::from_decimal(x)); };
  const SphereEnd from{Vec3<double>{sin(1) - 1, cos(1), exp(1) - 3}.map(decimal), Rational(1, 2),
                       Vec3<double>{cos(1) / 2, -sin(1) / 2, exp(1) / 2}.map(decimal), decimal(log(2) / 4)};
  const SphereEnd to{{0, 0, -1}, 1, {3, -12, 3}, decimal(log(27))};
  sheet.correct("admissible", "yes", "no", admissibility(from, to) <= 0);
  sheet.reference("left side of (4.85)", "31.43566493035", to_double(admissibility(from, to)));
  const Blend made = blend(from, to, {.method = BlendMethod::cubic, .shape = {1, 1}, .budget = sheet.budget()});
  sheet.confirm("has a rational contour", "yes", made.direction.has_value());
  list_axes(sheet, std::get<CanalSurface>(made.surface).tube(),
            {"(0.008469178840885, -0.8567984110381, 0.515581958424)",
             "(0.07040501471762, -0.5513539284511, 0.8312953623618)",
             "(0.2832577329192, -0.1859291992899, 0.940848228777)",
             "(0.4121408816889, -0.7719630944345, 0.4839554467838)"});
  sheet.picture = [made] { return picture_of(made, {}); };
}

void cubic_without_direction(Sheet& sheet) {
  const SphereEnd from{{0, 0, 0}, 1, {1, -2, 2}, 2}, to{{0, -1, 2}, 2, {2, 1, 2}, 1};
  const Tube cubic = ferguson_cubic(from, to);
  sheet.reference("left side of (4.85)", "-28", admissibility(from, to));
  sheet.reference("spine", "3t^3 - 4t^2 + t, t^3 - 2t, 2t", cubic.spine().spans()[0].curve());
  sheet.reference("radius", "t^3 - 2t^2 + 2t + 1", cubic.span_radius(0));
  list_axes(sheet, cubic, {});
  const auto serves = [&](BlendMethod method, const std::vector<Rational>& shape) {
    return is_served(from, to, {.method = method, .shape = shape, .budget = sheet.budget()});
  };
  sheet.reference("the method cubic serves this cubic", "no", serves(BlendMethod::cubic, {1, 1}));
  sheet.reference("the biarc serves", "yes", serves(BlendMethod::biarc, {1, 1, Rational(1, 2)}));
  const Blend made = blend(from, to, {.shape = {1, 1}, .budget = sheet.budget()});
  sheet.picture = [made] { return picture_of(made, {}); };
}

const Registration registration{
    {Source::thesis, "4.24", "An MPH blend between two canal surfaces", example_4_24},
    {Source::thesis, "4.25", "An MPH blend between a cylinder and a cone", example_4_25},
    {Source::thesis, "4.27", "A blend by a quadratic biarc", example_4_27},
    {Source::thesis, "4.28", "A cubic blend of transcendental data", example_4_28},
    {Source::thesis, "4.85", "Admissible data whose cubic has no rational contour", cubic_without_direction}};

}  // namespace
}  // namespace canal::reproduce::thesis_blends
