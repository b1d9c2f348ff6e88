#pragma once

#include <string>

namespace canal::detail {

/// The bytes of a text file as valid UTF-8 with \n line ends; see read_text().
std::string decode_text(std::string bytes);

/// The text itself if it is valid UTF-8, and otherwise its reading as Windows-1252 or Latin-1.
std::string as_utf8(std::string text);

}  // namespace canal::detail
