// Expressions in several variables, where a short text can stand for a huge expansion.

#include <canal/algebra/expression.hpp>

#include <canal/algebra/detail/sparse_terms.hpp>
#include <canal/algebra/surd.hpp>
#include <canal/core/limits.hpp>

#include <cmath>

namespace canal {
namespace {

constexpr long term_limit = 200'000;

/// The monomials of degree at most `degree` in `count` variables.
double monomials(double degree, double count) {
  double result = 1;
  for (long i = 1; i <= static_cast<long>(std::min(degree, count)) && result <= term_limit; ++i) {
    result *= 1 + std::max(degree, count) / static_cast<double>(i);
  }
  return result;
}

/// Throws if p^n * q may be too large to expand.
void require_product(const MultiPolynomial& p, long n, const MultiPolynomial& q) {
  if (p.degree() < 1) return;
  const auto length = [](const MultiPolynomial& x) {
    return static_cast<double>(fmpq_mpoly_length(detail::raw(x), detail::ring()));
  };
  double box = 1, variables = 0;
  for (int i = 0; i < std::max(p.variable_count(), q.variable_count()); ++i) {
    const long degree = n * p.degree(i) + q.degree(i);
    box *= static_cast<double>(degree + 1);
    if (degree > 0) ++variables;
  }
  const double terms = std::min({monomials(static_cast<double>(n), length(p) - 1) * length(q), box,
                                 monomials(static_cast<double>(n * p.degree() + q.degree()), variables)});
  if (terms > term_limit) {
    throw InputError("the number of terms is above the limit of " + std::to_string(term_limit));
  }
  const double bits = static_cast<double>(n) * (static_cast<double>(p.bits() - 1) + std::log2(length(p))) +
                      static_cast<double>(q.bits());
  if (0.3 * bits * terms > limits::total_digits) {
    throw InputError("the number of digits in all coefficients is above the limit of " +
                     std::to_string(limits::total_digits));
  }
}

template <class T>
T value_of(const Expression& expression, const VariableNames& names) {
  std::vector<T> variables;
  variables.reserve(names.size());
  for (int i = 0; i < std::ssize(names); ++i) variables.emplace_back(MultiRationalFunction::variable(i));
  return expression.evaluate(variables);
}

/// An empty list would let Expression choose a letter, but no name is empty.
VariableNames only(const VariableNames& names) { return names.empty() ? VariableNames{""} : names; }

}  // namespace

/// A Surd with the arithmetic that Expression needs. Its radicand is 1 or not constant.
struct detail::SurdValue : Surd {
  explicit SurdValue(MultiRationalFunction outside, MultiRationalFunction inside = 1)
      : Surd{std::move(outside), std::move(inside)} {
    if (factor == 0) radicand = 1;
    if (!radicand.is_constant() || radicand == 1) return;
    factor *= sqrt(constant_value(radicand));
    radicand = 1;
  }

  long degree() const { return std::max(factor.degree(), radicand.degree()); }
  long bits() const { return std::max(factor.bits(), radicand.bits()); }
  friend Algebraic constant_value(const SurdValue& x) { return constant_value(x.factor); }
  SurdValue formal_root() const {
    if (radicand != 1) throw InputError("a square root may not hold another root of a variable");
    return SurdValue(1, factor);
  }

  friend SurdValue operator-(const SurdValue& x) { return SurdValue(-x.factor, x.radicand); }
  friend SurdValue operator+(const SurdValue& x, const SurdValue& y) {
    if (x.factor == 0 || y.factor == 0) return x.factor == 0 ? y : x;
    if (x.radicand != y.radicand)
      throw InputError("the square of this sum is not written as a rational function");
    return SurdValue(x.factor + y.factor, x.radicand);
  }
  friend SurdValue operator-(const SurdValue& x, const SurdValue& y) { return x + -y; }
  friend SurdValue operator*(const SurdValue& x, const SurdValue& y) {
    if (x.radicand == y.radicand) return SurdValue(x.factor * y.factor * x.radicand);
    return SurdValue(x.factor * y.factor, x.radicand * y.radicand);
  }
  friend SurdValue operator/(const SurdValue& x, const SurdValue& y) {
    return SurdValue(x.factor / y.factor, x.radicand / y.radicand);
  }
};

void Expression::require_expansion(Operation operation, const detail::SurdValue& x,
                                   const detail::SurdValue& y) {
  require_expansion(operation, x.factor, y.factor);
  require_expansion(operation, x.radicand, operation == Operation::power ? y.factor : y.radicand);
}

void Expression::require_expansion(Operation operation, const MultiRationalFunction& x,
                                   const MultiRationalFunction& y) {
  const MultiPolynomial &a = x.numerator(), &b = x.denominator(), &c = y.numerator(), &d = y.denominator();
  if (operation == Operation::power) {
    const long n = std::abs(checked_exponent(c.leading(), x.degree(), x.bits()));
    require_product(a, n, 1);
    require_product(b, n, 1);
  } else if (operation == Operation::multiply || operation == Operation::divide) {
    require_product(a, 1, operation == Operation::multiply ? c : d);
    require_product(b, 1, operation == Operation::multiply ? d : c);
  } else if (b != d) {
    require_product(a, 1, d);
    require_product(b, 1, c);
    require_product(b, 1, d);
  }
}

MultiRationalFunction MultiRationalFunction::parse(std::string_view text, const VariableNames& names) {
  return value_of<MultiRationalFunction>(Expression::parse(text, only(names)), names);
}

std::vector<MultiRationalFunction> MultiRationalFunction::parse_tuple(std::string_view text,
                                                                      const VariableNames& names) {
  std::vector<MultiRationalFunction> result;
  for (const Expression& element : Expression::parse_tuple(text, only(names))) {
    result.push_back(value_of<MultiRationalFunction>(element, names));
  }
  return result;
}

Surd Surd::parse(std::string_view text, const VariableNames& names) {
  const auto value = value_of<detail::SurdValue>(Expression::parse(text, only(names)), names);
  return {value.factor, value.radicand};
}

std::vector<Surd> Surd::parse_tuple(std::string_view text, const VariableNames& names) {
  std::vector<Surd> result;
  for (const Expression& element : Expression::parse_tuple(text, only(names))) {
    const auto value = value_of<detail::SurdValue>(element, names);
    result.push_back({value.factor, value.radicand});
  }
  return result;
}

MultiPolynomial MultiPolynomial::parse(std::string_view text, const VariableNames& names) {
  const MultiRationalFunction f = MultiRationalFunction::parse(text, names);
  if (!f.is_polynomial()) throw InputError("the expression is not a polynomial: it divides by a variable");
  return f.numerator();
}

}  // namespace canal
