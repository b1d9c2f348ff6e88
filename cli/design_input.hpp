#pragma once
// What `canal design` starts from.

#include "command.hpp"

#include <canal/surfaces/laguerre/control.hpp>
#include <canal/surfaces/solid/scene.hpp>

#include <variant>

namespace canal::cli {

struct Design {
  std::variant<PnSurface, PhCurve, ArcLengthCurve> shape;
  std::string method{};
  /// The parameters of a curve that are drawn, and that its control structures stand for.
  Interval interval{};
  /// Facts about the construction, for the reader.
  std::vector<std::string> notes{};
  /// Adds the input to the picture of a plane curve. It may be empty.
  std::function<void(Scene&)> annotate{};
};

/// The sources, and the transformations. Not the distance.
Options design_options();
Design read_design(const Arguments& arguments);

}  // namespace canal::cli
