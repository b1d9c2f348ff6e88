// libFuzzer's entry points. The program is run under the name fuzz_PARSER.

#include "parsers.hpp"

#include <cstdint>
#include <filesystem>

namespace {
std::string chosen_parser;
}

extern "C" int LLVMFuzzerInitialize(const int* /*count*/, char*** arguments) {
  chosen_parser = std::filesystem::path(**arguments).filename().string().substr(sizeof "fuzz");
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  canal::test::accepts(chosen_parser, {data, data + size});
  return 0;
}
