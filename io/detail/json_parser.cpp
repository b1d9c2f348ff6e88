// JSON [RFC 8259] with comments. Numbers are not converted, so none is rounded or too large.

#include <canal/core/error.hpp>
#include <canal/core/limits.hpp>
#include <canal/io/detail/json.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <deque>

namespace canal::detail {

struct Json::Store {
  std::string text;
  std::deque<std::string> strings;
  std::deque<std::vector<Json>> blocks;  // none grows past its capacity, so values stay in place
};

void Json::Release::operator()(const Store* store) const { delete store; }

class Json::Parser {
 public:
  explicit Parser(Store& store) : store_(store), at_(store.text.c_str()), end_(at_ + store.text.size()) {}

  const Json& document() {
    take("\ufeff");
    read_value(nullptr, 0);
    if (next() != '\0') expected("the end of the text");  // some programs pad a file with zeros
    const Json& top = *settle(0);
    if (repeated_)
      repeated_->parent_->fail("the key \"" + repeated_->key_->substr(0, 40) + "\" is given twice");
    return top;
  }

 private:
  [[noreturn]] void refuse(const std::string& cause) const {
    const std::string_view before(store_.text.c_str(), at_), line = before.substr(before.rfind('\n') + 1);
    const auto column = std::ranges::count_if(line, [](char c) { return (c & 0xc0) != 0x80; });
    throw InputError(fmt::format("not valid JSON at line {}, column {}: {}",
                                 std::ranges::count(before, '\n') + 1, column + 1, cause));
  }

  [[noreturn]] void expected(const std::string& what) const {
    if (at_ == end_) refuse("expected " + what + ", but the text ends");
    const auto c = static_cast<unsigned char>(*at_);
    refuse("expected " + what +
           (c >= ' ' && c < 0x7f ? fmt::format(", not '{}'", *at_) : fmt::format(", not the byte {:#04x}", c)));
  }

  bool take(char c) {
    if (*at_ != c) return false;
    ++at_;
    return true;
  }

  bool take(std::string_view word) {
    if (!std::string_view(at_, end_).starts_with(word)) return false;
    at_ += word.size();
    return true;
  }

  /// Skips blanks and comments.
  char next() {
    for (;;) {
      while (*at_ == ' ' || *at_ == '\n' || *at_ == '\t' || *at_ == '\r') ++at_;
      if (*at_ != '/' || !skip_comment()) return *at_;
    }
  }

  bool skip_comment() {
    const std::string_view rest(at_, end_);
    if (rest.starts_with("//")) {
      at_ += std::min(rest.find_first_of("\r\n"), rest.size());
      return true;
    }
    if (!rest.starts_with("/*")) return false;
    const std::size_t close = rest.find("*/", 2);
    if (close == std::string_view::npos) refuse("this comment is not closed");
    at_ += close + 2;
    return true;
  }

  void skip_digits() {
    const char* end = at_;
    while (*end >= '0' && *end <= '9') ++end;
    if (end == at_) expected("a digit");
    at_ = end;
  }

  void skip_number() {
    take('-');
    if (!take('0')) skip_digits();
    if (take('.')) skip_digits();
    if (!take('e') && !take('E')) return;
    if (!take('+')) take('-');
    skip_digits();
  }

  unsigned read_hexadecimal() {
    unsigned code = 0;
    const char* end = std::from_chars(at_, at_ + std::min<std::ptrdiff_t>(4, end_ - at_), code, 16).ptr;
    if (end - std::exchange(at_, end) != 4) expected("four hexadecimal digits");
    return code;
  }

  /// What follows \u, as UTF-8.
  std::string read_character() {
    unsigned code = read_hexadecimal();
    if (code >= 0xd800 && code < 0xe000) {
      const unsigned second = code < 0xdc00 && take("\\u") ? read_hexadecimal() : 0;
      if (second < 0xdc00 || second >= 0xe000) refuse("half of a surrogate pair is missing");
      code = 0x10000 + ((code - 0xd800) << 10) + (second - 0xdc00);
    }
    const int more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    std::string bytes(1, static_cast<char>((more > 0 ? 0xff80 >> more : 0) | code >> 6 * more));
    for (int i = more - 1; i >= 0; --i) bytes += static_cast<char>(0x80 | (code >> 6 * i & 0x3f));
    return bytes;
  }

