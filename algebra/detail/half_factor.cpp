#include <canal/algebra/detail/half_factor.hpp>

#include <canal/algebra/detail/field_polynomial.hpp>
#include <canal/algebra/detail/flint_polynomial.hpp>
#include <canal/algebra/detail/gaussian.hpp>
#include <canal/algebra/detail/root_pairs.hpp>
#include <canal/core/detail/conjugates.hpp>
#include <canal/core/detail/radicals.hpp>
#include <canal/core/error.hpp>

#include <numeric>

namespace canal::detail {
namespace {

/// The roots that a polynomial shares with one that is irreducible over Q.
struct Part {
  Polynomial polynomial, irreducible;  // both monic
  long multiplicity;
};

std::vector<Part> parts_of(const Polynomial& p) {
  std::vector<Part> parts;
  for (const auto& [factor, multiplicity] : squarefree_factors(p)) {
    for (const Factor& over_q : factors_over_q(field_norm(factor))) {
      parts.push_back({gcd(factor, over_q.polynomial), over_q.polynomial, multiplicity});
    }
  }
  return parts;
}

/// Those of the roots at which p, with `theta` for its field's generator, may vanish.
std::vector<ComplexRoot> roots_of(const Polynomial& p, const Field& field, const ComplexBall& theta,
                                  std::vector<ComplexRoot> roots) {
  const auto image = PolynomialOver<Algebraic>{p.coefficients()}.map(
      [&](const Algebraic& c) { return evaluate(coordinates(c, field), theta); });
  std::erase_if(roots, [&](const ComplexRoot& root) { return !overlaps(image(root.value), 0); });
  return roots;
}

/// How often h has each root of a part.
using Exponents = std::vector<long>;

/// The number of ways to arrange them.
Integer arrangements(Exponents exponents) {
  std::ranges::sort(exponents);
  Integer count = 1;
  for (long i = 0, run = 0; i < std::ssize(exponents); ++i) {
    run = i > 0 && exponents[i] == exponents[i - 1] ? run + 1 : 1;
    count = count * (i + 1) / run;
  }
  return count;
}

/// The real solutions (a, b) of a^2 + b^2 = part^multiplicity lie among the complex ones, which come from all
/// ways to share the roots between a + i*b and a - i*b. Those are the conjugates that make_explicit() needs.
class Splitting {
 public:
  /// With no decomposition, every real solution will do.
  Splitting(Part part, const Decomposition* decomposition, const Budget& budget)
      : part_(std::move(part)), decomposition_(decomposition), budget_(budget) {}

  HalfFactor solve(const FieldBudget& limit) const {
    const Exponents pattern = exponents();
    if (arrangements(pattern) == 1) return {pow(part_.polynomial, part_.multiplicity / 2)};
    if (auto h = over_gaussians()) return {*h};
    const Integer bound = arrangements(pattern) * (base_ ? base_->degree() : 1);
    // The field may be much smaller than the bound, and finding out is cheap up to a point.
    if (bound > (part_.irreducible.bits() <= 16 ? 256 : 70)) limit.require(bound);
    ExplicitPoint point;
    try {
      point = make_explicit([&](long precision) { return solutions(pattern, precision); }, budget_);
    } catch (const BudgetError& error) {
      throw BudgetError(error.what() + (" in a field of degree up to " + to_string(bound)));
    }
    limit.require(point.degree());
    if (base_) point.add_subfield(base_, 2 * degree());

    const Algebraic denominator = point.denominator() * (2 * scale());
    std::vector<Algebraic> a(degree() + 1, denominator), b(degree());
    for (long i = 0; i < degree(); ++i) {
      b[i] = point.numerator(degree() - 1 - i);
      a[i] = point.numerator(2 * degree() - 1 - i);
    }
    return {{Polynomial::from_coefficients(a), Polynomial::from_coefficients(b)}, denominator};
  }

 private:
  long degree() const { return part_.polynomial.degree() * part_.multiplicity / 2; }

  /// Makes the coefficients of every factor algebraic integers.
  Rational scale() const {
    return pow(to_polynomial(integer_multiple(part_.irreducible)).leading().rational(), part_.multiplicity);
  }

  /// The exponents of the decomposition at these roots; empty if the balls are too wide to tell.
  Exponents exponents_at(const std::vector<ComplexRoot>& roots, long precision) const {
    Exponents result(roots.size());
    for (const ComplexRoot& chosen : decomposition_->roots(precision, budget_)) {
      for (std::size_t i = 0; i < roots.size(); ++i) {
        if (overlaps(chosen.value, roots[i].value)) result[i] += chosen.multiplicity;
      }
    }
    const bool sound = std::ssize(roots) == part_.polynomial.degree() &&
                       std::accumulate(result.begin(), result.end(), 0L) == degree();
    return sound ? result : Exponents();
  }

  /// The roots of the part, each with its exponent in the decomposition for a multiplicity.
  std::vector<ComplexRoot> chosen_roots(long precision) const {
    for (;; precision *= 2) {
      const Ball theta = base_ ? to_ball(generator(base_), precision) : Ball(0, precision);
      auto roots =
          roots_of(part_.polynomial, base_, theta, complex_roots(part_.irreducible, precision, budget_));
      const Exponents found = exponents_at(roots, precision);
      for (std::size_t i = 0; i < found.size(); ++i) roots[i].multiplicity = found[i];
      if (!found.empty()) return roots;
    }
  }

  /// In increasing order.
  Exponents exponents() const {
    Exponents result;
    if (decomposition_) {
      for (const ComplexRoot& root : chosen_roots(64)) result.push_back(root.multiplicity);
    } else {
      result.resize(degree(), 0);
      result.resize(2 * degree(), 1);
    }
    std::ranges::sort(result);
    return result;
  }

