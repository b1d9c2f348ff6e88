#include "support/program.hpp"
#include "support/test.hpp"

#include <canal/core/vec3.hpp>
#include <canal/io/files.hpp>

#include <fmt/core.h>

namespace canal::test {
namespace {

/// Noisy coils side by side, as OBJ. Each seventh goes out and back along a line, which no tube can follow.
std::string coils_as_obj(int curves, int spans) {
  Random random(61);
  std::string text;
  for (int k = 0; k < curves; ++k) {
    std::string indices, knots;
    for (int i = 0; i < spans + 3; ++i) {
      const auto noise = [&] { return random.real(-0.3, 0.3); };
      const Vec3<double> p =
          k % 7 == 6 ? Vec3<double>{0, 0, 1.0 * i * (spans + 1 - i)}
                     : Vec3<double>{5 * std::cos(0.6 * i) + noise(), 5 * std::sin(0.6 * i), 0.24 * i};
      text += fmt::format("v {:.3f} {:.3f} {:.3f}\n", p.x + 13 * k, p.y, p.z);
      indices += fmt::format(" {}", i - spans - 3);
    }
    for (int i = -3; i <= spans + 3; ++i) knots += fmt::format(" {}", std::clamp(i, 0, spans));
    text += fmt::format("cstype bspline\ndeg 3\ncurv 0 {}{}\nparm u{}\nend\n", spans, indices, knots);
  }
  return text;
}

TEST_CASE("no output depends on the number of threads, for one long curve or many short ones") {
  for (const auto& [curves, spans] : {std::pair{1, 400}, std::pair{40, 8}}) {
    const Scratch scratch;
    const std::string input = scratch.write("coils.obj", coils_as_obj(curves, spans));
    const auto outputs = [&](const char* jobs) {
      std::vector<std::string> words{"parametrize", input, "--radius", "0.5", "--jobs", jobs}, files;
      for (const char* name : {"t.json", "t.step", "t.iges", "t.stl", "t.obj", "t.glb"})
        words.insert(words.end(), {"-o", files.emplace_back(scratch.path(name))});
      const Outcome made = run_canal(words);
      const Outcome measured = run_canal({"clearance", input, "--radius", "0.5", "--json", "--jobs", jobs});
      std::vector<std::string> all{made.out, made.err, measured.out, measured.err};
      for (const std::string& file : files) all.push_back(read_bytes(file));
      return all;
    };
    const std::vector<std::string> alone = outputs("1");
    CHECK_CONTAINS(alone[0], (curves == 1 ? "no self-intersection" : "35 of 40"));
    CHECK_CONTAINS(alone[2], (curves == 1 ? "max_radius" : "between_tubes"));
    for (const char* jobs : {"2", "5"}) CHECK(outputs(jobs) == alone);
  }
}

}  // namespace
}  // namespace canal::test
