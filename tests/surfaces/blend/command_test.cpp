#include "support/program.hpp"
#include "support/test.hpp"

#include <canal/io/blend_problem.hpp>
#include <canal/io/files.hpp>

namespace canal::test::blend_commands {
namespace {

const std::string hermite = R"("from": {"point": [0, 0, 0, 1], "tangent": [6, 0, 1, 0]},
                               "to": {"point": [9, 4.25, 3, 2], "tangent": [5, 3, 7, 2]})";

std::string replaced(std::string text, const std::string& old, const std::string& with) {
  const std::size_t place = text.find(old);
  REQUIRE(place != std::string::npos);
  return text.replace(place, old.size(), with);
}

Outcome verified(const Scratch& scratch, const std::string& result) {
  return run_canal({"verify", scratch.write("result.json", result)});
}

SphereEnd stated_end(const Outcome& outcome, const char* key) {
  const detail::Json json = outcome.json();
  const detail::Json& end = json.at("blends").element(0).at(key);
  const auto &p = end.at("point").elements(), &v = end.at("tangent").elements();
  return {{p[0].real(), p[1].real(), p[2].real()},
          p[3].real(),
          {v[0].real(), v[1].real(), v[2].real()},
          v[3].real()};
}

TEST_CASE("verify proves the contact of every method, and refutes other end data") {
  const Scratch scratch;
  const std::string problem = scratch.write("blend.json", "{" + hermite + "}");
  const std::vector<std::array<std::string, 3>> changes{
      {R"("17/4")", R"("4.2500000000000000000001")", "circles differ at the end"},
      {R"(["6", "0", "1", "0"])", R"(["6","0","1","1e-30"])", "circles differ at the start"},
      {R"(["5", "3", "7", "2"])", R"(["-5","-3","-7","-2"])", "turns back at the end"}};
  for (const std::string method : {"auto", "re", "mph", "biarc", "cubic", "ringed"}) {
    INFO(method);
    const Outcome made = run_canal({"blend", problem, "--method", method, "--json"});
    REQUIRE(made.status == 0);
    CHECK(verified(scratch, made.out).status == 0);
    for (const auto& change : changes) {
      const Outcome wrong = verified(scratch, replaced(made.out, change[0], change[1]));
      CHECK(wrong.status == 1);
      CHECK_CONTAINS(wrong.out, change[2].c_str());
    }
  }
}

TEST_CASE("verify refutes a kink between spans, and other tangent planes on the same circle") {
  const Scratch scratch;
  const std::string problem = scratch.write(
      "p.json",
      R"({"from": {"directrix": [0,0,0], "orientation": [1,0,0], "radius": 1, "derivatives": {"directrix": [4,1,0], "radius": 0.5}},
          "to": {"point": [6,2,1,1], "tangent": [1,0,0]}})");
  const Outcome made = run_canal({"blend", problem, "--json"});
  CHECK(verified(scratch, made.out).status == 0);
  const Outcome tilted = verified(scratch, replaced(made.out, R"("radius": "1/2")", R"("radius":"1/3")"));
  CHECK(tilted.status == 1);
  CHECK_CONTAINS(tilted.out, "tangent planes differ at the start");