  /// What follows the opening quote.
  const std::string& read_string() {
    constexpr std::string_view escapes = "\"\\/bfnrt", meanings = "\"\\/\b\f\n\r\t";
    std::string& text = store_.strings.emplace_back();
    while (!take('"')) {
      if (static_cast<unsigned char>(*at_) < ' ') expected("a closing quote");
      if (!take('\\')) {
        text += *at_++;
      } else if (take('u')) {
        text += read_character();
      } else {
        const std::size_t escape = escapes.find(*at_);
        if (escape == std::string_view::npos) expected(R"(one of "\/bfnrtu after a backslash)");
        text += meanings[escape];
        ++at_;
      }
    }
    return text;
  }

  const std::string* read_key() {
    next();
    if (!take('"')) expected("a key in double quotes");
    const std::string& key = read_string();
    next();
    if (!take(':')) expected("':'");
    return &key;
  }

  void push(Kind kind, const std::string* key, const void* content, std::size_t size) {
    Json& value = pending_.emplace_back();
    value.kind_ = kind;
    value.key_ = key;
    value.content_ = content;
    value.size_ = size;
  }

  /// Moves the pending values from `first` on to where they stay.
  const Json* settle(std::size_t first) {
    const std::size_t count = pending_.size() - first;
    auto& blocks = store_.blocks;
    if (blocks.empty() || blocks.back().size() + count > blocks.back().capacity())
      blocks.emplace_back().reserve(std::max<std::size_t>(count, 1024));
    std::vector<Json>& block = blocks.back();
    for (std::size_t i = first; i < pending_.size(); ++i) {
      const Json& value = block.emplace_back(std::move(pending_[i]));
      if (value.kind_ != Kind::array && value.kind_ != Kind::object) continue;
      Json* children = static_cast<Json*>(const_cast<void*>(value.content_));
      for (Json& child : std::span(children, value.size_)) child.parent_ = &value;
    }
    pending_.resize(first);
    return block.data() + block.size() - count;
  }

  void note_repeated_key(std::span<const Json> members) {
    std::vector<const Json*> sorted;
    for (const Json& member : members) sorted.push_back(&member);
    const auto key = [](const Json* member) { return std::string_view(*member->key_); };
    std::ranges::sort(sorted, {}, key);
    const auto twice = std::ranges::adjacent_find(sorted, {}, key);
    if (twice != sorted.end() && !repeated_) repeated_ = *twice;
  }

  void read_list(Kind kind, const std::string* key, long depth) {
    if (depth > limits::nesting)
      throw InputError("the nesting is deeper than the limit of " + std::to_string(limits::nesting));
    const char close = kind == Kind::array ? ']' : '}';
    const std::size_t first = pending_.size();
    for (bool goes_on = next() != close; goes_on; goes_on = next() == ',' && take(','))
      read_value(kind == Kind::object ? read_key() : nullptr, depth);
    if (!take(close)) expected(fmt::format("',' or '{}'", close));
    const std::size_t count = pending_.size() - first;
    push(kind, key, settle(first), count);
    if (kind == Kind::object) note_repeated_key(pending_.back().members());
  }

  void read_value(const std::string* key, long depth) {
    const char c = next();
    const char* start = at_;
    if (c == '-' || (c >= '0' && c <= '9')) {
      skip_number();
      push(Kind::number, key, start, at_ - start);
    } else if (take('[') || take('{')) {
      read_list(c == '[' ? Kind::array : Kind::object, key, depth + 1);
    } else if (take('"')) {
      const std::string& text = read_string();
      push(Kind::string, key, text.data(), text.size());
    } else if (take("true") || take("false") || take("null")) {
      push(c == 'n' ? Kind::null : Kind::boolean, key, start, at_ - start);
    } else {
      expected("a value");
    }
  }

  Store& store_;
  const char *at_, *end_;      // a zero byte stands at the end
  std::vector<Json> pending_;  // the values of the lists that are still open
  const Json* repeated_ = nullptr;
};

Json Json::parse(std::string text) {
  if (text.size() > UINT32_MAX) throw InputError("the JSON text is longer than the limit of 4 GiB");
  auto store = std::make_unique<Store>(Store{std::move(text), {}, {}});
  const Json& top = Parser(*store).document();
  Json result;
  result.kind_ = top.kind_;
  result.size_ = top.size_;
  result.content_ = top.content_;
  result.store_.reset(store.release());
  return result;
}

}  // namespace canal::detail
