#pragma once
// The layer of DXF below its entities: records of numbered groups, from a text or a binary file.

#include <canal/surfaces/curves/spine.hpp>

#include <string>

namespace canal::detail {

inline constexpr std::string_view binary_dxf_mark = "AutoCAD Binary DXF";

struct DxfGroup {
  int code;
  std::string value;
};

/// What stands between one group of code 0 and the next.
struct DxfRecord {
  std::string type;      ///< in upper case
  std::size_t line = 0;  ///< in a binary file, the line that it would have as text
  std::vector<DxfGroup> groups{};

  /// The first group with that code. A missing one has the given value, or is an error if there is none.
  bool has(int code) const;
  std::string text(int code) const;
  Rational number(int code) const;
  Rational number(int code, const Rational& otherwise) const;
  long whole_number(int code, long otherwise = 0) const;
  /// From the groups code, code + 10 and code + 20.
  Point point(int code) const;
  Point point(int code, const Point& otherwise) const;

  /// Every group with that code.
  std::vector<Rational> numbers(int code) const;
  std::vector<Point> points(int code) const;
  /// The groups of one subclass, such as AcDbSpline.
  DxfRecord subclass(const std::string& name) const;
};

/// Throws an InputError that names the line where the groups fall out of step.
std::vector<DxfRecord> parse_dxf(std::string_view content);

}  // namespace canal::detail
