#include <canal/io/exact_surface.hpp>

#include <canal/algebra/detail/field_polynomial.hpp>
#include <canal/io/detail/exact_json.hpp>
#include <canal/io/detail/field_json.hpp>

namespace canal {
namespace {

using detail::Field;

/// The fields of the numbers that a problem file writes for the tube.
std::vector<Field> fields_of(const Tube& tube) {
  std::vector<Field> fields;
  const auto add = [&](const std::vector<Algebraic>& numbers) {
    for (const Algebraic& x : numbers) {
      const auto* element = detail::FieldElement::of(x);
      if (!element) continue;
      const auto same = [&](const Field& known) {
        return qqbar_equal(known->generator, element->field->generator);
      };
      if (std::ranges::none_of(fields, same)) fields.push_back(element->field);
    }
  };
  if (const NurbsCurve* nurbs = tube.spine().nurbs()) {
    for (const Point& p : nurbs->points) add({p.x, p.y, p.z});
    add(nurbs->weights);
  }
  add(tube.control_radii());
  for (std::size_t i = 0; i < tube.spine().spans().size(); ++i) {
    const Curve m = tube.spine().spans()[i].curve();
    for (const RationalFunction& f : {m.x, m.y, m.z, tube.span_radius(i)}) {
      add(f.numerator().coefficients());
      add(f.denominator().coefficients());
    }
  }
  return fields;
}

/// The square roots of those fields that `field` holds.
std::vector<Algebraic> square_roots(const std::vector<Field>& fields, const NumberField& field) {
  const Field own = detail::common_field({field.generator()});
  std::vector<Algebraic> roots;
  for (const Field& given : fields) {
    if (!holds(own, given)) continue;
    for (const auto& radical : given->radicals) {
      const Algebraic root = detail::FieldElement::make(own, embed(radical.value, given, own));
      if (std::ranges::count(roots, root) == 0) roots.push_back(root);
    }
  }
  return roots;
}

void write_piece(detail::JsonWriter& json, const ExactPiece& piece, const std::vector<Algebraic>& roots) {
  const auto form = [&](const CircleForm& p) {
    json.array([&] {
      for (const Polynomial& c : p) write_polynomial(json, piece.field, c);
    });
  };
  const auto vector = [&](const char* name, const Vec3<CircleForm>& v) {
    json.key(name).array([&] { form(v.x), form(v.y), form(v.z); });
  };
  json.field("breaks", piece.breaks);
  json.field("parameter", to_string(piece.parameter, "s"));
  write_field(json, piece.field);
  if (!roots.empty()) {
    json.key("square_roots").array([&] {
      for (const Algebraic& root : roots) write_element(json, piece.field, root);
    });
  }
  vector("normal", piece.normal);
  json.key("weight");
  form(piece.weight);
  vector("point", piece.point);
  write_polynomial(json.key("denominator"), piece.field, piece.denominator);
}

/// `s` is the name of the first variable, and `n` ends the other names.
void add_piece(Formulas& formulas, const std::string& s, const std::string& n, const Tube& tube,
               const ExactPiece& piece) {
  const auto expand = [](const CircleForm& p) {
    const MultiPolynomial u = MultiPolynomial::variable(1);
    return MultiPolynomial(p[0], 0) + u * (MultiPolynomial(p[1], 0) + u * MultiPolynomial(p[2], 0));
  };
  formulas.comment("For " + s + " in " + to_string(Interval{piece.breaks.front(), piece.breaks.back()}) +
                   " and all u, over a field of degree " + std::to_string(piece.field.degree()));
  if (s != "t") formulas.add("t" + n, piece.parameter);
  const Span& span = tube.spine().spans()[piece.span];
  const RationalFunction local = (piece.parameter - span.interval.lower) / span.interval.width();
  formulas.add("m" + n, span.curve().map([&](const RationalFunction& f) { return compose(f, local); }));
  formulas.add("r" + n, compose(tube.span_radius(piece.span), local));
  const MultiPolynomial weight = expand(piece.weight);
  const auto q = piece.normal.map(expand), x = piece.point.map(expand);
  formulas.add_quotient("q" + n, {q.x, q.y, q.z}, weight);
  formulas.add_quotient("x" + n, {x.x, x.y, x.z}, MultiPolynomial(piece.denominator, 0) * weight);
}

}  // namespace

void detail::write_exact(JsonWriter& json, const Surfaces& surfaces) {
  std::vector<std::pair<ExactSurface, std::size_t>> found;  // with its first net
  std::size_t nets = 0;
  for (const CanalSurface* surface : surfaces) {
    if (auto exact = exact_form(*surface)) found.emplace_back(std::move(*exact), nets);
    nets += surface->patches().size();
  }
  if (found.empty()) return;
  json.key("exact").array([&] {
    for (const auto& one : found) {
      const std::vector<Field> fields = fields_of(one.first.surface.tube());
      for (const ExactPiece& piece : one.first.pieces) {
        json.object([&] {
          json.field("first_net", one.second + piece.first_patch);
          write_piece(json, piece, square_roots(fields, piece.field));
        });
      }
    }
  });
}

Formulas to_formulas(std::span<const ExactSurface> surfaces) {
  std::size_t count = 0, index = 0;
  std::string s = "t";
  for (const ExactSurface& exact : surfaces) {
    count += exact.pieces.size();
    for (const ExactPiece& piece : exact.pieces) {
      if (piece.parameter != RationalFunction::variable()) s[0] = 's';
    }
  }
  Formulas formulas({s, "u"});
  for (const ExactSurface& exact : surfaces) {
    for (const ExactPiece& piece : exact.pieces) {
      add_piece(formulas, s, count > 1 ? std::to_string(index++) : "", exact.surface.tube(), piece);
    }
  }
  return formulas;
}

}  // namespace canal
