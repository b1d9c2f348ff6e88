// Surfaces that are given by an equation.

#include <canal/algebra/graph/curve_graph.hpp>
#include <canal/core/error.hpp>
#include <canal/io/detail/approximation_product.hpp>
#include <canal/reproduce/example.hpp>

namespace canal::reproduce::thesis_implicit {
namespace {

using Method = ApproximationMethod;

MultiPolynomial parse(const char* text) { return MultiPolynomial::parse(text); }

void show(Sheet& sheet, const Approximation& result) {
  sheet.picture = [result] { return detail::to_scene(detail::product_of(result, Cap::none)); };
}

Value near(const Vec3<double>& p) { return Value::within(1e-7, {p.x, p.y, p.z}); }

/// The certified graph of the contour for the z-axis.
CurveGraph z_contour(Sheet& sheet, const MultiPolynomial& f, const Wedge& between) {
  return curve_graph(f, derivative(f, 2), {.region = {between[0], between[1]}, .budget = sheet.budget()});
}

/// The recovered spheres, with `scale` times t in place of t.
void compare_spheres(Sheet& sheet, const MultiPolynomial& f, const Wedge& between, long scale,
                     const char* spine, const char* radius_squared) {
  const Approximation exact = approximate(f, between, {.method = Method::exact, .budget = sheet.budget()});
  const auto scaled = [&](const RationalFunction& g) {
    return compose(g, scale * RationalFunction::variable());
  };
  const SphereFamily spheres = exact.sources.at(0).spheres.value();
  sheet.reference("recovered spine", spine, spheres.spine.map(scaled));
  sheet.reference("recovered squared radius", radius_squared, scaled(spheres.radius_squared));
}

void example_3_4(Sheet& sheet) {
  const Wedge between{parse("x + 2"), parse("2 - x")};
  const MultiPolynomial f =
      implicit_blend(parse("-x^2 + 2x + y^2 + z^2 - 4"), parse("y^2 + z^2 - 2"), between, Rational(1, 4), 2);
  sheet.confirm(
      "blend, times -4",
      "-3 x^5 + 24 x^4 + 2 x^3 y^2 + 2 x^3 z^2 - 82 x^3 - 24 x^2 y^2 - 24 x^2 z^2 + 180 x^2 + 24 x y^2 + "
      "24 x z^2 - 168 x - 32 y^2 - 32 z^2 + 112",
      -4 * f);
  const CurveGraph graph = z_contour(sheet, f, between);
  sheet.confirm(
      "vertices of the contour between the planes", "0",
      std::ranges::count_if(graph.vertices, [](const auto& v) { return !v.is(VertexKind::boundary); }));

  const Approximation result =
      approximate(f, between, {.method = Method::one_contour, .budget = sheet.budget()});
  sheet.reference("first vertex", "(-2, -sqrt(12), 0)", near(result.sources[0].vertices.front()[0]));
  sheet.reference("last vertex", "(2, -sqrt(2), 0)", near(result.sources[0].vertices.back()[0]));
  sheet.confirm("pieces", "1", result.pieces);
  sheet.confirm("error (2.43)", "< 2.1e-4", result.integral);
  sheet.reference("error of the best cubic", "7.70e-5", result.integral);
  show(sheet, result);
}

void example_3_5(Sheet& sheet) {
  const Wedge between{parse("x + 2"), parse("3 sqrt(2) - x - z")};
  const auto blend_to = [&](const char* second) {
    return implicit_blend(parse("y^2 + z^2 - 2"), parse(second), between, Rational(7, 10), 2);
  };
  const MultiPolynomial f = blend_to("sqrt(2) (x^2 - 2x z + 2y^2 + z^2 - 2)");
  const char* printed =
      "-7 sqrt(2) x^5 + 14 sqrt(2) x^4 z - 42 sqrt(2) x^4 - 14 sqrt(2) x^3 y^2 + 3 x^3 y^2 - 7 sqrt(2) "
      "x^3 z^2 + 3 x^3 z^2 + 84 sqrt(2) x^3 z - 70 sqrt(2) x^3 - 6 x^3 + 9 x^2 y^2 z - 111 sqrt(2) x^2 "
      "y^2 + 9 x^2 z^3 - 69 sqrt(2) x^2 z^2 - 18 x^2 z + 168 sqrt(2) x^2 z + 82 sqrt(2) x^2 + 9 x y^2 z^2 "
      "- 54 sqrt(2) x y^2 z - 168 sqrt(2) x y^2 + 162 x y^2 + 9 x z^4 - 54 sqrt(2) x z^3 - 84 sqrt(2) x "
      "z^2 + 144 x z^2 + 220 sqrt(2) x z - 324 x + 168 sqrt(2) x + 3 y^2 z^3 - 27 sqrt(2) y^2 z^2 + 162 "
      "y^2 z - 274 sqrt(2) y^2 + 3 z^5 - 27 sqrt(2) z^4 + 156 z^3 - 164 sqrt(2) z^2 - 324 z + 436 sqrt(2)";
  sheet.correct("the printed cylinders give the printed blend", "yes", "no",
                -10 * blend_to("x^2 - 2x z + 2y^2 + z^2 - 2") == parse(printed));
  sheet.confirm("blend with sqrt(2) times the second, times -10", printed, -10 * f);

  const Approximation result =
      approximate(f, between, {.method = Method::one_contour, .budget = sheet.budget()});
  const auto& vertices = result.sources[0].vertices;
  sheet.confirm("pieces", "3", result.pieces);
  sheet.reference("first vertex", "(-2, sqrt(2), 0)", near(vertices.at(0)[1]));
  sheet.reference("z-critical vertex", "(-0.18999241734055, 1.3023063487059, -0.11234699530707)",
                  near(vertices.at(1)[1]));
  sheet.reference("y-critical vertex", "(1.2876710486088, 0.99382059957573, 1.2560148269131)",
                  near(vertices.at(2)[1]));
  sheet.reference("last vertex", "(3/sqrt(2), 1, 3/sqrt(2))", near(vertices.at(3)[1]));
  sheet.confirm("error (2.43)", "< 1.8e-2", result.integral);
  sheet.confirm("is a canal surface", "no", result.canal_defect.value() < 1e-6);
  show(sheet, result);
}

// The thesis does not give its box. These planes hold the circles at t = -5/4 and t = 5/4.
void example_3_7(Sheet& sheet) {
  const MultiPolynomial f = parse(
      "2304 x^6 + 6912 x^4 y^2 + 768 x^4 z^2 + 4608 x^4 z - 1296 x^4 + 6912 x^2 y^4 + 1536 x^2 y^2 z^2 - "
      "4608 x^2 y^2 z + 2592 x^2 y^2 - 1280 x^2 z^4 + 3072 x^2 z^3 + 1632 x^2 z^2 - 1440 x^2 z + 216 x^2 "
      "+ 2304 y^6 + 768 y^4 z^2 - 9216 y^4 z - 1296 y^4 - 1280 y^2 z^4 - 8704 y^2 z^3 + 4512 y^2 z^2 + "
      "288 y^2 z - 216 y^2 + 256 z^6 - 1536 z^5 + 2672 z^4 - 1056 z^3 - 24 z^2 + 72 z - 9");
  const Wedge between{parse("495 + 128y - 320z"), parse("495 - 128y - 320z")};
  compare_spheres(sheet, f, between, 1, "0, t, t^2", "(t^2/2 + 1/4)^2");

  ApproximationOptions options{
      .method = Method::one_contour, .viewpoints = {{0, 0, 1}}, .budget = sheet.budget()};
  bool runs_along = true;
  try {
    approximate(f, between, options);
  } catch (const InputError&) {
    runs_along = false;
  }
  sheet.confirm("the z-contour runs along the tube", "no", runs_along);
  const Approximation result =
      approximate(f, between, {.method = Method::three_contours, .tolerance = 1e-2, .budget = sheet.budget()});
  sheet.confirm("three other viewpoints serve", "yes", result.meets_tolerance());
  show(sheet, result);
}

void example_3_13(Sheet& sheet) {
  const MultiPolynomial f = parse(
      "16 x^6 + 48 x^4 y^2 + 16 x^4 z^2 - 160 x^4 z - 32 x^4 - 288 x^3 y z - 288 x^3 y + 288 x^3 z + 288 "
      "x^3 + 48 x^2 y^4 + 32 x^2 y^2 z^2 - 104 x^2 y^2 z - 280 x^2 y^2 + 144 x^2 y z + 1008 x^2 y - 128 "
      "x^2 z^3 + 480 x^2 z^2 - 168 x^2 z - 776 x^2 - 288 x y^3 z + 360 x y^3 + 288 x y^2 z + 72 x y^2 - "
      "256 x y z^3 + 384 x y z^2 + 672 x y z - 1480 x y + 256 x z^3 - 384 x z^2 - 672 x z + 1048 x + 16 "
      "y^6 + 16 y^4 z^2 + 56 y^4 z - 59 y^4 + 144 y^3 z - 180 y^3 + 64 y^2 z^3 + 192 y^2 z^2 - 672 y^2 z "
      "+ 334 y^2 + 128 y z^3 - 192 y z^2 - 336 y z + 524 y + 256 z^4 - 704 z^3 + 240 z^2 + 808 z - 635");
  const Wedge between{parse("8x + 4y - 12z + 47"), parse("13 - 8x - 4y - 4z")};
  compare_spheres(sheet, f, between, 2, "2t, t, t^2", "(1 - t)^2");

  // The signs pick the branches of the thesis.
  const Approximation result = approximate(f, between,
                                           {.method = Method::three_contours,
                                            .viewpoints = {{-1, 0, 0}, {0, -1, 0}, {0, 0, 1}},
                                            .budget = sheet.budget()});
  const auto& vertices = result.sources[0].vertices;
  const auto constant_of = [](const Vec3<double>& normal, const Vec3<double>& p) {
    return Value::within(1e-7, {-dot(normal, p)});
  };
  sheet.correct("constant of the first plane", "57", "47", constant_of({8, 4, -12}, vertices.front()[0]));
  sheet.correct("constant of the second plane", "-11", "-13", constant_of({8, 4, 4}, vertices.back()[0]));
  const std::array<std::array<const char*, 4>, 3> printed{
      {{"(-3, 1, 9/4)", "(-1, 1, 1/4)", "(0, 1, 0)", "(1, 1, 1/4)"},
       {"((-34 - 15 sqrt(3))/13, -3/2, (87 - 40 sqrt(3))/52)", "(-1, -1/2, -5/4)", "(1/2, 0, -sqrt(3)/2)",
        "(7/5, 1/2, -1/20)"},
       {"(-1, -3, 9/4)", "(1/5, -7/5, 1/4)", "(4/5, -3/5, 0)", "(7/5, 1/5, 1/4)"}}};
  sheet.confirm("pieces", "3", result.pieces);
  for (int contour = 0; contour < 3; ++contour) {
    for (int i = 0; i < 4; ++i) {
      sheet.confirm(std::string(1, "xyz"[contour]) + "-contour, vertex " + std::to_string(i + 1),
                    printed[contour][i], near(vertices.at(i)[contour]));
    }
  }
  sheet.confirm("degree along the spine", "7",
                std::get<std::vector<RingedSurface>>(result.surfaces)[0].degree()[0]);
  sheet.confirm("error (2.43)", "< 6e-5", result.integral);
  show(sheet, result);
}

void example_5_18(Sheet& sheet) {
  const Wedge between{parse("x"), parse("10 - x - y")};
  const MultiPolynomial f = implicit_blend(
      parse("y^2 + z^2 - 9"), parse("x^2 - 2x y - 12x + y^2 + 12y + 2z^2 + 28"), between, Rational(1, 2), 2);
  sheet.reference(
      "blend, times -2",
      "-x^5 + 2 x^4 y + 12 x^4 - 12 x^3 y - x^3 z^2 - 37 x^3 + 3 x^2 y^3 - 30 x^2 y^2 + 3 x^2 y z^2 - 27 "
      "x^2 y - 30 x^2 z^2 + 270 x^2 + 3 x y^4 - 60 x y^3 + 3 x y^2 z^2 + 273 x y^2 - 60 x y z^2 + 540 x y "
      "+ 300 x z^2 - 2700 x + y^5 - 30 y^4 + y^3 z^2 + 291 y^3 - 30 y^2 z^2 - 730 y^2 + 300 y z^2 - 2700 "
      "y - 1000 z^2 + 9000",
      -2 * f);
  const auto in_pieces = [&](int pieces) {
    return approximate(f, between,
                       {.method = Method::ringed,
                        .pieces = pieces,
                        .viewpoints = {{0, 0, -1}, {0, 1, 0}, {0, 1, 1}},
                        .budget = sheet.budget()});
  };
  const Approximation one = in_pieces(1), two = in_pieces(2);
  const std::array<const char*, 6> ends{"(0, 3, 0)",
                                        "(0, 0, 3)",
                                        "(0, -3/sqrt(2), 3/sqrt(2))",
                                        "(8 - sqrt(2), 2 + sqrt(2), 0)",
                                        "(8, 2, 2)",
                                        "(8 + 2/sqrt(3), 2 - 2/sqrt(3), 2/sqrt(3))"};
  for (int i = 0; i < 6; ++i)
    sheet.reference((i < 3 ? "p" : "q") + std::to_string(i % 3 + 1), ends[i],
                    near(one.sources[0].vertices.at(i / 3)[i % 3]));
  sheet.confirm("error (2.43) of one piece", "< 2.1e-2", one.integral);
  sheet.confirm("error (2.43) of two pieces", "< 3.7e-4", two.integral);
  show(sheet, two);
}

const Registration registration{
    {Source::thesis, "3.4", "An implicit blend of a hyperboloid and a cylinder", example_3_4},
    {Source::thesis, "3.5", "An implicit blend that is not quite a canal surface", example_3_5},
    {Source::thesis, "3.7", "A canal surface whose z-contour is closed", example_3_7},
    {Source::thesis, "3.13", "An implicit canal surface, from three contours", example_3_13},
    {Source::thesis, "5.18", "An implicit blend as a ringed surface", example_5_18}};

}  // namespace
}  // namespace canal::reproduce::thesis_implicit
