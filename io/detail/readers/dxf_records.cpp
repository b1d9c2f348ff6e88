#include <canal/io/detail/readers/dxf_records.hpp>

#include <canal/core/error.hpp>
#include <canal/io/detail/encoding.hpp>
#include <canal/io/detail/readers/text.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <charconv>
#include <cstdint>

namespace canal::detail {
namespace {

/// Replaces each \U+XXXX by its character in UTF-8.
std::string unescaped(std::string text) {
  for (std::size_t at = 0; (at = text.find("\\U+", at)) != std::string::npos && at + 7 <= text.size(); ++at) {
    unsigned code = 0;
    if (std::from_chars(&text[at + 3], &text[at + 7], code, 16).ptr != &text[at + 7]) continue;
    const char wide[] = {'\xff', '\xfe', static_cast<char>(code & 0xff), static_cast<char>(code >> 8)};
    text.replace(at, 7, code == 0 || (code >= 0xd800 && code < 0xe000) ? "?" : decode_text({wide, 4}));
  }
  return text;
}

class RecordList {
 public:
  std::vector<DxfRecord> records;

  /// False at the end of the file.
  bool add(int code, std::string value, std::size_t line) {
    if (code == 0) {
      for (char& c : value) c = c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c;
      records.push_back({std::move(value), line});
      in_extension_ = false;
      return records.back().type != "EOF";
    }
    // An application's own groups reuse the codes of the entity.
    if (code == 102) in_extension_ = value.starts_with('{');
    if (!records.empty() && !in_extension_ && code < 999)
      records.back().groups.push_back({code, std::move(value)});
    return true;
  }

 private:
  bool in_extension_ = false;
};

std::vector<DxfRecord> parse_text(std::string_view text) {
  const auto lines = split_lines(text);
  RecordList list;
  for (std::size_t i = 0; i + 1 < lines.size(); i += 2) {
    while (i + 2 < lines.size() && stripped(lines[i]).empty()) ++i;
    const std::string_view word = stripped(lines[i]);
    int code = 0;
    if (word.empty() || std::from_chars(word.begin(), word.end(), code).ptr != word.end()) {
      throw InputError(fmt::format("line {}: expected a DXF group code, not {}", i + 1, quoted_text(word)));
    }
    while (code == 0 && i + 2 < lines.size() && stripped(lines[i + 1]).empty()) ++i;
    if (!list.add(code, std::string(stripped(lines[i + 1])), i + 2)) break;
  }
  return std::move(list.records);
}

/// How a binary file stores the value of a group: 'd' a double, 'b' counted bytes, 's' a string, or the
/// number of bytes of an integer.
int binary_type(int code) {
  static constexpr int ranges[][3] = {{10, 59, 'd'},     {60, 79, 2},     {90, 99, 4},     {110, 149, 'd'},
                                      {160, 169, 8},     {170, 179, 2},   {210, 239, 'd'}, {270, 289, 2},
                                      {290, 299, 1},     {310, 319, 'b'}, {370, 389, 2},   {400, 409, 2},
                                      {420, 429, 4},     {440, 459, 4},   {460, 469, 'd'}, {1004, 1004, 'b'},
                                      {1010, 1059, 'd'}, {1060, 1070, 2}, {1071, 1071, 4}};
  for (const auto& [first, last, type] : ranges) {
    if (code >= first && code <= last) return type;
  }
  return 's';
}

std::vector<DxfRecord> parse_binary(std::string_view bytes) {
  const auto take = [&](std::size_t count) {
    if (count > bytes.size()) throw InputError("the binary DXF file is cut short");
    return std::exchange(bytes, bytes.substr(count)).substr(0, count);
  };
  const auto integer = [&](int size) {  // signed, with the low byte first
    std::uint64_t value = 0;
    for (const unsigned char byte : take(size)) value = value >> 8 | std::uint64_t{byte} << 56;
    return static_cast<std::int64_t>(value) >> (64 - 8 * size);
  };
  take(22);
  const bool short_codes = bytes.size() > 1 && bytes[1] != 0;  // before release 13
  RecordList list;
  for (std::size_t line = 2; !bytes.empty(); line += 2) {
    int code = short_codes ? integer(1) & 0xff : 255;
    if (code == 255) code = integer(2);
    const int type = binary_type(code);
    std::string value;
    if (type == 's') {
      value = as_utf8(std::string(take(bytes.find('\0'))));
      take(1);
    } else if (type == 'b') {
      take(integer(1) & 0xff);
    } else {
      value =
          type == 'd' ? fmt::format("{}", std::bit_cast<double>(integer(8))) : std::to_string(integer(type));
    }
    if (!list.add(code, std::move(value), line)) break;
  }
  return std::move(list.records);
}

/// Some programs write the decimal comma of their locale.
Rational group_number(std::string value) {
  std::ranges::replace(value, ',', '.');
  return to_number(value);
}

}  // namespace

bool DxfRecord::has(int code) const { return std::ranges::find(groups, code, &DxfGroup::code) != groups.end(); }

std::string DxfRecord::text(int code) const {
  const auto group = std::ranges::find(groups, code, &DxfGroup::code);
  return group == groups.end() ? "" : unescaped(group->value);
}

Rational DxfRecord::number(int code) const {
  if (!has(code)) throw InputError(fmt::format("its group {} is missing", code));
  return group_number(text(code));
}

Rational DxfRecord::number(int code, const Rational& otherwise) const {
  return has(code) ? number(code) : otherwise;
}

long DxfRecord::whole_number(int code, long otherwise) const {
  return has(code) ? to_whole_number(text(code)) : otherwise;
}

Point DxfRecord::point(int code) const { return {number(code), number(code + 10), number(code + 20, 0)}; }

Point DxfRecord::point(int code, const Point& otherwise) const {
  if (!has(code) && !has(code + 10) && !has(code + 20)) return otherwise;
  return {number(code, 0), number(code + 10, 0), number(code + 20, 0)};
}

std::vector<Rational> DxfRecord::numbers(int code) const {
  std::vector<Rational> result;
  for (const DxfGroup& group : groups) {
    if (group.code == code) result.push_back(group_number(group.value));
  }
  return result;
}

std::vector<Point> DxfRecord::points(int code) const {
  std::vector<Point> result;
  for (const DxfGroup& group : groups) {
    if (group.code == code) result.emplace_back();
    for (int axis = 0; axis < 3 && !result.empty(); ++axis) {
      if (group.code == code + 10 * axis) result.back()[axis] = group_number(group.value);
    }
  }
  return result;
}

DxfRecord DxfRecord::subclass(const std::string& name) const {
  DxfRecord part{type, line};
  bool inside = false;
  for (const DxfGroup& group : groups) {
    if (group.code == 100) inside = group.value == name;
    if (inside) part.groups.push_back(group);
  }
  return part;
}

std::vector<DxfRecord> parse_dxf(std::string_view content) {
  return content.starts_with(binary_dxf_mark) ? parse_binary(content) : parse_text(content);
}

}  // namespace canal::detail
