#pragma once
// The options that describe a spine and a radius, for every command that takes one.

#include "command.hpp"

#include <canal/io/read.hpp>

namespace canal::cli {

/// Numbers parted by commas or line ends.
std::vector<Algebraic> parse_numbers(std::string text);
/// From `least` to `most` of them, filled up with zeros. An error says that `form` was expected.
std::vector<Algebraic> parse_form(const std::string& text, std::size_t least, std::size_t most,
                                  const char* form);

Options tube_options();

/// The paths in FILE or --spine: at least one. Prints the drawing's notes and failures as warnings; a command
/// should end with status 1 if there are failures.
Drawing read_input(const Arguments& arguments);

/// Keeps a value until the program ends, which is faster than freeing a large one piece by piece.
template <class T>
const T& until_exit(T value) {
  static const T* volatile kept = nullptr;
  kept = new T(std::move(value));
  return *kept;
}

}  // namespace canal::cli
