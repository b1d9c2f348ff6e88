// The checker on nets that are written down by hand: surfaces of revolution and the torus.

#include "results.hpp"

#include "support/program.hpp"

namespace canal::test {
namespace {

/// The sum of c[i] s^i (1 - s)^(n - i).
struct Form {
  std::vector<long double> c;
};

Form operator*(const Form& f, const Form& g) {
  Form h{std::vector<long double>(f.c.size() + g.c.size() - 1)};
  for (std::size_t i = 0; i < f.c.size(); ++i) {
    for (std::size_t j = 0; j < g.c.size(); ++j) h.c[i + j] += f.c[i] * g.c[j];
  }
  return h;
}

Form operator+(Form f, const Form& g) {
  for (std::size_t i = 0; i < f.c.size(); ++i) f.c[i] += g.c.at(i);
  return f;
}

Form operator*(long double k, const Form& f) { return Form{{k}} * f; }

Form line(long double from, long double to) { return {{from, to}}; }

const Form one = line(1, 1);
const long double root_half = std::sqrt(0.5L);

/// So many quarters of the unit circle, as x, y and weight.
std::vector<std::array<long double, 3>> circle(int quarters) {
  constexpr std::array x{1, 1, 0, -1, -1, -1, 0, 1};
  std::vector<std::array<long double, 3>> points;
  for (int j = 0; j <= 2 * quarters; ++j) {
    points.push_back({1.0L * x[j % 8], 1.0L * x[(j + 6) % 8], j % 2 == 0 ? 1 : root_half});
  }
  return points;
}

/// A result of one net over [0, 1]. point(i, x, y) is the control point of row i at (x, y) of the circle.
template <class Point>
Tree result_of(const char* tube, const Form& weight, int quarters, const Point& point) {
  const std::size_t n = weight.c.size() - 1;
  Tree net{{"tube", 0}, {"interval", {0, 1}}, {"degree", {n, 2}}};
  for (std::size_t i = 0; i < 2 * n + 2; ++i) net["knots"][0].push_back(i <= n ? 0 : 1);
  for (int j = -1; j <= 2 * quarters + 2; ++j)
    net["knots"][1].push_back(std::min(1.0, 1.0 * std::div(j, 2).quot / quarters));
  long double binomial = 1;
  for (std::size_t i = 0; i <= n; ++i) {
    for (const auto& [x, y, w] : circle(quarters)) {
      net["points"][i].push_back(point(i, x, y));
      net["weights"][i].push_back(static_cast<double>(w * weight.c[i] / binomial));
    }
    binomial = binomial * (n - i) / (i + 1);
  }
  return {{"format", "canal-result/1"}, {"kind", "canal"},      {"evidence", "certified"},
          {"degree", {n, 2}},           {"error_bound", 2e-15}, {"tubes", Tree::array({Tree::parse(tube)})},
          {"nurbs", Tree::array({net})}};
}

/// Turns the profile (z, distance) / weight about the z axis.
Tree revolved(const char* tube, const Form& z, const Form& distance, const Form& weight = one,
              int quarters = 4) {
  return result_of(tube, weight, quarters, [&](std::size_t i, long double x, long double y) {
    const long double rho = distance.c.at(i) / weight.c[i];
    return std::array<long double, 3>{rho * x, rho * y, z.c.at(i) / weight.c[i]};
  });
}

Tree cylinder(int quarters = 4) {
  return revolved(R"({"spine": [0, 0, "t"], "radius": 0.3})", line(0, 1), 0.3L * one, one, quarters);
}

/// The spheres about (0, 0, t) with r' = 3/5 touch it at z = t - 3r/5, at the distance 4r/5 from the axis.
Tree cone(const char* tube, long double first_radius) {
  const Form r = line(first_radius, first_radius + 0.6L);
  return revolved(tube, line(0, 1) + -0.6L * r, 0.8L * r);
}

Tree torus(
    const char* tube = R"-({"spine": {"points": [[1, 0], [1, 1], [0, 1]], "weights": [1, "sqrt(2)/2", 1]},
                                  "radius": "1/4"})-") {
  return result_of(tube, {{1, 2 * root_half, 1}}, 4, [](std::size_t i, long double x, long double y) {
    const auto along = circle(1)[i];
    return std::array<long double, 3>{along[0] * (1 + x / 4), along[1] * (1 + x / 4), y / 4};
  });
}

