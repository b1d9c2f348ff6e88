#include <canal/io/occt/detail/describe.hpp>

#include <BRepAdaptor_Curve.hxx>
#include <BRepBndLib.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <GeomConvert.hxx>
#include <GeomConvert_ApproxCurve.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_IndexedMapOfShape.hxx>
#include <TopoDS.hxx>

#include <fmt/format.h>

#include <cmath>

namespace canal::detail {
namespace {

std::string json(const std::string& text) {
  std::string result = "\"";
  for (const unsigned char c : text)
    result += c < ' ' || c == '"' || c == '\\' ? fmt::format("\\u{:04x}", c) : std::string(1, c);
  return result + '"';
}

std::string json(double x) {
  if (!(std::abs(x) < 1e90)) throw Standard_Failure("it is unbounded");
  return fmt::format("{}", x);
}

std::string json(const gp_XYZ& v) { return fmt::format("[{}, {}, {}]", json(v.X()), json(v.Y()), json(v.Z())); }

template <class T>
std::string json(const std::vector<T>& items) {
  std::string result = "[";
  for (const T& item : items) result.append(result.size() > 1 ? ", " : "").append(json(item));
  return result + "]";
}

std::string spline_fields(int degree, const std::vector<double>& knots, const std::vector<gp_XYZ>& points,
                          const std::vector<double>& weights) {
  return fmt::format(R"("degree": {}, "knots": {}, "points": {}, "weights": {})", degree, json(knots),
                     json(points), json(weights));
}

std::string spline_fields(const Handle(Geom_BSplineCurve) & spline, bool reversed) {
  if (spline->IsPeriodic()) spline->SetNotPeriodic();
  if (reversed) spline->Reverse();
  std::vector<double> weights;
  std::vector<gp_XYZ> points;
  for (int i = 1; i <= spline->NbPoles(); ++i) {
    points.push_back(spline->Pole(i).XYZ());
    if (spline->IsRational()) weights.push_back(spline->Weight(i));
  }
  const TColStd_Array1OfReal& knots = spline->KnotSequence();
  return spline_fields(spline->Degree(), {knots.begin(), knots.end()}, points, weights);
}

std::string ellipse_fields(const gp_Elips& ellipse, double first, double last, bool reversed) {
  const gp_Ax2& frame = ellipse.Position();
  return fmt::format(
      R"("centre": {}, "normal": {}, "towards": {}, "major": {}, "minor": {}, "start": {}, "sweep": {})",
      json(frame.Location().XYZ()), json(frame.Direction().XYZ() * (reversed ? -1 : 1)),
      json(frame.XDirection().XYZ()), json(ellipse.MajorRadius()), json(ellipse.MinorRadius()),
      json(reversed ? -last : first), json(last - first));
}

std::string curve_fields(const TopoDS_Edge& edge, double tolerance) {
  const Handle(BRepAdaptor_Curve) curve = new BRepAdaptor_Curve(edge);
  const double first = curve->FirstParameter(), last = curve->LastParameter();
  const bool reversed = edge.Orientation() == TopAbs_REVERSED;
  const GeomAbs_CurveType type = curve->GetType();
  if (type == GeomAbs_Line)
    return spline_fields(
        1, {0, 0, 1, 1},
        {curve->Value(reversed ? last : first).XYZ(), curve->Value(reversed ? first : last).XYZ()}, {});
  if (type == GeomAbs_Ellipse) return ellipse_fields(curve->Ellipse(), first, last, reversed);
  if (type == GeomAbs_Circle) {
    const gp_Circ circle = curve->Circle();
    return ellipse_fields({circle.Position(), circle.Radius(), circle.Radius()}, first, last, reversed);
  }
  if (curve->Is3DCurve() && type != GeomAbs_OffsetCurve && type != GeomAbs_OtherCurve) {
    double from = 0, to = 0;
    const Handle(Geom_Curve) whole = BRep_Tool::Curve(edge, from, to);
    return spline_fields(GeomConvert::CurveToBSplineCurve(new Geom_TrimmedCurve(whole, from, to)), reversed);
  }
  Bnd_Box box;
  BRepBndLib::Add(edge, box);
  const GeomConvert_ApproxCurve fit(curve, tolerance > 0 ? tolerance : 1e-6 * std::sqrt(box.SquareExtent()),
                                    GeomAbs_C2, 10'000, 5);
  if (!fit.HasResult()) throw Standard_Failure("no spline could be fitted to it");
  return spline_fields(fit.Curve(), reversed) + R"(, "fit_error": )" + json(fit.MaxError());
}

/// Those of one type that are not within a shape of the type `outside`.
TopTools_IndexedMapOfShape parts_of(const TopoDS_Shape& shape, TopAbs_ShapeEnum type,
                                    TopAbs_ShapeEnum outside = TopAbs_SHAPE) {
  TopTools_IndexedMapOfShape parts;
  for (TopExp_Explorer explorer(shape, type, outside); explorer.More(); explorer.Next())
    parts.Add(explorer.Current());
  return parts;
}

}  // namespace

std::string describe_edges(const TopoDS_Shape& shape, ShapeFacts facts, double tolerance) {
  std::vector<std::string> notes;
  TopTools_IndexedMapOfShape edges = parts_of(shape, TopAbs_EDGE, TopAbs_FACE);
  facts.skipped.insert(facts.skipped.end(), parts_of(shape, TopAbs_FACE).Extent(), "face");
  facts.skipped.insert(facts.skipped.end(), parts_of(shape, TopAbs_VERTEX, TopAbs_EDGE).Extent(), "point");
  if (edges.IsEmpty()) {
    edges = parts_of(shape, TopAbs_EDGE);
    notes.emplace_back("the file has no free curves, so the edges of its faces are taken");
  }
  std::string curves;
  double size = 0;  // the largest coordinate, roughly
  for (int i = 1; i <= edges.Extent(); ++i) {
    const TopoDS_Edge& edge = TopoDS::Edge(edges(i));
    if (BRep_Tool::Degenerated(edge)) continue;
    const EdgeLabel& label = facts.labels[edge.TShape().get()];
    try {
      const std::string fields = curve_fields(edge, tolerance);
      const BRepAdaptor_Curve curve(edge);
      for (const double s : {0.0, 0.4, 1.0})
        size = std::max(
            size, curve.Value(std::lerp(curve.FirstParameter(), curve.LastParameter(), s)).XYZ().Modulus());
      curves += fmt::format(R"({}{{"name": {}, "layer": {}, {}}})", curves.empty() ? "" : ",\n",
                            json(label.name), json(label.layer), fields);
    } catch (const Standard_Failure& failure) {
      facts.failures.push_back(fmt::format("edge {}: {}", i, failure.GetMessageString()));
    }
  }
  return fmt::format(R"({{"unit": {}, "size": {}, "notes": {}, "skipped": {}, "failures": {}, "curves": [{}]}})"
                     "\n",
                     json(facts.unit), size, json(notes), json(facts.skipped), json(facts.failures), curves);
}

std::string describe_error(const std::string& message) { return R"({"error": )" + json(message) + "}\n"; }

}  // namespace canal::detail
