#include "reading.hpp"

#include <bit>

using namespace canal;
using namespace canal::test;

namespace {

/// A file with a line for each word.
std::string dxf(const std::string& entities, const std::string& before = "") {
  std::string text = before + "0 SECTION 2 ENTITIES " + entities + " 0 ENDSEC 0 EOF ";
  std::ranges::replace(text, ' ', '\n');
  return text;
}

Drawing drawing(const std::string& entities, const std::string& before = "", const ReadOptions& options = {}) {
  return read_as("a.dxf", dxf(entities, before), options);
}

Spine spine(const std::string& entities) { return only_spine(drawing(entities)); }

const std::string square = " 10 0 20 0 10 6 20 0 10 6 20 6 10 0 20 6";

}  // namespace

TEST_CASE("arcs and circles are exact, in any plane") {
  const Spine arc = spine("0 ARC 10 1 20 2 30 3 40 2.5 50 300 51 37");
  CHECK(quadrature_length(arc) == near(2.5 * 97 * pi / 180));
  CHECK(miss(start_of(arc), {2.25, 2 - 1.25 * std::sqrt(3), 3}) < 1e-12);
  for (const Span& span : arc.spans()) CHECK(circle_radius_squared(span) == q("6.25"));

  const Spine mirrored = spine("0 ARC 10 5 20 0 30 1 40 1 50 0 51 90 210 0 220 0 230 -1");
  CHECK(start_of(mirrored) == Point{-6, 0, -1});
  CHECK(end_of(mirrored) == Point{-5, 1, -1});

  const Spine tilted = spine("0 CIRCLE 10 0 20 0 30 1 40 2 210 1 220 1 230 1");
  CHECK(tilted.is_closed());
  CHECK(rough_joints(tilted) == 0);
  CHECK(miss(start_of(tilted), std::sqrt(2) * Vec3<double>{-1, 1, 0} + normalized(Vec3<double>{1, 1, 1})) <
        1e-12);
  for (const Span& span : tilted.spans()) CHECK(circle_radius_squared(span) == 4);
}

TEST_CASE("ellipses") {
  const Spine whole = spine("0 ELLIPSE 10 0 20 0 11 3 21 4 40 0.6 41 0 42 6.283185");
  CHECK(whole.is_closed());
  CHECK(quadrature_length(whole) == near(25.526998863));  // 20 E(0.64)
  const Spine quarter = spine("0 ELLIPSE 10 1 20 0 11 0 21 4 40 0.5 41 0 42 1.5707963267948966 230 -1");
  CHECK(start_of(quarter) == Point{1, 4, 0});
  CHECK(end_of(quarter) == Point{3, 0, 0});
}

TEST_CASE("polylines with bulges") {
  const Spine slot = spine("0 LWPOLYLINE 70 1 38 2 10 0 20 0 10 10 20 0 42 1 10 10 20 4 10 0 20 4 42 1");
  CHECK(span_kinds(slot) == "laalaa");
  CHECK(rough_joints(slot) == 0);
  CHECK(slot.spans()[1](1) == Point{12, 2, 2});
  const Spine ring = spine("0 POLYLINE 70 1 0 VERTEX 10 -3 20 0 42 -1 0 VERTEX 10 3 20 0 42 -1 0 SEQEND");
  CHECK(ring.spans()[0](1) == Point{0, 3, 0});
  CHECK(quadrature_length(ring) == near(6 * pi));
  CHECK(quadrature_length(spine("0 LWPOLYLINE 10 0 20 0 42 2.414213562373095 10 1 20 1")) == near(1.5 * pi));
  CHECK(quadrature_length(
            spine("0 POLYLINE 70 8 0 VERTEX 10 0 20 0 30 0 0 VERTEX 10 1 20 2 30 2 0 VERTEX 10 1 20 2 "
                  "30 2 0 SEQEND")) == near(3));
  const Spine fitted = spine(
      "0 POLYLINE 70 4 75 5 0 VERTEX 70 16 10 0 20 0 0 VERTEX 70 8 10 9 20 9 0 VERTEX 70 16 10 2 20 4 0 VERTEX "
      "70 16 10 4 20 0 0 SEQEND");
  CHECK(fitted(q("1/2")) == Point{2, 2, 0});
}

