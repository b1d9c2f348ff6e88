#include "support/program.hpp"
#include "support/test.hpp"
#include "surfaces/solid/read_back.hpp"

#include <canal/checker/verify.hpp>
#include <canal/io/detail/junction_product.hpp>
#include <canal/surfaces/curves/detail/short_numbers.hpp>
#include <canal/surfaces/detail/numeric.hpp>

#include <sstream>

using namespace canal;
using namespace canal::test;

namespace {

const std::vector<BlendEnd> tee{SphereEnd{{-5, 0, 0}, 1, {1, 0, 0}}, SphereEnd{{5, 0, 0}, 1, {-1, 0, 0}},
                                SphereEnd{{0, 5, 0}, 1, {0, -1, 0}}};
const SolidSphere tee_sphere{{}, 2};

/// The ball without its caps, and each blend by Guldin's rule.
double volume_by_formula(const Junction& made) {
  const double r = to_double(made.sphere.radius);
  double sum = 4 * pi * r * r * r / 3;
  for (std::size_t i = 0; i < made.blends.size(); ++i) {
    const double depth = r - detail::separation(made.joins[i], made.sphere.centre);
    sum -= pi * depth * depth * (r - depth / 3);
    for (const Rings& rings : std::get<RingedSurface>(made.blends[i].surface).spans()) {
      for (const auto& [s, weight] : detail::gauss_nodes(4)) {
        const Rational t = rings.interval.at(Rational::from_double(s));
        const auto at = [&](const RationalFunction& f) { return to_double(f(t)); };
        sum += weight * to_double(rings.interval.width()) * pi * at(rings.radius_squared) *
               dot(normalized(rings.orientation.map(at)), derivative(rings.directrix).map(at));
      }
    }
  }
  return sum;
}

checker::Report checked(const Junction& made) {
  std::stringstream text;
  detail::product_of(made, BlendProblem(), Cap::flat).result(text);
  return checker::verify(text);
}

/// A junction whose blends know nothing of one another.
Junction unchecked(const std::vector<BlendEnd>& ways, const std::vector<Point>& joins) {
  Junction made{tee_sphere, {}, joins, {}};
  for (std::size_t i = 0; i < ways.size(); ++i) {
    const SphereEnd join{{}, 2, -joins[i], dot(joins[i], joins[i]) / 2};
    made.blends.push_back(blend(ways[i], join, {.method = BlendMethod::ringed}));
  }
  return made;
}

void check_refuted(const Junction& made, const char* reason) {
  const checker::Report report = checked(made);
  CHECK(report.answer == checker::Answer::refuted);
  CHECK_CONTAINS(report.reason, reason);
}

}  // namespace

TEST_CASE("the examples of junctions are valid solids of the right volume, and are verified") {
  for (const std::string name : {"3", "3-skew", "5", "5-skew"}) {
    INFO(name);
    const BlendProblem problem = read_blend_problem(source_path("examples/junction-" + name + ".json"));
    const Junction made = junction(
        problem.ways, {problem.sphere, problem.joins, problem.join_depth, {.p_biarc = name == "3-skew"}});
    CHECK(made.clearance.lower > 0);
    check_solids({to_solid(made)}, 1, volume_by_formula(made), "junction.step", true);
    const checker::Report report = checked(made);
    INFO(report.reason);
    CHECK(report.answer == checker::Answer::proved);
  }
}

TEST_CASE("given join circles are kept, and their gap is that of the blends") {
  const Rational h = q("1.6");
  const std::vector<Point> joins{{-h, 0, 0}, {h, 0, 0}, {0, h, 0}};
  const Junction made = junction(tee, {tee_sphere, joins});
  CHECK(made.joins == joins);
  const Algebraic exact = q("0.4") * sqrt(Algebraic(2));  // from (1.6, 1.2) to (1.2, 1.6)
  CHECK(made.clearance.lower <= exact);
  CHECK(exact <= made.clearance.upper);
}

TEST_CASE("blends of a junction that would cross go round one another") {
  const std::vector<BlendEnd> ways{SphereEnd{{14, 3, 0}, q("1/2"), {-1, 0, 0}},
                                   SphereEnd{{14, -3, 0}, q("1/2"), {-1, 0, 0}}, tee[0]};
  const std::vector<Point> joins{{q("1.5"), -1, 0}, {q("1.5"), 1, 0}, {q("-1.5"), 0, 0}};
  check_refuted(unchecked(ways, joins), "blends[0] and blends[1] meet");
  const Junction made = junction(ways, {tee_sphere, joins});
  CHECK(made.blends[1].displacements.size() == 1);
  CHECK(checked(made).answer == checker::Answer::proved);
}

