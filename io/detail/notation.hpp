#pragma once
// How each syntax spells the parts of a formula.

#include <canal/io/formula.hpp>

namespace canal::detail {

class Notation {
 public:
  explicit Notation(Syntax syntax) : syntax_(syntax) {}

  std::string name(const std::string& name) const;
  /// Respells a plain text of names, numbers, fractions of integers, + - * ^, brackets and sqrt.
  std::string expression(std::string_view plain) const;
  /// The sum of plain terms, each of which may begin with a minus.
  std::string sum(const std::vector<std::string>& terms) const;

  // These take parts that are already in the syntax.
  std::string quotient(const std::string& above, const std::string& below) const;
  std::string square_root(const std::string& square) const;
  std::string vector(const std::vector<std::string>& entries) const;

  // These give whole lines.
  std::string preamble(const VariableNames& variables) const;
  std::string comment(const std::string& line) const;
  std::string definition(const std::string& defined, const std::string& value) const;
  std::string root_definition(const std::string& defined, const Polynomial& p, const Interval& isolating) const;

 private:
  std::string number(std::string_view text) const;

  Syntax syntax_;
};

}  // namespace canal::detail
