#include "support/program.hpp"
#include "support/test.hpp"

namespace canal::test {
namespace {

TEST_CASE("canal roots prints digits, exact roots and multiplicities") {
  const Outcome outcome =
      run_canal({"roots", "(t^2 - 2)(3t - 1)^2(t^2 + 2t + 5)", "--complex", "--digits", "20"});
  CHECK(outcome.status == 0);
  CHECK(outcome.out ==
        "3 real roots\n  -1.4142135623730950488\n  1/3  (exact)  (multiplicity 2)\n  1.4142135623730950488\n"
        "2 non-real roots\n  -1 + 2i\n  -1 - 2i\n");
  CHECK(run_canal({"roots", "7"}).out == "0 real roots\n");
}

TEST_CASE("canal roots gives each part of a root its own digits") {
  CHECK_CONTAINS(run_canal({"roots", "(t - 1)^2 + 2e-200", "--complex"}).out, "1 + 1.4142135623731e-100i");
  CHECK_CONTAINS(run_canal({"roots", "(t^2 - 2e-10000)(t^2 - 2e10000)"}).out,
                 "  1.4142135623731e-5000\n  1.4142135623731e5000\n");
}

TEST_CASE("canal roots --json encloses the roots") {
  const Scratch scratch;
  const auto json =
      run_canal({"roots", "@" + scratch.write("p.txt", "x^3 - 2\n"), "--complex", "--digits", "1000", "--json"})
          .json();
  REQUIRE(json.at("real").elements().size() == 1);
  const auto& real = json.at("real").elements()[0];
  const Interval x{real.at("lower").rational(), real.at("upper").rational()};
  CHECK((pow(x.lower, 3) < 2 && pow(x.upper, 3) > 2 && x.width() < q("1e-1000")));
  CHECK(real.at("multiplicity").integer() == 1);
  REQUIRE(json.at("complex").elements().size() == 2);
  const auto& re = json.at("complex").elements()[0].at("re");  // minus half the real root
  CHECK((pow(re.at("lower").rational(), 3) < q("-1/4") && pow(re.at("upper").rational(), 3) > q("-1/4")));
}

TEST_CASE("canal roots refuses bad input and stops at the time limit") {
  const Outcome zero = run_canal({"roots", "t - t"});
  CHECK(zero.status == 2);
  CHECK_CONTAINS(zero.err, "zero polynomial");
  CHECK(run_canal({"roots", "t", "--digits", "0"}).status == 2);
  const Outcome late =
      run_canal({"roots", "t^4000 + t + 1", "--complex", "--digits", "100000", "--time-limit", "0.1"});
  CHECK(late.status == 3);
  CHECK_CONTAINS(late.err, "time limit");
}

}  // namespace
}  // namespace canal::test
