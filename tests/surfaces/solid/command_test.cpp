// canal parametrize, from its options to its files.

#include "read_back.hpp"

#include <canal/io/files.hpp>

#include "support/program.hpp"
#include "support/test.hpp"

using namespace canal;
using namespace canal::test;

TEST_CASE("one command writes every format, and its result verifies") {
  const Scratch scratch;
  const std::string input = scratch.write("frame.csv", "0,0,0\n0,16,0\n0,16,14\n0,27,14\n");
  std::vector<std::string> words{"parametrize", input, "--polyline", "--radius", "5",
                                 "--wall",      "1",   "--joints",   "mitre"};
  for (const char* name :
       {"a.json", "a.step", "a.IGS", "a.stl", "a.obj", "a.ply", "a.gltf", "a.glb", "a.png", "a.html"}) {
    words.insert(words.end(), {"-o", scratch.path(name)});
  }
  const Outcome outcome = run_canal(words);
  CHECK(outcome.status == 0);
  CHECK(outcome.err.empty());
  CHECK_CONTAINS(outcome.out, "solids       1\n");
  CHECK(scratch.names().size() == 11);
  CHECK(read_cad(scratch.path("a.step")).volume == doctest::Approx(pi * 9 * 41).epsilon(1e-6));
  CHECK_CONTAINS(read_text(scratch.path("a.step")), "PRODUCT('frame'");
  CHECK(detail::Json::parse(read_text(scratch.path("a.json"))).at("tubes").elements().size() == 6);
  CHECK(run_canal({"verify", scratch.path("a.json")}).status == 0);
}

TEST_CASE("fillets, round caps and a mesh tolerance") {
  const Scratch scratch;
  const std::string input = scratch.write("bend.csv", "0,0,0\n30,0,0\n30,20,7\n");
  const Outcome outcome =
      run_canal({"parametrize", input, "--polyline", "--radius", "2", "--fillet", "6", "--caps", "round",
                 "--tolerance", "0.002", "-o", scratch.path("a.stl"), "-o", scratch.path("a.json")});
  REQUIRE(outcome.status == 0);
  const double length = 30 + std::hypot(20, 7) - 12 + 3 * pi;
  CHECK(volume(read_mesh(scratch.path("a.stl"))) ==
        doctest::Approx(4 * pi * (length + 8.0 / 3)).epsilon(0.001));
  CHECK(run_canal({"verify", scratch.path("a.json")}).status == 0);
}

TEST_CASE("a bad path does not lose the others") {
  const Scratch scratch;
  const std::string input = scratch.write(
      "cell.swc", "1 3 0 0 0 2 -1\n2 3 9 0 0 2 1\n3 3 19 0 0 2 2\n4 3 9 1 0 0.2 2\n5 3 9 -9 0 2 2\n");
  const Outcome outcome = run_canal({"parametrize", input, "--json", "-o", scratch.path("a.stl")});
  CHECK(outcome.status == 1);
  CHECK_CONTAINS(outcome.err, "faster than the spine moves");
  CHECK_CONTAINS(outcome.err, "3 path ends lie at a branch");
  CHECK(outcome.json().at("paths").elements().size() == 3);
  CHECK(outcome.json().at("failures").elements().size() == 1);
  const Mesh mesh = read_mesh(scratch.path("a.stl"));
  CHECK(is_watertight(mesh));
  CHECK(volume(mesh) == doctest::Approx(4 * pi * 28 + 16 * pi).epsilon(0.01));
  CHECK(run_canal({"verify", scratch.write("a.json", outcome.out)}).status == 0);
}

TEST_CASE("bad options are named, and no file is touched") {
  const Scratch scratch;
  const std::string old = scratch.write("a.step", "old");
  const auto refusal = [&](const std::string& option, const std::string& value) {
    const Outcome outcome = run_canal({"parametrize", "--spine", "t, t^2, 0", "--radius", "0.1", "-o", old,
                                       "-o", scratch.path("a.obj"), option, value});
    CHECK(outcome.status == 2);
    return outcome.err;
  };
  CHECK_CONTAINS(refusal("--wall", "0.1"), "leaves no bore");
  CHECK_CONTAINS(refusal("--fillet", "-1"), "--fillet must be positive");
  CHECK_CONTAINS(refusal("--caps", "square"), "round");
  CHECK_CONTAINS(refusal("--tolerance", "1e-14"), "larger tolerance");
  CHECK_CONTAINS(refusal("--tolerance", "1e-999"), "--tolerance");
  CHECK_CONTAINS(refusal("-o", scratch.path("a.dwg")), ".iges");
  CHECK(read_bytes(old) == "old");
  CHECK(scratch.names().size() == 1);
}
