#include "support/program.hpp"
#include "support/test.hpp"
#include "tubes.hpp"

#include <canal/io/detail/exact_json.hpp>
#include <canal/io/result.hpp>

#include <sstream>

namespace canal::test {
namespace {

std::string result_file(const ExactSurface& exact) {
  std::ostringstream nets, pieces;
  write_result(nets, std::span(&exact.surface, 1));
  detail::JsonWriter json(pieces);
  json.array([&] { write_exact_pieces(json, exact); });
  std::string text = nets.str();
  return text.insert(text.rfind('}'), ", \"exact\": " + pieces.str());
}

Outcome verify(const std::string& text) {
  const Scratch scratch;
  return run_canal({"verify", scratch.write("result.json", text)});
}

/// The text with `value` in place of the first string after `key` in the member `exact`.
std::string altered(std::string text, const std::string& key, const std::string& value) {
  const std::size_t start =
      text.find('"', text.find('"' + key + '"', text.find("\"exact\"")) + key.size() + 2) + 1;
  return text.replace(start, text.find('"', start) - start, value);
}

void check_refuted(const std::string& text, const char* reason) {
  const Outcome outcome = verify(text);
  CHECK(outcome.status == 1);
  CHECK_CONTAINS(outcome.out, reason);
}

TEST_CASE("canal verify expands the identities of explicit surfaces") {
  for (const ExactCase& one : exact_cases) {
    CAPTURE(std::string(one.problem));
    const Outcome outcome = verify(result_file(parametrize_exact(*parse_problem(one.problem).tube)));
    CHECK(outcome.status == 0);
    CHECK_CONTAINS(outcome.out, "distance from the formula");
    CHECK(outcome.out.find("note") == std::string::npos);
  }
}

TEST_CASE("canal verify refutes an altered coefficient, minimal polynomial or interval") {
  const Tube tube = Tube::parse("t, t^2 + t, t^3", "1/4 + t/8");
  const ExactSurface exact = parametrize_exact(tube, {.method = Method::minimal});
  const std::string text = result_file(exact);
  REQUIRE(verify(text).status == 0);

  // Changes far below the rounding of the nets.
  const auto with = [&](const auto& change) {
    ExactSurface copy = exact;
    change(copy.pieces[0]);
    return result_file(copy);
  };
  check_refuted(with([](ExactPiece& p) { p.point.z[2] += q("1e-60"); }), "exact point");
  check_refuted(with([](ExactPiece& p) { p.normal.x[1] += q("1e-60"); }), "not a unit vector");
  check_refuted(with([](ExactPiece& p) { p.weight[0] += q("1e-60"); }), "not a unit vector");
  check_refuted(with([](ExactPiece& p) { p.denominator += q("1e-60"); }), "exact point");
  check_refuted(with([](ExactPiece& p) { std::swap(p.normal.x, p.normal.y); }), "characteristic plane");
  check_refuted(with([](ExactPiece& p) { p.parameter += q("1e-60"); }), "parameter");
  // The same envelope in another parametrization, with -u for u.
  check_refuted(with([](ExactPiece& p) {
                  for (int i = 0; i < 3; ++i) p.point[i][1] *= -1, p.normal[i][1] *= -1;
                  p.weight[1] *= -1;
                }),
                "from the exact surface's point");

  const Algebraic theta = exact.pieces[0].field.generator();
  const auto modulus = theta.minimal_polynomial();
  check_refuted(altered(text, "minimal_polynomial", to_string(modulus[0] + q("1e-60"))), "not a unit vector");
  const Interval own = theta.isolating_interval();
  const auto with_interval = [&](const Rational& lower, const Rational& upper) {
    std::string copy = altered(text, "interval", to_string(lower));
    const std::string old = '"' + to_string(own.upper) + '"';
    return copy.replace(copy.rfind(old), old.size(), '"' + to_string(upper) + '"');
  };
  REQUIRE(theta > 0);
  check_refuted(with_interval(own.upper + 1000, own.upper + 1001), "does not change sign");
  check_refuted(with_interval(-own.upper, own.upper), "interval");
  // A conjugate, for which the identities hold too.
  check_refuted(with_interval(-own.upper, -own.lower), "from the exact surface's point");
}

TEST_CASE("canal verify ties the pieces to the tube's square roots and to every net") {
  ExactSurface torus = parametrize_exact(*parse_problem(nurbs_torus).tube);
  check_refuted(altered(result_file(torus), "square_roots", "1"), "square_roots");
  CHECK(verify(altered(result_file(torus), "breaks", "one")).status == 2);
  torus.pieces.pop_back();
  check_refuted(result_file(torus), "no exact piece has this net");
}

}  // namespace
}  // namespace canal::test