/// A cylinder on a uniform quadratic spline that is not clamped, whose point at t is (0, 0, t - 3/2).
Tree chain(int spans) {
  Tree result = cylinder(), spine{{"degree", 2}};
  result["nurbs"].clear();
  for (int i = 0; i < spans + 2; ++i) spine["points"].push_back({0, 0, i});
  for (int i = 0; i < spans + 5; ++i) spine["knots"].push_back(i);
  result["tubes"][0]["spine"] = spine;
  for (int i = 0; i < spans; ++i) {
    Tree net = revolved("{}", line(i + 0.5L, i + 1.5L), 0.3L * one)["nurbs"][0];
    net["interval"] = {i + 2, i + 3};
    result["nurbs"].push_back(net);
  }
  return result;
}

TEST_CASE("cylinders, cones and tori are proved") {
  CHECK(verdict(cylinder()) == "proved");
  CHECK(verdict(with(cylinder(), "/tubes/0/radius", "-0.3")) == "proved");
  CHECK(verdict(cone(R"({"spine": [0, 0, "t"], "radius": "1/2 + 3t/5"})", 0.5L)) == "proved");
  CHECK(verdict(cone(R"({"spine": {"points": [[0,0,0], [0,0,1]]}, "radii": [-1, "-2/5"]})", -1)) == "proved");
  CHECK(verdict(torus()) == "proved");
  CHECK(verdict(chain(3)) == "proved");
}

TEST_CASE("a radius may reach zero, cross it or be zero") {
  CHECK(verdict(cone(R"({"spine": [0, 0, "t"], "radius": "0.6t"})", 0)) == "proved");
  const Tree crossing = cone(R"({"spine": [0, 0, "t"], "radius": "0.6t - 0.2"})", -0.2L);
  CHECK(verdict(crossing) == "proved");
  CHECK_CONTAINS(verdict(moved(crossing, 0, 1, 3, 0, 1e-13)), "refuted");
  const Tree thread = revolved(R"({"spine": [0, 0, "t/3"], "radius": 0})", line(0, 1 / 3.0L), 0 * one);
  CHECK(verdict(thread) == "proved");
  CHECK_CONTAINS(verdict(moved(thread, 0, 1, 3, 0, 1e-13)), "refuted");
}

TEST_CASE("a circle may close to a point, under a substitution that comes to rest") {
  // r = 1 + t^2/2 and t = p/q give z = t (1 - r) and the distance r sqrt(1 - t^2) = r (1 - s^2)/q.
  const Form s = line(0, 1), p = 2 * s * one, q = one * one + s * s, r = q * q + 0.5L * p * p;
  Tree result = revolved(R"({"spine": [0, 0, "t"], "radius": "1 + t^2/2"})", -0.5L * p * p * p,
                         r * (one * one + -1 * s * s), q * q * q);
  CHECK_CONTAINS(verdict(result), "refuted");
  result["nurbs"][0]["substitution"] = "2s/(1 + s^2)";
  CHECK(verdict(result) == "proved");
}

