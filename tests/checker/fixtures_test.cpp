// Files that a release wrote. They must verify in every later one, so they are never edited.

#include "support/program.hpp"
#include "support/test.hpp"

namespace canal::test {
namespace {

TEST_CASE("each result of format 1 is still proved, and each problem still read") {
  int results = 0;
  for (const auto& file : std::filesystem::directory_iterator(source_path("tests/checker/fixtures"))) {
    const std::string name = file.path().stem();  // COMMAND-problem, or anything else for a result
    const bool is_problem = name.ends_with("-problem");
    const Outcome outcome = run_canal({is_problem ? name.substr(0, name.find('-')) : "verify", file.path()});
    INFO(name, ": ", outcome.out, outcome.err);
    CHECK(outcome.status == 0);
    results += is_problem ? 0 : 1;
  }
  CHECK(results >= 11);
}

}  // namespace
}  // namespace canal::test
