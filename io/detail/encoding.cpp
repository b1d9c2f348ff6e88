#include <canal/io/detail/encoding.hpp>

#include <canal/core/error.hpp>

#include <iconv.h>

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <optional>
#include <string_view>

namespace canal::detail {
namespace {

using namespace std::string_view_literals;

std::optional<std::string> convert(std::string& bytes, const char* from, const char* to = "UTF-8") {
  iconv_t converter = iconv_open(to, from);
  if (reinterpret_cast<std::intptr_t>(converter) == -1)
    throw Error(std::string("this system cannot decode ") + from);
  std::string result(3 * bytes.size(), '\0');
  char *in = bytes.data(), *out = result.data();
  std::size_t in_left = bytes.size(), out_left = result.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left > 0) return std::nullopt;
  result.resize(result.size() - out_left);
  return result;
}

bool is_ascii(std::string_view text) {
  std::uint64_t bits = 0;
  for (std::uint64_t word = 0; text.size() >= sizeof word; text.remove_prefix(sizeof word)) {
    std::memcpy(&word, text.data(), sizeof word);
    bits |= word;
  }
  for (const unsigned char c : text) bits |= c;
  return (bits & 0x8080808080808080) == 0;
}

/// A wide encoding shows in its byte-order mark, or in the zero bytes of its first two characters.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  const auto zeros_at = [&](std::size_t i) { return bytes.size() >= 4 && bytes[i] == 0 && bytes[i + 2] == 0; };
  if (bytes.starts_with("\xff\xfe") || (zeros_at(1) && !zeros_at(0))) return "UTF-16LE";
  if (bytes.starts_with("\xfe\xff") || (zeros_at(0) && !zeros_at(1))) return "UTF-16BE";
  return nullptr;
}

}  // namespace

std::string as_utf8(std::string text) {
  if (is_ascii(text)) return text;
  if (convert(text, "UTF-8", "UTF-16LE")) return text;
  if (auto windows = convert(text, "CP1252")) return std::move(*windows);
  return convert(text, "ISO-8859-1").value();
}

std::string decode_text(std::string bytes) {
  if (const char* encoding = wide_encoding(bytes)) {
    auto decoded = convert(bytes, encoding);
    if (!decoded) throw InputError(std::string("the file begins like ") + encoding + " text, but is not");
    bytes = std::move(*decoded);
  }
  while (bytes.starts_with("\ufeff")) bytes.erase(0, 3);
  std::string text = as_utf8(std::move(bytes));
  std::size_t length = std::min(text.find('\r'), text.size());
  for (std::size_t i = length; i < text.size(); ++i) {
    if (text[i] != '\r' || text[i + 1] != '\n') text[length++] = text[i] == '\r' ? '\n' : text[i];
  }
  text.resize(length);
  return text;
}

}  // namespace canal::detail
