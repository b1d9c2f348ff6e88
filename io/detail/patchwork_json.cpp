// The result file of kind "patchwork". See docs/patchwork.md.

#include <canal/io/detail/patchwork_json.hpp>

#include <canal/io/detail/field_json.hpp>
#include <canal/io/detail/result_json.hpp>

namespace canal {
namespace {

using detail::JsonWriter;

std::array<MultiPolynomial, 4> coordinates_of(const HomogeneousSurface& x) {
  return {x.point.x, x.point.y, x.point.z, x.weight};
}

void write_formula(JsonWriter& json, const NumberField& field, const HomogeneousSurface& x) {
  json.array([&] {
    for (const MultiPolynomial& p : coordinates_of(x)) detail::write_bivariate(json, field, p);
  });
}

void write_sheet(JsonWriter& json, const NumberField& field, const Patchwork& surface, std::size_t index) {
  json.key("domain").array([&] {
    for (const ParameterBox& box : surface.domain(index)) {
      json.object([&] {
        json.field("u", std::array{box.u.from, box.u.to});
        json.field("v", std::array{box.v.from, box.v.to});
      });
    }
  });
  const std::optional<Sheet>& sheet = surface.formula(index);
  if (!sheet) return;
  write_formula(json.key("point"), field, sheet->point);
  if (sheet->normal) write_formula(json.key("normal"), field, *sheet->normal);
  if (sheet->principal) json.field("parameter_lines", "principal");
}

}  // namespace

NumberField detail::field_of(const Patchwork& surface) {
  std::vector<Algebraic> numbers;
  const auto collect = [&](const HomogeneousSurface& x) {
    for (const MultiPolynomial& p : coordinates_of(x)) {
      if (p.is_rational()) continue;
      for (MultiPolynomial::Term& term : p.terms()) numbers.push_back(std::move(term.coefficient));
    }
  };
  for (std::size_t i = 0; i < surface.sheet_count(); ++i) {
    const std::optional<Sheet>& sheet = surface.formula(i);
    if (sheet) collect(sheet->point);
    if (sheet && sheet->normal) collect(*sheet->normal);
  }
  return NumberField(numbers);
}

void detail::write_bivariate(JsonWriter& json, const NumberField& field, const MultiPolynomial& p) {
  json.array([&] {
    for (const MultiPolynomial& c : p.coefficients(0)) write_polynomial(json, field, to_polynomial(c, 1));
  });
}

void detail::write_result(std::ostream& out, const Patchwork& surface, const MoreFields& more) {
  ResultSummary summary;
  summary.add(surface);
  const NumberField field = field_of(surface);
  JsonWriter json(out);
  json.object([&] {
    write_head(json, "patchwork", surface.method(), summary);
    if (more) more(json);
    write_field(json, field);
    json.key("sheets").array([&] {
      for (std::size_t i = 0; i < surface.sheet_count(); ++i)
        json.object([&] { write_sheet(json, field, surface, i); });
    });
    json.key("nurbs").array([&] {
      for (const SheetPatch& patch : surface.patches()) {
        json.object([&] {
          json.field("sheet", patch.sheet);
          json.field("box", patch.box);
          json.key("part").array([&] {
            for (const Interval& s : patch.part) json.value(std::array{s.lower, s.upper});
          });
          write_fields(json, patch.net);
        });
      }
    });
  });
}

void write_result(std::ostream& out, const Patchwork& surface) { detail::write_result(out, surface, nullptr); }

}  // namespace canal
