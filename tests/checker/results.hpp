#pragma once
// Result files as trees that a test can alter.

#include "support/test.hpp"

#include <canal/checker/verify.hpp>

#include <nlohmann/json.hpp>

#include <sstream>

namespace canal::test {

using Tree = nlohmann::json;

inline checker::Report verified(const Tree& result, const checker::Options& options = {}) {
  std::istringstream in(result.dump());
  return checker::verify(in, options);
}

/// "proved", or the other answer or "malformed" with its reason.
inline std::string verdict_on_text(const std::string& text) {
  try {
    std::istringstream in(text);
    const checker::Report report = checker::verify(in);
    if (report.answer == checker::Answer::proved) return "proved";
    return (report.answer == checker::Answer::refuted ? "refuted: " : "undecided: ") + report.reason;
  } catch (const checker::MalformedError& error) {
    return std::string("malformed: ") + error.what();
  }
}

inline std::string verdict(const Tree& result) { return verdict_on_text(result.dump()); }

/// A copy in which the value at a JSON pointer is replaced by the JSON text `value`.
inline Tree with(Tree result, const std::string& pointer, const std::string& value) {
  result[Tree::json_pointer(pointer)] = Tree::parse(value);
  return result;
}

/// A copy in which one coordinate of one control point has moved.
inline Tree moved(Tree result, std::size_t net, std::size_t row, std::size_t column, int axis, double by) {
  Tree& x = result["nurbs"][net]["points"][row][column][axis];
  x = x.get<double>() + by;
  return result;
}

}  // namespace canal::test