TEST_CASE("a substitution must run once over the interval") {
  const auto under = [](const char* substitution, const Form& p, const Form& q) {
    Tree result = revolved(R"({"spine": [0, 0, "t"], "radius": 0.3})", p, 0.3L * q, q);
    result["nurbs"][0]["substitution"] = substitution;
    return verdict(result);
  };
  const Form s = line(0, 1), odd = line(-1, 1), cube = one * one * one, steep = line(1, 1e40L);
  CHECK(under("1/2 + (2s - 1)^3/2", 0.5L * (cube + odd * odd * odd), cube) == "proved");
  CHECK(under("1e40 s/(1 - s + 1e40 s)", line(0, 1e40L) * steep, steep * steep) == "proved");
  CHECK_CONTAINS(under("3s - 2s^2", 3 * s * one + -2 * s * s, one * one),
                 "refuted: the substitution decreases");
  CHECK_CONTAINS(under("s/2", 0.5L * s, one), "refuted: the substitution does not take");
  CHECK_CONTAINS(under("2s/(3s - 1)", s, one), "refuted: the substitution has a pole");
}

TEST_CASE("where the speed vanishes the plane is its limit") {
  const auto cubed = [](const char* tube, long double zero) {
    const Form x = line(-zero, 1 - zero), cube = one * one * one;
    return revolved(tube, x * x * x, 0.3L * cube, cube);
  };
  CHECK(verdict(cubed(R"({"spine": [0, 0, "t^3"], "radius": 0.3})", 0)) == "proved");
  const Tree inside =
      cubed(R"-({"spine": [0, 0, "(t - sqrt(2)/2)^2 (t - 2/sqrt(8))"], "radius": 0.3})-", root_half);
  CHECK(verdict(inside) == "proved");
  CHECK_CONTAINS(verdict(moved(inside, 0, 2, 1, 2, 1e-12)), "from its characteristic plane");
  CHECK_CONTAINS(verdict(with(cylinder(), "/tubes/0/spine/2", "1")), "refuted: the spine stands still");
}

TEST_CASE("expressions are read exactly") {
  const auto radius = [](const std::string& text) {
    return verdict(with(cylinder(), "/tubes/0/radius", Tree(text).dump()));
  };
  for (const char* text :
       {"3e-1", "0030/100", "-2^2 + 4.3", "2**-1 - .2", "2^3^2/5120*3", "(3t+3)/(10(t+1))",
        "0.3 (sqrt(3 + 2sqrt(2)) - sqrt(2))", "1.2 sqrt(2)/(sqrt(8) + 2sqrt(2))",
        "0.3 + 1e60 (sqrt(2) sqrt(3) - sqrt(6))", "0.3 + (t + 1e40)^2 - t^2 - 2e40t - 1e80"}) {
    CHECK_MESSAGE(radius(text) == "proved", text);
  }
  for (const char* text : {"t^999999999", "9^9^9^9", "1e999999999", "(t+1e9999)^200", "sqrt(t)", "sqrt(-1)",
                           "1/0", "1/(sqrt(8) - 2sqrt(2))", "t^0.5", "sin(t)", "t + s", "1..2", "(t", ""}) {
    CHECK_MESSAGE(radius(text).starts_with("malformed: tubes[0]"), text);
  }
  CHECK_CONTAINS(radius(std::string(100000, '(')), "nesting");
  CHECK_CONTAINS(radius("sqrt(2)+sqrt(3)+sqrt(5)+sqrt(7)+sqrt(11)+sqrt(13)+sqrt(17)+sqrt(19)+sqrt(23)"),
                 "roots");
}

