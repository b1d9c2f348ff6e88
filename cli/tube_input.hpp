#pragma once
// The options that describe a spine and a radius, for every command that takes one.

#include "command.hpp"

#include <canal/io/problem.hpp>

namespace canal::cli {

Options tube_options();

/// The problem in FILE or --spine. --radius replaces the radius of a file.
Problem read_input(const Arguments& arguments);

}  // namespace canal::cli