TEST_CASE("the checker refutes a wrong junction") {
  const Rational h = q("1.5");
  const Junction good = unchecked(tee, {{-h, 0, 0}, {h, 0, 0}, {0, h, 0}});
  CHECK(checked(good).answer == checker::Answer::proved);
  Junction wrong = good;
  wrong.sphere.radius += q("1e-20");
  check_refuted(wrong, "does not end on the sphere");
  wrong = good;
  wrong.joins[1].z += q("1e-20");
  check_refuted(wrong, "does not end at its join");
  wrong = good;
  std::get<SphereEnd>(wrong.blends[2].to).slope += q("1e-20");
  check_refuted(wrong, "no G1 contact");
  check_refuted(unchecked(tee, {{-h, 0, 0}, {h, 0, 0}, {0, q("1.3"), 0}}), "are not disjoint");

  // This one starts inside the sphere, and turns back to it.
  std::vector<BlendEnd> ways = tee;
  ways[2] = SphereEnd{{0, 0, q("1.9")}, q("1/5"), {0, 0, 1}};
  check_refuted(unchecked(ways, {{-h, 0, 0}, {h, 0, 0}, {0, q("1.4"), q("1.4")}}),
                "blends[2] runs into the sphere");
}

TEST_CASE("a junction says why it cannot be made") {
  CHECK_REFUSED(junction({tee[0], tee[1]}), "three ends");
  CHECK_REFUSED(junction(tee, {SolidSphere{{}, 5}}), "way 1 ends inside the sphere");
  CHECK_REFUSED(junction(tee, {.sphere = tee_sphere, .join_depth = q("0.2")}),
                "way 1 and way 3 are not disjoint");
  CHECK_REFUSED(junction(tee, {.join_depth = q("1/2")}), "between 0 and 1/2");
  CHECK_REFUSED(junction(tee, {tee_sphere, {{1, 0, 0}}}), "one join circle for each");
  CHECK_REFUSED(junction(tee, {tee_sphere, {{-3, 0, 0}, {1, 0, 0}, {0, 1, 0}}}), "inside the sphere");
  CHECK_REFUSED(junction(tee, {.blends = {.method = BlendMethod::re}}), "no other method");
  CHECK_REFUSED(junction(tee, {.sphere = tee_sphere, .blends = {.obstacles = {SolidSphere{{0, 0, 2}, 1}}}}),
                "too near obstacle 1");
  CHECK_REFUSED(junction({tee[0], tee[0], tee[1]}), "no sphere was found");
}

TEST_CASE("a ringed blend is proved free of self-intersection, unless it loops") {
  const SphereEnd from{{0, 0, 0}, q("1/2"), {1, 1, 0}};
  const auto loop = [&](long height) {
    return blend(from, SphereEnd{{2, 0, height}, q("1/2"), {1, -1, 0}},
                 {.method = BlendMethod::ringed, .shape = {30, 30, 1, 1}});
  };
  CHECK(is_embedded(loop(5)).proved());
  CHECK(is_embedded(loop(0)).undecided());
}

TEST_CASE("canal blend makes a junction of three files, or of three paths in one") {
  const Scratch scratch;
  const std::vector<std::string> lines{"-9,0,0\n-5,0,0\n", "5,0,0\n9,1,0\n", "0,5,1\n0,9,1\n"};
  const std::string a = scratch.write("a.csv", lines[0]), b = scratch.write("b.csv", lines[1]),
                    c = scratch.write("c.csv", lines[2]);
  const Outcome files =
      run_canal({"blend", a, b, c, "--radius", "1", "-o", scratch.path("j.json"), "-o", scratch.path("j.stl")});
  INFO(files.err);
  CHECK(files.status == 0);
  CHECK_CONTAINS(files.out, "from (5,0,0)");
  CHECK(is_watertight(read_mesh(scratch.path("j.stl"))));
  CHECK(run_canal({"verify", scratch.path("j.json")}).status == 0);

  const std::string all =
      scratch.write("all.obj", "v -9 0 0\nv -5 0 0\nv 5 0 0\nv 9 1 0\nv 0 5 1\nv 0 9 1\nl 1 2\nl 3 4\nl 5 6\n");
  const Outcome paths =
      run_canal({"blend", all, "--radius", "1", "--sphere", "0,0,0,2", "--join-depth", "0.1", "--json"});
  REQUIRE(paths.status == 0);
  CHECK(paths.json().at("junction").at("joins").elements()[0].elements()[0].rational() == q("-1.6"));

  const Outcome two = run_canal({"blend", a, b, "--radius", "1", "--sphere", "0,0,0,2"});
  CHECK(two.status == 2);
  CHECK_CONTAINS(two.err, "three");
  CHECK(run_canal({"blend", a, b, c, "--radius", "1", "--from-end", "start"}).status == 2);
}
