#pragma once
// The small languages inside SVG attributes, after SVG 1.1, sections 7.6 and 8.3.

#include <canal/io/detail/readers/placement.hpp>

#include <functional>

namespace canal::detail {

/// Numbers parted by commas or white space, or by nothing where that is clear, as in "1-2.5.5".
std::vector<Rational> svg_numbers(std::string_view text);

/// A number and the unit after it, such as "mm" or "%".
std::pair<Rational, std::string> svg_length(std::string_view text);

Placement svg_transform(std::string_view text);

/// Calls `add` with each subpath. At a mistake it throws InputError, after the subpaths before it.
void svg_path(std::string_view data, const std::function<void(const std::vector<NurbsCurve>&)>& add);

}  // namespace canal::detail
