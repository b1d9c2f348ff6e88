#pragma once
// A result file in memory: the nets as plain doubles, the rest as a tree.

#include <canal/checker/verify.hpp>

#include <array>
#include <string_view>

namespace canal::checker::detail {

/// A JSON value that keeps the spelling of its numbers. Each accessor throws MalformedError on the wrong type.
class Node {
 public:
  bool is_object() const { return type_ == Type::object; }
  const Node* find(std::string_view key) const;
  const Node& at(std::string_view key) const;
  void allow_only(std::initializer_list<std::string_view> keys) const;
  const std::vector<Node>& elements() const;
  /// The elements, which must be so many.
  const std::vector<Node>& elements(std::size_t count) const;
  /// A string, or a number as it is written.
  const std::string& text() const;
  /// The double nearest to a number, or to a decimal in a string.
  double number() const;
  long integer(long least, long most) const;

 private:
  friend class Reader;
  enum class Type { other, number, string, array, object };

  [[noreturn]] void expected(const std::string& what) const;

  Type type_ = Type::other;
  double number_ = 0;
  std::string key_, text_;
  std::vector<Node> children_;
};

/// A NURBS surface whose sizes agree with one another. Index 0 is s, and 1 is u.
struct Net {
  std::array<int, 2> degree{};
  std::array<std::vector<double>, 2> knots;
  std::size_t rows = 0, columns = 0;
  /// Each row by row.
  std::array<std::vector<double>, 3> coordinates;
  std::vector<double> weights;
  /// Its other keys.
  Node rest;
};

struct Document {
  /// Every key, but with `nurbs` left empty.
  Node root;
  std::vector<Net> nets;
  std::array<int, 2> degree{};
  double error_bound = 0;
};

Document read_document(std::istream& in);

/// The start of a text from the file, quoted and fit for a message.
std::string excerpt(std::string_view text);

/// Returns read(), and puts `place` before the message of a MalformedError.
template <class Read>
auto within(const std::string& place, const Read& read) {
  try {
    return read();
  } catch (const MalformedError& error) {
    throw MalformedError(place + ": " + error.what());
  }
}

inline std::string indexed(const char* key, std::size_t i) { return key + ("[" + std::to_string(i) + "]"); }

}  // namespace canal::checker::detail
