// Exact offsets, from the input to the rounded nets, and Open CASCADE's approximation of one.

#include <canal/core/error.hpp>
#include <canal/surfaces/offsets/cones.hpp>
#include <canal/surfaces/offsets/quadric.hpp>

#include <GeomConvert_ApproxSurface.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_Ellipse.hxx>
#include <Geom_OffsetSurface.hxx>
#include <Geom_SurfaceOfRevolution.hxx>
#include <Geom_TrimmedCurve.hxx>

#include <benchmark/benchmark.h>

#include <ctime>
#include <numbers>
#include <random>

namespace canal {
namespace {

template <class Make>
void time_offset(benchmark::State& state, const Make& make) {
  for (auto _ : state) {
    const Patchwork nets = make().at(Rational(1, 4)).patchwork;
    state.counters["nets"] = static_cast<double>(nets.patches().size());
    state.counters["error"] = nets.error_bound();
  }
}

void quadric(benchmark::State& state, const char* text) {
  time_offset(state, [f = MultiPolynomial::parse(text)] { return quadric_offsets(f); });
}
BENCHMARK_CAPTURE(quadric, spheroid, "x^2/81 + y^2/81 + z^2/16 - 1");
BENCHMARK_CAPTURE(quadric, ellipsoid, "x^2/49 + y^2/25 + z^2/4 - 1");
BENCHMARK_CAPTURE(quadric, general_ellipsoid, "3x^2 + 2y^2 + 4z^2 + x y - y z + x z/2 + x - 7");
BENCHMARK_CAPTURE(quadric, general_one_sheet, "3x^2 + 2y^2 - 4z^2 + x y - y z + x z/2 + x - 7");
BENCHMARK_CAPTURE(quadric, general_two_sheets, "3x^2 + 2y^2 - 4z^2 + x y - y z + x z/2 + x + 7");
BENCHMARK_CAPTURE(quadric, general_paraboloid, "(x + 2y - z)^2 + (3x - y + 2z)^2 + x + y + z");
BENCHMARK_CAPTURE(quadric, general_saddle, "(x + 2y - z)(3x - y + 2z) + x + y + z");
BENCHMARK_CAPTURE(quadric, general_cone, "(x - 1)(y + 2) + (y + 2) z + z (x - 1)");

/// Each iteration is another quadric, with ten coefficients from -9 to 9.
void random_quadrics(benchmark::State& state) {
  std::mt19937 random(8);
  const std::array<MultiPolynomial, 4> x{MultiPolynomial::variable(0), MultiPolynomial::variable(1),
                                         MultiPolynomial::variable(2), 1};
  double slowest = 0, refused = 0;
  for (auto _ : state) {
    MultiPolynomial f;
    for (int i = 0; i < 4; ++i) {
      for (int j = 0; j <= i; ++j) f += (static_cast<long>(random() % 19) - 9) * x[i] * x[j];
    }
    const std::clock_t start = std::clock();
    try {
      benchmark::DoNotOptimize(quadric_offsets(f).at(Rational(1, 4)));
    } catch (const InputError&) {
      ++refused;
    }
    slowest = std::max(slowest, static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
  }
  state.counters["slowest_seconds"] = slowest;
  state.counters["refused"] = refused;
}
BENCHMARK(random_quadrics)->Iterations(100);

void cubic_ruled_surface(benchmark::State& state) {
  time_offset(state, [x = parse_surface("u + v u^2, v + u^3, u^2 + v (u^3 - 2u)")] {
    return ruled_offsets(x, {-1, 1});
  });
}
BENCHMARK(cubic_ruled_surface);

void conical_cutter(benchmark::State& state) {
  const RationalFunction t = RationalFunction::variable();
  const RationalMotion motion{parse_curve("10t, t^2, t^3"), {4, 2 * t - 1, t, 0}};
  time_offset(state, [&] { return swept_surface({1, 2, 6}, motion); });
}
BENCHMARK(conical_cutter);

/// The same offset as quadric/spheroid, as a spline within 1e-7. It stops just short of the poles.
void occt_spheroid(benchmark::State& state) {
  const double quarter = std::numbers::pi / 2 - 1e-3;
  const Handle(Geom_Curve) meridian = new Geom_TrimmedCurve(
      new Geom_Ellipse(gp_Ax2({0, 0, 0}, {0, -1, 0}, {1, 0, 0}), 9, 4), -quarter, quarter);
  const Handle(Geom_Surface) offset =
      new Geom_OffsetSurface(new Geom_SurfaceOfRevolution(meridian, gp_Ax1({0, 0, 0}, {0, 0, 1})), 0.25);
  for (auto _ : state) {
    const GeomConvert_ApproxSurface fit(offset, 1e-7, GeomAbs_C1, GeomAbs_C1, 14, 14, 1000, 1);
    state.counters["error"] = fit.MaxError();
    state.counters["poles"] = fit.Surface()->NbUPoles() * fit.Surface()->NbVPoles();
  }
}
BENCHMARK(occt_spheroid);

}  // namespace
}  // namespace canal

BENCHMARK_MAIN();
