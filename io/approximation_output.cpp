#include <canal/io/approximation_output.hpp>

#include <canal/io/detail/approximation_product.hpp>
#include <canal/io/files.hpp>

namespace canal {
namespace {

void write_implicit_source(detail::JsonWriter& json, const Approximation::Source& source) {
  if (source.spheres) {
    json.field("spine", source.spheres->spine);
    json.field("radius_squared", source.spheres->radius_squared);
  }
  if (source.interval) json.field("interval", std::array{source.interval->lower, source.interval->upper});
  if (!source.viewpoints.empty()) {
    json.field("viewpoints", source.viewpoints);
    json.field("vertices", source.vertices);
  }
}

void write_implicit_claim(detail::JsonWriter& json, const Approximation& result) {
  json.key("equation").array([&] {
    for (const MultiPolynomial::Term& term : result.equation.terms()) {
      json.array([&] {
        json.value(term.coefficient);
        for (int i = 0; i < 3; ++i) json.value(term.exponents[i]);
      });
    }
  });
  json.field("between", result.between);
  json.field("method", approximation_method_names().at(static_cast<std::size_t>(result.method)));
  json.field("pieces", result.pieces);
  json.field("distance", result.distance);
  json.field("distance_is", result.distance_is_bound ? "bound" : "estimate");
  json.field("integral", result.integral);
  json.field("integral_is", result.method == ApproximationMethod::exact ? "bound" : "estimate");
  if (result.tolerance) json.field("tolerance", *result.tolerance);
  json.field("meets_tolerance", result.meets_tolerance());
  if (result.canal_defect) json.field("canal_defect", *result.canal_defect);
  json.field("end_gap", result.end_gap);
  json.key("sources").array([&] {
    for (const Approximation::Source& source : result.sources)
      json.object([&] { write_implicit_source(json, source); });
  });
  json.field("notes", result.notes);
}

}  // namespace

detail::Product detail::product_of(const Approximation& approximation, Cap caps) {
  const MoreFields claim = [&approximation](JsonWriter& json) {
    json.key("implicit").object([&] { write_implicit_claim(json, approximation); });
  };
  Product product = std::visit(
      [&](const auto& surfaces) {
        if constexpr (requires { surfaces.patches(); }) {
          return product_of(surfaces, claim);
        } else {
          return product_of(std::span(surfaces), claim, caps);
        }
      },
      approximation.surfaces);
  product.annotate = [&approximation, spines = product.annotate](Scene& scene) {
    if (spines) spines(scene);
    for (const Approximation::Source& source : approximation.sources) {
      if (source.vertices.size() > 9) continue;  // they would hide the surface
      for (const auto& feet : source.vertices) {
        for (const Vec3<double>& foot : feet) scene.markers.push_back({"foot point", foot});
      }
    }
  };
  return product;
}

void write_result(std::ostream& out, const Approximation& approximation) {
  detail::product_of(approximation).result(out);
}

Written write(const std::filesystem::path& path, const Approximation& approximation,
              const WriteOptions& options) {
  OutputFiles files;
  const Written written =
      detail::write(files.add(path), format_of(path), detail::product_of(approximation), options);
  files.commit();
  return written;
}

}  // namespace canal
