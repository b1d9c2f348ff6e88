#include "support/program.hpp"
#include "support/test.hpp"

#include <canal/io/files.hpp>
#include <canal/reproduce/example.hpp>

namespace canal::test {
namespace {

using reproduce::Value;

TEST_CASE("every example of the five sources has its printed or corrected value") {
  const Scratch scratch;
  const auto outcome = run_canal({"reproduce", "-o", scratch.path("report.html")});
  INFO(outcome.out, outcome.err);
  CHECK(outcome.status == 0);
  CHECK_CONTAINS(outcome.out, "confirmed");
  CHECK_CONTAINS(read_text(scratch.path("report.html")), "data:image/png;base64,iVBOR");
}

TEST_CASE("examples are chosen by source and number") {
  const auto outcome = run_canal({"reproduce", "--source", "thesis", "--example", "4.1", "--json"});
  CHECK(outcome.status == 0);
  CHECK_CONTAINS(outcome.out, "not PN");
  CHECK(outcome.out.find("4.14") == std::string::npos);
  CHECK_CONTAINS(run_canal({"reproduce", "--example", "9.9"}).err, "no example 9.9");
  CHECK(run_canal({"reproduce", "-o", "report.step"}).status == 2);
}

TEST_CASE("a value agrees with what is printed, and with nothing else") {
  CHECK(Value(0.706018).agrees_with("0.70602"));
  CHECK_FALSE(Value(0.706018).agrees_with("0.70618"));
  CHECK(Value(2.04e-4).agrees_with("2.0e-4"));
  CHECK_FALSE(Value(2.2e-4).agrees_with("< 2.1e-4"));
  CHECK_FALSE(Value(2.4).agrees_with("2"));
  CHECK(Value(Vec3<double>{1, 0.5, std::sqrt(2)}).agrees_with("(1, 1/2, sqrt(2))"));
  CHECK_FALSE(Value(Vec3<double>{1, 0.5, 0}).agrees_with("(1, 1/2)"));
  CHECK(Value(parse_curve("t, t^2, 0")).agrees_with("t, t t, 0"));
  CHECK_FALSE(Value(q("1/3")).agrees_with("0.3333333333333333333"));
}

TEST_CASE("a wrong value is a mismatch under each verdict") {
  reproduce::Sheet sheet({});
  sheet.confirm("", "1.00", 1.1);
  sheet.correct("", "1.00", "1.20", 1.1);
  sheet.correct("", "1.10", "1.10", 1.1);
  sheet.reference("", "1.20", 1.1);
  for (const reproduce::Row& row : sheet.rows()) CHECK(row.outcome == reproduce::Outcome::mismatch);
  sheet.correct("", "1.00", "1.10", 1.1);
  CHECK(sheet.rows().back().outcome == reproduce::Outcome::corrected);
}

}  // namespace
}  // namespace canal::test
