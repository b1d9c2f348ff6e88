#pragma once
// The options --exact and --max-field-degree.

#include "command.hpp"

namespace canal::cli {

inline Options field_options(long default_degree) {
  return {{"--exact", "", "Give explicit algebraic coefficients, and expand their identities"},
          {"--max-field-degree", "N",
           "The largest number field that --exact may build (default " + std::to_string(default_degree) + ")"}};
}

inline long read_field_degree(const Arguments& arguments, long default_degree) {
  if (arguments.has("--max-field-degree") && !arguments.has("--exact")) {
    throw InputError("--max-field-degree needs --exact");
  }
  return arguments.integer("--max-field-degree", default_degree, 1, 100'000);
}

}  // namespace canal::cli