TEST_CASE("the bounds that are reported are true and sharp") {
  // Moving the whole net along the axis by h puts it h from its planes; a radius too large by h is h inside.
  Tree result = revolved(R"({"spine": [0, 0, "t"], "radius": 0.3002})", line(1e-4L, 1.0001L), 0.3L * one);
  result["error_bound"] = 2.0001e-4;
  const checker::Report report = verified(result);
  REQUIRE(report.bounds.size() == 2);
  CHECK(report.bounds[0].distance >= 0.3002 - std::hypot(0.3, 1e-4));
  CHECK(report.bounds[0].distance <= 2.0001e-4);
  CHECK(report.bounds[1].distance >= 0.999999e-4);
  CHECK(report.bounds[1].distance <= 1.000001e-4);
  CHECK_CONTAINS(report.notes.at(0), "above 1e-13");
  CHECK_CONTAINS(verdict(with(result, "/error_bound", "1.9998e-4")), "inside its sphere");
  CHECK(verified(cylinder()).notes.empty());
  CHECK_CONTAINS(verified(with(cylinder(), "/evidence", R"("identity")")).notes.at(0), "not checked");

  // The middle row adds 2 s (1 - s) h to the height: h/2 at most, though its coefficient is h.
  const Form square = one * one;
  Tree bulge = revolved(R"({"spine": [0, 0, "t"], "radius": 0.3})", {{0, 1 + 2e-9L, 1}}, 0.3L * square, square);
  CHECK(verdict(with(bulge, "/error_bound", "5.001e-10")) == "proved");
  const checker::Report witness = verified(with(bulge, "/error_bound", "4.999e-10"));
  CHECK(witness.answer == checker::Answer::refuted);
  CHECK(witness.place.s == 0.5);
}

TEST_CASE("every move of a control point and every change of a weight is refuted") {
  const Tree good = torus();
  for (std::size_t i = 0; i < 3; ++i) {
    for (std::size_t j = 0; j < 9; ++j) {
      for (int axis = 0; axis < 3; ++axis) CHECK_CONTAINS(verdict(moved(good, 0, i, j, axis, 1e-9)), "refuted");
      Tree result = good;
      Tree& weight = result["nurbs"][0]["weights"][i][j];
      weight = weight.get<double>() * (1 + 1e-9);
      CHECK_CONTAINS(verdict(result), "refuted");
    }
  }
  CHECK_CONTAINS(verdict(with(good, "/nurbs/0/weights/1/2", "0")), "refuted: weights[1][2] is not positive");
  CHECK_CONTAINS(verdict(with(good, "/tubes/0/radius", "0.249999999")), "outside its sphere");
  CHECK_CONTAINS(verdict(with(good, "/tubes/0/spine/weights/1", "0.70710678")), "refuted");
  CHECK_CONTAINS(verdict(with(good, "/error_bound", "0")), "refuted");
  CHECK_CONTAINS(verdict(with(cylinder(), "/tubes/0/radius", R"-("0.3 + 1e-30/(3t - 1)")-")), "refuted");
}

TEST_CASE("a row must go round once") {
  CHECK_CONTAINS(verdict(cylinder(2)), "refuted: a row does not close");
  CHECK_CONTAINS(verdict(cylinder(5)), "refuted: a row does not close");
  CHECK_CONTAINS(verdict(cylinder(8)), "but 2 times");
  CHECK(verdict(moved(cylinder(), 0, 0, 8, 1, -1e-16)) == "proved");
  Tree mirrored = cylinder(), folded = cone(R"({"spine": [0, 0, "t"], "radius": "0.6t"})", 0);
  for (std::size_t i = 0; i < 2; ++i) {
    Tree &row = mirrored["nurbs"][0]["points"][i], &there_and_back = folded["nurbs"][0]["points"][i];
    std::reverse(row.begin(), row.end());
    for (std::size_t j = 0; j < 4; ++j) there_and_back[8 - j] = there_and_back[j];
  }
  CHECK(verdict(mirrored) == "proved");
  CHECK_CONTAINS(verdict(folded), "but 0 times");
}

/// The same nets as a result of kind "ringed".
Tree as_rings(Tree result, const char* rings) {
  result["kind"] = "ringed";
  result.erase("tubes");
  result["rings"] = Tree::array({Tree::parse(rings)});
  for (Tree& net : result["nurbs"]) {
    net.erase("tube");
    net["rings"] = 0;
  }
  return result;
}

Tree ringed_torus() {
  return as_rings(torus(), R"-({"radius_squared": "1/16",
      "directrix": ["(1-t)(1 - t + sqrt(2) t)/(1 + (sqrt(2)-2) t (1-t))", "t (t + sqrt(2)(1-t))/(1 + (sqrt(2)-2) t (1-t))"],
      "orientation": ["-t (t + sqrt(2)(1-t))", "(1-t)(1 - t + sqrt(2) t)"]})-");
}

