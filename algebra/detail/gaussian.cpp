#include <canal/algebra/detail/gaussian.hpp>

#include <canal/algebra/detail/flint_polynomial.hpp>
#include <canal/algebra/detail/root_pairs.hpp>
#include <canal/core/detail/conjugates.hpp>
#include <canal/core/error.hpp>

namespace canal::detail {
namespace {

/// p(t + shift*i)
Complex<Polynomial> shifted(const Polynomial& p, long shift) {
  const Complex<Polynomial> t(Polynomial::variable(), shift);
  Complex<Polynomial> value;
  for (long i = p.degree(); i >= 0; --i) value = value * t + Complex<Polynomial>(p[i]);
  return value;
}

/// The polynomial over Z[i] that the balls hold, if they are narrow enough to tell.
std::optional<Complex<Polynomial>> identify(const PolynomialOver<ComplexBall>& p) {
  std::vector<Algebraic> re, im;
  for (const ComplexBall& c : p.coefficients) {
    Integer x, y;
    if (!arb_get_unique_fmpz(raw(x), raw(c.re)) || !arb_get_unique_fmpz(raw(y), raw(c.im))) return std::nullopt;
    re.emplace_back(x);
    im.emplace_back(y);
  }
  return Complex(Polynomial::from_coefficients(re), Polynomial::from_coefficients(im));
}

/// x + i*y with x^2 + y^2 = n, if n is a square, 2, or a prime of the form 4k + 1 [Brillhart 1972].
std::optional<Complex<Rational>> split_prime(const Integer& n) {
  Integer root, x = n, y;
  fmpz_sqrt(raw(root), raw(n));
  if (root * root == n) return Complex<Rational>(root);
  if (n == 2) return Complex<Rational>(1, 1);
  if (n.bits() > 4096 || !fmpz_is_probabprime(raw(n)) || !fmpz_sqrtmod(raw(y), raw(n - 1), raw(n))) {
    return std::nullopt;
  }
  while (x > root) x = std::exchange(y, x % y);
  if (x * x + y * y != n) return std::nullopt;
  return Complex<Rational>(x, y);
}

}  // namespace

std::vector<Factor> factors_over_q(const Polynomial& p) {
  FmpzPolyFactor factors;
  if (p.degree() > 0) fmpz_poly_factor(factors, integer_multiple(p));
  std::vector<Factor> result(factors->num);
  for (long i = 0; i < factors->num; ++i) result[i] = {monic(to_polynomial(factors->p + i)), factors->exp[i]};
  return result;
}

// A prime 4k + 3 stays prime in Z[i], so a root of h modulo it is one of conj(h) too.
bool is_plainly_no_norm(const Polynomial& p) {
  const FmpzPoly multiple = integer_multiple(p);
  FmpzPoly slope;
  fmpz_poly_derivative(slope, multiple);
  for (ulong prime = 3; prime < 200; prime = n_nextprime(prime, 1)) {
    for (ulong t = 0; t < prime && prime % 4 == 3; ++t) {
      if (fmpz_poly_evaluate_mod(multiple, t, prime) == 0 && fmpz_poly_evaluate_mod(slope, t, prime) != 0) {
        return true;
      }
    }
  }
  return false;
}

std::optional<Complex<Polynomial>> gaussian_factor(const Polynomial& p, const Budget& budget) {
  if (p.degree() % 2 == 1 || is_plainly_no_norm(p)) return std::nullopt;
  // p splits as the norm of a shift of it does, once that is squarefree [Trager 1976].
  long shift = 0;
  std::vector<Factor> parts;
  do {
    budget.check();
    parts = factors_over_q(norm(shifted(p, ++shift)));
  } while (std::ranges::any_of(parts, [](const Factor& part) { return part.multiplicity > 1; }));
  if (parts.size() == 1) return std::nullopt;

  const Rational lead = to_polynomial(integer_multiple(p)).leading().rational();
  for (long precision = 64; precision <= 4 * p.bits() + budget.precision; precision *= 2) {
    auto roots = complex_roots(p, precision, budget);
    std::erase_if(roots, [&](const ComplexRoot& root) {
      return !overlaps(evaluate(raw(parts[0].polynomial), root.value - ComplexBall(0, shift)), 0);
    });
    if (2 * std::ssize(roots) != p.degree()) continue;
    if (const auto h = identify(ComplexBall(Ball(lead, precision)) * with_roots(roots))) {
      return *h * Polynomial(1 / lead);
    }
  }
  throw BudgetError("a factor over Q(i) could not be found within the precision limit");
}

Verdict<Rational, Complex<Rational>> gaussian_factor(const Rational& x, long effort) {
  if (x < 0) return Refuted<Rational>{x};
  if (x == 0) return Complex<Rational>(0);
  const Integer n = x.numerator() * x.denominator();
  FmpzFactor found, factors;
  if (n.bits() > 512) {  // elliptic curves would take too long
    if (!fmpz_factor_trial(found, raw(n), 3000)) {
      Integer rest;
      fmpz_factor_expand(raw(rest), found);
      _fmpz_factor_append(found, raw(n / rest), 1);
    }
  } else {
    fmpz_factor_smooth(found, raw(n), effort, 0);
  }
  fmpz_factor_refine(factors, found);  // coprime, though not all prime

  std::optional<Complex<Rational>> result = Complex(Rational(1, x.denominator()));
  for (long i = 0; i < factors->num; ++i) {
    Integer factor;
    fmpz_set(raw(factor), factors->p + i);
    const long exponent = static_cast<long>(factors->exp[i]);
    if (exponent % 2 == 1 && factor % 4 == 3) return Refuted<Rational>{x};
    const auto part = exponent % 2 == 1 ? split_prime(factor) : Complex<Rational>(1);
    result =
        result && part ? std::optional(*result * *part * pow(Rational(factor), exponent / 2)) : std::nullopt;
  }
  if (!result) return Undecided{"a number of " + std::to_string(n.bits()) + " bits could not be factored"};
  return Complex(std::max(abs(result->re), abs(result->im)), std::min(abs(result->re), abs(result->im)));
}

}  // namespace canal::detail
