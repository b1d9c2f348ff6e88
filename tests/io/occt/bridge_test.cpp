#include <canal/io/occt/bridge.hpp>

#include "support/spine_checks.hpp"

#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepGProp.hxx>
#include <GProp_GProps.hxx>
#include <Geom_Circle.hxx>
#include <Geom_OffsetCurve.hxx>
#include <gp_Circ.hxx>
#include <gp_Parab.hxx>

using namespace canal;
using namespace canal::test;

namespace {

/// A line of length 30, then a quarter circle of radius 20 that is stored backwards.
TopoDS_Wire bend(const gp_Pnt& start) {
  const gp_Circ circle(gp_Ax2({0, 20, 0}, {0, 0, -1}, {1, 0, 0}), 20);
  return BRepBuilderAPI_MakeWire(BRepBuilderAPI_MakeEdge(start, {0, 0, 0}),
                                 BRepBuilderAPI_MakeEdge(circle, 0, pi / 2));
}

}  // namespace

TEST_CASE("a wire becomes a valid solid with the volume of its pipe") {
  const TopoDS_Solid pipe = occt::sweep(bend({-30, 0, 0}), 5, {.wall = 1});
  CHECK(BRepCheck_Analyzer(pipe).IsValid());
  GProp_GProps properties;
  BRepGProp::VolumeProperties(pipe, properties, 1e-9);
  CHECK(properties.Mass() == near(pi * (25 - 16) * (30 + 10 * pi)));

  CHECK_REFUSED(occt::sweep(bend({0, -30, 0}), 5), "2 solids");
  CHECK_REFUSED(occt::sweep(bend({-30, 0, 0}), 5, {.caps = Cap::none}), "open end");
  CHECK_REFUSED(occt::sweep({}, 5), "no curve");
}

TEST_CASE("a parabola is exact, and an offset curve is fitted") {
  const Spine parabola =
      occt::to_drawing(BRepBuilderAPI_MakeEdge(gp_Parab(gp_Ax2(), 1), -2, 4).Edge()).paths.at(0).spine;
  const Curve m = parabola.spans()[0].curve();
  CHECK(m.y * m.y == 4 * m.x);

  const Handle(Geom_Curve) offset = new Geom_OffsetCurve(new Geom_Circle(gp_Ax2(), 2), 1, {0, 0, 1});
  const Path path = occt::to_drawing(BRepBuilderAPI_MakeEdge(offset, 0, 2).Edge()).paths.at(0);
  CHECK(path.fit_error.value() < 1e-5);
  CHECK(quadrature_length(path.spine) == near(6, 1e-5));
}
