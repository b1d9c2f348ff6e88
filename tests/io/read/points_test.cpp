#include "reading.hpp"

using namespace canal;
using namespace canal::test;

namespace {

const ReadOptions straight{.polyline = true};

std::string utf16(const std::string& text) {
  std::string wide = "\xff\xfe";
  for (const char c : text) wide += {c, '\0'};
  return wide;
}

/// The corner points and radii that every spelling below stands for.
void check_three_points(const Drawing& drawing) {
  const Spine spine = only_spine(drawing);
  CHECK(spine.nurbs()->points == std::vector<Point>{{0, q("0.5"), 0}, {q("1.25"), -2, 3}, {q("1234.5"), 5, 6}});
  REQUIRE(drawing.paths[0].tube);
  CHECK(drawing.paths[0].tube->control_radii() == std::vector<Algebraic>{q("0.1"), q("0.2"), q("0.3")});
}

}  // namespace

TEST_CASE("a table gives the same points however it was saved") {
  const std::string clean = "0,0.5,0,0.1\n1.25,-2,3,0.2\n1234.5,5,6,0.3\n";
  for (const std::string& text : std::vector<std::string>{
           clean, "\xef\xbb\xbfX,Y,Z,R\n" + clean, utf16("x,y,z,radius\r\n" + clean),
           "Run 12, 2024 survey\n\n# measured\nx,y,z,r\n,,,\n" + clean + ",,,\n", "Centre line 7\n" + clean,
           "sep=,\nx,y,z,r\nmm,mm,mm,mm\n" + clean, "0\t0.5\t0\t0.1\r1.25\t-2\t3\t0.2\r1234.5\t5\t6\t0.3",
           "  0 .5  0 1e-1 # start\n1.25\t\u22122 +3 2D-1\n// last\n1.2345E3 5. 6 0.3\n",
           "x;y;z;r\r\n0;0,5;0;0,1\r\n1,25;-2;3;0,2\r\n1.234,5;5;6;0,3\r\n",
           "0 0,5 0 0,1\n1,25 -2 3 0,2\n1234,5 5 6 0,3\n",
           "\"0\",\"0,5\",\"0\",\"0,1\"\n\"1,25\",-2,3,\"0,2\"\n\"1 234,5\",5,6,\"0,3\"\n",
           "name,Diameter,Pos Z,Pos Y,Pos X\na,0.2,0,0.5,0\n\"b, c\",0.4,3,-2,1.25\n,0.6,6,5,\"1,234.5\"\n",
           "# r z y x\n0.1 0 0.5 0\n0.2 3 -2 1.25\n0.3 6 5 1234.5\n",
           ",Radius,Points:0,Points:1,Points:2\n0,0.1,0,0.5,0\n1,0.2,1.25,-2,3\n2,0.3,1234.5,5,6\n",
           "[[0, 0.5, 0, 0.1],\n [1.25, -2, 3, 0.2],\n [1234.5, 5, 6, 0.3]]\n",
           "P1 0 0.5 0 0.1\nP2 1.25 -2 3 0.2\nP3 1234.5 5 6 0.3\n"}) {
    CAPTURE(text);
    check_three_points(read_as("points.txt", text, straight));
  }
  CHECK(end_of(only_spine(read_as("a.csv", "1,5\n2,5\n"))) == Point{2, 5, 0});
  CHECK(end_of(only_spine(read_as("a.csv", "1,500;2\n2,125;5\n"))) == Point{q("2.125"), 5, 0});
  CHECK(end_of(only_spine(read_as("a.txt", "100,5 200,5\n101,5 300,5\n"))) == Point{q("101.5"), q("300.5"), 0});
  CHECK(end_of(only_spine(read_as("a.tsv", "0\t0\n1 234.5\t2\n"))) == Point{q("1234.5"), 2, 0});
  CHECK(read_as("a.txt", "x (in) y (in)\n0 0\n1 1\n").unit->millimetres == 25.4);
  CHECK(read_as("a.sldcrv", "0mm 0mm 0mm\n1mm 1mm 2mm\n").unit->name == "mm");
}