TEST_CASE("a periodic spline is the same in each way that it is stored") {
  const std::string wrapped = square + " 10 0 20 0 10 6 20 0 10 6 20 6";
  const std::string knots = " 40 0 40 1 40 2 40 3 40 4", more = knots + " 40 5 40 6 40 7 40 8 40 9 40 10";
  for (const std::string& data : {more + wrapped, more + square, knots + square, square}) {
    const Spine loop = spine("0 SPLINE 70 11 71 3" + data);
    CHECK(loop.is_closed());
    CHECK(rough_joints(loop) == 0);
    CHECK(start_of(loop) == Point{5, 1, 0});  // (P0 + 4 P1 + P2) / 6
  }
  const Spine clamped =
      spine("0 SPLINE 70 11 71 3 40 0 40 0 40 0 40 0 40 1 40 2 40 2 40 2 40 2" + square + " 10 0 20 0");
  CHECK(start_of(clamped) == Point{});
  CHECK(rough_joints(clamped) == 1);
}

TEST_CASE("rational splines, and splines of fit points") {
  const Spine quarter = spine(
      "0 SPLINE 70 4 71 2 40 0 40 0 40 0 40 7 40 7 40 7 10 2 20 0 41 1 10 2 20 2 41 0.707106781186548 10 0 20 "
      "2 41 1");
  CHECK(circle_radius_squared(quarter.spans()[0]) == 4);
  // The natural spline has y = (3x - x^3) / 2 on [0, 1].
  const std::string fit = " 11 0 21 0 11 1 21 1 11 2 21 0";
  CHECK(miss(spine("0 SPLINE" + fit)(q("1/4")), {0.5, 0.6875, 0}) < 1e-13);
  const Span first = spine("0 SPLINE 12 0 22 3 13 1 23 0" + fit).spans()[0];
  CHECK(miss(value_at(derivative(first.curve()), 0), {0, std::sqrt(2), 0}) < 1e-12);
  CHECK(spine("0 SPLINE 70 1" + fit).is_closed());
}

TEST_CASE("a helix is fitted and says so") {
  const Drawing spring = drawing(
      "0 HELIX 100 AcDbSpline 100 AcDbHelix 10 1 20 1 30 0 11 1 21 3 31 0 12 1 22 0 32 0 40 1 41 2.25 42 4 290 "
      "0");
  CHECK(miss(end_of(only_spine(spring)), {10, 1, -1}) < 1e-12);
  CHECK(spring.paths[0].fit_error.value() <= 2e-6);
  CHECK_CONTAINS(joined(spring.notes), "not a rational curve");
}

TEST_CASE("inserts place their blocks; layers and units are kept") {
  const std::string before =
      "0 SECTION 2 HEADER 9 $INSUNITS 70 1 0 ENDSEC 0 SECTION 2 TABLES 0 LAYER 2 off 62 -7 0 ENDSEC 0 SECTION "
      "2 BLOCKS "
      "0 BLOCK 2 rod 10 1 20 0 0 LINE 8 0 10 1 20 0 11 2 21 0 0 ENDBLK 0 BLOCK 2 outer 0 INSERT 2 ROD 10 0 20 "
      "1 41 3 0 ENDBLK "
      "0 BLOCK 2 loop 0 INSERT 2 loop 0 ENDBLK 0 ENDSEC ";
  const std::string entities =
      "0 INSERT 8 R\\U+00F6hre 2 outer 10 10 20 0 50 90 70 2 44 5 0 CIRCLE 8 Rings 10 0 20 0 40 1 0 CIRCLE 8 "
      "off 10 0 20 0 40 2";
  const Drawing all = drawing(entities, before);
  REQUIRE(all.paths.size() == 3);
  CHECK(all.unit->name == "inch");
  CHECK(all.paths[1].name == "Röhre 2");
  CHECK(start_of(all.paths[1].spine) == Point{9, 5, 0});
  CHECK(end_of(all.paths[1].spine) == Point{9, 8, 0});
  CHECK(all.skipped.at("hidden CIRCLE") == 1);
  CHECK(only_spine(drawing(entities, before, {.layers = {"RINGS"}})).is_closed());
  CHECK(drawing(entities, before, {.layers = {"Röhre", "off"}}).paths.size() == 3);
  CHECK_REFUSED(drawing(entities, before, {.layers = {"pipes"}}), "no layer 'pipes', only Rings, Röhre, off");
  CHECK_REFUSED(drawing("0 INSERT 2 loop", before), "holds itself");
}