  // Two cylinders, each a true surface, stated as one tube. The second leaves along (x, y, 0).
  const auto net = [](const std::string& spine, const std::string& interval) {
    const std::string result =
        run_canal({"parametrize", "--spine", spine, "--interval", interval, "--radius", "1", "--json"}).out;
    const std::size_t first = result.find('{', result.find(R"("nurbs")"));
    return result.substr(first, result.find('}', first) + 1 - first);
  };
  const auto joined = [&](const std::string& x, const std::string& y) {
    const std::string across = "1 + " + x + "(t - 1)", up = y + "(t - 1)";
    return verified(scratch,
                    R"({"format": "canal-result/1", "kind": "canal", "degree": [1, 2], "error_bound": 1e-13,
      "blends": [{"tube": 0, "from": {"point": [0,0,0,1], "tangent": [1,0,0,0]},
                  "to": {"point": ["1 + )" +
                        x + "\"," + y + R"(,0,1], "tangent": [)" + x + "," + y + R"(,0,0]}}],
      "tubes": [{"spans": [{"spine": ["t","0","0"], "interval": [0,1], "radius": "1"},
                           {"spine": [")" +
                        across + R"(", ")" + up + R"(", "0"], "interval": [1,2], "radius": "1"}]}],
      "nurbs": [)" + net("t, 0, 0", "0,1") +
                        "," + net(across + "," + up + ", 0", "1,2") + "]}");
  };
  CHECK(joined("2", "0").status == 0);
  CHECK_CONTAINS(joined("2", "1").out, "circles differ at t = 1");
}

TEST_CASE("typed data, curves and files give their nearest ends") {
  const Scratch scratch;
  const Outcome typed = run_canal({"blend", "--from", "-1,0,0,1", "--from-tangent", "1,0,0", "--to",
                                   "8,4,0.1,2", "--to-tangent", "0,1,0,1/4", "--json"});
  CHECK(stated_end(typed, "from") == SphereEnd{{-1, 0, 0}, 1, {1, 0, 0}, 0});
  CHECK(stated_end(typed, "to") == SphereEnd{{8, 4, q("0.1")}, 2, {0, 1, 0}, q("0.25")});

  const std::vector<std::string> curves{"blend", "--from-spine", "-3t, 0, 0",    "--from-radius",
                                        "1 + t", "--to-spine",   "8, 9 - 4t, 0", "--radius",
                                        "1",     "--json"};
  const Outcome nearest = run_canal(curves);
  CHECK(stated_end(nearest, "from") == SphereEnd{{0, 0, 0}, 1, {3, 0, 0}, -1});
  CHECK(stated_end(nearest, "to") == SphereEnd{{8, 5, 0}, 1, {0, 4, 0}, 0});
  std::vector<std::string> told = curves;
  told.insert(told.end(), {"--to-end", "start"});
  CHECK(stated_end(run_canal(told), "to") == SphereEnd{{8, 9, 0}, 1, {0, -4, 0}, 0});

  const std::string first = scratch.write("a.csv", "x,y,z\n0,0,0\n-4,0,0\n");
  const std::string second = scratch.write("b.json", R"({"spine": ["8", "5 + t", "0"], "radius": 2})");
  const Outcome files =
      run_canal({"blend", first, second, "--from-radius", "1", "--json", "-o", scratch.path("b.step")});
  REQUIRE(files.status == 0);
  CHECK(stated_end(files, "from").centre == Point{});
  CHECK(stated_end(files, "to") == SphereEnd{{8, 5, 0}, 2, {0, 1, 0}, 0});
  CHECK_CONTAINS(read_text(scratch.path("b.step")), "MANIFOLD_SOLID_BREP");
  CHECK_CONTAINS(run_canal({"blend", first, second}).err, "has no radius");

  const std::string both = scratch.write("two.obj", "v 0 0 0\nv -4 0 0\nv 8 9 0\nv 8 5 0\nl 1 2\nl 3 4\n");
  CHECK(stated_end(run_canal({"blend", both, "--radius", "1", "--json"}), "to").centre == Point{8, 5, 0});
  const BlendProblem named = read_blend_problem(scratch.write(
      "p.json", R"({"from": {"file": "a.csv", "radius": 1, "at": "end"}, "to": {"file": "b.json"}})"));
  CHECK(std::get<SphereEnd>(named.pairs.at(0).from).centre == Point{-4, 0, 0});
}

TEST_CASE("blends avoid each other, earlier results and typed spheres") {
  const Scratch scratch;
  const std::string east =
      R"({"from": {"point": [-8,0,0,1], "tangent": [1,0,0]}, "to": {"point": [8,0,0,1], "tangent": [1,0,0]}})";
  const std::string north =
      R"({"from": {"point": [0,-8,0,1], "tangent": [0,1,0]}, "to": {"point": [0,8,0,1], "tangent": [0,1,0]}})";
  const auto lift = [](const Outcome& outcome) {
    const detail::Json json = outcome.json();
    return abs(json.at("blends").elements().back().at("displacements").element(0).at("by").element(2).real());
  };
  const std::string crossing =
      scratch.write("both.json", R"({"blends": [)" + east + "," + north + R"(], "margin": 0.5})");
  const std::string alone = scratch.write("north.json", north), earlier = scratch.path("east-result.json");
  for (const std::string method : {"auto", "re"}) {
    const Outcome both = run_canal({"blend", crossing, "--method", method, "--json"});
    CHECK(lift(both) > q("2.5"));
    CHECK(verified(scratch, both.out).status == 0);
    REQUIRE(run_canal({"blend", scratch.write("east.json", east), "--method", method, "-o", earlier}).status ==
            0);
    CHECK(lift(run_canal({"blend", alone, "--avoid", earlier, "--json"})) > 2);
  }
  CHECK(lift(run_canal({"blend", alone, "--avoid-sphere", "0,0,0,1", "--method", "mph", "--json"})) > 2);
}

TEST_CASE("a self-intersection is a warning, and with --strict a failure") {
  const Scratch scratch;
  std::vector<std::string> words{
      "blend",        "--from", "0,0,0,2", "--from-tangent",         "1,0,0",   "--to", "1,1,0,2",
      "--to-tangent", "0,1,0",  "-o",      scratch.path("out.json"), "--strict"};
  CHECK(run_canal(words).status == 1);
  CHECK(scratch.names().empty());
  words.pop_back();
  const Outcome warned = run_canal(words);
  CHECK(warned.status == 0);
  CHECK_CONTAINS(warned.err, "the blend intersects itself");
}

TEST_CASE("mistakes in a problem name their place") {
  const auto with = [](const std::string& more) {
    return parse_blend_problem("{" + hermite + ", " + more + "}");
  };
  CHECK(with(R"("method": "biarc", "shape": [1, "2/3", 0.5])").options.shape.at(1) == Rational(2, 3));
  CHECK_REFUSED(with(R"("method": "quintic")"), "method: expected one of auto, re");
  CHECK_REFUSED(with(R"("obstacle": [])"), "unknown key");
  CHECK_REFUSED(with(R"("obstacles": [{"sphere": [1, 2, 3]}])"), "obstacles[0].sphere: expected [x, y, z, r]");
  CHECK_REFUSED(with(R"("obstacles": [{"spine": "t, 0, 0"}])"), "has no radius");
  CHECK_REFUSED(parse_blend_problem(R"({"from": {"point": [0, 0, 0, 1]}, "to": {}})"),
                "\"tangent\" is missing");
  const Outcome missing = run_canal({"blend", "--from", "0,0,0,1", "--from-tangent", "1,0,0"});
  CHECK(missing.status == 2);
  CHECK_CONTAINS(missing.err, "an end is missing");
}

}  // namespace
}  // namespace canal::test::blend_commands
