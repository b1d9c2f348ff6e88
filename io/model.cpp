#include <canal/io/model.hpp>

#include <canal/core/detail/parallel.hpp>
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
  const auto& paths = drawing.paths;
  std::size_t spans = 0;
  for (const Path& path : paths) spans += path.spine.spans().size();
  const auto budgets = detail::divide(options.parametrize.budget, paths.size(), spans);
  std::vector<std::optional<Shape>> shapes(paths.size());
  std::vector<std::string> causes(paths.size());
  detail::parallel_for(paths.size(), budgets.outer, [&](std::size_t i) {
    ShapeOptions own = options;
    own.name = paths[i].name;
    own.branches = paths[i].branches;
    own.parametrize.budget = budgets.inner;
    try {
      if (!paths[i].tube) throw InputError("it has no radius");
      shapes[i] = shape(*paths[i].tube, own);
    } catch (const InputError& error) {
      if (paths.size() == 1) throw;
      causes[i] = error.what();
    }
  });

  Model model{.unit = drawing.unit};
  std::size_t branches = 0;
  for (std::size_t i = 0; i < paths.size(); ++i) {
    if (!shapes[i]) {
      model.failures.push_back(paths[i].name + ": " + causes[i]);
      continue;
    }
    model.shapes.push_back(std::move(*shapes[i]));
    if (!paths[i].spine.is_closed()) branches += paths[i].branches[0] + paths[i].branches[1];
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
