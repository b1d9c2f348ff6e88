#pragma once

#include <canal/core/error.hpp>

#include <pugixml.hpp>

#include <algorithm>
#include <string>
#include <string_view>

namespace canal::detail {

/// Parses UTF-8 text, whatever encoding it declares. Throws an InputError that names the line.
inline pugi::xml_document parse_xml(std::string_view text) {
  pugi::xml_document document;
  const auto result = document.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
  if (result) return document;
  const auto line = 1 + std::ranges::count(text.substr(0, result.offset), '\n');
  throw InputError("line " + std::to_string(line) + ": not valid XML: " + result.description());
}

}  // namespace canal::detail
