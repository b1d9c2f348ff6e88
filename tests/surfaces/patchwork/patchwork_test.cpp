#include <canal/io/result.hpp>
#include <canal/surfaces/nurbs/detail/reduce.hpp>
#include <canal/surfaces/patchwork/detail/enclosed_sheet.hpp>

#include "checker/results.hpp"
#include "sheets.hpp"

namespace canal::test {
namespace {

Tree result_of(const Patchwork& surface) {
  std::ostringstream out;
  write_result(out, surface);
  return Tree::parse(out.str());
}

/// The same sheet, known by enclosures alone, and only from 300 bits on.
Patchwork without_formula(const Sheet& sheet) {
  detail::EnclosedSheet enclosed = detail::EnclosedSheet::of(sheet);
  enclosed.formula.reset();
  enclosed.point = [point = enclosed.point](long precision) {
    return precision < 300 ? std::nullopt : point(precision);
  };
  return {{enclosed}, "test", Evidence::certified, {}};
}

TEST_CASE("the nets of a torus and of its offset satisfy its equation, through infinity too") {
  const Patchwork explicit_torus({torus_sheet()});
  for (const Patchwork& torus : {explicit_torus, without_formula(torus_sheet())}) {
    const Patchwork offset = torus.offset(q("1/4")).offset(q("1/4"));
    CHECK(offset.error_bound() < 1e-14);
    for (const SheetPatch& patch : offset.patches()) {
      CHECK(std::ranges::min(patch.net.weights) > 0);
      const Vec3<double> p = patch.net(0.3, 0.9);
      CHECK(std::abs(std::hypot(std::hypot(p.x, p.y) - std::sqrt(5.0), p.z) - 1.5) < 1e-14);
    }
    CHECK(offset.point(0, q("1/2"), 7, 200).z.contains(q("6/5")));
    CHECK(offset.point(0, q("1/2"), 7, 200).z.accuracy() >= 200);
    CHECK(offset.normal(0, q("1/2"), 7).z.contains(q("4/5")));
  }
  CHECK(explicit_torus.offset(1).degree() == std::array{2, 2});
  CHECK(explicit_torus.evidence() == Evidence::identity);
}

TEST_CASE("a net near a pole is subdivided, and stays within its bound") {
  const Patchwork peak({sheet("u, v, 1/(u^2 + (v - 1/3)^2 + 1/1000)", box("-1", "1", "-1", "1"))});
  CHECK(peak.patches().size() > 10);
  for (const SheetPatch& patch : peak.patches()) {
    const double size = detail::largest_coordinate(patch.net);
    CHECK(patch.error_bound < 1e-14 * size);
    const auto exact = peak.point(0, 2 * patch.part[0].at(q("1/4")) - 1, 2 * patch.part[1].at(q("5/8")) - 1);
    CHECK(length(patch.net(0.25, 0.625) - exact.map([](const Ball& x) { return to_double(x); })) <
          1e-14 * size);
  }
  CHECK(verdict(result_of(peak)) == "proved");
}

TEST_CASE("poles and base points are named, and common factors are cancelled") {
  CHECK_REFUSED(Patchwork({sheet("u, v, 1/(3u - 1)")}), "pole at or very near (u, v) = (0.33333333, ");
  CHECK_REFUSED(Patchwork({sheet("u, v, 1/(u + v - 1/3)^2")}), "pole");
  CHECK_REFUSED(Patchwork({sheet("u, v, 1/((u - 1/3)^2 + (v - 1/5)^2)")}), "(0.33333333, 0.2)");
  CHECK_REFUSED(Patchwork({sheet("u, v, u v", {ParameterRange::above(1), {}})}), "(infinity, 0)");
  CHECK_REFUSED(Patchwork({sheet("u, v, u v/(u^2 + v^2)")}), "base point");
  CHECK_REFUSED(Patchwork({sheet("u, v, 1/(u + 2)")}).point(0, -2, 0), "pole");
  const auto [u, v] = MultiPolynomial::variables<2>();
  const MultiPolynomial factor = u * (3 * u - v);
  CHECK(Patchwork({{{{factor * u, factor * v, factor * u * v}, factor}}}).degree() == std::array{1, 1});
}

TEST_CASE("a patchwork refuses what is not so") {
  CHECK_REFUSED(Patchwork(std::vector<Sheet>()), "at least one sheet");
  CHECK_REFUSED(Patchwork({{formula("u, v, 0"), {}}}), "domain of a sheet is empty");
  CHECK_REFUSED(Patchwork({sheet("u, v, 0", box("1", "1", "0", "1"))}), "two different ends");
  CHECK_REFUSED(Patchwork({sheet("u + v, (u + v)^2, 1")}), "not a surface");
  CHECK_REFUSED(Patchwork({{formula("u, v, 0"), {ParameterBox()}, formula("0, 0, 2")}}), "not a unit vector");
  CHECK_REFUSED(Patchwork({{formula("u, v, 0"), {ParameterBox()}, formula("0, 3/5, 4/5")}}), "right angles");
  CHECK_REFUSED(Patchwork({{formula("u, u + v, 0"), {ParameterBox()}, std::nullopt, true}}),
                "lines of curvature");
  CHECK_REFUSED(Patchwork({sheet("u, v, 0")}).offset(1), "needs a rational unit normal");
  CHECK_REFUSED(Patchwork({sheet("u, v, 0")}).formula(1), "no sheet 1");
  CHECK_THROWS_AS(Patchwork({torus_sheet()}, "formula", Budget::seconds(1e-9)), BudgetError);
}

TEST_CASE("the checker proves patchworks, over Q and over a number field") {
  for (const Patchwork& surface : {Patchwork({enneper_sheet()}).offset(q("1/3")),
                                   Patchwork({torus_sheet(), sphere_sheet()}).offset(sqrt(Algebraic(q("2/3")))),
                                   Patchwork({sheet("u, v + 1e6, u v^20")})}) {
    const checker::Report report = verified(result_of(surface));
    CHECK(report.answer == checker::Answer::proved);
    CHECK(report.notes.empty());
  }
}

TEST_CASE("the checker refutes each kind of wrong patchwork") {
  const Tree torus = result_of(Patchwork({torus_sheet()}));
  CHECK_CONTAINS(verdict(moved(torus, 5, 1, 1, 2, 1e-13)), "refuted: a point is more than error_bound");
  CHECK_CONTAINS(verdict(with(torus, "/error_bound", "1e-17")), "refuted: a point is more");
  CHECK_CONTAINS(verdict(with(torus, "/nurbs/3/weights/1/1", "-1")), "refuted: a weight");
  CHECK_CONTAINS(verdict(with(torus, "/nurbs/3/knots/1/5", "2")), "refuted: the knots");
  CHECK_CONTAINS(verdict(with(torus, "/nurbs/3/part/0/1", "0.5")), "refuted: no net covers box 3");
  CHECK_CONTAINS(verdict(with(torus, "/nurbs/3/box", "2")), "refuted: the nets overlap");
  CHECK_CONTAINS(verdict(with(torus, "/sheets/0/domain/0/u/1/0", "2")), "refuted: a point is more");
  CHECK_CONTAINS(verdict(with(torus, "/field/interval", "[-3, -2]")), "refuted: a point is more");
  CHECK_CONTAINS(verdict(with(torus, "/field/interval", "[3, 4]")), "refuted: the minimal polynomial");
  CHECK_CONTAINS(verdict(with(torus, "/sheets/0/normal/2/1/0", "[3]")), "refuted: the normal is not a unit");
  CHECK_CONTAINS(verdict(with(torus, "/sheets/0/normal", "[[], [], [], []]")),
                 "refuted: the normal is not a unit");
  CHECK_CONTAINS(verdict(with(torus, "/sheets/0/point", "[[], [], [], []]")), "refuted: the weight");
  CHECK_CONTAINS(verdict(with(torus, "/sheets/0/normal", "[[], [], [[[1]]], [[[1]]]]")), "derivative in u");
  CHECK_CONTAINS(verdict(with(torus, "/sheets/0/normal", "[[[[1]]], [], [], [[[1]]]]")), "refuted: the normal");
  CHECK_CONTAINS(verdict(with(torus, "/nurbs/0/sheet", "1")), "malformed: nurbs[0]");
  CHECK_CONTAINS(verdict(with(torus, "/sheets/0/normals", "[]")), "malformed: sheets[0]");

  const Tree slope = result_of(Patchwork({sheet("u, v, v")}));
  CHECK_CONTAINS(verdict(with(slope, "/sheets/0/normal", "[[], [], [[[1]]], [[[1]]]]")), "derivative in v");
  const auto claimed_principal = [](const char* text) {
    return verdict(with(result_of(Patchwork({sheet(text)})), "/sheets/0/parameter_lines", R"("principal")"));
  };
  CHECK_CONTAINS(claimed_principal("u, u + v, 0"), "F is not zero");
  // Enneper's surface, on its asymptotic lines.
  CHECK_CONTAINS(
      claimed_principal(
          "(u + v) - (u + v)^3/3 + (u + v)(u - v)^2, (v - u) + (u - v)^3/3 - (u - v)(u + v)^2, 4u v"),
      "M is not zero");
}

TEST_CASE("a net without a formula is not proved unless a claim ties it to an input") {
  CHECK_CONTAINS(verdict(result_of(without_formula(sphere_sheet()))), "undecided: the net has no formula");
}

}  // namespace
}  // namespace canal::test
