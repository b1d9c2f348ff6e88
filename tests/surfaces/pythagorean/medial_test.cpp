#include "checker/results.hpp"
#include "support/program.hpp"

#include <canal/surfaces/certify/pythagorean.hpp>
#include <canal/surfaces/pythagorean/medial_surface.hpp>

namespace canal::test {
namespace {

MultiRationalFunction in_u_v(const char* text) { return MultiRationalFunction::parse(text, {"u", "v"}); }

/// One sheet is x, and both are tangent to the spheres.
std::array<RationalSurface, 2> checked_sheets(const MedialSurface& medial, const RationalSurface& x) {
  CHECK(is_re(medial.centre, medial.radius_squared).proved());
  std::array<RationalSurface, 2> sheets = envelope_sheets(medial);
  CHECK(std::ranges::count(sheets, x) == 1);
  for (const RationalSurface& sheet : sheets) {
    const RationalSurface spoke = sheet - medial.centre;
    CHECK(dot(spoke, spoke) == medial.radius_squared);
    for (const int variable : {0, 1}) CHECK(dot(spoke, derivative(sheet, variable)) == 0);
  }
  return sheets;
}

const char* const enneper = "u - u^3/3 + u v^2, v - v^3/3 + v u^2, u^2 - v^2";

TEST_CASE("an RE surface has two rational sheets, and a MOS surface two PN sheets") {
  const RationalSurface saddle = parse_surface("u, v, u v");
  const MedialSurface re = re_surface(saddle, in_u_v("1/4"));
  checked_sheets(re, saddle);
  CHECK(is_square(re.radius_squared).refuted());
  CHECK(!envelope_patchwork(re).has_normal());

  for (const auto& [surface, radius] : {std::pair("u, v, 0", "1 + u^2/4 + u v/8"), std::pair(enneper, "1/5")}) {
    const RationalSurface x = parse_surface(surface);
    const MedialSurface mos = mos_surface(x, in_u_v(radius));
    CHECK(is_mos(mos.centre, in_u_v(radius)).proved());
    for (const RationalSurface& sheet : checked_sheets(mos, x)) CHECK(is_pn(sheet).proved());
    CHECK(envelope_patchwork(mos).has_normal());
  }
}

TEST_CASE("spheres without two rational sheets") {
  const RationalSurface plane = parse_surface("u, v, 0");
  CHECK_REFUSED(envelope_sheets({parse_surface("u, v, u v"), 1}), "needs sqrt(u^2 + v^2 + 1)");
  CHECK_REFUSED(envelope_sheets({plane, in_u_v("4u^2")}), "needs sqrt(-1)");
  CHECK_REFUSED(envelope_sheets({parse_surface("u + v, 0, 0"), 1}), "lie on a curve");
  CHECK_REFUSED(envelope_patchwork({plane, in_u_v("u^2 + v^2 + 1")}), "only a curve or a point");
  CHECK_REFUSED(mos_surface(parse_surface("u, v, u v"), 1), "not PN");
}

TEST_CASE("canal medial makes sheets that canal verify checks") {
  const auto result = [](std::vector<std::string> words) {
    words.insert(words.begin(), {"medial", "--json"});
    return Tree::parse(run_canal(std::move(words)).out);
  };
  const Tree re = result({"--touching", "u, v, u v/2", "--factor", "1/4 + u/8", "--u", "-1,1"});
  CHECK(re["sheets"].size() == 2);
  CHECK(verdict(re) == "proved");
  CHECK_CONTAINS(verdict(with(re, "/medial/radius_squared/0/0/0", R"(["1"])")), "not on its spheres");

  // The spheres of radius 1 + u/2 about the plane z = 0 touch the planes sqrt(3) |z| = 2 + x.
  const Tree wedge = result({"--medial", "u, v, 0", "--radius", "1 + u/2"});
  CHECK(verdict(wedge) == "proved");
  for (const Tree& net : wedge["nurbs"]) {
    const auto p = net["points"][1][0].get<std::array<double, 3>>();
    CHECK(std::sqrt(3) * std::abs(p[2]) == doctest::Approx(2 + p[0]).epsilon(1e-14));
  }

  const Tree slab = result({"--medial", "u, v, 0", "--radius", "5"});
  const Tree sheared = with(slab, "/medial/centre/0", R"([[["3"]], [["1"]]])");
  CHECK_CONTAINS(verdict(with(sheared, "/medial/radius_squared/0", R"([[["34"]]])")), "does not touch");
  Tree half = slab;
  half["sheets"].erase(1), half["nurbs"].erase(1);
  CHECK_CONTAINS(verdict(half), "second sheet is missing");
  Tree twice = slab;
  twice["sheets"][1] = slab["sheets"][0], twice["nurbs"][1] = slab["nurbs"][0], twice["nurbs"][1]["sheet"] = 1;
  CHECK_CONTAINS(verdict(twice), "are the same");
}

TEST_CASE("canal medial in the plane") {
  const Scratch scratch;
  const Outcome hyperbola =
      run_canal({"medial", "--axis", "t, 0", "--radius", "sqrt(1 + t^2/2)", "-o", scratch.path("a.png")});
  CHECK(hyperbola.status == 0);
  CHECK_CONTAINS(hyperbola.out, "irrational");
  CHECK_CONTAINS(run_canal({"medial", "--axis", "5t, 0", "--radius", "3t"}).out, "plus = (16/5*t, 12/5*t, 0)");
  CHECK_CONTAINS(run_canal({"medial", "--axis", "t, 0", "--radius", "1", "-o", scratch.path("a.step")}).err,
                 ".png or .html");
  CHECK_CONTAINS(run_canal({"medial", "--axis", "t, 0", "--radius", "1/t"}).err, "pole");
  CHECK_CONTAINS(run_canal({"medial", "--touching", "u, v, 0"}).err, "either --radius or --factor");
}

}  // namespace
}  // namespace canal::test
