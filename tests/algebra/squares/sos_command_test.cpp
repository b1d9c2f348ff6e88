#include "support/program.hpp"
#include "support/test.hpp"

namespace canal::test {
namespace {

Polynomial read_polynomial(const detail::Json& list) {
  std::vector<Algebraic> coefficients;
  for (const auto& c : list.elements()) coefficients.push_back(c.real());
  return Polynomial::from_coefficients(coefficients);
}

Polynomial sum_of_squares(const detail::Json& pair) {
  return pow(read_polynomial(pair.at("a")), 2) + pow(read_polynomial(pair.at("b")), 2);
}

TEST_CASE("canal sos gives the digits asked for, in every mode") {
  const char* text = "3t^6 - t^3 + t + 2";
  for (const std::vector<std::string>& options :
       {std::vector<std::string>{}, {"--all"}, {"--exact"}, {"--all", "--exact"}, {"--class", "3"}}) {
    std::vector<std::string> words{"sos", text, "--json", "--digits", "60"};
    words.insert(words.end(), options.begin(), options.end());
    const auto json = run_canal(words).json();
    CHECK(json.at("evidence").text() == (std::ranges::count(options, "--exact") ? "identity" : "certified"));
    CHECK(json.at("classes").text() == "4");
    CHECK(json.at("decompositions").elements().size() == (std::ranges::count(options, "--all") ? 4 : 1));
    for (const auto& pair : json.at("decompositions").elements()) {
      for (const Algebraic& c : (sum_of_squares(pair) - Polynomial::parse(text)).coefficients()) {
        CHECK(abs(c) < q("1e-57"));
      }
    }
  }
}

TEST_CASE("canal sos answers over Q, in radicals, and with a witness") {
  const auto over_q = run_canal({"sos", "5x^4 + 5", "--json"}).json();
  CHECK(sum_of_squares(over_q.at("over_q")) == Polynomial::parse("5t^4 + 5"));

  const auto nested = run_canal({"sos", "t^4 + sqrt(2) t^2 + 3", "--exact", "--json"}).json();
  CHECK(nested.at("over_q").at("answer").text() == "refuted");
  CHECK(sum_of_squares(nested.at("decompositions").elements()[0].at("exact").at("radicals")) ==
        Polynomial::parse("t^4 + sqrt(2) t^2 + 3"));

  const Outcome negative = run_canal({"sos", "t^4 - 3t + 1", "--json"});
  CHECK(negative.status == 1);
  CHECK(Polynomial::parse("t^4 - 3t + 1")(negative.json().at("witness").rational()) < 0);
}

TEST_CASE("canal sos names the field degree when it falls back, and refuses bad input") {
  const Outcome large = run_canal({"sos", "t^12 + t + 1", "--exact", "--json"});
  CHECK(large.status == 0);
  CHECK(large.json().at("evidence").text() == "certified");
  CHECK_CONTAINS(large.err, "degree up to 924");
  CHECK(run_canal({"sos", "t^2 + s"}).status == 2);
  CHECK(run_canal({"sos", "t^2 + 1", "--class", "1"}).status == 2);
  CHECK_CONTAINS(run_canal({"sos", "t^40 + t + 1", "--all"}).err, "there are 524288");
}

}  // namespace
}  // namespace canal::test
