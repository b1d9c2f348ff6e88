#include "parsers.hpp"
#include "support/program.hpp"
#include "support/test.hpp"

#include <canal/io/files.hpp>

namespace canal::test {
namespace {

TEST_CASE("each parser accepts its good seeds, refuses the bad ones, and survives them cut short") {
  for (const std::string& parser : parser_names()) {
    for (const auto& seed : std::filesystem::directory_iterator(source_path("tests/fuzz/seeds/" + parser))) {
      INFO(seed.path().string());
      const std::string input = read_bytes(seed.path());
      CHECK(accepts(parser, input) != seed.path().filename().string().starts_with("bad"));
      for (const std::size_t part : {1, 2, 3})
        CHECK_NOTHROW(accepts(parser, input.substr(0, part * input.size() / 4)));
    }
  }
}

}  // namespace
}  // namespace canal::test
