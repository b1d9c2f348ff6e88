#include <canal/io/offset_surface.hpp>

#include <canal/core/error.hpp>
#include <canal/io/detail/offset_product.hpp>
#include <canal/io/files.hpp>
#include <canal/surfaces/offsets/detail/family.hpp>

namespace canal {
namespace {

void write_offset_claim(detail::JsonWriter& json, const OffsetSurface& surface) {
  const detail::offsets::Family& family = surface.family.data();
  json.field("of", family.kind);
  json.field("description", family.description);
  json.field("distance", surface.distance);
  for (const auto& [key, texts] : family.input) json.field(key, texts);
  json.field("remarks", family.remarks);
  if (surface.singularity) json.field("singular", *surface.singularity);
  json.key("witnesses").array([&] {
    detail::offsets::for_each_net(surface, [&](const std::vector<detail::offsets::NetWitness>& net) {
      json.object([&] {
        for (const detail::offsets::NetWitness& witness : net) {
          json.key(witness.name).object([&] {
            json.field("degree", witness.degree);
            json.field("coordinates", witness.coordinates);
          });
        }
      });
    });
  });
}

}  // namespace

detail::Product detail::product_of(const OffsetSurface& surface, const MoreFields& more) {
  return product_of(surface.patchwork, [&surface, more](JsonWriter& json) {
    if (more) more(json);
    json.key("offset").object([&] { write_offset_claim(json, surface); });
  });
}

Written write(const std::filesystem::path& path, const OffsetSurface& surface, const WriteOptions& options) {
  OutputFiles files;
  const Format format = format_of(path);
  const Written written = detail::write(files.add(path), format, detail::product_of(surface), options);
  files.commit();
  return written;
}

Formulas to_formulas(const OffsetFamily& family, const std::optional<Algebraic>& distance) {
  const std::vector<PnFormula> sheets =
      family.formulas(distance ? MultiPolynomial(*distance) : MultiPolynomial::variable(2));
  if (sheets.empty()) throw BudgetError("the formulas need a larger number field than is allowed");
  Formulas formulas({"u", "v", "d"});
  formulas.comment("Offset of the " + family.description());
  formulas.comment("The plane e0 + e . x = 0 touches it at x, with the unit normal q");
  for (std::size_t i = 0; i < sheets.size(); ++i) {
    const auto& [planes, points, parameter] = sheets[i];
    const std::string n = sheets.size() > 1 ? std::string(1, 's') + std::to_string(i) : "";
    if (parameter) {
      formulas.comment("For u in " + to_string(parameter->second));
      formulas.add("t" + n, parameter->first);
    }
    formulas.add("e0" + n, MultiRationalFunction(planes.constant));
    formulas.add("e" + n, planes.normal.map([](const MultiPolynomial& p) { return MultiRationalFunction(p); }));
    formulas.add_quotient("q" + n, {planes.normal.x, planes.normal.y, planes.normal.z}, planes.length);
    formulas.add_quotient("x" + n, {points.point.x, points.point.y, points.point.z}, points.weight);
  }
  return formulas;
}

}  // namespace canal