TEST_CASE("an ambiguous or mistyped table names the cause") {
  CHECK_REFUSED(read_as("a.tsv", "1,234\t2\n3\t4\n"),
                "line 1: the ',' in '1,234' could mark decimals or thousands");
  CHECK_REFUSED(read_as("a.csv", "0,5;2\n1.234;4\n"), "line 2: the '.' in '1.234'");
  CHECK_REFUSED(read_as("a.csv", "x,y\n0,5,1,5\n2,5,3,5\n"), "semicolons");
  CHECK_REFUSED(read_as("a.csv", "1,2,3,4,5\n2,3,4,5,6\n"), "5 columns need a header");
  CHECK_REFUSED(read_as("a.csv", "0,O,0\n1,1,1\n2,0,2\n"), "line 1: 'O' is not a number");
  CHECK_REFUSED(read_as("a.csv", "0,0\n#DIV/0!,1\n2,0\n"), "line 2: '#DIV/0!'");
  CHECK_REFUSED(read_as("a.txt", "about 0 0 0\n1 1 1\n2 0 2\n"), "line 1");
  CHECK_REFUSED(read_as("a.csv", "n/a,0,0\n1,1,1\n2,0,2\n"), "line 1: 'n/a'");
  CHECK_REFUSED(read_as("a.csv", "x,y\nn/a,0\n1,1\n2,0\n"), "line 2: 'n/a'");
  CHECK_REFUSED(read_as("a.csv", "0,0,0\n1,nan,1\n2,0,2\n"), "line 2: 'nan'");
  CHECK_REFUSED(read_as("a.csv", "0,0,0\n1,1\n2,0,2\n"), "line 2: column 3 is empty");
  CHECK_REFUSED(read_as("a.csv", "0,0\n1e999,1\n"), "limit");
  CHECK_REFUSED(read_as("a.csv", "x,y,X\n0,0,0\n1,1,1\n"), "two columns are named x");
  CHECK_REFUSED(read_as("a.csv", "x [mm],y [m]\n0,0\n1,1\n"), "mixes the units");
  CHECK_REFUSED(read_as("a.csv", "0,0,0,1\n1,1,1,-1\n"), "point 2 is negative");
  CHECK_REFUSED(read_as("a.csv", " \n"), "empty");
  const std::string two_radii = "x,y,inner radius,outer radius\n0,0,1,2\n9,9,1,2\n";
  CHECK_REFUSED(read_as("a.csv", two_radii), "--radius-from");
  CHECK(read_as("a.csv", two_radii, {.radius_from = "Outer Radius"}).paths[0].tube->radius(0) == 2);
}

TEST_CASE("the radius may be a number, end values, a value for each point or an expression") {
  const std::string text = "0 0 0 7\n3 0 0 7\n3 1 0 7\n";
  const auto radius = [&](ReadOptions options, const char* t) {
    options.polyline = true;
    return to_double(read_as("a.txt", text, options).paths[0].tube->radius(q(t)));
  };
  CHECK(radius({}, "1/2") == 7);
  CHECK(radius({.radius = q("0.5")}, "1/2") == 0.5);
  CHECK(radius({.radius = RationalFunction::parse("1 + t^2")}, "1/2") == 1.25);
  CHECK(radius({.radii = {1, 3}}, "1/2") == 2);
  CHECK(radius({.radii = {1, 4, 2}}, "3/4") == near(4, 1e-3));
  CHECK_REFUSED(radius({.radii = {1, 2, 3, 4}}, "0"), "3 points need 3 radii");
}

TEST_CASE("a list is closed by a rounded repeat of its first point, or on request") {
  const Drawing rounded = read_as("a.txt", "0 0\n10 0\n10 10\n0 10\n0.003 0.004\n");
  CHECK(only_spine(rounded).is_closed());
  CHECK(rounded.largest_change == near(0.005));
  CHECK(!only_spine(read_as("a.txt", "0 0\n10 0\n10 10\n0 10\n0 1\n")).is_closed());
  CHECK(quadrature_length(only_spine(read_as("a.txt", "0 0\n180 0\n180 180\n0 180\n",
                                             {.polyline = true, .closed = true}))) == near(720));
}

