#include <canal/io/model.hpp>

#include <canal/core/error.hpp>
#include <canal/surfaces/solid/detail/band.hpp>

#include <fmt/core.h>

#include <set>

namespace canal {
namespace {

/// Paths that leave one large sphere, as dendrites leave a soma, each bring that ball. The first one stays.
void drop_repeated_balls(std::vector<Shape>& shapes) {
  std::set<std::array<double, 4>> seen;
  for (Shape& shape : shapes) {
    if (shape.remarks.empty()) continue;
    std::erase_if(shape.solids, [&](const Solid& solid) {
      const auto& ball = solid.boundary().ball;
      return ball && !seen.insert({ball->centre.x, ball->centre.y, ball->centre.z, ball->radius}).second;
    });
  }
}

}  // namespace

Model shape(const Drawing& drawing, const ShapeOptions& options) {
  if (std::ranges::none_of(drawing.paths, [](const Path& path) { return path.tube.has_value(); })) {
    throw InputError("the input has no radius");
  }
  Model model{.unit = drawing.unit};
  ShapeOptions own = options;
  std::size_t branches = 0;
  for (const Path& path : drawing.paths) {
    own.name = path.name;
    own.branches = path.branches;
    try {
      if (!path.tube) throw InputError("it has no radius");
      model.shapes.push_back(shape(*path.tube, own));
      if (!path.spine.is_closed()) branches += path.branches[0] + path.branches[1];
    } catch (const InputError& error) {
      if (drawing.paths.size() == 1) throw;
      model.failures.push_back(path.name + ": " + error.what());
    }
  }
  if (model.shapes.empty()) {
    throw InputError(fmt::format("all {} paths fail; {}", drawing.paths.size(), model.failures.front()));
  }
  drop_repeated_balls(model.shapes);
  if (branches > 0 && options.caps != Cap::none) {
    model.notes.push_back(fmt::format(
        "{} {} at a branch: separate solids end there in round caps{}, and overlap", branches,
        branches == 1 ? "path end lies" : "path ends lie", options.wall ? ", which close the bore" : ""));
  }
  return model;
}

}  // namespace canal
