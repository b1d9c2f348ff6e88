#pragma once
// STEP and IGES. Open CASCADE reads them in a program of its own, canal-occt, so that it costs other commands
// nothing and cannot print into, or bring down, the process that asked.

#include <canal/io/detail/readers/sketch.hpp>

namespace canal::detail {

/// `format` is "step" or "iges".
void read_cad(const std::string& format, std::string text, Sketch& sketch);

/// Adds the curves of a description that io/occt/detail/describe.hpp has made.
void read_cad_description(std::string_view json, Sketch& sketch);

}  // namespace canal::detail
