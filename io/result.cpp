#include <canal/io/result.hpp>

#include <canal/core/error.hpp>
#include <canal/io/detail/clearance_json.hpp>
#include <canal/io/detail/exact_json.hpp>
#include <canal/io/detail/problem_json.hpp>
#include <canal/io/detail/result_json.hpp>

namespace canal {

using detail::JsonWriter;

namespace {

template <class T>
void write_rows(JsonWriter& json, const std::vector<T>& values, std::size_t columns) {
  json.array([&] {
    for (std::size_t i = 0; i < values.size(); i += columns) json.value(std::span(values).subspan(i, columns));
  });
}

void write_patch(JsonWriter& json, const char* owner, std::size_t index, const Patch& patch) {
  json.object([&] {
    json.field(owner, index);
    json.field("interval", std::array{patch.interval.lower, patch.interval.upper});
    if (patch.substitution) json.field("substitution", to_string(*patch.substitution, "s"));
    detail::write_fields(json, patch.net);
  });
}

void write_rings(JsonWriter& json, const Rings& rings) {
  json.object([&] {
    if (rings.spheres) {
      json.field("spine", rings.spheres->spine);
      json.field("radius_squared", rings.spheres->radius_squared);
    } else {
      json.field("directrix", rings.directrix);
      json.field("orientation", rings.orientation);
      json.field("radius_squared", rings.radius_squared);
    }
    json.field("interval", std::array{rings.interval.lower, rings.interval.upper});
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

void write_surfaces(std::ostream& out, const detail::Surfaces& surfaces, const detail::MoreFields& more,
                    int jobs = 1) {
  if (surfaces.empty()) throw InputError("there is no surface to write");
  const detail::ResultSummary summary = detail::summarize(surfaces);
  std::vector<std::pair<std::size_t, const Patch*>> patches;
  for (std::size_t i = 0; i < surfaces.size(); ++i) {
    for (const Patch& patch : surfaces[i]->patches()) patches.emplace_back(i, &patch);
  }
  JsonWriter json(out, jobs);
  json.object([&] {
    write_head(json, "canal", surfaces.front()->method(), summary);
    if (more) more(json);
    json.key("tubes").array([&] {
      for (const CanalSurface* surface : surfaces)
        json.object([&] { write_problem_fields(json, surface->tube()); });
    });
    json.key("nurbs").array(patches.size(), [&](JsonWriter& part, std::size_t i) {
      write_patch(part, "tube", patches[i].first, *patches[i].second);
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
  for (const CanalSurface* surface : surfaces) summary.add(*surface);
  return summary;
}

void detail::write_head(JsonWriter& json, std::string_view kind, std::string_view method,
                        const ResultSummary& summary) {
  json.field("format", "canal-result/1");
  json.field("kind", kind);
  json.field("evidence", summary.evidence);
  json.field("method", method);
  json.field("degree", summary.degree);
  json.field("error_bound", summary.error_bound);
}

void detail::write_fields(JsonWriter& json, const NurbsSurface& net) {
  json.field("degree", net.degree);
  json.field("knots", net.knots);
  write_rows(json.key("points"), net.points, net.columns());
  write_rows(json.key("weights"), net.weights, net.columns());
}

void detail::write_result(std::ostream& out, std::span<const CanalSurface> surfaces, const MoreFields& more) {
  Surfaces pointers;
  for (const CanalSurface& surface : surfaces) pointers.push_back(&surface);
  write_surfaces(out, pointers, more);
}

void detail::write_result(std::ostream& out, std::span<const RingedSurface> surfaces, const MoreFields& more) {
  if (surfaces.empty()) throw InputError("there is no surface to write");
  ResultSummary summary;
  for (const RingedSurface& surface : surfaces) summary.add(surface);
  JsonWriter json(out);
  json.object([&] {
    write_head(json, "ringed", surfaces.front().method(), summary);
    if (more) more(json);
    json.key("rings").array([&] {
      for (const RingedSurface& surface : surfaces) {
        for (const Rings& rings : surface.spans()) write_rings(json, rings);
      }
    });
    json.key("nurbs").array([&] {
      std::size_t first = 0;
      for (const RingedSurface& surface : surfaces) {
        for (const Patch& patch : surface.patches()) write_patch(json, "rings", first + patch.span, patch);
        first += surface.spans().size();
      }
    });
  });
}

void detail::write_result(std::ostream& out, const Model& model, int jobs) {
  const MoreFields paths = [&](JsonWriter& json) { write_paths(json, model); };
  write_surfaces(out, surfaces_of(model), paths, jobs);
}

void write_result(std::ostream& out, std::span<const CanalSurface> surfaces) {
  detail::write_result(out, surfaces, nullptr);
}

void write_result(std::ostream& out, std::span<const RingedSurface> surfaces) {
  detail::write_result(out, surfaces, nullptr);
}

void write_result(std::ostream& out, const Model& model) { detail::write_result(out, model, 1); }

}  // namespace canal
