

#include <canal/surfaces/blend/junction.hpp>

#include <benchmark/benchmark.h>

namespace {

using namespace canal;

Algebraic decimal(double x) { return Rational::from_decimal(x); }

/// A point with 16 digits in each coordinate.
Point long_point(double x, double y, double z) {
  return Vec3<double>{x, y, z}.map([](double c) { return decimal(c + std::sin(3 * c + 1) / 50); });
}

template <class Work>
void add(const std::string& name, const Work& work) {
  benchmark::RegisterBenchmark(name.c_str(), [=](benchmark::State& state) {
    while (state.KeepRunning()) benchmark::DoNotOptimize(work());
  })->Unit(benchmark::kMillisecond);
}

void add_blends(const std::string& name, const BlendEnd& from, const BlendEnd& to) {
  const auto with = [&](const std::string& variant, BlendOptions options) {
    options.method = BlendMethod::ringed;
    add(name + "/" + variant, [=] { return blend(from, to, options); });
  };
  with("p_curve", {});
  with("p_biarc", {.p_biarc = true});
  with("along_z", {.direction = Point{0, 0, 1}});
  with("length", {.objective = BlendObjective::length});
  with("bending", {.objective = BlendObjective::bending});
  with("radius", {.objective = BlendObjective::radius});
  with("normal", {.objective = BlendObjective::normal});
  const std::vector<BlendObstacle> obstacles{SolidSphere{{-2, -1, 1}, Rational(1) / 4}};
  with("obstacle", {.obstacles = obstacles});
  with("obstacle_normal", {.objective = BlendObjective::normal, .obstacles = obstacles});
}

}  // namespace

int main(int argc, char** argv) {
  add_blends("example_5.10",
             CircleEnd{{-4, -3, 1}, {1, 1, 1}, decimal(1.25), {2, 4, 3}, {0, 1, 1}, decimal(0.5)},
             CircleEnd{{0, 0, 0}, {4, 0, 0}, 2, {3, 1, 1}, {0, 1, 1}, 1});
  const Algebraic radius = decimal(std::log(3)), slope = decimal(std::exp(-1));
  add_blends("decimal_circles",
             CircleEnd{long_point(-4, -3, 1), long_point(1, 1, 1), radius, long_point(2, 4, 3),
                       long_point(0, 1, 1), slope},
             CircleEnd{long_point(0, 0, 0), long_point(4, 0, 0), 2 * radius, long_point(3, 1, 1),
                       long_point(0, 1, 1), slope});
  add_blends("decimal_spheres", SphereEnd{long_point(-4, -3, 1), radius, long_point(2, 4, 3), slope},
             SphereEnd{long_point(1, 0, 0), decimal(std::sqrt(2)), long_point(3, 1, 1), slope});
  for (const int count : {3, 5, 8}) {
    std::vector<BlendEnd> ways;
    for (int i = 0; i < count; ++i) {
      const double z = 1 - (2.0 * i + 1) / count, r = std::sqrt(1 - z * z), x = r * std::cos(2.4 * i),
                   y = r * std::sin(2.4 * i);
      ways.emplace_back(
          SphereEnd{long_point(8 * x, 8 * y, 8 * z), radius, long_point(y / 4 - x, z / 4 - y, -z)});
    }
    add("junction/" + std::to_string(count), [=] { return junction(ways); });
  }
  benchmark::Initialize(&argc, argv);
  benchmark::RunSpecifiedBenchmarks();
}
