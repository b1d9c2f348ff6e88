#include <canal/io/result.hpp>

#include <canal/core/error.hpp>
#include <canal/io/detail/problem_json.hpp>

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

}  // namespace

void write_result(std::ostream& out, std::span<const CanalSurface> surfaces) {
  if (surfaces.empty()) throw InputError("there is no surface to write");
  Evidence evidence = Evidence::identity;
  std::array<int, 2> degree{};
  double error_bound = 0;
  for (const CanalSurface& surface : surfaces) {
    evidence = std::max(evidence, surface.evidence());
    degree = std::max(degree, surface.degree());
    error_bound = std::max(error_bound, surface.error_bound());
  }
  JsonWriter json(out);
  json.object([&] {
    json.field("format", "canal-result/1");
    json.field("kind", "canal");
    json.field("evidence", evidence);
    json.field("method", surfaces.front().method());
    json.field("degree", degree);
    json.field("error_bound", error_bound);
    json.key("tubes").array([&] {
      for (const CanalSurface& surface : surfaces)
        json.object([&] { write_problem_fields(json, surface.tube()); });
    });
    json.key("nurbs").array([&] {
      for (std::size_t i = 0; i < surfaces.size(); ++i) {
        for (const Patch& patch : surfaces[i].patches()) write_patch(json, i, patch);
      }
    });
  });
}

}  // namespace canal
