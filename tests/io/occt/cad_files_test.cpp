#include <canal/io/files.hpp>

#include "../read/reading.hpp"

#include <cstdlib>

using namespace canal;
using namespace canal::test;

namespace {

std::string fixture(const std::string& name) { return read_text(source_path("tests/io/occt/data/" + name)); }

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  return text.replace(text.find(from), from.size(), to);
}

}  // namespace

TEST_CASE("STEP curves keep their unit and names, and arcs are exact") {
  const Drawing drawing = read_as("no extension", "\xef\xbb\xbf" + fixture("bend.step"));
  REQUIRE(drawing.paths.size() == 2);
  CHECK(drawing.failures.empty());
  CHECK(drawing.unit->name == "inch");
  CHECK(drawing.skipped.at("point") == 1);
  const Spine& bend = drawing.paths[0].spine;
  CHECK(drawing.paths[0].name == "inlet");
  CHECK(span_kinds(bend) == "la");
  CHECK(rough_joints(bend) == 0);
  CHECK(circle_radius_squared(bend.spans()[1]) == 4);
  CHECK(start_of(bend) == Point{-3, 0, 0});
  CHECK(miss(end_of(bend), {2, 0, 2}) < 1e-11);
  CHECK(drawing.paths[1].name == "bow");
  CHECK(drawing.paths[1].spine(q("1/2")) == Point{1, 6, 0});
}

TEST_CASE("IGES curves are placed, joined and chosen by level") {
  const Drawing drawing = read_as("a.igs", fixture("bend.igs"));
  REQUIRE(drawing.paths.size() == 2);
  CHECK(drawing.unit->name == "cm");
  CHECK(drawing.skipped.at("entity of type 212") == 1);
  CHECK(drawing.paths[0].name == "ELBOW");
  CHECK(read_as("a.igs", replaced(fixture("bend.igs"), "ELBOW", "R\xd6HRE") + "  \n").paths[0].name == "RÖHRE");
  CHECK(span_kinds(drawing.paths[0].spine) == "laa");
  CHECK(rough_joints(drawing.paths[0].spine) == 0);
  CHECK(drawing.paths[0].spine.spans()[1](1) == Point{8, 0, 1});
  CHECK(end_of(only_spine(read_as("a.igs", fixture("bend.igs"), {.layers = {"4"}}))) == Point{0, 3, 4});
}

TEST_CASE("a bad entity is a failure, and a bad file an error") {
  const std::string step = fixture("bend.step");
  for (const std::string& damaged :
       {replaced(step, "(#41,#42,#43)", "(#41,#99,#43)"), replaced(step, "(3,3)", "(3,7)"),
        replaced(step, "B_SPLINE_CURVE_WITH", "UNKNOWN")}) {
    const Drawing drawing = read_as("a.stp", damaged);
    CHECK(drawing.paths.at(0).name == "inlet");
    CHECK(!drawing.failures.empty());
  }
  CHECK_REFUSED(read_as("a.stp", step.substr(0, 900)), "not a valid STEP file");
  CHECK_REFUSED(read_as("a.igs", "some text\n"), "not a valid IGES file");
  CHECK_THROWS_AS(read_as("a.stp", step, {.budget = Budget::seconds(0)}), BudgetError);
}

TEST_CASE("Open CASCADE prints nothing, and its end is not ours") {
  const Scratch scratch;
  const Outcome broken =
      run_canal({"parametrize", scratch.write("a.stp", fixture("bend.step").substr(0, 900)), "--radius", "1"});
  CHECK(broken.status == 2);
  CHECK(broken.out.empty());
  CHECK(std::ranges::count(broken.err, '\n') == 1);

  const std::string crashing = scratch.write("bridge", "#!/bin/sh\nprintf '{'\nkill -KILL $$\n");
  std::filesystem::permissions(crashing, std::filesystem::perms::owner_all);
  setenv("CANAL_OCCT", crashing.c_str(), 1);
  CHECK_REFUSED(read_as("a.stp", fixture("bend.step")), "Open CASCADE failed");
  unsetenv("CANAL_OCCT");
}
