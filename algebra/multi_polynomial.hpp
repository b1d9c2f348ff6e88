#pragma once

#include <canal/algebra/polynomial.hpp>
#include <canal/core/budget.hpp>
#include <canal/core/vec3.hpp>

#include <array>
#include <optional>

namespace canal {

namespace detail {
struct SparseTerms;
}

/// The names of the variables 0, 1, 2, ...
using VariableNames = std::vector<std::string>;

/// A polynomial in several variables with exact real coefficients. Rational ones take a fast path.
///
/// Variables are numbered from 0, and have names only in text. Terms are in lexicographic order, with variable
/// 0 the most significant. Copies are cheap.
///
///     const auto [x, y] = MultiPolynomial::variables<2>();
///     to_string(resultant(x * x + y * y - 1, x - y, 1));  // "2*x^2 - 1"
class MultiPolynomial : detail::Operators<MultiPolynomial> {
 public:
  /// A variable's number must be below this; otherwise any function throws InputError.
  static constexpr int max_variables = 10;

  struct Term {
    Algebraic coefficient;
    std::array<long, max_variables> exponents{};
  };

  MultiPolynomial(long constant = 0);
  MultiPolynomial(const Rational& constant);
  MultiPolynomial(const Algebraic& constant);
  MultiPolynomial(std::floating_point auto) = delete;
  /// p in the given variable. See to_polynomial() for the way back.
  MultiPolynomial(const Polynomial& p, int variable);

  static MultiPolynomial variable(int index);
  /// The variables 0 to N - 1.
  template <int N>
  static std::array<MultiPolynomial, N> variables() {
    std::array<MultiPolynomial, N> result;
    for (int i = 0; i < N; ++i) result[i] = variable(i);
    return result;
  }
  /// The sum of the terms, in any order.
  static MultiPolynomial from_terms(const std::vector<Term>& terms);
  /// Reads an expression such as "x^2 + sqrt(2) y z". See Expression for the syntax.
  static MultiPolynomial parse(std::string_view text, const VariableNames& names = {"x", "y", "z"});

  /// The total degree; -1 for the zero polynomial.
  long degree() const;
  /// The degree in one variable; -1 for the zero polynomial.
  long degree(int variable) const;
  /// One more than the highest variable that occurs.
  int variable_count() const;
  /// Are all coefficients rational?
  bool is_rational() const;
  /// The coefficient of the first term; the value of a constant.
  Algebraic leading() const;
  /// The non-zero terms, leading term first.
  std::vector<Term> terms() const;
  /// As a polynomial in one variable, constant term first.
  std::vector<MultiPolynomial> coefficients(int variable) const;
  /// The bits of the longest integer in the representation, or a few more.
  long bits() const;

  /// The value where variable i is point[i]. Throws InputError if a variable is left without a value.
  Algebraic operator()(const std::vector<Algebraic>& point) const;

  friend MultiPolynomial operator-(const MultiPolynomial& p);
  friend MultiPolynomial operator+(const MultiPolynomial& p, const MultiPolynomial& q);
  friend MultiPolynomial operator-(const MultiPolynomial& p, const MultiPolynomial& q);
  friend MultiPolynomial operator*(const MultiPolynomial& p, const MultiPolynomial& q);
  /// Exact division. Throws InputError unless q divides p; see exact_quotient() and MultiRationalFunction.
  friend MultiPolynomial operator/(const MultiPolynomial& p, const MultiPolynomial& q);
  friend bool operator==(const MultiPolynomial& p, const MultiPolynomial& q);

 private:
  friend struct detail::SparseTerms;
  std::shared_ptr<const detail::SparseTerms> terms_;  // null for zero
};

/// A monic factor, and how often it divides.
struct MultiFactor {
  MultiPolynomial polynomial;
  long multiplicity = 1;
};

MultiPolynomial derivative(const MultiPolynomial& p, int variable);
/// The partial derivative of each coordinate.
template <class T>
Vec3<T> derivative(const Vec3<T>& v, int variable) {
  return {derivative(v.x, variable), derivative(v.y, variable), derivative(v.z, variable)};
}
/// Throws InputError if n is negative.
MultiPolynomial pow(const MultiPolynomial& p, long n);
/// p with `value` in place of one variable.
MultiPolynomial substitute(const MultiPolynomial& p, int variable, const MultiPolynomial& value);
/// p with values[i] in place of variable i, all at once. Later variables stay.
MultiPolynomial compose(const MultiPolynomial& p, const std::vector<MultiPolynomial>& values);
/// Throws InputError if another variable occurs.
Polynomial to_polynomial(const MultiPolynomial& p, int variable);

/// p/q, if that is a polynomial. Throws InputError if q is zero.
std::optional<MultiPolynomial> exact_quotient(const MultiPolynomial& p, const MultiPolynomial& q);
/// p over its leading coefficient; zero for zero.
MultiPolynomial monic(const MultiPolynomial& p);
/// The multiple of p that is best to read: its leading coefficient is a positive integer, and it has no
/// fractions and no common integer factor.
MultiPolynomial primitive(const MultiPolynomial& p);
/// Monic; zero if both are zero.
MultiPolynomial gcd(const MultiPolynomial& p, const MultiPolynomial& q);
/// The monic gcd of the coefficients of p as a polynomial in `variable`.
MultiPolynomial content(const MultiPolynomial& p, int variable);
/// Coprime squarefree factors, one for each multiplicity in increasing order, whose product is monic(p).
std::vector<MultiFactor> squarefree_factors(const MultiPolynomial& p);
/// The product of those, each taken once.
MultiPolynomial squarefree_part(const MultiPolynomial& p);
/// Factors whose product is monic(p), irreducible over Q or, if monic(p) is not rational, over a number field
/// that holds its coefficients.
std::vector<MultiFactor> irreducible_factors(const MultiPolynomial& p);
/// The real polynomial with a positive leading coefficient whose square is p, if there is one.
std::optional<MultiPolynomial> square_root(const MultiPolynomial& p);
/// Sylvester's resultant, which eliminates `variable`.
MultiPolynomial resultant(const MultiPolynomial& p, const MultiPolynomial& q, int variable);
/// The discriminant in `variable`, which vanishes where p has a multiple root in it. Throws InputError if p has
/// no root in it, or if the result may have more than two million terms.
MultiPolynomial discriminant(const MultiPolynomial& p, int variable, const Budget& budget = {});

/// The value in another ring, such as balls or doubles, into which `convert` takes each coefficient.
template <class T, class Convert>
T evaluate(const MultiPolynomial& p, const std::vector<T>& point, const Convert& convert) {
  T sum = convert(Algebraic(0));
  for (const MultiPolynomial::Term& term : p.terms()) {
    T product = convert(term.coefficient);
    for (int i = 0; i < MultiPolynomial::max_variables; ++i) {
      if (term.exponents[i] > 0) product = detail::power(point.at(i), term.exponents[i], product);
    }
    sum = sum + product;
  }
  return sum;
}

/// Exact, as "x^2*y - 1/2*z". A variable past the names is written x3, x4, ...
std::string to_string(const MultiPolynomial& p, const VariableNames& names = {"x", "y", "z"});

}  // namespace canal
