#pragma once

#include <string_view>
#include <vector>

namespace canal::detail {

struct Token {
  enum class Kind { number, name, symbol, superscript, unknown, end };
  Kind kind;
  std::string_view text;  ///< for a symbol or a superscript, its ASCII spelling
  std::size_t offset;     ///< in bytes
};

/// Splits an expression into tokens, the last of which is `end`.
std::vector<Token> tokenize(std::string_view text);

}  // namespace canal::detail
