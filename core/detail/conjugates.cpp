#include <canal/core/detail/conjugates.hpp>

#include <canal/core/error.hpp>

#include <algorithm>
#include <span>

namespace canal::detail {
namespace {

using Points = std::vector<std::vector<ComplexBall>>;

Acb to_acb(const ComplexBall& z) {
  Acb result;
  acb_set_arb_arb(result, raw(z.re), raw(z.im));
  return result;
}

/// prod (y - theta), and for each of the first `count` coordinates x the sum of x * prod / (y - theta).
std::vector<AcbPoly> interpolate(std::span<const ComplexBall> thetas,
                                 std::span<const std::vector<ComplexBall>> points, std::size_t count,
                                 long precision, const Budget& budget) {
  std::vector<AcbPoly> result(count + 1);
  if (thetas.size() == 1) {
    acb_poly_set_coeff_si(result[0], 1, 1);
    acb_poly_set_coeff_acb(result[0], 0, to_acb(-thetas[0]));
    for (std::size_t j = 0; j < count; ++j) acb_poly_set_acb(result[j + 1], to_acb(points[0][j]));
    return result;
  }
  const std::size_t half = thetas.size() / 2;
  const auto left = interpolate(thetas.first(half), points.first(half), count, precision, budget),
             right = interpolate(thetas.subspan(half), points.subspan(half), count, precision, budget);
  AcbPoly term;
  for (std::size_t j = 0; j <= count; ++j) {
    budget.check();
    acb_poly_mul(result[j], left[j], right[0], precision);
    if (j == 0) continue;
    acb_poly_mul(term, right[j], left[0], precision);
    acb_poly_add(result[j], result[j], term, precision);
  }
  return result;
}

/// A linear form that takes another value at each point.
struct Separation {
  std::vector<ComplexBall> thetas;
  FmpzPoly polynomial;  // with these roots
};

/// Each coordinate in turn, then x0 plus each other one, and then x0 + k*x1 + k^2*x2 + ... for k = 2, 3, ...
ComplexBall linear_form(const std::vector<ComplexBall>& x, std::size_t attempt) {
  if (attempt < x.size()) return x[attempt];
  if (attempt + 1 < 2 * x.size()) return x[0] + x[attempt + 1 - x.size()];
  const Ball k = static_cast<long>(attempt + 3 - 2 * x.size());
  ComplexBall sum;
  for (auto term = x.rbegin(); term != x.rend(); ++term) sum = k * sum + *term;
  return sum;
}

/// Divides the roots by small primes for as long as they stay algebraic integers.
void shrink(Separation& form) {
  const long degree = fmpz_poly_degree(form.polynomial);
  for (long p = 2; p < 100 && degree > 1;) {
    FmpqPoly scaled;
    fmpq_poly_set_fmpz_poly(scaled, form.polynomial);
    fmpq_poly_rescale(scaled, scaled, raw(Rational(p)));
    fmpq_poly_make_monic(scaled, scaled);
    if (!fmpz_is_one(scaled->den)) {
      p = static_cast<long>(n_nextprime(p, 1));
      continue;
    }
    fmpq_poly_get_numerator(form.polynomial, scaled);
    for (ComplexBall& theta : form.thetas) theta = {theta.re / p, theta.im / p};
  }
}

/// Empty if the precision is too low, as below.
std::optional<Separation> separate(const Points& points, long precision, const Budget& budget) {
  for (std::size_t attempt = 0;; ++attempt) {
    budget.check();
    Separation form;
    for (const auto& x : points) form.thetas.push_back(linear_form(x, attempt));
    const auto product = interpolate(form.thetas, points, 0, precision, budget);
    if (!acb_poly_get_unique_fmpz_poly(form.polynomial, product[0])) return std::nullopt;
    if (fmpz_poly_is_squarefree(form.polynomial)) return form;
  }
}

/// The conjugates of the choice that has the fewest, itself first.
std::optional<Points> least_orbit(const PointSet& set, const Separation& form, const Budget& budget) {
  FmpzPolyFactor factors;
  fmpz_poly_factor(factors, form.polynomial);
  if (factors->num == 1) return set.points;
  std::optional<Points> best;
  for (long k = 0; k < factors->num; ++k) {
    budget.check();
    FmpqPoly factor;
    fmpq_poly_set_fmpz_poly(factor, factors->p + k);
    const long degree = fmpq_poly_degree(factor);
    if (best && std::ssize(*best) <= degree) continue;
    Points orbit;
    for (std::size_t i = 0; i < set.points.size() && (i < set.choices || !orbit.empty()); ++i) {
      if (overlaps(evaluate(factor, form.thetas[i]), 0)) orbit.push_back(set.points[i]);
    }
    if (std::ssize(orbit) > degree) return std::nullopt;
    if (!orbit.empty()) best = std::move(orbit);
  }
  return best;
}

std::optional<ExplicitPoint> represent(const Points& orbit, long precision, const Budget& budget) {
  auto form = separate(orbit, precision, budget);
  if (!form) return std::nullopt;
  shrink(*form);
  const auto& thetas = form->thetas;
  if (std::ranges::count_if(thetas, [&](const auto& z) { return overlaps(z, thetas[0]); }) > 1) {
    return std::nullopt;
  }
  ExplicitPoint point;
  const auto sums = interpolate(thetas, orbit, orbit[0].size(), precision, budget);
  for (std::size_t j = 1; j < sums.size(); ++j) {
    FmpzPoly numerator;
    if (!acb_poly_get_unique_fmpz_poly(numerator, sums[j])) return std::nullopt;
    fmpq_poly_set_fmpz_poly(point.numerators.emplace_back(), numerator);
  }
  if (orbit.size() == 1) return point;
  Qqbar theta;
  fmpz_poly_set(QQBAR_POLY(theta), form->polynomial);
  acb_set_arb(QQBAR_ENCLOSURE(theta), raw(thetas[0].re));
  point.field = std::make_shared<FieldData>(std::move(theta));
  return point;
}

}  // namespace

Algebraic ExplicitPoint::numerator(std::size_t j) const {
  return FieldElement::make(field, embed(numerators[j], field, field));
}

Algebraic ExplicitPoint::denominator() const { return field ? different(field) : Algebraic(1); }

void ExplicitPoint::add_subfield(const Field& subfield, std::size_t j) {
  const Algebraic image = numerator(j) / denominator() / Rational(generator_scale(subfield));
  field->add_subfield(subfield, coordinates(image, field));
}

ExplicitPoint make_explicit(const std::function<PointSet(long precision)>& enclose, const Budget& budget) {
  std::optional<Points> orbit;
  for (long precision = 128; precision <= 256 * budget.precision; precision *= 2) {
    budget.check();
    const PointSet set = enclose(precision);
    if (set.points.empty()) continue;
    const auto form = separate(set.points, precision, budget);
    if (!form || !(orbit = least_orbit(set, *form, budget))) continue;
    if (auto point = represent(*orbit, precision, budget)) return std::move(*point);
  }
  throw BudgetError("a number field could not be built within the precision limit");
}

Integer generator_scale(const Field& field) {
  Integer lead;
  fmpz_set(raw(lead), QQBAR_COEFFS(field->generator) + field->degree());
  return lead;
}

std::vector<ComplexBall> conjugates(const Field& field, long precision) {
  AcbPoly roots;  // used as a vector
  acb_poly_fit_length(roots, field->degree());
  arb_fmpz_poly_complex_roots(roots->coeffs, QQBAR_POLY(field->generator), 0, precision);
  std::vector<ComplexBall> result(field->degree());
  for (long i = 0; i < field->degree(); ++i) result[i] = to_complex_ball(roots->coeffs + i, precision);
  const ComplexBall own = to_ball(generator(field), precision);
  const auto others =
      std::partition(result.begin(), result.end(), [&](const ComplexBall& z) { return overlaps(z, own); });
  if (others != result.begin() + 1) result.clear();
  return result;
}

ComplexBall to_complex_ball(const acb_struct* z, long precision) {
  ComplexBall result(Ball::from_double(0, precision), Ball::from_double(0, precision));
  arb_set(raw(result.re), acb_realref(z));
  arb_set(raw(result.im), acb_imagref(z));
  return result;
}

ComplexBall evaluate(const fmpq_poly_struct* p, const ComplexBall& z) {
  const long precision = std::max(z.re.precision(), z.im.precision());
  Acb value;
  _arb_fmpz_poly_evaluate_acb(value, p->coeffs, p->length, to_acb(z), precision);
  acb_div_fmpz(value, value, p->den, precision);
  return to_complex_ball(value, precision);
}

}  // namespace canal::detail
