#include <canal/io/result.hpp>

#include <canal/core/error.hpp>
#include <canal/io/detail/clearance_json.hpp>
#include <canal/io/detail/exact_json.hpp>
#include <canal/io/detail/problem_json.hpp>
#include <canal/io/detail/result_summary.hpp>

namespace canal {

using detail::JsonWriter;

namespace {

template <class T>
void write_rows(JsonWriter& json, const std::vector<T>& values, std::size_t columns) {
  json.array([&] {
    for (std::size_t i = 0; i < values.size(); i += columns) json.value(std::span(values).subspan(i, columns));
  });
}

void write_patch(JsonWriter& json, std::size_t tube, const Patch& patch) {
  json.object([&] {
    json.field("tube", tube);
    json.field("interval", std::array{patch.interval.lower, patch.interval.upper});
    if (patch.substitution) json.field("substitution", to_string(*patch.substitution, "s"));
    json.field("degree", patch.net.degree);
    json.field("knots", patch.net.knots);
    write_rows(json.key("points"), patch.net.points, patch.net.columns());
    write_rows(json.key("weights"), patch.net.weights, patch.net.columns());
  });
}

void write_paths(JsonWriter& json, const Model& model) {
  if (model.unit) json.field("unit", model.unit->name);
  json.key("paths").array([&] {
    std::size_t tube = 0;
    for (const Shape& shape : model.shapes) {
      json.object([&] {
        json.field("name", shape.name);
        json.key("tubes").array([&] {
          for (std::size_t i = 0; i < shape.surfaces.size(); ++i) json.value(tube++);
        });
        json.field("solids", std::ranges::count_if(shape.solids, &Solid::is_closed));
        if (shape.check) json.key("check").object([&] { detail::write_fields(json, *shape.check); });
        json.key("remarks").array([&] {
          for (const Remark& remark : shape.remarks) {
            json.object([&] {
              json.field("text", remark.text);
              json.field("place", remark.place);
              if (remark.other) json.field("other", *remark.other);
            });
          }
        });
      });
    }
  });
  json.field("notes", model.notes);
  json.field("failures", model.failures);
}

void write_surfaces(std::ostream& out, const detail::Surfaces& surfaces, const Model* model) {
  if (surfaces.empty()) throw InputError("there is no surface to write");
  const detail::ResultSummary summary = detail::summarize(surfaces);
  JsonWriter json(out);
  json.object([&] {
    json.field("format", "canal-result/1");
    json.field("kind", "canal");
    json.field("evidence", summary.evidence);
    json.field("method", surfaces.front()->method());
    json.field("degree", summary.degree);
    json.field("error_bound", summary.error_bound);
    if (model) write_paths(json, *model);
    json.key("tubes").array([&] {
      for (const CanalSurface* surface : surfaces)
        json.object([&] { write_problem_fields(json, surface->tube()); });
    });
    json.key("nurbs").array([&] {
      for (std::size_t i = 0; i < surfaces.size(); ++i) {
        for (const Patch& patch : surfaces[i]->patches()) write_patch(json, i, patch);
      }
    });
    write_exact(json, surfaces);
  });
}

}  // namespace

detail::Surfaces detail::surfaces_of(const Model& model) {
  Surfaces surfaces;
  for (const Shape& shape : model.shapes) {
    for (const CanalSurface& surface : shape.surfaces) surfaces.push_back(&surface);
  }
  return surfaces;
}

detail::ResultSummary detail::summarize(const Surfaces& surfaces) {
  ResultSummary summary;
  for (const CanalSurface* surface : surfaces) {
    summary.evidence = std::max(summary.evidence, surface->evidence());
    summary.degree = std::max(summary.degree, surface->degree());
    summary.error_bound = std::max(summary.error_bound, surface->error_bound());
    summary.patches += surface->patches().size();
  }
  return summary;
}

void write_result(std::ostream& out, std::span<const CanalSurface> surfaces) {
  detail::Surfaces pointers;
  for (const CanalSurface& surface : surfaces) pointers.push_back(&surface);
  write_surfaces(out, pointers, nullptr);
}

void write_result(std::ostream& out, const Model& model) {
  write_surfaces(out, detail::surfaces_of(model), &model);
}

}  // namespace canal