TEST_CASE("curves are joined in any order and direction, and mended") {
  const std::string bend =
      "0 LINE 10 20 20 10 11 0.003 21 10 0 LINE 10 20 20 0 11 0 21 0 0 ARC 10 0 20 5 40 5 50 90 51 270";
  const Drawing mended = drawing(bend + " 0 LINE 10 0 20 0 11 20 21 0");
  CHECK(span_kinds(only_spine(mended)) == "laal");
  CHECK(rough_joints(only_spine(mended)) == 0);
  CHECK(quadrature_length(only_spine(mended)) == near(40 + 5 * pi, 1e-3));
  CHECK(mended.largest_change == near(0.003, 0.1));
  CHECK(mended.skipped.at("copy of another curve") == 1);
  CHECK(drawing(bend, "", {.mend_tolerance = 0.001}).paths.size() == 2);

  const Tube tapered = drawing(bend, "", {.radii = {1, 2}}).paths[0].tube.value();
  CHECK(rough_joints(tapered) == 0);
  CHECK(to_double(tapered.span_radius(0)(1)) == near(1 + 20 / (40 + 5 * pi), 1e-3));

  const Drawing fork = drawing(bend + " 0 LINE 10 0 20 0 11 0 21 -9");
  REQUIRE(fork.paths.size() == 3);
  CHECK(fork.paths[0].branches == std::array{false, true});
  CHECK(fork.paths[2].branches == std::array{true, false});
  CHECK(drawing("0 LINE 10 0 20 0 11 5000 21 0 0 LINE 10 0 20 1 11 5000 21 1").paths.size() == 2);
}

TEST_CASE("one bad entity does not lose the others") {
  const Drawing mixed = drawing("0 TEXT 0 TEXT 0 ARC 10 0 20 0 40 x 0 SPLINE 40 1 40 0" + square +
                                " 0 LINE 10 0 20 0 11 1 21 1 0 INSERT 2 gone");
  CHECK(mixed.paths.size() == 1);
  CHECK(mixed.failures.size() == 3);
  CHECK(mixed.failures[0] == "ARC at line 10: 'x' is not a number");
  CHECK(joined(mixed.notes) == "skipped 2 TEXT\n");
  CHECK_REFUSED(drawing("0 TEXT"), "no curve, only 1 TEXT");
  CHECK_REFUSED(drawing("0 LINE ten 0"), "line 7: expected a DXF group code");
}

TEST_CASE("binary DXF") {
  using namespace std::string_literals;
  std::string bytes = "AutoCAD Binary DXF\r\n\x1a\0\0\0SECTION\0\2\0ENTITIES\0\0\0CIRCLE\0\x3e\0\1\0"s;
  for (const auto& [code, value] : {std::pair{10, 0.1}, {20, -2.0}, {40, 3.0}}) {
    bytes += {static_cast<char>(code), '\0'};
    for (int i = 0; i < 8; ++i) bytes += static_cast<char>(std::bit_cast<std::uint64_t>(value) >> 8 * i);
  }
  CHECK(start_of(only_spine(read_as("a.dxf", bytes + "\0\0ENDSEC\0\0\0EOF\0"s))) == Point{q("3.1"), -2, 0});
  CHECK_REFUSED(read_as("a.dxf", bytes.substr(0, bytes.size() - 3)), "cut short");
}
