#include <canal/io/detail/readers/text.hpp>

#include <canal/core/error.hpp>
#include <canal/io/detail/encoding.hpp>

#include <algorithm>

namespace canal::detail {
namespace {

bool is_blank(char c) { return static_cast<unsigned char>(c) <= ' '; }

}  // namespace

std::string_view stripped(std::string_view text) {
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
    while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
    for (const std::string_view blank : {"\u00a0", "\u200b", "\ufeff"}) {
      if (text.starts_with(blank)) text.remove_prefix(blank.size());
      if (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
  }
  return text;
}

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
  return result;
}

std::string quoted_text(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 40);
  while (length > 0 && length < text.size() && (text[length] & 0xc0) == 0x80) --length;  // whole characters
  std::string shown = as_utf8(std::string(text.substr(0, length)));
  std::ranges::replace_if(shown, is_blank, ' ');
  return "'" + shown.append(length < text.size() ? "...'" : "'");
}

std::vector<std::string_view> split_lines(std::string_view text) {
  std::vector<std::string_view> lines;
  for (std::size_t at = 0; at < text.size(); at += lines.back().size() + 1)
    lines.push_back(text.substr(at, text.find('\n', at) - at));
  return lines;
}

std::vector<std::string_view> split_words(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> words;
  for (std::size_t at = 0; (at = text.find_first_not_of(separators, at)) < text.size();
       at += words.back().size()) {
    words.push_back(text.substr(at, text.find_first_of(separators, at) - at));
  }
  return words;
}

std::string listed(const std::vector<std::string>& names) {
  std::string list;
  for (std::size_t i = 0; i < names.size() && i < 12; ++i) list.append(i > 0 ? ", " : "").append(names[i]);
  return names.size() > 12 ? list + ", ..." : list;
}

std::string counted(std::size_t count, const std::string& noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

Rational to_number(std::string_view word) {
  static const Rational largest = pow(Rational(10), 100);
  word = stripped(word);
  if (word.find_first_not_of("0123456789+-.eE/") != std::string_view::npos)
    throw InputError(quoted_text(word) + " is not a number");
  Rational value = Rational::parse(word);
  if (abs(value) > largest) throw InputError(quoted_text(word) + " is above the limit of 1e100");
  return value;
}

long to_whole_number(std::string_view word) {
  const Rational value = to_number(word);
  if (!value.is_integer() || value.bits() > 60)
    throw InputError(quoted_text(word) + " is not a whole number of ordinary size");
  return value.numerator().to_long();
}

std::string_view WordStream::peek() {
  while (at_ < text_.size() && (is_blank(text_[at_]) || text_[at_] == comment_)) {
    at_ = is_blank(text_[at_]) ? at_ + 1 : std::min(text_.find('\n', at_), text_.size());
  }
  std::size_t end = at_;
  while (end < text_.size() && !is_blank(text_[end]) && text_[end] != comment_) ++end;
  return text_.substr(at_, end - at_);
}

std::string_view WordStream::word() {
  const std::string_view next = peek();
  if (next.empty()) fail("the data end too early");
  at_ += next.size();
  return next;
}

template <class Parse>
auto WordStream::parsed(const Parse& parse) {
  const std::string_view next = word();
  try {
    return parse(next);
  } catch (const InputError& error) {
    fail(error.what());
  }
}

Rational WordStream::number() { return parsed(to_number); }

long WordStream::whole_number() { return parsed(to_whole_number); }

std::size_t WordStream::count() {
  const long value = whole_number();
  if (value < 0 || value > std::ssize(text_))
    fail("the count " + std::to_string(value) + " does not fit the data");
  return value;
}

std::string_view WordStream::line() {
  const std::string_view rest = text_.substr(at_, text_.find('\n', at_) - at_);
  at_ = std::min(at_ + rest.size() + 1, text_.size());
  return stripped(rest);
}

void WordStream::fail(const std::string& message) const {
  throw InputError("line " + std::to_string(1 + std::ranges::count(text_.substr(0, at_), '\n')) + ": " +
                   message);
}

}  // namespace canal::detail
