// Tubes on a cubic B-spline round a noisy helix, beside Open CASCADE.

#include "coil.hpp"
#include "comparison.hpp"

#include <canal/surfaces/canal/parametrize.hpp>
#include <canal/surfaces/clearance/clearance.hpp>

#include <BRepAlgoAPI_Check.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepOffsetAPI_MakePipeShell.hxx>
#include <BRep_Tool.hxx>
#include <GeomFill_Pipe.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_Circle.hxx>
#include <Law_Linear.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>

namespace canal::bench {
namespace {

constexpr double radius = 0.5;

/// Both sides get uniform clamped knots on [0, spans].
NurbsCurve our_curve(const Points& points) {
  NurbsCurve curve;
  const long spans = std::ssize(points) - 3;
  for (const auto& p : points)
    curve.points.push_back(p.map([](double x) -> Algebraic { return Rational::from_decimal(x); }));
  for (long i = -3; i <= spans + 3; ++i) curve.knots.emplace_back(std::clamp(i, 0L, spans));
  return curve;
}

Handle(Geom_BSplineCurve) peer_curve(const Points& points) {
  const int count = static_cast<int>(points.size()), spans = count - 3;
  TColgp_Array1OfPnt poles(1, count);
  TColStd_Array1OfReal knots(0, spans);
  TColStd_Array1OfInteger multiplicities(0, spans);
  for (int i = 0; i < count; ++i) poles(i + 1) = gp_Pnt(points[i].x, points[i].y, points[i].z);
  for (int i = 0; i <= spans; ++i) {
    knots(i) = i;
    multiplicities(i) = i == 0 || i == spans ? 4 : 1;
  }
  return new Geom_BSplineCurve(poles, knots, multiplicities, 3);
}

Handle(Geom_Circle) first_circle(const Handle(Geom_BSplineCurve) & spine) {
  return new Geom_Circle(gp_Ax2(spine->Value(0), spine->DN(0, 1)), radius);
}

/// Enough to reach the tolerance. The peer allocates for the limit, so a far higher one would slow it unfairly.
int segment_limit(const Handle(Geom_BSplineCurve) & spine) { return 5 * spine->NbKnots(); }

Measurement our_tube(int spans, const RationalFunction& r) {
  return measure([&] {
    return [&r, curve = our_curve(coil(spans))] {
      const CanalSurface surface = parametrize({curve, r});
      double count = 0;
      for (const Patch& patch : surface.patches()) count += static_cast<double>(patch.net.points.size());
      return count;
    };
  });
}

Measurement peer_pipe(int spans) {
  return measure([&] {
    return [spine = peer_curve(coil(spans))] {
      GeomFill_Pipe pipe(spine, first_circle(spine), GeomFill_IsFrenet);
      pipe.Perform(1e-10, false, GeomAbs_C1, 11, segment_limit(spine));
      const auto surface = Handle(Geom_BSplineSurface)::DownCast(pipe.Surface());
      return static_cast<double>(surface->NbUPoles()) * surface->NbVPoles();
    };
  });
}

/// A sweep whose radius grows linearly by the factor `growth`.
TopoDS_Shape peer_sweep(const Handle(Geom_BSplineCurve) & spine, double growth) {
  const auto wire = [](const Handle(Geom_Curve) & curve) {
    return BRepBuilderAPI_MakeWire(BRepBuilderAPI_MakeEdge(curve)).Wire();
  };
  BRepOffsetAPI_MakePipeShell sweep(wire(spine));
  const Handle(Law_Linear) law = new Law_Linear;
  law->Set(0, 1, 1, growth);
  sweep.SetMode(true);
  sweep.SetMaxSegments(segment_limit(spine));
  sweep.SetLaw(wire(first_circle(spine)), law);
  sweep.Build();
  sweep.MakeSolid();
  return sweep.Shape();
}

/// The largest distance from the envelope among samples of the swept side: min over t of |x - m(t)| - r(t).
double distance_from_envelope(const Handle(Geom_BSplineCurve) & spine, const TopoDS_Shape& shape,
                              double growth) {
  const double end = spine->LastParameter();
  double worst = 0;
  for (TopExp_Explorer faces(shape, TopAbs_FACE); faces.More(); faces.Next()) {
    const auto side = Handle(Geom_BSplineSurface)::DownCast(BRep_Tool::Surface(TopoDS::Face(faces.Current())));
    if (side.IsNull()) continue;
    double u0 = 0, u1 = 0, v0 = 0, v1 = 0;
    side->Bounds(u0, u1, v0, v1);
    for (int i = 20; i < 980; ++i) {
      const gp_Pnt x = side->Value(u0 + (u1 - u0) * (i % 7) / 7, v0 + (v1 - v0) * i / 1000);
      const auto gap = [&](double t) {
        return x.Distance(spine->Value(t)) - radius * (1 + (growth - 1) * t / end);
      };
      double t = end * i / 1000;
      for (double step = 0.5; step > 1e-9; step /= 2) {
        while (gap(t + step) < gap(t)) t += step;
        while (gap(t - step) < gap(t)) t -= step;
      }
      worst = std::max(worst, std::abs(gap(t)));
    }
  }
  return worst;
}

void compare() {
  print_heading();
  const RationalFunction half = Rational(1, 2);
  const auto points = [](const Measurement& a, const Measurement& b) {
    return fmt::format("{} and {} control points", a.figure, b.figure);
  };
  for (const int spans : {1, 10, 100, 1000}) {
    const Measurement ours = our_tube(spans, half), peer = peer_pipe(spans);
    print_row(fmt::format("Pipe, {} span{}, in process", spans, spans == 1 ? "" : "s"), ours, peer,
              points(ours, peer));
    if (spans < 1000) continue;
    const TemporaryFile problem(".json", coil_problem(spans));
    print_row("Pipe, 1000 spans, our whole command",
              measure_command({CANAL_PROGRAM, "parametrize", problem.path, "--no-check", "--jobs", "1"}), peer);
  }
  for (const int spans : {1, 10, 100}) {
    const auto spine = peer_curve(coil(spans));
    const Measurement ours = our_tube(spans, half + RationalFunction::variable() / (2 * spans));
    const Measurement peer =
        measure([&] { return [&] { return static_cast<double>(peer_sweep(spine, 2).NbChildren()); }; });
    const Measurement distance =
        measure([&] { return [&] { return distance_from_envelope(spine, peer_sweep(spine, 2), 2); }; });
    print_row(fmt::format("Radius from 0.5 to 1, {} span{}", spans, spans == 1 ? "" : "s"), ours, peer,
              fmt::format("the peer is {:.1e} from the envelope", distance.figure));
  }
  for (const int spans : {1, 10, 100}) {
    const Measurement ours = measure([&] {
      return
          [curve = our_curve(coil(spans))] { return to_double(clearance(curve).solid.value().radius.lower); };
    });
    const Measurement peer = measure([&] {
      return [solid = peer_sweep(peer_curve(coil(spans)), 1)] {
        return static_cast<double>(BRepAlgoAPI_Check(solid).IsValid());
      };
    });
    print_row(
        fmt::format("Clearance, {} span{}", spans, spans == 1 ? "" : "s"), ours, peer,
        fmt::format("radius {:.3f}; the peer says {} to 0.5", ours.figure, peer.figure != 0 ? "yes" : "no"));
  }
}

}  // namespace
}  // namespace canal::bench

int main() { return canal::bench::main_of(canal::bench::compare); }
