#pragma once
// The input of the pipe benchmarks: a cubic B-spline round a noisy helix.

#include <canal/core/vec3.hpp>

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <random>
#include <utility>

namespace canal::bench {

using Points = std::vector<Vec3<double>>;

/// Radius 5, pitch 2.5, ten control points a turn, each moved by up to 0.3 in every coordinate.
inline Points coil(int spans, int seed = 1) {
  std::mt19937_64 random(seed);
  const auto noise = [&] { return 0.6 * (static_cast<double>(random() >> 11) * 0x1p-53 - 0.5); };
  Points points(spans + 3);
  for (int i = 0; i < spans + 3; ++i)
    points[i] = {5 * std::cos(0.6 * i) + noise(), 5 * std::sin(0.6 * i) + noise(), 0.24 * i + noise()};
  return points;
}

/// Uniform and clamped, on [0, spans].
inline std::string coil_knots(int spans, const char* separator) {
  std::string text = "0";
  for (int i = -2; i <= spans + 3; ++i) text += fmt::format("{}{}", separator, std::clamp(i, 0, spans));
  return text;
}

inline std::string coil_problem(int spans) {
  std::string text = R"({"radius": 0.5, "spine": {"degree": 3, "knots": [)" + coil_knots(spans, ", ");
  const char* separator = R"(], "points": [)";
  for (const auto& p : coil(spans))
    text += fmt::format("{}[{}, {}, {}]", std::exchange(separator, ", "), p.x, p.y, p.z);
  return text + "]}}\n";
}

/// Different coils in rows of 20, as an OBJ file.
inline std::string coil_drawing(int curves, int spans) {
  std::string text = "cstype bspline\ndeg 3\n";
  for (int k = 0; k < curves; ++k) {
    const int row = k / 20, column = k % 20;
    for (const auto& p : coil(spans, k + 1))
      text += fmt::format("v {} {} {}\n", p.x + 13 * column, p.y + 13 * row, p.z);
    text += fmt::format("curv 0 {}", spans);
    for (int i = spans + 3; i > 0; --i) text += fmt::format(" -{}", i);
    text += fmt::format("\nparm u {}\nend\n", coil_knots(spans, " "));
  }
  return text;
}

struct TemporaryFile {
  explicit TemporaryFile(const char* extension, const std::string& content = "") {
    static int count = 0;
    path = std::filesystem::temp_directory_path() /
           fmt::format("canal-bench-{}-{}{}", getpid(), ++count, extension);
    std::ofstream(path) << content;
  }
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;
  ~TemporaryFile() { std::remove(path.c_str()); }

  std::string path;
};

}  // namespace canal::bench
