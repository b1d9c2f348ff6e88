#pragma once
// The option --print, for every command with a symbolic result.

#include "command.hpp"

#include <canal/io/detail/json_writer.hpp>
#include <canal/io/formula.hpp>

namespace canal::cli {

Options print_options();

/// What --print asks for; `plain` without it. Call this before long work, since it refuses an unknown syntax.
Syntax read_syntax(const Arguments& arguments);

/// With --print, adds the script to a JSON object under the key "formulas".
void write_formulas(detail::JsonWriter& json, const Formulas& formulas, Syntax syntax);

}  // namespace canal::cli
