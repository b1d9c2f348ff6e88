#include <canal/surfaces/canal/exact_surface.hpp>

#include <canal/algebra/detail/field_polynomial.hpp>
#include <canal/core/detail/parallel.hpp>
#include <canal/core/error.hpp>
#include <canal/surfaces/canal/detail/exact_plan.hpp>
#include <canal/surfaces/canal/detail/exact_transport.hpp>
#include <canal/surfaces/canal/detail/rounding.hpp>
#include <canal/surfaces/contour/detail/turning.hpp>

namespace canal {
namespace {

using detail::Field;
using detail::sum_of_products;
using Products = std::vector<std::pair<Polynomial, Polynomial>>;
/// The normal's three numerators and its weight, as forms in (a, b) = (1, u).
using Normals = std::array<CircleForm, 4>;

/// The unit normal of the spinor W[0] + u W[1].
Normals normals_of(const detail::Matrix<Complex<Polynomial>>& w) {
  Normals q;
  for (int k = 0; k < 3; ++k) {
    const auto &z = w[k / 2], &y = w[(k + 1) / 2];
    const long times = k == 1 ? 2 : 1;
    const auto real = [](const auto& p, const auto& r) {
      return sum_of_products({{p.re, r.re}, {p.im, r.im}});
    };
    const auto imaginary = [](const auto& p, const auto& r) {
      return sum_of_products({{p.im, r.re}, {-p.re, r.im}});
    };
    const Polynomial upper = real(z[0], y[0]), lower = real(z[1], y[1]);
    q[0][k] = times * (real(z[0], y[1]) + real(y[0], z[1]));
    q[1][k] = times * (imaginary(z[0], y[1]) + imaginary(y[0], z[1]));
    q[2][k] = times * (upper - lower);
    q[3][k] = times * (upper + lower);
  }
  return q;
}

template <class Forms, class F>
void for_each_polynomial(Forms& forms, const F& f) {
  for (auto& form : forms) {
    for (auto& p : form) f(p);
  }
}

Field field_of(const Normals& q) {
  Field field;
  for_each_polynomial(q, [&](const Polynomial& p) { field = join(field, detail::field_of({p})); });
  return field;
}

/// Scales q by a positive rational, so that its coordinates are coprime integers.
void clear_fractions(Normals& q, const Field& field) {
  Rational content, part;
  for_each_polynomial(q, [&](const Polynomial& p) {
    for (const Algebraic& c : p.coefficients()) {
      fmpq_poly_content(detail::raw(part), coordinates(c, field));
      fmpq_gcd(detail::raw(content), detail::raw(content), detail::raw(part));
    }
  });
  for_each_polynomial(q, [&](Polynomial& p) { p *= 1 / content; });
}

/// A positive multiple of q with short integers.
Normals shortened(Normals q, const Field& field) {
  const bool plain = !field || radical_form(*detail::FieldElement::of(generator(field)));
  const Algebraic scale = (plain ? 1 : abs(different(field))) / q[3][0].leading();
  for_each_polynomial(q, [&](Polynomial& p) { p = sum_of_products({{p, scale}}); });
  clear_fractions(q, field);
  return q;
}

/// The form at A (1, u).
CircleForm turned(const CircleForm& p, const detail::Matrix<Polynomial>& turn) {
  const auto& [a0, b0] = turn[0];
  const auto& [a1, b1] = turn[1];
  return {sum_of_products({{p[0], a0 * a0}, {p[1], a0 * b0}, {p[2], b0 * b0}}),
          sum_of_products({{p[0], 2 * a0 * a1}, {p[1], a0 * b1 + a1 * b0}, {p[2], 2 * b0 * b1}}),
          sum_of_products({{p[0], a1 * a1}, {p[1], a1 * b1}, {p[2], b1 * b1}})};
}

Field field_of(const TubeSpan& span) {
  return detail::field_of({span.centre.x, span.centre.y, span.centre.z, span.radius, span.denominator});
}

/// The span in the parameter s, with its coefficients in `field`.
TubeSpan in_parameter(const TubeSpan& span, const RationalFunction& t, const Field& field) {
  const RationalFunction local = (t - span.interval.lower) / span.interval.width();
  const auto change = [&](const Polynomial& p) {
    return embed(compose(p, local.numerator(), local.denominator(), span.degree()), field);
  };
  return {span.interval, span.centre.map(change), change(span.radius), change(span.denominator)};
}

struct PlannedPiece {
  detail::Piece piece;
  Field field;
  Normals normals;  // in the span's parameter x

