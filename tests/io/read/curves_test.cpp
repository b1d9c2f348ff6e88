// SVG, OBJ and JSON.

#include "reading.hpp"

using namespace canal;
using namespace canal::test;

namespace {

Drawing svg(const std::string& content, const std::string& size = "", const ReadOptions& options = {}) {
  return read_as("a.svg", "<svg xmlns='http://www.w3.org/2000/svg' " + size + ">" + content + "</svg>",
                 options);
}

Spine path(const std::string& data) { return only_spine(svg("<path d='" + data + "'/>")); }

bool same_spans(const Spine& a, const Spine& b) {
  return std::ranges::equal(a.spans(), b.spans(), {}, &Span::curve, &Span::curve);
}

Spine obj(const std::string& statements) {
  return only_spine(read_as("a.obj", "v 0 0 0\nv 2 4 0 2\nv 4 0 0\nv 6 -4 0\nv 8 0 0\n" + statements));
}

}  // namespace

TEST_CASE("every SVG path command, absolute, relative and run together") {
  const Spine plain =
      path("M 1 1 L 3 1 L 3 4 L 5 4 C 6 5 7 5 8 4 C 9 3 10 3 11 4 Q 12 6 13 4 Q 14 2 15 4 L 1 1");
  CHECK(plain.spans()[3](q("1/2")) == Point{q("6.5"), q("4.75"), 0});
  CHECK(same_spans(plain, path("M1,1 3,1V4H5C6,5 7,5 8,4S10,3 11,4Q12,6 13,4T15,4Z")));
  CHECK(same_spans(plain, path("m1 1 2 0v.3e1h+2c1 1 2 1 3 0s2-1 3 0q1 2 2 0t2 0z")));
  CHECK(end_of(path("M0 0l1.5.5")) == Point{q("1.5"), q("0.5"), 0});
  const Drawing two = svg("<path d='M0 0h4v4zm10 0h1'/><path d='M0 9h5M0 12h?'/>");
  REQUIRE(two.paths.size() == 3);
  CHECK(start_of(two.paths[1].spine) == Point{10, 0, 0});
  CHECK(joined(two.failures) == "<path> at line 1: expected a number at '?'\n");
}

TEST_CASE("SVG arcs follow their flags, and grow if they must") {
  CHECK(quadrature_length(path("M2 0A2 2 0 0 1 0 2")) == near(pi));
  CHECK(path("M2 0A2 2 0 0 1 0 2")(q("1/2")).x > 1);
  CHECK(path("M2 0A2 2 0 0 0 0 2")(q("1/2")).x < 1);
  CHECK(quadrature_length(path("M2 0a2 2 30 10-2 2")) == near(3 * pi));
  CHECK(circle_radius_squared(path("M2 0a2 2 30 10-2 2").spans()[1]) == 4);
  CHECK(path("M0 0A1 1 0 0 1 6 0").spans()[0](1) == Point{3, -3, 0});
  CHECK(path("M0 0A4 1 90 0 1 0 8").spans()[0](1) == Point{1, 4, 0});
  CHECK(span_kinds(path("M0 0A0 1 0 0 1 6 0")) == "l");
}

TEST_CASE("an outline with two decimals becomes smooth, and keeps its lines and arcs") {
  const Spine clip = path("M20 10l-8.13 8.12a5 5 0 0 1-7.07-7.07l8.12-8.13a3 3 0 0 1 4.25 4.24l-7 7.01");
  CHECK(rough_joints(clip) == 0);
  CHECK(span_kinds(clip).find('s') == std::string::npos);
  CHECK(std::ranges::count(span_kinds(clip), 'l') == 3);
  CHECK(rough_joints(path("M10 0a10 10 0 0 1-20 0a10 10 0 0 1 19.995-.005z")) == 0);
}

TEST_CASE("SVG shapes, transforms, references and units") {
  const auto length_of = [](const std::string& shape) {
    return quadrature_length(only_spine(svg(shape, "viewBox='0 0 200 100'")));
  };
  CHECK(length_of("<line x2='1.5%' y2='4'/>") == near(5));
  CHECK(length_of("<polyline points='0,0 3,0 3,4'/>") == near(7));
  CHECK(length_of("<polygon points='0,0 3,0 3,4'/>") == near(12));
  CHECK(length_of("<rect width='1in' height='4'/>") == near(200));
  CHECK(length_of("<rect width='10' height='4' rx='2'/>") == near(12 + 4 * pi));
  CHECK(length_of("<ellipse rx='5' ry='3'/>") == near(25.526998863));
  CHECK(span_kinds(only_spine(svg("<circle r='2' cx='1' transform='rotate(17) scale(3)'/>"))) == "aaaa");

  const auto image = [](const std::string& transform) {
    return end_of(only_spine(svg("<g transform='" + transform + "'><line x2='1' y2='2'/></g>")));
  };
  CHECK(image("translate(5),scale(2 3)") == Point{7, 6, 0});
  CHECK(image("rotate(90 1 0)") == Point{-1, 0, 0});
  CHECK(image("skewX(45) skewY(45)") == Point{4, 3, 0});
  CHECK(image("matrix(1 2 3 4 5 6)") == Point{12, 16, 0});

  const std::string parts =
      "<defs><symbol id='s' viewBox='0 0 1 1'><path d='M0 0h1'/></symbol></defs><text/><g "
      "inkscape:label='Pipes'><use href='#s' x='5' width='20' height='10'/></g><path style='display: none' "
      "d='M0 0v1'/>";
  const Drawing used = svg(parts, "width='10cm' height='5cm' viewBox='0 0 200 100'");
  CHECK(used.unit->name == "mm");
  CHECK(start_of(only_spine(used)) == Point{5, 0, 0});
  CHECK(end_of(only_spine(used)) == Point{10, 0, 0});
  CHECK(joined(used.notes) == "skipped 1 <text>, 1 hidden <path>\n");
  CHECK(svg(parts + "<circle r='1'/>", "", {.layers = {"pipes"}}).paths.size() == 1);
  CHECK_REFUSED(svg("<g id='a'><use href='#a'/></g>"), "holds itself");
}