/// The paraboloid x^2 + y^2 = z, under z = s^2.
Tree paraboloid(const char* rings) {
  const Form s = line(0, 1);
  return with(as_rings(revolved("{}", s * s, s * one, one * one), rings), "/nurbs/0/substitution", R"("s^2")");
}

const char* const paraboloid_circles =
    R"({"directrix": [0, 0, "t"], "orientation": [0, 0, 1], "radius_squared": "t"})";
const char* const paraboloid_spheres = R"({"spine": [0, 0, "t + 1/2"], "radius_squared": "t + 1/4"})";

TEST_CASE("families of circles are proved in both forms") {
  CHECK(verdict(ringed_torus()) == "proved");
  CHECK(verdict(paraboloid(paraboloid_circles)) == "proved");
  CHECK(verdict(paraboloid(paraboloid_spheres)) == "proved");
  CHECK(verdict(with(paraboloid(paraboloid_circles), "/rings/0/orientation/2", R"-("(3t - 1)/(2t - 1)")-")) ==
        "proved");
  CHECK(verdict(as_rings(cone("{}", -0.2L), R"({"spine": [0, 0, "t"], "radius_squared": "(0.6t - 0.2)^2"})")) ==
        "proved");
  const Tree funnel = revolved("{}", line(0, 1) * line(1, 2), one * one, one * line(1, 2));
  CHECK(verdict(as_rings(funnel, R"-({"directrix": [0, 0, "t"], "orientation": [0, 0, -2],
                                     "radius_squared": "-1/(-1 - 2t - t^2)"})-")) == "proved");
}

TEST_CASE("wrong families of circles are refuted") {
  const Tree good = ringed_torus();
  for (std::size_t j = 0; j < 27; ++j) {
    for (int axis = 0; axis < 3; ++axis)
      CHECK_CONTAINS(verdict(moved(good, 0, j / 9, j % 9, axis, 1e-9)), "refuted");
  }
  CHECK_CONTAINS(verdict(with(good, "/rings/0/radius_squared", "0.0625000001")), "from its sphere");
  CHECK_CONTAINS(verdict(with(good, "/rings/0/radius_squared", "-0.0625")), "from its sphere");
  CHECK_CONTAINS(verdict(with(good, "/rings/0/radius_squared", R"-("1/16 + 1e-30/(3t - 1)")-")), "refuted");
  CHECK_CONTAINS(verdict(with(good, "/rings/0/orientation/2", "1e-9")), "from the plane of its circle");
  CHECK_CONTAINS(verdict(with(good, "/rings/0/orientation", "[0, 0, 0]")), "refuted: the orientation is zero");
  CHECK_CONTAINS(verdict(with(good, "/rings/0/interval", "[0, 2]")), "refuted: no net covers family 0");
  CHECK_CONTAINS(verdict(with(good, "/rings/0/spine", "[0, 0, 1]")), "malformed: rings[0]");
  CHECK_CONTAINS(verdict(with(good, "/nurbs/0/rings", "1")), "malformed: nurbs[0]");
  for (const char* rings : {paraboloid_circles, paraboloid_spheres}) {
    CHECK_CONTAINS(verdict(moved(paraboloid(rings), 0, 0, 2, 2, 1e-13)), "refuted");
    CHECK_CONTAINS(verdict(with(paraboloid(rings), "/nurbs/0/substitution", R"("s")")), "refuted");
  }
  CHECK_CONTAINS(verdict(moved(paraboloid(paraboloid_circles), 0, 0, 2, 0, 1e-13)), "from its sphere");
  for (const char* rings :
       {R"({"spine": [0, 0, "t"], "radius_squared": 0.09})",
        R"({"directrix": [0, 0, "t"], "orientation": [0, 0, 1], "radius_squared": 0.09})"}) {
    CHECK_CONTAINS(verdict(as_rings(cylinder(2), rings)), "refuted: a row does not close");
    CHECK_CONTAINS(verdict(as_rings(cylinder(8), rings)), "but 2 times");
  }
}

TEST_CASE("the bound on the distance from a sphere with a squared radius is sharp") {
  const Tree thin = as_rings(cylinder(), R"({"spine": [0, 0, "t"], "radius_squared": "0.3002^2"})");
  const checker::Report report = verified(with(thin, "/error_bound", "2.0001e-4"));
  REQUIRE(report.answer == checker::Answer::proved);
  CHECK(report.bounds[0].distance >= 1.99999999e-4);
  CHECK_CONTAINS(verdict(with(thin, "/error_bound", "1.9999e-4")), "from its sphere");
  const Tree thread = with(thin, "/rings/0/radius_squared", "0");
  CHECK(verified(with(thread, "/error_bound", "0.6")).bounds.at(0).distance >= 0.3);
  CHECK_CONTAINS(verdict(with(thread, "/error_bound", "0.299")), "from its sphere");
}

TEST_CASE("the nets must cover every tube, span by span") {
  const Tree good = chain(3);
  for (std::size_t i = 0; i < 3; ++i) {
    Tree dropped = good, doubled = good;
    dropped["nurbs"].erase(i);
    CHECK_CONTAINS(verdict(dropped), "refuted: no net covers tube 0");
    doubled["nurbs"].push_back(good["nurbs"][i]);
    CHECK_CONTAINS(verdict(doubled), "refuted: the net overlaps");
  }
  CHECK_CONTAINS(verdict(with(good, "/nurbs/2/interval/1", "6")), "past the end");
  CHECK_CONTAINS(verdict(with(with(good, "/nurbs/0/interval/1", "3.5"), "/nurbs/1/interval/0", "3.5")),
                 "one span");

  Tree two = cylinder();
  two["tubes"].push_back(torus()["tubes"][0]);
  CHECK_CONTAINS(verdict(two), "no net covers tube 1");
  two["nurbs"].push_back(with(torus(), "/nurbs/0/tube", "1")["nurbs"][0]);
  CHECK_CONTAINS(verdict(two), "refuted: 'degree' is not");
  CHECK(verdict(with(two, "/degree", "[2, 2]")) == "proved");

  const Tree spans = with(chain(2), "/tubes/0", R"({"spans": [
      {"spine": [0, 0, "t - 3/2"], "interval": [2, 3], "radius": 0.3},
      {"spine": [0, 0, "t - 1.5"], "interval": [3, 4], "radius": -0.3}]})");
  CHECK(verdict(spans) == "proved");
  CHECK_CONTAINS(verdict(with(spans, "/tubes/0/spans/1/radius", "0.31")), "refuted");
}

