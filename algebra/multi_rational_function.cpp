#include <canal/algebra/multi_rational_function.hpp>

#include <canal/core/error.hpp>

namespace canal {
namespace {

/// p(values) times the product of the denominator of values[i] to the power degrees[i], for i from `first` on.
MultiPolynomial compose_cleared(const MultiPolynomial& p, const std::vector<MultiRationalFunction>& values,
                                const std::vector<long>& degrees, int first) {
  if (first == std::ssize(degrees) || p == 0) return p;
  auto coefficients = p.coefficients(first);
  coefficients.resize(degrees[first] + 1);
  MultiPolynomial result, power = 1;
  for (long i = degrees[first]; i >= 0; --i) {
    result = result * values[first].numerator() +
             compose_cleared(coefficients[i], values, degrees, first + 1) * power;
    if (i > 0) power *= values[first].denominator();
  }
  return result;
}

}  // namespace

MultiRationalFunction::MultiRationalFunction(const MultiPolynomial& numerator,
                                             const MultiPolynomial& denominator) {
  if (denominator == 0) throw InputError("division by zero");
  const MultiPolynomial common = gcd(numerator, denominator);
  *this = from_coprime(numerator / common, denominator / common);
}

MultiRationalFunction MultiRationalFunction::from_coprime(const MultiPolynomial& numerator,
                                                          const MultiPolynomial& denominator) {
  const Algebraic scale = 1 / denominator.leading();
  MultiRationalFunction result(scale == 1 ? numerator : scale * numerator);
  if (numerator != 0) result.denominator_ = scale == 1 ? denominator : scale * denominator;
  return result;
}

MultiRationalFunction MultiRationalFunction::in_variable(const RationalFunction& f, int variable) {
  return from_coprime({f.numerator(), variable}, {f.denominator(), variable});
}

Algebraic MultiRationalFunction::operator()(const std::vector<Algebraic>& point) const {
  const Algebraic divisor = denominator_(point);
  if (divisor == 0) throw InputError("the denominator vanishes at the point");
  return numerator_(point) / divisor;
}

MultiRationalFunction operator-(const MultiRationalFunction& f) {
  return MultiRationalFunction::from_coprime(-f.numerator_, f.denominator_);
}

MultiRationalFunction operator+(const MultiRationalFunction& f, const MultiRationalFunction& g) {
  if (f.is_polynomial() && g.is_polynomial()) return f.numerator_ + g.numerator_;
  // Only a factor that the denominators share can cancel [Henrici 1956].
  const MultiPolynomial shared = gcd(f.denominator_, g.denominator_), f_only = f.denominator_ / shared,
                        sum = f.numerator_ * (g.denominator_ / shared) + g.numerator_ * f_only,
                        common = gcd(sum, shared);
  return MultiRationalFunction::from_coprime(sum / common, f_only * (g.denominator_ / common));
}

MultiRationalFunction operator-(const MultiRationalFunction& f, const MultiRationalFunction& g) {
  return f + -g;
}

MultiRationalFunction operator*(const MultiRationalFunction& f, const MultiRationalFunction& g) {
  if (&f == &g || (f.is_polynomial() && g.is_polynomial())) {
    return MultiRationalFunction::from_coprime(f.numerator_ * g.numerator_, f.denominator_ * g.denominator_);
  }
  const MultiRationalFunction a(f.numerator_, g.denominator_), b(g.numerator_, f.denominator_);
  return MultiRationalFunction::from_coprime(a.numerator_ * b.numerator_, a.denominator_ * b.denominator_);
}

MultiRationalFunction operator/(const MultiRationalFunction& f, const MultiRationalFunction& g) {
  if (g == 0) throw InputError("division by zero");
  return f * MultiRationalFunction::from_coprime(g.denominator_, g.numerator_);
}

bool operator==(const MultiRationalFunction& f, const MultiRationalFunction& g) {
  return f.numerator_ == g.numerator_ && f.denominator_ == g.denominator_;
}

MultiRationalFunction derivative(const MultiRationalFunction& f, int variable) {
  const MultiPolynomial &p = f.numerator(), &q = f.denominator(), slope = derivative(q, variable),
                        common = gcd(q, slope), rest = q / common;
  return {derivative(p, variable) * rest - p * (slope / common), q * rest};
}

MultiRationalFunction pow(const MultiRationalFunction& f, long n) {
  return detail::power(n < 0 ? 1 / f : f, n < 0 ? 0UL - n : n);
}

MultiRationalFunction substitute(const MultiRationalFunction& f, int variable,
                                 const MultiRationalFunction& value) {
  if (f.degree(variable) < 1) return f;
  std::vector<MultiRationalFunction> values(variable + 1, value);
  for (int i = 0; i < variable; ++i) values[i] = MultiRationalFunction::variable(i);
  return compose(f, values);
}

MultiRationalFunction compose(const MultiRationalFunction& f,
                              const std::vector<MultiRationalFunction>& values) {
  std::vector<long> degrees(values.size());
  for (int i = 0; i < std::ssize(values); ++i) degrees[i] = f.degree(i);
  return {compose_cleared(f.numerator(), values, degrees, 0),
          compose_cleared(f.denominator(), values, degrees, 0)};
}

std::optional<MultiRationalFunction> square_root(const MultiRationalFunction& f) {
  const auto below = square_root(f.denominator()), above = below ? square_root(f.numerator()) : std::nullopt;
  if (!above || !below) return std::nullopt;
  return MultiRationalFunction(*above, *below);
}

RationalFunction to_rational_function(const MultiRationalFunction& f, int variable) {
  return {to_polynomial(f.numerator(), variable), to_polynomial(f.denominator(), variable)};
}

std::string to_string(const MultiRationalFunction& f, const VariableNames& names) {
  if (f.is_polynomial()) return to_string(f.numerator(), names);
  return std::string("(") + to_string(f.numerator(), names) + ")/(" + to_string(f.denominator(), names) + ")";
}

}  // namespace canal
