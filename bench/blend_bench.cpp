// One blend from its end data to its proved NURBS nets, for each method.

#include <canal/surfaces/blend/blend.hpp>

#include <benchmark/benchmark.h>
#include <fmt/core.h>

namespace {

using namespace canal;

/// Each double stands for its shortest decimal.
SphereEnd decimal_end(std::array<double, 4> point, std::array<double, 4> tangent) {
  const auto exact = [](double x) { return Algebraic(Rational::from_decimal(x)); };
  return {{exact(point[0]), exact(point[1]), exact(point[2])},
          exact(point[3]),
          {exact(tangent[0]), exact(tangent[1]), exact(tangent[2])},
          exact(tangent[3])};
}

void add_methods(const std::string& data, const SphereEnd& from, const SphereEnd& to, const SolidSphere& ball) {
  for (const BlendMethod method :
       {BlendMethod::automatic, BlendMethod::re, BlendMethod::mph, BlendMethod::biarc, BlendMethod::cubic}) {
    const std::string prefix =
        fmt::format("{}/{}/", data, blend_method_names()[static_cast<std::size_t>(method)]);
    const auto add = [&](const std::string& variant, const BlendOptions& options) {
      const std::string name = prefix + variant;
      benchmark::RegisterBenchmark(name.c_str(), [=](benchmark::State& state) {
        while (state.KeepRunning()) benchmark::DoNotOptimize(blend(from, to, options));
      })->Unit(benchmark::kMillisecond);
    };
    add("plain", {.method = method});
    add("length", {.method = method, .objective = BlendObjective::length});
    add("bending", {.method = method, .objective = BlendObjective::bending});
    add("radius", {.method = method, .objective = BlendObjective::radius});
    add("obstacle", {.method = method, .obstacles = {ball}});
  }
}

}  // namespace

int main(int argc, char** argv) {
  using std::cos, std::exp, std::log, std::sin, std::sqrt;
  const Rational quarter(1, 4);
  add_methods("integers", {{0, 0, 0}, 1, {6, 0, 1}, 0}, {{9, 4, 3}, 2, {5, 3, 7}, 2}, {{5, 1, 1}, quarter});
  // [Bizzarri 2014, Example 4.28]
  add_methods(
      "thesis_4.28",
      decimal_end({sin(1) - 1, cos(1), exp(1) - 3, 0.5}, {cos(1) / 2, -sin(1) / 2, exp(1) / 2, log(2) / 4}),
      decimal_end({0, 0, -1, 1}, {3, -12, 3, log(27)}), {{3, 3, 3}, quarter});
  add_methods("16_digits", decimal_end({sin(1), cos(1), exp(-1), log(3)}, {exp(2), sin(3), cos(5), log(1.2)}),
              decimal_end({exp(2.3), sqrt(19), log(23), sqrt(2)}, {exp(1.7), sqrt(11), log(999), sin(2)}),
              {{5, 1, 1}, quarter});
  // No cubic serves these: the second sphere holds the first.
  benchmark::RegisterBenchmark("loop/auto/plain", [](benchmark::State& state) {
    const SphereEnd from{{0, 0, 0}, 1, {1, 0, 0}, 0}, to{{1, 0, 0}, 5, {1, 0, 0}, 0};
    while (state.KeepRunning()) benchmark::DoNotOptimize(blend(from, to));
  })->Unit(benchmark::kMillisecond);
  benchmark::Initialize(&argc, argv);
  benchmark::RunSpecifiedBenchmarks();
}