TEST_CASE("knots and sizes must be well formed") {
  const Tree good = cylinder();
  CHECK(verdict(with(good, "/nurbs/0/knots/1", "[0,0,0, 0.125,0.125, 0.25,0.25, 0.5,0.5, 1,1,1]")) == "proved");
  for (const char* knot : {"0/0", "0/1", "0/2", "1/0", "1/2", "1/3", "1/6", "1/9", "1/11"}) {
    CHECK_CONTAINS(verdict(with(good, std::string("/nurbs/0/knots/") + knot, "0.4")), "refuted: the knots");
  }
  CHECK(verdict_on_text("// edited\n" + with(good, "/nurbs/0/points/0/0/0", R"("0.3")").dump()) == "proved");
  const std::vector<std::array<const char*, 3>> faults{
      {"/nurbs/0/points/1/2/0", R"("nan")", "expected a number"},
      {"/nurbs/0/degree/1", "257", "whole number from 0 to 256"},
      {"/nurbs/0/knots/0", "[0, 0, 1]", "nurbs[0]: knots: expected a list of 4"},
      {"/nurbs/0/weights/1", "[1]", "weights: expected a list of 9"},
      {"/nurbs/0/points/1/2", "[1, 2]", "points: expected a list of 3"},
      {"/nurbs/0/points/1/2/0", "null", "expected a number"},
      {"/nurbs/0/degree/0", "1000000000", "whole number from 0 to 256"},
      {"/nurbs/0/degree/0", "2", "too few points"},
      {"/nurbs/0/tube", "1", "'tube' must be"},
      {"/nurbs/0/interval", "[1, 0]", "start before"},
      {"/nurbs", "{}", "'nurbs' must be a list"},
      {"/tubes", "[]", "'tubes' is empty"},
      {"/tubes/0/radiuss", "1", "unexpected key 'radiuss'"},
      {"/tubes/0/spine", R"({"points": [[0, 0], [1, 1]], "knots": [0, 1, 0, 1]})", "must not decrease"},
      {"/tubes/0/spine", R"({"points": [[0, 0], [1, 1]], "weights": [1, -1]})", "must be positive"},
      {"/error_bound", "-1", "negative"},
      {"/kind", R"("teapot")", "cannot check 'teapot'"},
      {"/format", R"("canal-result/2")", "the format is"}};
  for (const auto& [pointer, value, message] : faults) {
    const std::string answer = verdict(with(good, pointer, value));
    CHECK_CONTAINS(answer, "malformed: ");
    CHECK_CONTAINS(answer, message);
  }
  CHECK_CONTAINS(verdict_on_text(good.dump().substr(0, 300)), "malformed: not valid JSON");
  CHECK_CONTAINS(verdict_on_text(std::string(100000, '[')), "nesting");
  CHECK_CONTAINS(verdict_on_text(R"({"kind": 1, "kind": 2})"), "given twice");
  CHECK_CONTAINS(verdict_on_text(R"({"spine": ["t", "t"]})"), "not a result file");
}

