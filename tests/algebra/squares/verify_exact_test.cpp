#include "support/program.hpp"
#include "support/test.hpp"
#include "tubes.hpp"

#include <canal/io/result.hpp>
#include <canal/surfaces/canal/exact_surface.hpp>

#include <sstream>

namespace canal::test {
namespace {

std::string result_file(const ExactSurface& exact) {
  std::ostringstream text;
  write_result(text, std::span(&exact.surface, 1));
  return text.str();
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

/// The text with that string changed by far less than the rounding of the nets.
std::string nudged(const std::string& text, const std::string& key) {
  std::string copy = altered(text, key, "@");
  const std::size_t start = copy.find('@');
  const Rational old = q(text.substr(start, text.find('"', start) - start));
  return copy.replace(start, 1, to_string(old + q("1e-60")));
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

  check_refuted(nudged(text, "point"), "exact point");
  check_refuted(nudged(text, "normal"), "not a unit vector");
  check_refuted(nudged(text, "weight"), "not a unit vector");
  check_refuted(nudged(text, "denominator"), "exact point");
  check_refuted(nudged(text, "minimal_polynomial"), "not a unit vector");
  check_refuted(altered(text, "parameter", "s + 1e-60"), "parameter");
  std::string steeper = text;
  check_refuted(steeper.replace(text.find("1/8*t"), 3, "(1/8 + 1e-60)"), "characteristic plane");

  const Algebraic theta = exact.pieces[0].field.generator();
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
  std::string text = result_file(parametrize_exact(*parse_problem(nurbs_torus).tube));
  check_refuted(altered(text, "square_roots", "1"), "square_roots");
  CHECK(verify(altered(text, "breaks", "one")).status == 2);
  const std::size_t first = text.rfind('{', text.find("\"first_net\""));
  const std::size_t second = text.rfind('{', text.find("\"first_net\"", text.find("\"breaks\"")));
  check_refuted(text.erase(first, second - first), "no exact piece has this net");
}

TEST_CASE("canal parametrize --exact writes, prints and falls back") {
  const auto run_with = [](std::vector<std::string> words) {
    words.insert(words.begin(), {"parametrize", "--spine", "t, t^2 + t, t^3", "--radius", "1/4", "--exact"});
    return run_canal(words);
  };
  const Outcome hollow = run_with({"--wall", "1/20", "--json"});
  CHECK(hollow.json().at("evidence").text() == "identity");
  CHECK(hollow.json().at("tubes").elements().size() == 2);
  CHECK(verify(hollow.out).status == 0);
  CHECK_CONTAINS(run_with({"--method", "minimal", "--print", "maple"}).out, "x := ");

  const Outcome limited = run_with({"--max-field-degree", "5", "--json"});
  CHECK(limited.status == 0);
  CHECK(limited.json().at("evidence").text() == "certified");
  CHECK_CONTAINS(limited.err, "degree up to 6");
  CHECK(run_with({"--max-field-degree", "5", "--print", "sympy"}).status == 3);
  CHECK(run_with({"--print", "sympy", "--json"}).status == 2);
}

}  // namespace
}  // namespace canal::test