  /// The s of the exact piece at x.
  Rational parameter(const Tube& tube, double x) const {
    return piece.substitution ? Rational::from_double(x) : spine_parameter(tube, piece, x);
  }
};

ExactPiece make_piece(const Tube& tube, const PlannedPiece& planned) {
  const detail::Piece& piece = planned.piece;
  const TubeSpan span = tube.span(piece.span);
  const Field field = join(planned.field, field_of(span));  // an offset may bring new numbers
  Normals q = planned.normals;
  for_each_polynomial(q, [&](Polynomial& p) { p = embed(p, field); });
  ExactPiece exact{piece.span};
  const Interval& t = span.interval;
  if (piece.substitution) {
    exact.parameter = t.lower + t.width() * RationalFunction(piece.substitution->numerator(),
                                                             piece.substitution->denominator());
  } else {
    const Interval inverse{-t.lower / t.width(), (1 - t.lower) / t.width()};
    for_each_polynomial(q, [&](Polynomial& p) { p = restricted(p, inverse); });
  }
  clear_fractions(q, field);
  if (field) exact.field = NumberField({generator(field)});
  exact.normal = {q[0], q[1], q[2]};
  exact.weight = q[3];

  const TubeSpan spheres = in_parameter(span, exact.parameter, field);
  exact.denominator = spheres.denominator;
  for (int axis = 0; axis < 3; ++axis) {
    for (int k = 0; k < 3; ++k) {
      exact.point[axis][k] = sum_of_products({{spheres.centre[axis], q[3][k]}, {spheres.radius, q[axis][k]}});
    }
  }
  return exact;
}

std::vector<PlannedPiece> plan_span(const CanalSurface& guide, std::size_t index,
                                    const ParametrizeOptions& options, const detail::FieldBudget& limit) {
  const TubeSpan span = guide.tube().span(index);
  const auto [v, substitution] = detail::real_hodograph(span, limit.budget);
  const Field base = field_of(span);
  const auto w = exact_transport(v, base, limit);
  Normals q = normals_of(w);
  const Field field = limit.join(field_of(q), base);
  for_each_polynomial(q, [&](Polynomial& p) { p = embed(p, field); });
  q = shortened(std::move(q), field);

  std::vector<PlannedPiece> pieces;
  for (const auto& [piece, turn] :
       plan_circles(guide, {index, 0, 1, substitution}, v.discriminant(), w, options)) {
    limit.budget.check();
    const Normals normals{turned(q[0], turn), turned(q[1], turn), turned(q[2], turn), turned(q[3], turn)};
    pieces.push_back({piece, field, normals});
  }
  return pieces;
}

class Explicit final : public detail::Parametrization {
 public:
  Explicit(std::vector<PlannedPiece> all, std::string name, bool is_closed, bool has_shared_rows)
      : planned(std::move(all)) {
    method = std::move(name);
    evidence = Evidence::identity;
    closed = is_closed;
    shares_rows = has_shared_rows;
    for (const PlannedPiece& one : planned) {
      pieces.push_back(one.piece);
      const Interval part{Rational::from_double(one.piece.from), Rational::from_double(one.piece.to)};
      for_each_polynomial(normals_.emplace_back(one.normals), [&](Polynomial& p) { p = restricted(p, part); });
    }
  }

  std::optional<detail::NormalField<Ball>> normals(std::size_t piece, long precision) const override {
    detail::NormalField<Ball> field;
    for (int k = 0; k < 3; ++k) {
      const auto part = [&](int i) {
        return Ball::from_double(k == 1 ? 0.5 : 1, precision) * to_balls(normals_[piece][i][k], precision);
      };
      field[k] = {{part(0), part(1), part(2)}, part(3)};
    }
    return field;
  }

  const std::vector<PlannedPiece> planned;

