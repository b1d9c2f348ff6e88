#include <canal/io/detail/json_writer.hpp>

#include <canal/io/detail/encoding.hpp>
#include <canal/io/detail/ordered_output.hpp>

#include <charconv>
#include <ostream>
#include <utility>

namespace canal::detail {

void JsonWriter::literal(std::string_view text) {
  if (needs_comma_) buffer_ += ", ";
  buffer_ += text;
  needs_comma_ = true;
}

void JsonWriter::open(char bracket) {
  if (needs_comma_ && bracket == '{') {  // each object of a list gets a line
    buffer_.append(",\n").append(depth_, ' ');
    needs_comma_ = false;
  }
  literal({&bracket, 1});
  needs_comma_ = false;
  ++depth_;
}

void JsonWriter::close(char bracket) {
  buffer_ += bracket;
  needs_comma_ = true;
  if (--depth_ == 0) buffer_ += '\n';
  if (out_ && (depth_ == 0 || buffer_.size() > 1 << 16)) {
    *out_ << buffer_;
    buffer_.clear();
  }
}

void JsonWriter::array(std::size_t count, const std::function<void(JsonWriter&, std::size_t)>& element) {
  array([&] {
    if (!out_) {
      for (std::size_t i = 0; i < count; ++i) element(*this, i);
      return;
    }
    OrderedOutput output(*out_, jobs_);
    output.write(std::exchange(buffer_, {}));
    output.add(count, 2, [&](std::size_t i, std::string& text) {
      JsonWriter part;
      part.depth_ = depth_;
      part.needs_comma_ = i > 0;
      part.buffer_ = std::move(text);
      element(part, i);
      text = std::move(part.buffer_);
    });
    output.write();
  });
}

JsonWriter& JsonWriter::key(std::string_view name) {
  if (needs_comma_ && depth_ == 1) {
    buffer_ += ",\n ";
    needs_comma_ = false;
  }
  value(name);
  buffer_ += ": ";
  needs_comma_ = false;
  return *this;
}

void JsonWriter::value(double x) {
  if (!std::isfinite(x)) return value(nullptr);
  char text[32];
  literal({text, std::to_chars(text, text + sizeof text, x).ptr});
}

void JsonWriter::value(std::string_view text) {
  literal("\"");
  for (const unsigned char c : as_utf8(std::string(text))) {
    if (c < ' ') {
      buffer_.append("\\u00").append(1, "01"[c / 16]).append(1, "0123456789abcdef"[c % 16]);
      continue;
    }
    if (c == '"' || c == '\\') buffer_ += '\\';
    buffer_ += static_cast<char>(c);
  }
  buffer_ += '"';
}

}  // namespace canal::detail
