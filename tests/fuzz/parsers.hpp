#pragma once
// Every parser of the project behind one signature, for libFuzzer and for replaying its seeds.

#include <string>
#include <vector>

namespace canal::test {

std::vector<std::string> parser_names();

/// Is the input accepted? A refusal is false. Any other exception passes through, and is a fault.
bool accepts(const std::string& parser, const std::string& input);

}  // namespace canal::test
