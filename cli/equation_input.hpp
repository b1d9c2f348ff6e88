#pragma once
// Equations, inequalities and points in x, y and z, as they are typed.

#include "command.hpp"

#include <canal/algebra/multi_rational_function.hpp>

namespace canal::cli {

/// A polynomial, or its left side less its right side if it has the sign at that place.
inline MultiPolynomial parse_sides(std::string_view text, std::size_t sign, std::size_t width) {
  if (sign == std::string_view::npos) return MultiPolynomial::parse(text);
  const std::string right =
      std::string(sign + width, ' ').append(text.substr(sign + width));  // keeps its columns
  return MultiPolynomial::parse(text.substr(0, sign)) - MultiPolynomial::parse(right);
}

/// A polynomial, or an equation between two.
inline MultiPolynomial parse_equation(std::string_view text) { return parse_sides(text, text.find('='), 1); }

/// A polynomial, or an inequality between two as the expression that it makes positive.
inline MultiPolynomial parse_inequality(std::string_view text) {
  const std::size_t sign = text.find_first_of("<>");
  if (sign == std::string_view::npos) return MultiPolynomial::parse(text);
  return (text[sign] == '<' ? -1 : 1) * parse_sides(text, sign, text.substr(sign + 1).starts_with('=') ? 2 : 1);
}

inline std::vector<Algebraic> parse_fixed_numbers(std::string_view text, int count) {
  std::vector<Algebraic> numbers;
  for (const MultiRationalFunction& x : MultiRationalFunction::parse_tuple(text, {})) {
    numbers.push_back(x.numerator().leading() / x.denominator().leading());
  }
  if (std::ssize(numbers) != count) {
    throw InputError("this needs " + std::to_string(count) + " numbers here, separated by commas");
  }
  return numbers;
}

/// Calls read(text) for each value of an option, as Arguments::parse() does for one.
template <class Read>
void parse_each(const Arguments& arguments, const std::string& name, const Read& read) {
  for (const std::string& text : arguments.all(name)) {
    const std::map<std::string, std::vector<std::string>> alone{{name, {text}}};
    Arguments(alone).parse(name, read);
  }
}

}  // namespace canal::cli
