#pragma once
// The curves of an Open CASCADE shape as JSON, for read_cad_description(). It uses nothing else of the library.

#include <map>
#include <string>
#include <vector>

class TopoDS_Shape;

namespace canal::detail {

struct EdgeLabel {
  std::string name, layer;
};

struct ShapeFacts {
  std::string unit{};  ///< of the file; the shape is then in mm
  /// By the address of the edge's TShape.
  std::map<const void*, EdgeLabel> labels{};
  /// One entry for each entity.
  std::vector<std::string> skipped{}, failures{};
};

/// Describes the edges that bound no face; if there are none, those that do. A curve that is not rational is
/// fitted to the tolerance, or to a millionth of its size if that is 0.
std::string describe_edges(const TopoDS_Shape& shape, ShapeFacts facts, double tolerance);

/// The description of a file that cannot be read.
std::string describe_error(const std::string& message);

}  // namespace canal::detail