TEST_CASE("OBJ curves of each type") {
  const Spine parabolas = obj("cstype bezier\ndeg 2\ncurv 0 2 1 2 3 \\\n 4 5\nparm u 0 1 2\nend\n");
  CHECK(parabolas(q("1/4")) == Point{2, 2, 0});
  CHECK(same_spans(parabolas,
                   obj("cstype bspline\ndeg 2\ncurv 0 2 -5 -4 -3 -2 -1 # all\nparm u 0 0 0 1 1 2 2 2\nend\n")));
  CHECK(same_spans(parabolas, obj("cstype bmatrix\ndeg 2\nstep 2\nbmat u 1 -2 1 0 2 -2 0 0 1\ncurv 0 2 1 2 3 4 "
                                  "5\nparm u 0 1 2\nend\n")));
  CHECK(obj("cstype rat bezier\ndeg 2\ncurv 0 1 1 2 3\nparm u 0 1\nend\n")(q("1/2")) == Point{2, q("8/3"), 0});
  CHECK(start_of(obj("cstype bezier\ndeg 2\ncurv 0.5 2 1 2 3 4 5\nparm u 0 1 2\nend\n")) == Point{2, 2, 0});
  CHECK(obj("cstype cardinal\ncurv 0 1 1 2 3 4\nparm u 0 1\nend\n")(q("1/2")) == Point{3, q("5/2"), 0});
  CHECK(end_of(obj("cstype taylor\ndeg 2\ncurv 0 1 1 2 3\nparm u 0 1\nend\n")) == Point{6, 4, 0});
  CHECK(span_kinds(obj("l 1 2\nf 1 2 3\nl 3/1 2/1\n")) == "ll");
  CHECK_REFUSED(obj("cstype bezier\ndeg 2\ncurv 0 1 1 2 9\nparm u 0 1\nend\n"),
                "curv at line 8: there is no vertex 9");
  CHECK_REFUSED(obj("f 1 2 3\n"), "only 1 face");
}

TEST_CASE("NURBS-Python curves") {
  const Drawing drawing = read_as("a.json", R"({"shape": {"type": "curve", "count": 2, "data": [
    {"type": "spline", "rational": true, "dimension": 2, "degree": 2, "knotvector": [0, 0, 0, 1, 1, 1], "name": "bow",
     "control_points": {"points": [[1, 0], [1, 1], [0, 1]], "weights": [1, 1, 2]}, "delta": 0.01},
    {"degree": 2, "knotvector": [0, 1], "control_points": {"points": [[0, 0], [1, 1], [2, 0]]}}]}})");
  REQUIRE(drawing.paths.size() == 1);
  CHECK(drawing.paths[0].name == "bow");
  CHECK(drawing.paths[0].spine(q("1/2")) == Point{q("3/5"), q("4/5"), 0});
  CHECK_CONTAINS(joined(drawing.failures), "curve 2: a spline of degree 2 with 3 points needs 6 knots");
}

TEST_CASE("a problem file keeps its parameter, and is mended only if it must be") {
  const auto problem = [](const std::string& y) {
    return R"({"spine": {"degree": 2, "knots": [2,2,2,3,3,4,4,4], "points": [[0,1],[1,0],[2,0],[3,)" + y +
           R"(],[4,2]]}, "radius": "t/20"})";
  };
  const Drawing smooth = read_as("a.json", problem("0")), rounded = read_as("a.json", problem("1e-7"));
  CHECK(only_spine(smooth).nurbs());
  CHECK(smooth.notes.empty());
  CHECK(rough_joints(rounded.paths[0].tube.value()) == 0);
  CHECK(rounded.paths[0].tube->radius(4) == q("0.2"));
  CHECK_CONTAINS(joined(rounded.notes), "the largest change is");
  CHECK(read_as("a.json", problem("0"), {.radii = {1, 2}}).paths[0].tube->radius(3) == q("1.5"));
  CHECK(read_as("a.json", problem("0"), {.radii = {1, 2, 3, 4, 5}}).paths[0].tube->radius(3) == 3);
}
