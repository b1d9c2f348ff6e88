#pragma once

#include <canal/io/read.hpp>
#include <canal/surfaces/solid/shape.hpp>

namespace canal {

/// The shapes of the paths of a drawing.
struct Model {
  std::vector<Shape> shapes{};
  std::optional<Unit> unit{};
  /// What a person should be told about the whole, besides the remarks of each shape.
  std::vector<std::string> notes{};
  /// The paths that gave no shape, each with its name and the cause.
  std::vector<std::string> failures{};
};

/// Calls shape() for each path, with the path's own name and branches. One that fails does not lose the others.
/// Throws an InputError with the first cause if all fail.
Model shape(const Drawing& drawing, const ShapeOptions& options = {});

}  // namespace canal