 private:
  std::vector<Normals> normals_;  // in the parameter of each piece
};

/// Finds the patches of a piece, which come from halving it.
void find_patches(const CanalSurface& surface, const PlannedPiece& planned, ExactPiece& exact,
                  std::size_t& next_patch) {
  const Tube& tube = surface.tube();
  exact.first_patch = next_patch;
  exact.breaks = {planned.parameter(tube, planned.piece.from)};
  for (double x = planned.piece.from; x < planned.piece.to; ++next_patch) {
    const Rational& end = surface.patches().at(next_patch).interval.upper;
    double low = x;
    x = planned.piece.to;
    for (double high = x; spine_parameter(tube, planned.piece, x) != end; x = (low + high) / 2) {
      (spine_parameter(tube, planned.piece, x) < end ? low : high) = x;
    }
    exact.breaks.push_back(planned.parameter(tube, x));
  }
}

std::vector<ExactPiece> pieces_of(const CanalSurface& surface, const Explicit& normals) {
  std::vector<ExactPiece> pieces;
  std::size_t next_patch = 0;
  for (const PlannedPiece& planned : normals.planned) {
    find_patches(surface, planned, pieces.emplace_back(make_piece(surface.tube(), planned)), next_patch);
  }
  return pieces;
}

std::shared_ptr<const Explicit> explicit_contour(const Tube& tube, const ParametrizeOptions& options,
                                                 const detail::FieldBudget& limit) {
  const detail::contour::Turning turning(detail::contour::chosen_contour(tube, options), options.budget);
  std::vector<PlannedPiece> planned(turning.pieces.size());
  detail::parallel_for(planned.size(), options.budget, [&](std::size_t i) {
    const auto forms = turning.exact_normals(i);
    Normals q;
    for (int k = 0; k < 3; ++k) {
      for (int axis = 0; axis < 4; ++axis)
        q[axis][k] = (k == 1 ? 2 : 1) * (axis < 3 ? forms[k].point[axis] : forms[k].weight);
    }
    const Field field = limit.join(field_of(q), field_of(tube.span(turning.pieces[i].span)));
    if (field) limit.require(field->degree());
    for_each_polynomial(q, [&](Polynomial& p) { p = embed(p, field); });
    planned[i] = {turning.pieces[i], field, shortened(std::move(q), field)};
  });
  return std::make_shared<const Explicit>(std::move(planned), turning.method, turning.closed,
                                          turning.shares_rows);
}

std::shared_ptr<const Explicit> explicit_transport(const Tube& tube, const ParametrizeOptions& options,
                                                   const detail::FieldBudget& limit) {
  // The lines follow those of a certified surface, and the two share the twist that is allowed.
  ParametrizeOptions guiding = options, following = options;
  guiding.max_twist = std::min(options.max_twist, std::max(options.max_twist / 4, 0.1));
  following.max_twist = 0.75 * options.max_twist;
  const CanalSurface guide = parametrize(tube, guiding);

  std::vector<std::vector<PlannedPiece>> spans(tube.spine().spans().size());
  detail::parallel_for(spans.size(), options.budget,
                       [&](std::size_t i) { spans[i] = plan_span(guide, i, following, limit); });
  std::vector<PlannedPiece> planned;
  for (auto& span : spans) std::ranges::move(span, std::back_inserter(planned));
  return std::make_shared<const Explicit>(std::move(planned), guide.method(), guide.is_closed(),
                                          options.method == Method::even);
}

}  // namespace

ExactSurface parametrize_exact(const Tube& tube, const ParametrizeOptions& options, long max_degree) {
  const detail::FieldBudget limit{.max_degree = max_degree, .budget = options.budget, .radical_degree = 4};
  const auto normals = options.method == Method::contour ? explicit_contour(tube, options, limit)
                                                         : explicit_transport(tube, options, limit);
  ExactSurface result{{tube, normals, options.budget}, {}};
  result.pieces = pieces_of(result.surface, *normals);
  detail::parallel_for(result.pieces.size(), options.budget, [&](std::size_t i) {
    if (!is_identity(result.pieces[i], tube)) throw Error("an explicit surface fails its identities");
  });
  return result;
}

std::optional<ExactSurface> exact_form(const CanalSurface& surface) {
  const auto* normals = dynamic_cast<const Explicit*>(surface.exact_.get());
  if (!normals) return std::nullopt;
  return ExactSurface{surface, pieces_of(surface, *normals)};
}

bool is_identity(const ExactPiece& piece, const Tube& tube) {
  const TubeSpan given = tube.span(piece.span);
  const Field field = join(detail::common_field({piece.field.generator()}), field_of(given));
  const auto [interval, centre, radius, denominator] = in_parameter(given, piece.parameter, field);
  if (piece.parameter.is_constant() || piece.denominator == 0 || piece.weight == CircleForm{}) return false;

  // The numerators of (m', r'), and of the point's (m, r).
  const std::array sphere{centre.x, centre.y, centre.z, radius};
  const Normals q{piece.normal.x, piece.normal.y, piece.normal.z, piece.weight};
  std::array<Products, 3> tangent;
  std::array<Products, 5> unit;
  for (int i = 0; i < 4; ++i) {
    const Polynomial velocity = derivative(sphere[i]) * denominator - sphere[i] * derivative(denominator);
    for (int k = 0; k < 3; ++k) {
      tangent[k].emplace_back(velocity, q[i][k]);
      for (int l = k; l < 3; ++l)
        unit[k + l].emplace_back((i < 3 ? 1 : -1) * (l > k ? 2 : 1) * q[i][k], q[i][l]);
      if (i < 3 && sum_of_products({{-denominator, piece.point[i][k]},
                                    {piece.denominator * sphere[i], q[3][k]},
                                    {piece.denominator * radius, q[i][k]}}) != 0) {
        return false;
      }
    }
  }
  const auto vanishes = [](const Products& sum) { return sum_of_products(sum) == 0; };
  return std::ranges::all_of(tangent, vanishes) && std::ranges::all_of(unit, vanishes);
}

}  // namespace canal