  std::optional<Complex<Polynomial>> over_gaussians() const {
    auto h = base_ ? std::nullopt : gaussian_factor(part_.polynomial, budget_);
    if (!h || !decomposition_) return h;
    for (long precision = 64;; precision *= 2) {
      const auto re = to_balls(h->re, precision), im = to_balls(h->im, precision);
      Exponents found;
      for (const auto& [root, exponent] : chosen_roots(precision)) {
        if (overlaps(re(root) + ComplexBall(0, 1) * im(root), 0)) found.push_back(exponent);
      }
      if (std::ssize(found) > h->re.degree()) continue;
      if (arrangements(found) > 1) return std::nullopt;
      return power(*h, found[0]) * power(conj(*h), part_.multiplicity - found[0]);
    }
  }

  /// The coefficients of b and then of a, highest first and without the lead of a, times 2*scale().
  std::vector<ComplexBall> solution(std::vector<ComplexRoot> roots, const Exponents& exponents,
                                    long precision) const {
    for (std::size_t i = 0; i < roots.size(); ++i) roots[i].multiplicity = exponents[i];
    const auto h = with_roots(roots);
    for (ComplexRoot& root : roots) root.multiplicity = part_.multiplicity - root.multiplicity;
    const auto rest = with_roots(roots);
    const Ball factor(scale(), precision);
    std::vector<ComplexBall> point;
    for (long i = degree() - 1; i >= 0; --i) point.push_back(ComplexBall(0, factor) * (rest[i] - h[i]));
    for (long i = degree() - 1; i >= 0; --i) point.push_back(factor * (rest[i] + h[i]));
    return point;
  }

  /// Does it take one root of each pair? Conjugates are neighbours, as complex_roots() lists them.
  static bool is_real(const Exponents& exponents) {
    for (std::size_t i = 0; i < exponents.size(); i += 2) {
      if (exponents[i] == exponents[i + 1]) return false;
    }
    return true;
  }

  PointSet solutions(const Exponents& pattern, long precision) const {
    const auto all_roots = complex_roots(part_.irreducible, precision, budget_);
    const auto thetas = base_ ? conjugates(base_, precision) : std::vector<ComplexBall>{Ball(0, precision)};
    PointSet set{{}, 0};
    for (const ComplexBall& theta : thetas) {
      const auto roots = roots_of(part_.polynomial, base_, theta, all_roots);
      if (roots.size() != pattern.size()) return {};
      const bool own = &theta == thetas.data();
      const Exponents wanted = own && decomposition_ ? exponents_at(roots, precision) : Exponents();
      Exponents exponents = pattern;
      do {
        budget_.check();
        auto& point = set.points.emplace_back(solution(roots, exponents, precision));
        if (base_) point.push_back(Ball(generator_scale(base_), precision) * theta);
        if (own && (decomposition_ ? exponents == wanted : is_real(exponents))) {
          std::swap(point, set.points[set.choices++]);
        }
      } while (std::ranges::next_permutation(exponents).found);
    }
    return set.choices > 0 ? set : PointSet();
  }

  Part part_;
  const Decomposition* decomposition_;
  const Budget& budget_;
  Field base_ = field_of({part_.polynomial});
};

/// The same in square roots and without a denominator, if its field allows.
HalfFactor in_radicals(const HalfFactor& h, const FieldBudget& limit) {
  const Field field = h.field();
  const Field tower = field && field->degree() <= limit.radical_degree ? radical_tower(field) : nullptr;
  return field && !tower ? h : HalfFactor{embed(h.value(), tower)};
}

HalfFactor product(const HalfFactor& g, const HalfFactor& h, const FieldBudget& limit) {
  const Field field = limit.join(g.field(), h.field());
  return {embed(g.numerator, field) * embed(h.numerator, field),
          embed(g.denominator, field)[0] * embed(h.denominator, field)[0]};
}

}  // namespace

Field HalfFactor::field() const { return field_of({numerator.re, numerator.im}); }

Complex<Polynomial> HalfFactor::value() const { return numerator * Polynomial(1 / denominator); }

void FieldBudget::require(const Integer& degree) const {
  if (degree <= max_degree) return;
  throw BudgetError("explicit coefficients need a field of degree up to " + to_string(degree) +
                    ", above the limit of " + std::to_string(max_degree));
}

Field FieldBudget::join(const Field& first, const Field& second) const {
  if (!first || !second || first == second) return first ? first : second;
  const auto lists = [](const Field& large, const Field& small) {
    return std::ranges::any_of(large->subfields, [&](const auto& known) { return known.field == small; });
  };
  const long bound = first->degree() * second->degree();
  if (bound > 256 && !lists(first, second) && !lists(second, first)) require(bound);
  Field field = detail::join(first, second, budget);
  require(field->degree());
  return field;
}

HalfFactor half_factor(const Decomposition& decomposition, const FieldBudget& limit) {
  HalfFactor h;
  for (const Part& part : parts_of(decomposition.sum())) {
    h = product(h, in_radicals(Splitting(part, &decomposition, limit.budget).solve(limit), limit), limit);
  }
  return h;
}

HalfFactor half_factor(const Polynomial& p, const FieldBudget& limit) {
  HalfFactor h;
  for (const auto& [polynomial, irreducible, multiplicity] : parts_of(p)) {
    h = product(h, {pow(polynomial, multiplicity / 2)}, limit);
    if (multiplicity % 2 == 0) continue;
    h = product(h,
                in_radicals(Splitting({polynomial, irreducible, 1}, nullptr, limit.budget).solve(limit), limit),
                limit);
  }
  return h;
}

}  // namespace canal::detail
