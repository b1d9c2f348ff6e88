#pragma once
// Lines, words and numbers of text files.

#include <canal/core/rational.hpp>

#include <string>
#include <string_view>
#include <vector>

namespace canal::detail {

/// Without the white space round it, no-break spaces included.
std::string_view stripped(std::string_view text);
std::string lower_case(std::string_view text);
/// In quotes and cut short, for a message.
std::string quoted_text(std::string_view text);
std::vector<std::string_view> split_lines(std::string_view text);
std::vector<std::string_view> split_words(std::string_view text, std::string_view separators = " \t\n\r");
/// "a, b, c", with at most a dozen of them.
std::string listed(const std::vector<std::string>& names);
/// "1 point", "2 points".
std::string counted(std::size_t count, const std::string& noun);

/// The rational that a decimal spells. Throws InputError if it is none, or is above 1e100.
Rational to_number(std::string_view word);
long to_whole_number(std::string_view word);

/// The words of a text, one after another. `comment` begins a comment that runs to the end of its line.
class WordStream {
 public:
  explicit WordStream(std::string_view text, char comment = '\0') : text_(text), comment_(comment) {}

  /// Empty at the end of the text.
  std::string_view peek();
  /// These throw an InputError that names the line.
  std::string_view word();
  Rational number();
  long whole_number();
  /// A number of things that follow, and so no more than the text has room for.
  std::size_t count();
  /// The rest of this line.
  std::string_view line();
  [[noreturn]] void fail(const std::string& message) const;

 private:
  template <class Parse>
  auto parsed(const Parse& parse);

  std::string_view text_;
  char comment_;
  std::size_t at_ = 0;
};

}  // namespace canal::detail
