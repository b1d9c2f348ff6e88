#include <canal/algebra/detail/tokens.hpp>

#include <algorithm>
#include <array>

namespace canal::detail {
namespace {

using Kind = Token::Kind;

struct Spelling {
  std::string_view typed, meant;  // a blank means nothing
  Kind kind = Kind::symbol;
};

constexpr auto spellings = std::to_array<Spelling>({
    {"**", "^"},
    {"\u2212", "-"},
    {"\u2013", "-"},
    {"\u00d7", "*"},
    {"\u00b7", "*"},
    {"\u22c5", "*"},
    {"\u2217", "*"},
    {"\u00f7", "/"},
    {"\u221a", "sqrt", Kind::name},
    {"\u00a0", ""},
    {"\u2009", ""},
    {"\u202f", ""},
    {"\u200b", ""},
    {"\ufeff", ""},
    {" ", ""},
    {"\t", ""},
    {"\r", ""},
    {"\n", ""},
    {"\u2070", "0", Kind::superscript},
    {"\u00b9", "1", Kind::superscript},
    {"\u00b2", "2", Kind::superscript},
    {"\u00b3", "3", Kind::superscript},
    {"\u2074", "4", Kind::superscript},
    {"\u2075", "5", Kind::superscript},
    {"\u2076", "6", Kind::superscript},
    {"\u2077", "7", Kind::superscript},
    {"\u2078", "8", Kind::superscript},
    {"\u2079", "9", Kind::superscript},
});

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }

/// The length of the number at the start. An 'e' belongs to it only if digits follow.
std::size_t number_length(std::string_view text) {
  const auto at = [&](std::size_t i) { return i < text.size() ? text[i] : '\0'; };
  std::size_t end = 0;
  while (is_digit(at(end)) || at(end) == '.') ++end;
  if (at(end) != 'e' && at(end) != 'E') return end;
  std::size_t digit = end + 1;
  if (at(digit) == '+' || at(digit) == '-') {
    ++digit;
  } else if (text.substr(digit).starts_with("\u2212")) {
    digit += 3;
  }
  while (is_digit(at(digit))) end = ++digit;
  return end;
}

}  // namespace

std::vector<Token> tokenize(std::string_view text) {
  std::vector<Token> tokens;
  for (std::size_t offset = 0; offset < text.size();) {
    const std::string_view rest = text.substr(offset);
    const auto* spelling =
        std::ranges::find_if(spellings, [&](const auto& s) { return rest.starts_with(s.typed); });
    if (spelling != spellings.end()) {
      if (!spelling->meant.empty()) tokens.push_back({spelling->kind, spelling->meant, offset});
      offset += spelling->typed.size();
      continue;
    }
    Kind kind = Kind::unknown;
    std::size_t length = 1;
    if (is_digit(rest[0]) || rest[0] == '.') {
      kind = Kind::number;
      length = number_length(rest);
    } else if (is_letter(rest[0])) {
      kind = Kind::name;
      while (length < rest.size() && (is_letter(rest[length]) || is_digit(rest[length]))) ++length;
    } else if (std::string_view("+-*/^,()[]{}").find(rest[0]) != std::string_view::npos) {
      kind = Kind::symbol;
    } else {
      while (length < rest.size() && (rest[length] & 0xc0) == 0x80) ++length;  // the rest of a UTF-8 character
    }
    tokens.push_back({kind, rest.substr(0, length), offset});
    offset += length;
  }
  tokens.push_back({Kind::end, "", text.size()});
  return tokens;
}

}  // namespace canal::detail