TEST_CASE("threads, progress and the time limit") {
  const Tree bad = moved(moved(chain(12), 9, 0, 0, 0, 1e-9), 4, 1, 7, 2, 1e-9);
  for (const int jobs : {1, 4}) CHECK(verified(bad, {.jobs = jobs}).place.net == 4);
  std::size_t last = 0;
  const auto progress = [&](std::size_t done, std::size_t total) {
    last = total == 12 && done == last + 1 ? done : 99;
  };
  CHECK(verified(chain(12), {.jobs = 3, .progress = progress}).answer == checker::Answer::proved);
  CHECK(last == 12);
  CHECK(verified(chain(2), {.deadline = std::chrono::steady_clock::now()}).answer ==
        checker::Answer::undecided);
}

TEST_CASE("canal verify gives each answer its status") {
  const Scratch scratch;
  const std::string good = scratch.write("good.json", torus().dump());
  const Outcome proved = run_canal({"verify", good, "--json"});
  CHECK(proved.status == 0);
  CHECK(Tree::parse(proved.out)["bounds"]["sphere"].get<double>() < 2e-15);
  CHECK_CONTAINS(run_canal({"verify", good}).out, "proved: 1 net ");

  const Outcome refuted =
      run_canal({"verify", scratch.write("moved.json", moved(torus(), 0, 2, 4, 0, 1e-9).dump()), "--json"});
  CHECK(refuted.status == 1);
  CHECK(Tree::parse(refuted.out)["witness"]["net"] == 0);
  CHECK(Tree::parse(refuted.out)["witness"]["u"] == 0.5);

  const Outcome malformed = run_canal({"verify", scratch.write("empty.json", "")});
  CHECK(malformed.status == 2);
  CHECK_CONTAINS(malformed.err, "empty.json: not valid JSON");
  CHECK(run_canal({"verify", scratch.path("missing.json")}).status == 2);
  CHECK(run_canal({"verify", good, "--time-limit", "1e-9"}).status == 3);
}

}  // namespace
}  // namespace canal::test