TEST_CASE("each unbranched run of an SWC tree is a path") {
  const Drawing tree = read_as("cell.swc",
                               "# a fork\n5 3 20 -8 0 0.25 3\n1 1 0 0 0 1 -1\n2 3 5 0 0 0.75 1\n3 3 10 0 0 0.5 "
                               "2\n4 3 20 8 0 0.25 3\n9 3 1 1 1 1 77\n");
  REQUIRE(tree.paths.size() == 3);
  CHECK(tree.unit->millimetres == 1e-3);
  CHECK(tree.paths[0].branches == std::array{true, false});
  CHECK(tree.paths[1].branches == std::array{false, true});
  CHECK(end_of(tree.paths[1].spine) == Point{10, 0, 0});
  CHECK(tree.paths[1].tube->radius(q("1/2")) == q("0.75"));
  CHECK(tree.paths[2].name == "cell 3");
  CHECK(joined(tree.failures) == "line 7: there is no parent 77\n");
  CHECK_REFUSED(read_as("a.swc", "1 1 0 0 0 1 -1\n1 1 1 0 0 1 1\n"), "used twice");
}

TEST_CASE("VECT has open and closed polylines") {
  const std::string text =
      "# two\nVECT 3 7 1\n-4 1 2 # sizes\n1 0 0\n0 0 0 1 0 0 1 1 0 0 1 0\n9 9 9\n0 0 2 0 0 5\n1 0 0 1\n";
  const Drawing drawing = read_as("knot", text, straight);
  REQUIRE(drawing.paths.size() == 2);
  CHECK(quadrature_length(drawing.paths[0].spine) == near(4));
  CHECK(quadrature_length(drawing.paths[1].spine) == near(3));
  CHECK(drawing.skipped.at("single point") == 1);
  CHECK(end_of(only_spine(read_as("a.vect", "4VECT 1 2 0 2 0 0 0 0 1 2 4 6 2"))) == Point{1, 2, 3});
  CHECK_REFUSED(read_as("a.vect", "VECT 1 3 0 2 0 0 0 0 1 1 1"), "add up");
  CHECK_REFUSED(read_as("a.vect", "VECT 1 2 0 2 0\n0 0 0 1"), "line 2: the data end too early");
}

TEST_CASE("VTK lines and their radii are read from each text format") {
  const std::string points = "1.25 -2 3 0 0.5 0 1234.5 5 6\n",
                    head = "# vtk DataFile Version 3.0\n\nASCII\nDATASET ";
  const std::string polygonal = head + "POLYDATA\nPOINTS 3 float\n" + points;
  const std::string scalars =
      "POINT_DATA 3\nVECTORS v float\n" + points + "SCALARS Radius double\nLOOKUP_TABLE default\n0.2 0.1 0.3\n";
  const auto array = [](const std::string& name, const std::string& values) {
    return "<DataArray Name='" + name + "' format='ascii'>" + values + "</DataArray>";
  };
  const std::string xml =
      "<?xml version='1.0'?><VTKFile><PolyData><Piece NumberOfPoints='3'><PointData>" +
      array("Speed", "1 2 3") + array("MaximumInscribedSphereRadius", "0.2 <InformationKey/> 0.1 0.3") +
      "</PointData><Points>" + array("Points", points) + "</Points><Lines>" + array("connectivity", "1 0 2") +
      array("offsets", "3") + "</Lines></Piece></PolyData></VTKFile>";
  const std::vector<std::string> files{
      polygonal +
          "VERTICES 1 2\n1 0\nLINES 1 4\n3 1 0 2\nCELL_DATA 2\nSCALARS radius int 1\nLOOKUP_TABLE default\n8 "
          "9\n" +
          scalars,
      polygonal +
          "METADATA\nINFORMATION 0\n\nLINES 2 3\nOFFSETS vtktypeint64\n0 3\nCONNECTIVITY vtktypeint64\n1 0 "
          "2\nPOINT_DATA 3\nFIELD f 2\nn 3 3 float\n" +
          points + "diameter 1 3 float\n0.4 0.2 0.6\n",
      head + "UNSTRUCTURED_GRID\nPOINTS 3 float\n" + points +
          "CELLS 3 10\n2 1 0\n2 2 0\n3 0 1 2\nCELL_TYPES 3\n3 3 5\n" + scalars,
      xml};
  for (const std::string& text : files) {
    CAPTURE(text);
    check_three_points(read_as("line", text, straight));
  }
  CHECK_REFUSED(read_as("a.vtk", polygonal + "LINES 1 3\n2 0 3\n"), "not among the 3");
  CHECK_REFUSED(read_as("a.vtk", "# vtk DataFile Version 3.0\ntitle\nBINARY\n"), "ASCII");
  CHECK_REFUSED(read_as("a.vtp", xml.substr(0, 150)), "not valid XML");
}
