#pragma once

#include <canal/surfaces/clearance/polyline.hpp>

#include <iosfwd>

namespace canal::detail {

struct NamedPolyline {
  std::string name;
  Polyline polyline;
};

/// A bound on how far writing moves a point, whether its numbers are read as doubles or as decimals.
double rounding_error(const std::vector<NamedPolyline>& lines);

/// Throws InputError unless the extension is .json, .obj, .csv or .txt.
void require_polyline_format(const std::string& extension);
void write_polylines(std::ostream& out, const std::string& extension, const std::vector<NamedPolyline>& lines);

}  // namespace canal::detail
