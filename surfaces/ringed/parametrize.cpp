#include <canal/surfaces/ringed/parametrize.hpp>

#include <canal/algebra/detail/field_polynomial.hpp>
#include <canal/core/detail/parallel.hpp>
#include <canal/core/error.hpp>
#include <canal/core/limits.hpp>
#include <canal/surfaces/curves/detail/spans.hpp>
#include <canal/surfaces/ringed/detail/conic.hpp>
#include <canal/surfaces/ringed/detail/even_lines.hpp>

namespace canal {
namespace {

using detail::sum_of_products;
using detail::ringed::ExactSpokes;
using detail::ringed::ReducedRings;

/// From the most special to the most general.
enum class RingMethod { p_curve, projection, transport, conic };

/// The spokes of one span: explicit ones, or else a source of balls.
struct SpanSpokes {
  RingMethod method = RingMethod::conic;
  std::optional<ExactSpokes> exact{};
  detail::ringed::SpokeSource source{};
};

SpanSpokes projected_along(const ReducedRings& rings, const Point& v) {
  if (v == Point{}) throw InputError("the direction is zero");
  if (rings.square != 1 || rings.offset != 0) {
    throw InputError("a direction serves only circles with a rational radius about a directrix");
  }
  const auto spoke = detail::ringed::projection_spoke(rings.axis, v);
  if (!spoke)
    throw InputError(
        "the direction does not serve: the length of orientation x direction is zero or not rational");
  return {RingMethod::projection, detail::ringed::turned_spokes(*spoke, rings.axis)};
}

/// `max_degree` is that of a field, if explicit coefficients are asked for.
SpanSpokes find_spokes(const ReducedRings& rings, const RingOptions& options, std::optional<long> max_degree) {
  using namespace detail::ringed;
  if (options.direction) return projected_along(rings, *options.direction);
  const Budget budget = detail::quietly(options.budget);
  const detail::FieldBudget limit{max_degree.value_or(2 * limits::field_degree), budget, 4};
  if (rings.square != 1) {
    ConicLattice lattice(rings, budget);
    std::optional<SpokeCurve> curve = lattice.evident_point();
    if (!curve && max_degree) curve = exact_conic_spoke(rings, lattice, limit);
    if (curve) return {RingMethod::conic, turned_spokes(*curve, rings.axis)};
    return {RingMethod::conic, std::nullopt, conic_spokes(rings, std::move(lattice), budget)};
  }
  if (rings.offset == 0) {
    // For an axis of rational length the transport is its quaternion, and has no root to find.
    const Polynomial length_squared = rings.discriminant();
    if (2 * square_factor(length_squared).degree() == length_squared.degree()) {
      return {RingMethod::p_curve, exact_transported_spokes(rings, limit)};
    }
    if (const auto spoke = find_projection_spoke(rings.axis, budget))
      return {RingMethod::projection, turned_spokes(*spoke, rings.axis)};
  }
  if (max_degree) return {RingMethod::transport, exact_transported_spokes(rings, limit)};
  return {RingMethod::transport, std::nullopt, transported_spokes(rings, budget)};
}

/// Writes the formula in one field, and scales it to coprime integers there.
void tidy_formula(RingFormula& formula) {
  std::vector<Polynomial*> parts;
  for (CircleForm* form : {&formula.weight, &formula.point.x, &formula.point.y, &formula.point.z}) {
    for (Polynomial& p : *form) parts.push_back(&p);
  }
  const auto common_field = [&] {
    detail::Field field;
    for (const Polynomial* p : parts) field = join(field, detail::field_of({*p}), {});
    return field;
  };
  // In a large field, a division would make the numbers much longer.
  detail::Field field = common_field();
  const Algebraic unit = !field || field->degree() <= 4 ? 1 / formula.weight[0].leading() : 1;
  for (Polynomial* p : parts) *p = sum_of_products({{embed(*p, field), unit}});
  field = common_field();
  if (field) formula.field = NumberField({generator(field)});
  Rational content;
  for (const Polynomial* p : parts) {
    for (const Algebraic& c : p->coefficients()) {
      for (const Rational& x : formula.field.coordinates(c))
        fmpq_gcd(detail::raw(content), detail::raw(content), detail::raw(x));
    }
  }
  for (Polynomial* p : parts) *p *= 1 / content;
}

RingFormula formula_of(const Rings& given, const ReducedRings& rings, const ExactSpokes& spokes) {
  const bool is_linear = rings.parameter.degree() == 1;
  const Interval& t = given.interval;
  const auto in_s = [&](const Polynomial& p) {
    return is_linear ? restricted(p, {-t.lower / t.width(), (1 - t.lower) / t.width()}) : p;
  };
  RingFormula formula;
  if (is_linear) formula.interval = t;
  if (!is_linear) formula.parameter = rings.parameter;
  for (int k = 0; k < 3; ++k) {
    formula.weight[k] = in_s(sum_of_products({{rings.denominator, spokes.weight[k]}}));
    for (int i = 0; i < 3; ++i) {
      formula.point[i][k] =
          in_s(sum_of_products({{rings.pivot[i], spokes.weight[k]}, {rings.scale, spokes.point[i][k]}}));
    }
  }
  tidy_formula(formula);
  if (!is_identity(formula, given)) throw Error("an explicit surface fails its identities");
  return formula;
}

/// The formulas are empty unless every span has one.
ExactRings build_rings(std::vector<Rings> spans, const RingOptions& options, std::optional<long> max_degree) {
  if (spans.empty()) throw InputError("a ringed surface needs at least one span");
  if (!(options.max_twist >= 0.1 && options.max_twist <= 45))
    throw InputError("the twist of the parameter lines must be limited to between 0.1 and 45 degrees");
  const Budget quiet = detail::quietly(options.budget);
  std::vector<ReducedRings> reduced(spans.size());
  detail::parallel_for(spans.size(), quiet,
                       [&](std::size_t i) { reduced[i] = detail::ringed::reduce_rings(spans[i], quiet); });
  const auto guides = line_guides(reduced, detail::ends_in_first_circle(spans.front(), spans.back()));

  std::vector<RingMethod> methods(spans.size());
  std::vector<std::optional<RingFormula>> found(spans.size());
  std::vector<std::vector<detail::RingPiece>> pieces(spans.size());
  detail::parallel_for(spans.size(), options.budget, [&](std::size_t i) {
    SpanSpokes spokes = find_spokes(reduced[i], options, max_degree);
    methods[i] = spokes.method;
    if (spokes.exact) {
      found[i] = formula_of(spans[i], reduced[i], *spokes.exact);
      spokes.source = detail::ringed::to_source(std::move(*spokes.exact));
    }
    pieces[i] = even_pieces(i, reduced[i], spokes.source, guides[i], options.max_twist, quiet);
  });

  constexpr std::array names{"p-curve", "projection", "transport", "conic"};
  detail::RingParametrization exact{names[static_cast<int>(std::ranges::max(methods))], Evidence::certified};
  for (auto& part : pieces) std::ranges::move(part, std::back_inserter(exact.pieces));
  std::vector<RingFormula> formulas;
  if (std::ranges::all_of(found, [](const auto& formula) { return formula.has_value(); })) {
    exact.evidence = Evidence::identity;
    formulas.reserve(found.size());
    for (auto& formula : found) formulas.push_back(std::move(*formula));
    exact.formula = [formulas](std::size_t i) {
      const MultiPolynomial weight = detail::expanded(formulas[i].weight);
      return formulas[i].point.map(
          [&](const CircleForm& p) { return MultiRationalFunction(detail::expanded(p), weight); });
    };
  }
  return {{std::move(spans), std::move(exact), options.budget}, std::move(formulas)};
}

}  // namespace

MultiPolynomial detail::expanded(const std::array<Polynomial, 3>& form) {
  const MultiPolynomial u = MultiPolynomial::variable(1);
  return MultiPolynomial(form[0], 0) + u * (MultiPolynomial(form[1], 0) + u * MultiPolynomial(form[2], 0));
}

RingedSurface parametrize(std::vector<Rings> spans, const RingOptions& options) {
  return build_rings(std::move(spans), options, std::nullopt).surface;
}

RingedSurface parametrize(const Rings& rings, const RingOptions& options) {
  return parametrize(std::vector{rings}, options);
}

RingedSurface parametrize(const SphereFamily& spheres, const Interval& interval, const RingOptions& options) {
  return parametrize(Rings::of(spheres, interval), options);
}

ExactRings parametrize_exact(std::vector<Rings> spans, const RingOptions& options, long max_degree) {
  return build_rings(std::move(spans), options, max_degree);
}

bool is_identity(const RingFormula& formula, const Rings& rings) {
  if (formula.parameter.is_constant() || formula.weight == CircleForm{}) return false;
  const auto in_s = [&](const RationalFunction& f) { return compose(f, formula.parameter); };
  const Span d = detail::to_span(rings.directrix.map(in_s), {0, 1});
  const Vec3<Polynomial> n = detail::to_span(rings.orientation.map(in_s), {0, 1}).numerator;
  const RationalFunction square = in_s(rings.radius_squared) * (d.denominator * d.denominator);

  // x - d = spoke / (d.denominator * weight)
  const CircleForm& weight = formula.weight;
  std::array<Vec3<Polynomial>, 3> spoke;
  for (int k = 0; k < 3; ++k) {
    for (int i = 0; i < 3; ++i)
      spoke[k][i] = sum_of_products({{d.denominator, formula.point[i][k]}, {-d.numerator[i], weight[k]}});
  }
  const auto inner = [](const Vec3<Polynomial>& v, const Vec3<Polynomial>& w) {
    return sum_of_products({{v.x, w.x}, {v.y, w.y}, {v.z, w.z}});
  };
  std::array<Polynomial, 5> excess;
  for (int k = 0; k < 3; ++k) {
    if (inner(n, spoke[k]) != 0) return false;
    for (int l = k; l < 3; ++l) {
      const Polynomial term =
          sum_of_products({{square.denominator(), inner(spoke[k], spoke[l])},
                           {-square.numerator(), sum_of_products({{weight[k], weight[l]}})}});
      excess[k + l] += l > k ? 2 * term : term;
    }
  }
  // Quadratic forms on a circle go once round it, unless they are all multiples of one.
  const auto turns = [&](int k, int l) {
    return sum_of_products({{inner(spoke[k], spoke[k]), inner(spoke[l], spoke[l])},
                            {-inner(spoke[k], spoke[l]), inner(spoke[k], spoke[l])}}) != 0;
  };
  return excess == std::array<Polynomial, 5>{} && (turns(0, 1) || turns(0, 2));
}

}  // namespace canal
